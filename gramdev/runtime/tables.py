"""What the compiler hands to the runtime: frozen tables that depend on no corpus."""

from __future__ import annotations

from array import array
from dataclasses import dataclass
from typing import Literal

from gramdev.runtime.conditions import TextAtom
from gramdev.runtime.features import Feature, Lexicon
from gramdev.runtime.kernels import Paths, Recognizer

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


@dataclass(frozen=True, eq=False)
class Classifier:
    """A decision diagram from an element to its class; `kernels.classify` has the layout.

    It starts at `roots[cell of the category]`.
    """

    categories: Partition
    head_partitions: tuple[Partition, ...]
    roots: tuple[int, ...]
    decisions: array[int]


@dataclass(frozen=True, eq=False)
class LevelTables:
    """`names` has the categories and roles that the tables mention by number."""

    names: tuple[str, ...]
    classifier: Classifier
    recognizer: Recognizer
    paths: Paths
    inner_depth: int
    path_states: int


@dataclass(frozen=True, eq=False)
class CascadeTables:
    levels: tuple[LevelTables, ...]
    features: tuple[Feature, ...]
    lexicons: tuple[Lexicon, ...]
    tag_column: TagColumn | None
    chunks: frozenset[str] | None
