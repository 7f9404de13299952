"""The commonest errors and stranded words of a corpus, grouped by cause."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from random import Random
from typing import NamedTuple

from gramdev.compiler.model import Grammar
from gramdev.compiler.rules import NO_PHRASE
from gramdev.corpus.model import Span
from gramdev.debug.scenes import Scenery
from gramdev.evaluation.yardstick import Measurement
from gramdev.explain.gold import explain_missed, explain_spurious
from gramdev.explain.model import Finding
from gramdev.explain.phrases import Inquiry
from gramdev.explain.punts import attempt, may_begin
from gramdev.explain.telling import Teller
from gramdev.runtime.parses import Parses, sequence_of
from gramdev.survey.hits import Hits, hits_at


class Case(NamedTuple):
    """`kind` is missed, spurious or stranded; a stranded span's `cat` is its tags."""

    sentence: int
    kind: str
    span: Span


Progress = Callable[[Sequence[Case]], Iterable[Case]]


@dataclass(frozen=True)
class Group:
    """Cases of one kind and category with one root cause. `finding` is that of the first."""

    kind: str
    category: str
    finding: Finding
    cases: list[Case]
    hits: Hits


@dataclass(frozen=True)
class Ranking:
    """`explained` is less than `total` if only a random sample was looked at."""

    groups: list[Group]
    total: int
    explained: int


def error_cases(now: Measurement) -> list[Case]:
    """What was missed, and what was found elsewhere; a find on missed words mirrors that miss."""
    stick = now.yardstick
    if not stick.corpus.annotation:
        return []
    kinds = {"missed": now.missed, "spurious": stick.clear_of(now.spurious, now.missed)}
    return sorted(
        Case(n, kind, span) for kind, keys in kinds.items() for n, span in stick.decode(keys)
    )


def stranded_cases(parses: Parses, now: Measurement) -> list[Case]:
    """Runs of words that no phrase holds, leaving out punctuation and what gold leaves out too."""
    stick, forest, cases = now.yardstick, parses.forest, []
    has_phrases = stick.corpus.annotation in ("chunks", "trees")
    for sentence, base in enumerate(parses.corpus.offsets[:-1]):
        in_gold = {base + n for _, start, end in stick.written[sentence] for n in range(start, end)}

        def is_stranded(node: int, in_gold: set[int] = in_gold) -> bool:
            if not parses.is_word(node):
                return False
            return (
                forest.start[node] in in_gold
                if has_phrases
                else any(map(str.isalnum, parses.text(node)))
            )

        top = [node for node in sequence_of(parses.top, sentence) if not parses.is_mark(node)]
        for run in (list(nodes) for stranded, nodes in groupby(top, is_stranded) if stranded):
            tags = " ".join(map(parses.category, run))
            cases.append(
                Case(
                    sentence,
                    "stranded",
                    Span(tags, forest.start[run[0]] - base, forest.end[run[-1]] - base),
                )
            )
    return cases


def explain_case(inquiry: Inquiry, now: Measurement, case: Case) -> Finding | None:
    if case.kind == "missed":
        return explain_missed(inquiry, now.yardstick, case.span)
    if case.kind == "spurious":
        return explain_spurious(inquiry, now.yardstick, case.span)
    scenery, attempts = inquiry.scenery, []
    word = scenery.base + case.span.start
    for scene in (s for level in inquiry.grammar.levels for s in scenery.scenes(level)):
        if scene.owner is None:
            element = bisect_right(scene.edges, word) - 1
            attempts += [
                attempt(Teller(scenery, scene, pattern), element)
                for pattern in range(len(scene.level.patterns))
                if scene.level.patterns[pattern].category != NO_PHRASE
                and may_begin(scene, pattern, element)
            ]
    attempts = [found for found in attempts if found.cause != "built"]
    gist = f"no pattern starts a phrase with {case.span.cat.split()[0]}"
    nothing = Finding("no-match", f"N{gist[1:]}.", gist=gist, words=case.span[1:])
    return min(attempts, key=lambda a: (a.distance, a.cause == "no-match"), default=nothing)


def rank(
    grammar: Grammar,
    parses: Parses,
    now: Measurement,
    cases: list[Case],
    sample: int | None,
    progress: Progress,
) -> Ranking:
    chosen = (
        cases if sample is None or len(cases) <= sample else sorted(Random(0).sample(cases, sample))
    )
    grouped: dict[tuple[str, str, str], list[tuple[Case, Finding]]] = defaultdict(list)
    for case, finding in _explained(grammar, parses, now, progress(chosen)):
        root = finding.chain()[-1]
        grouped[case.kind, case.span.cat, root.gist].append((case, root))
    corpus, groups = parses.corpus, []
    for (kind, category, _), members in sorted(
        grouped.items(), key=lambda item: (-len(item[1]), item[0])
    ):
        extents = {}
        for case, _ in members:
            is_word = now.yardstick.dependencies and kind != "stranded"
            start, end = case.span.start, case.span.start + 1 if is_word else case.span.end
            extents[corpus.offsets[case.sentence] + start, corpus.offsets[case.sentence] + end] = (
                case
            )
        cases_in_order = [extents[extent] for extent in sorted(extents)]
        groups.append(
            Group(kind, category, members[0][1], cases_in_order, hits_at(corpus, extents))
        )
    return Ranking(groups, len(cases), len(chosen))


def _explained(
    grammar: Grammar, parses: Parses, now: Measurement, cases: Iterable[Case]
) -> Iterator[tuple[Case, Finding]]:
    for sentence, in_sentence in groupby(cases, lambda case: case.sentence):
        inquiry = Inquiry(Scenery(grammar, parses, sentence))
        for case in in_sentence:
            if finding := explain_case(inquiry, now, case):
                yield case, finding
