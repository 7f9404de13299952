"""What the compiler hands to the runtime: frozen tables that depend on no corpus."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from gramdev.runtime.conditions import WORD, TextAtom, composed
from gramdev.runtime.features import Feature, Lexicon
from gramdev.runtime.kernels.arrays import NONE, Contexts, Paths, Recognizer

TagColumn = Literal["upos", "xpos"]


@dataclass(frozen=True)
class Partition:
    """Sorts the values of one attribute into the cells that a level can tell apart.

    A value's signature is the set of atoms that it matches, and `signatures[cell]` is the
    signature of each cell.
    """

    attribute: str
    atoms: tuple[TextAtom, ...]
    signatures: tuple[int, ...]

    @cached_property
    def cell_of(self) -> dict[int, int]:
        return {signature: cell for cell, signature in enumerate(self.signatures)}


@dataclass(frozen=True, eq=False)
class Classifier:
    """A decision diagram from an element to its class; `class_of` in the kernels has the layout.

    It starts at `roots[cell of the category]`.
    """

    categories: Partition
    head_partitions: tuple[Partition, ...]
    roots: tuple[int, ...]
    decisions: array[int]

    @cached_property
    def root(self) -> Callable[[str], int]:
        """By category."""
        partition, roots = self.categories, self.roots

        @lru_cache(maxsize=4096)
        def root(category: str) -> int:
            atoms, name = enumerate(partition.atoms), composed(category)
            signature = sum(1 << index for index, atom in atoms if atom.matches(name))
            return roots[partition.cell_of[signature]]

        return root


@dataclass(frozen=True, eq=False)
class LevelTables:
    """`names` has the categories and roles that the tables mention by number.

    The last four bound the memory that a pass needs.
    """

    names: tuple[str, ...]
    classifier: Classifier
    recognizer: Recognizer
    contexts: Contexts
    paths: Paths
    action_depth: int
    insertions_per_arc: int
    path_states: int
    scan_ways: int

    @cached_property
    def is_bare(self) -> bool:
        """True if it takes the longest match from the left, and only makes it a phrase."""
        recognizer = self.recognizer
        is_usual = not (recognizer.backward or recognizer.shortest or self.contexts.clauses)
        return is_usual and set(self.paths.start) == {NONE} and NONE not in recognizer.category


@dataclass(frozen=True)
class Stage:
    """A level or a relation, and how it runs."""

    name: str
    tables: LevelTables
    is_relation: bool = False
    passes: int = 1
    inside: str | None = None
    switched_on: bool = True


class Option(NamedTuple):
    """A reading of `X:(obl | nmod@NP)`. `test` is for siblings, or NONE for the head."""

    label: str
    test: int


class Slot(NamedTuple):
    label: str
    test: int
    optional: bool
    must_agree: int


class Frame(NamedTuple):
    """It applies to a phrase whose vectors share a bit with `lanes`. Fallbacks come last."""

    lanes: tuple[int, ...]
    slots: tuple[Slot, ...]
    is_fallback: bool


@dataclass(frozen=True, eq=False)
class ChoiceTables:
    """By role. Tests are numbered, and `passes[test * class_count + class]` runs them."""

    options: dict[str, tuple[Option, ...]]
    frames: dict[str, tuple[Frame, ...]]
    classifier: Classifier
    class_count: int
    passes: array[int]


@dataclass(frozen=True, eq=False)
class CascadeTables:
    """`choices` is None if the grammar can give no dependencies."""

    stages: tuple[Stage, ...]
    features: tuple[Feature, ...]
    lexicons: tuple[Lexicon, ...]
    choices: ChoiceTables | None
    tag_column: TagColumn | None
    chunks: frozenset[str] | None

    @cached_property
    def level_names(self) -> tuple[str, ...]:
        return tuple(stage.name for stage in self.stages if not stage.is_relation)

    @cached_property
    def stage_of_pattern(self) -> list[str]:
        return [stage.name for stage in self.stages for _ in stage.tables.recognizer.category]

    @property
    def reads_words(self) -> bool:
        """False if the tags, and the other columns, decide everything."""
        parts = [stage.tables for stage in self.stages] + ([self.choices] if self.choices else [])
        partitions = (p for part in parts for p in part.classifier.head_partitions)
        return any(self.lexicons) or any(partition.attribute == WORD for partition in partitions)
