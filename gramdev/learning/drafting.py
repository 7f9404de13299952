"""A first grammar from a corpus with chunks, in any tag set.

Each tag gets a part in a kind of chunk from where it stands in the gold chunks. That gives one
pattern for each category, which the learner then improves.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from gramdev.compiler.pipeline import analyze
from gramdev.corpus.model import Span
from gramdev.errors import CorpusError, Problem, Source
from gramdev.learning.ideas import lowest
from gramdev.learning.layout import folded
from gramdev.learning.search import Learner
from gramdev.learning.spelling import grouped, is_name, spell_category
from gramdev.learning.trials import Bench, Standing
from gramdev.learning.versions import version_of
from gramdev.runtime.conditions import composed
from gramdev.wording import listed, shortened

EDITS = 15
_OWN_LEVELS = 2
_PARTS = ("opener", "modifier", "head", "closer", "alone")


@dataclass
class _Places:
    """How often a tag is a whole chunk of one category, or its first, a middle or its last word."""

    alone: int = 0
    first: int = 0
    middle: int = 0
    last: int = 0

    @property
    def total(self) -> int:
        return self.alone + self.first + self.middle + self.last

    @property
    def ends(self) -> int:
        return self.alone + self.last

    @property
    def part(self) -> str:
        if self.alone > 0.9 * self.total:
            return "alone"
        if self.last > 0.97 * self.total:
            return "closer"
        if self.ends > 0.35 * self.total:
            return "head"
        return "opener" if self.alone + self.first > 0.85 * self.total else "modifier"


@dataclass
class _Census:
    """`joined` counts neighbouring tags within a chunk, less those that a chunk's edge parts."""

    places: dict[str, dict[str, _Places]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(_Places))
    )
    tags: Counter[str] = field(default_factory=Counter)
    joined: Counter[tuple[str, str]] = field(default_factory=Counter)

    def count(self, tags: list[str], chunks: list[Span]) -> None:
        self.tags.update(tags)
        self.joined.subtract(pairwise(tags))
        for category, start, end in chunks:
            places, (first, *others) = self.places[composed(category)], tags[start:end]
            self.joined.update(2 * list(pairwise(tags[start:end])))
            if not others:
                places[first].alone += 1
                continue
            places[first].first += 1
            places[others.pop()].last += 1
            for tag in others:
                places[tag].middle += 1

    def size(self, category: str) -> int:
        return sum(places.total for places in self.places[category].values())

    def parts(self, category: str) -> dict[str, list[str]]:
        """The commonest tags first. A tag ends chunks of one category only, so no patterns tie."""
        found: dict[str, list[str]] = {part: [] for part in _PARTS}
        for tag, places in sorted(self.places[category].items(), key=lambda item: -item[1].total):
            if places.total < 0.002 * self.size(category):
                break
            uses = {name: tags[tag] for name, tags in self.places.items() if tag in tags}
            outside = self.tags[tag] - sum(use.total for use in uses.values())
            ends_here = max(uses, key=lambda name: uses[name].ends) == category
            if places.part in ("opener", "modifier"):
                if places.total > 0.25 * self.tags[tag]:
                    found[places.part].append(tag)
                if ends_here and places.alone > outside:
                    found["alone"].append(tag)
            elif ends_here and places.ends > outside:
                found[places.part].append(tag)
        if not found["head"]:
            found["head"], found["closer"] = found["closer"], []
        if not found["head"] and (found["opener"] or found["modifier"]):
            found["head"], found["alone"] = found["alone"], []
        return found


def _take_census(bench: Bench) -> _Census:
    corpus, census = bench.stick.corpus, _Census()
    if corpus.annotation not in ("chunks", "trees") or not any(corpus.gold):
        hint = "use a file with brackets, or with a column of chunk labels such as B-NP"
        raise CorpusError(Problem(corpus.name, "there are no chunks to learn from", hint))
    tags = [composed(token.tag) for token in corpus.types]
    for number, spans in enumerate(corpus.gold):
        if not bench.held_out[number]:
            ids = corpus.type_ids[corpus.offsets[number] : corpus.offsets[number + 1]]
            chunks = lowest(spans) if corpus.annotation == "trees" else list(spans)
            census.count([tags[one] for one in ids], chunks)
    return census


def _statements(census: _Census, category: str) -> tuple[list[str], str]:
    """The macros for its longer lists of tags, and its pattern, which may be empty."""
    parts, macros, names = census.parts(category), [], {}
    for part, tags in parts.items():
        options, macro = list(map(spell_category, tags)), f"{category}-{part}"
        is_free = macro not in census.tags and macro not in census.places
        if len(options) > 2 and part != "alone" and parts["head"] and is_free:
            macros.append(folded(f"let {macro} = {' | '.join(options)}"))
            options = [macro]
        names[part] = options
    heads = parts["head"]
    repeats = sum(census.joined[one, other] for one in heads for other in heads) > 0
    marks = {"opener": "?", "modifier": "*", "head": "+" * repeats, "closer": "?"}
    sequence = [grouped(names[part]) + mark for part, mark in marks.items() if names[part]]
    is_choice = len(sequence) == 1 and not repeats
    options = (names["head"] if is_choice else [" ".join(sequence)]) if heads else []
    options += names["alone"]
    return macros, folded(f"  {category} -> {' | '.join(options)}") if options else ""


def unbuildable(bench: Bench) -> str:
    """A sentence about the gold categories that are no names, or nothing."""
    names = sorted(shortened(name) for name in bench.stick.gold_categories if not is_name(name))
    return f"No pattern can build {listed(names)}: rename that in the corpus." if names else ""


def outline(bench: Bench) -> str:
    """The text before any learning."""
    census = _take_census(bench)
    categories = sorted(filter(is_name, census.places), key=lambda name: -census.size(name))
    drafted = {category: _statements(census, category) for category in categories}
    patterns = {category: pattern for category, (_, pattern) in drafted.items() if pattern}
    # A later level could not tell a phrase from a word whose tag has the same name.
    own = [] if census.tags.keys() & patterns.keys() else list(patterns)[:-1][:_OWN_LEVELS]
    rest = "others" if own else "chunks"
    own = own if len({rest, *map(str.lower, own)}) > len(own) else []
    blocks = [
        f"# Drafted from {' '.join(Path(bench.stick.corpus.name).name.split())}.\n"
        + "".join(f"# {note}\n" for note in [unbuildable(bench)] if note),
        *("".join(f"{macro}\n" for macro in macros) for macros, _ in drafted.values()),
        *(f"level {category.lower()}\n{patterns.pop(category)}\n" for category in own),
        f"level {rest}\n" + "".join(f"{pattern}\n" for pattern in patterns.values()),
    ]
    return "\n".join(filter(None, blocks))


def drafter(bench: Bench, workers: int = 1) -> Learner:
    version = version_of(analyze(Source("<draft>", outline(bench))))
    return Learner(Standing(bench, version), workers)
