"""One of NLTK's stages as levels.

A stage's rules run in turn, and its own chunks are braces to them, not elements. Where a later
rule could mistake these chunks for older ones or for tags, they have a passing name till the last.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from gramdev.automata import expressions as ex
from gramdev.errors import GrammarError
from gramdev.importing import algebra as a
from gramdev.importing import proofs
from gramdev.importing.drafts import LevelDraft, PatternDraft, pattern
from gramdev.importing.nltk_rules import Rule, Stage, too_large
from gramdev.importing.notation import Notation
from gramdev.importing.searching import Search


def translate_stage(
    stage: Stage, built: Collection[str], notation: Notation, coin: Callable[[str], str]
) -> Iterator[tuple[Rule, LevelDraft]]:
    """`built` are the categories of earlier phrases. Each level comes with the rule it is for."""
    label, steps = stage.label, _steps(_with_chinks_folded(stage.rules))
    is_ambiguous = any(_could_mistake(rule, label, built) for step in steps[1:] for rule in step)
    passing = coin(f"new-{label}") if is_ambiguous else label
    for step in steps:
        is_last, rule = step is steps[-1], step[0]
        sees_chunks = is_ambiguous and step is not steps[0] and rule.makes_chunks
        seeing = replace(notation, hidden=(passing,) * sees_chunks)
        writer = _Writer(passing, label if is_last else passing, seeing, coin)
        with _measured(rule):
            levels = writer.levels(step)
        if is_last and sees_chunks:
            levels[-1].patterns.append(pattern("_", f"retag({passing}, {label})"))
        yield from ((rule, level) for level in levels)


@contextmanager
def _measured(rule: Rule) -> Iterator[None]:
    try:
        yield
    except ex.TooLargeError as error:
        raise GrammarError(too_large(rule.place, error)) from None


def _could_mistake(rule: Rule, label: str, built: Collection[str]) -> bool:
    if rule.makes_chunks:
        return any(proofs.matches(tags, label) for part in rule.parts for tags in a.all_tags(part))
    return rule.kind == "merge" or label in built


def _single_tags(rule: Rule) -> a.Tags | None:
    """What a chink rule takes out, if that does not depend on the neighbours."""
    match rule.parts[0]:
        case ex.Symbol(a.Tags(_, ()) as tags) | ex.Repeat(ex.Symbol(a.Tags(_, ()) as tags), 0 | 1):
            return tags
    return None


def _with_chinks_folded(rules: list[Rule]) -> list[Rule]:
    """`{<.*>+}` and then `}<IN>{` is a run of anything but `IN`."""
    first, *rest = rules
    while rest and first.kind == "chunk" and rest[0].kind == "chink":
        match first.parts[0], _single_tags(rest[0]):
            case ex.Repeat(ex.Symbol(a.Tags() as run), 0 | 1, None, False), a.Tags(barred):
                chink, narrowed = rest.pop(0), replace(run, also=(*run.also, (False, barred)))
                above = (*first.above, first.comment, *chink.above)
                first = replace(
                    first,
                    parts=(a.repeat(ex.Symbol(narrowed), 1, None),),
                    above=tuple(filter(None, above)),
                    comment=chink.comment,
                )
            case _:
                break
    return [first, *rest]


def _steps(rules: list[Rule]) -> list[list[Rule]]:
    """Chunk rules share a level if no later one can take the start of an earlier one's match."""

    def is_plain(rule: Rule) -> bool:
        part = rule.parts[0]
        return rule.kind == "chunk" and not a.assertions(part) and proofs.prefers_longest(part)

    steps = [rules[:1]]
    for rule in rules[1:]:
        with _measured(steps[-1][0]):
            is_open = is_plain(steps[-1][0])
        with _measured(rule):
            joins = is_open and is_plain(rule)
            joins = joins and not any(
                proofs.can_share(earlier.parts[0], rule.parts[0], at_start=True)
                for earlier in steps[-1]
            )
        steps[-1:] = [[*steps[-1], rule]] if joins else [steps[-1], [rule]]
    return steps


@dataclass(frozen=True)
class _Writer:
    """The stage's chunks so far are `chunk`s, and those that this step makes are `result`s."""

    chunk: str
    result: str
    notation: Notation
    coin: Callable[[str], str]

    def levels(self, rules: list[Rule]) -> list[LevelDraft]:
        first, *others = map(self._commented, rules)
        first[0].patterns += [each for (level,) in others for each in level.patterns]
        return first

    def _commented(self, rule: Rule) -> list[LevelDraft]:
        writers = {"chunk": self._chunk, "context": self._context, "chink": self._chink}
        levels = (writers | {"split": self._split, "merge": self._merge})[rule.kind](rule)
        if len(levels) == 1:
            levels[0].patterns[0].above = rule.above
            levels[0].patterns[0].comment = rule.comment
        else:
            levels[0].above += [*rule.above, f"# From {rule.text}  {rule.comment}".rstrip()]
        return levels

    def _search(self, rule: Rule, category: str) -> Search:
        return Search(category, self.notation, self.coin, rule.place)

    def _chunk(self, rule: Rule) -> list[LevelDraft]:
        return self._search(rule, self.result).levels(rule.parts[0])

    def _context(self, rule: Rule) -> list[LevelDraft]:
        """NLTK uses a context up, so `when` will do only if no other match could want it."""
        left, body, right = rule.parts
        if not (
            any(map(a.assertions, rule.parts))
            or a.can_be_empty(body)
            or proofs.can_share(body, ex.Choice((left, right)))
            or proofs.can_share(left, right)
            or not proofs.prefers_longest(body)
        ):
            sides = ["" if a.can_be_empty(x) else self.notation.text(x) for x in (left, right)]
            context = f"when {' _ '.join(sides).strip()}" if any(sides) else ""
            alternatives = self.notation.alternatives(body)
            return [LevelDraft([PatternDraft(self.result, alternatives, context)])]
        whole = a.sequence(left, ex.Emit(f"[{self.result}"), body, ex.Emit("]"), right)
        return self._search(rule, "_").levels(whole)

    def _chink(self, rule: Rule) -> list[LevelDraft]:
        if tags := _single_tags(rule):
            rest = a.repeat(ex.Symbol(a.Tags((".*",), ((False, tags.options),))), 1, None)
            return self._regrouped([], [pattern(self.result, self.notation.text(rest))], "chink")
        gap = self.coin("in-chink")
        patterns = [pattern(self.result, f"!{gap}+"), pattern("_", f"open({gap})")]
        return self._regrouped(self._search(rule, gap).levels(rule.parts[0]), patterns, "chink")

    def _split(self, rule: Rule) -> list[LevelDraft]:
        (left, right), cut = rule.parts, self.coin("cut-here")
        left = ex.Symbol(a.Tags((".*",))) if left == a.EMPTY else left
        whole = a.sequence(left, a.ahead(right, True), ex.Emit(f"mark({cut})"))
        levels = self._search(rule, "_").levels(whole, keep_empty=True)
        patterns = [pattern(self.result, f"!{cut}+"), pattern("_", f"drop({cut})")]
        return self._regrouped(levels, patterns, "split")

    def _regrouped(
        self, finding: list[LevelDraft], patterns: list[PatternDraft], step: str
    ) -> list[LevelDraft]:
        """Builds the pieces inside each chunk, and then puts them in its place."""
        levels = [*finding, LevelDraft(patterns, "pieces")]
        for level in levels:
            level.options.append(f"inside {self.chunk}")
        levels[-2 if finding else -1].step = step
        opening = pattern("_", f"open({self.notation.category(self.chunk)})")
        return [*levels, LevelDraft([opening], "lift")]

    def _merge(self, rule: Rule) -> list[LevelDraft]:
        start, end = self.coin("chunk-start"), self.coin("chunk-end")
        notation = replace(self.notation, hidden=(start, end))
        left, right = ("" if a.can_be_empty(x) else notation.text(x) for x in rule.parts)
        context = f"when {f'{left} _ {right}'.strip()}" if left or right else ""
        return [
            LevelDraft([pattern("_", f"mark({start}) open({self.chunk}) mark({end})")], "open"),
            LevelDraft([pattern("_", f"drop({end} {start})", context)], "merge"),
            LevelDraft([pattern(self.result, f"drop({start}) !{end}+ drop({end})")], "close"),
        ]
