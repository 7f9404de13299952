"""The levels that find what one of NLTK's searches finds, by the plainest means that is exact."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations, groupby

from gramdev.automata import expressions as ex
from gramdev.compiler.scope import fail
from gramdev.errors import Place
from gramdev.importing import algebra as a
from gramdev.importing import proofs
from gramdev.importing.drafts import LevelDraft, PatternDraft, pattern
from gramdev.importing.notation import Notation, either


@dataclass(frozen=True)
class _Branch:
    """Alternatives whose assertions all stand at their edges."""

    at_start: bool
    following: tuple[a.Assertion, ...]
    body: ex.Expression


@dataclass(frozen=True)
class Search:
    """Each match becomes a `category`. `coin` gives a name that nothing else has."""

    category: str
    notation: Notation
    coin: Callable[[str], str]
    place: Place

    def levels(self, expression: ex.Expression, keep_empty: bool = False) -> list[LevelDraft]:
        """With `keep_empty`, the actions of a match that takes no element run too."""
        if not (keep_empty and a.can_be_empty(expression)):
            if patterns := self._by_length(expression):
                return [LevelDraft(patterns)]
            if not a.assertions(expression):
                alternatives = replace(self.notation, lazy=True).alternatives(expression)
                return [LevelDraft([PatternDraft(self.category, alternatives)], options=["first"])]
        return self._with_marks(expression if keep_empty else a.without_empty(expression))

    def _by_length(self, expression: ex.Expression) -> list[PatternDraft]:
        """Patterns for an ordinary level, if the longest match is always NLTK's."""
        singles = [_branch(option) for option in a.options_of(expression)]
        branches = [
            _Branch(*edges, a.choice(*(branch.body for branch in group)))
            for edges, group in groupby(singles, lambda x: (x.at_start, x.following))
        ]
        branches = [x for x in branches if any(a.labels(x.body))]
        open_ended = [x for x in branches if a.Anchor.END not in x.following]
        parts = list(a.walk(expression))
        is_exact = (
            not any(a.assertions(branch.body) for branch in branches)
            and not (
                any(isinstance(part, ex.Repeat) and part.lazy for part in parts)
                and any(isinstance(part, ex.Emit) for part in parts)
            )
            and all(proofs.prefers_longest(branch.body) for branch in open_ended)
            and not any(
                earlier in open_ended and proofs.can_extend(earlier.body, later.body)
                for earlier, later in combinations(branches, 2)
            )
        )
        return [
            PatternDraft(self.category, self.notation.alternatives(x.body), self._contexts(x))
            for x in (branches if is_exact else ())
        ]

    def _contexts(self, branch: _Branch) -> str:
        notation = replace(self.notation, assertions={a.Anchor.END: "END"})
        clauses = ["when START _"] * branch.at_start
        clauses += [_clause(assertion, notation) for assertion in branch.following]
        return "  ".join(clauses).replace("when START _  when _", "when START _")

    def _with_marks(self, expression: ex.Expression) -> list[LevelDraft]:
        """A first level takes no contexts, so a mark is put wherever an assertion holds."""
        found, neighbours = a.assertions(expression), proofs.look_aheads_in(expression)
        if neighbours.crowded or (neighbours.leading and neighbours.trailing):
            hint = "use one look-ahead there, or a rule with a context"
            message = "a look-ahead that can meet another one, or a $, cannot be carried over"
            fail(self.place, message, hint)
        aheads = dict.fromkeys(x for x in found if isinstance(x, a.Ahead))
        start, end = self.coin("at-start"), self.coin("at-end")
        marks: list[str] = []
        levels = []

        def add_marks(name: str, body: str, context: str) -> None:
            levels.append(LevelDraft([pattern("_", body, context)], step=name))
            marks.append(name)

        # Two anchors can apply at one place, and each takes up a mark.
        if starts := found.count(a.Anchor.START) or neighbours.leading:
            add_marks(start, f"mark({start}) " * starts + "ANY", "when START _")
        names = {ahead: self.coin(f"ahead-{n}") for n, ahead in enumerate(aheads, 1)}
        for ahead, name in names.items():
            skip = f"{either(marks)}*" if marks else ""
            notation = self._among(marks, skip, {a.Anchor.END: f"{skip} END".strip()})
            add_marks(name, f"ANY mark({name})", _clause(ahead, notation))
        skip = f"{either(marks)}* " if marks else ""
        if ends := found.count(a.Anchor.END):
            add_marks(end, "ANY" + f" mark({end})" * ends, "when _ END")

        texts: dict[a.Assertion, str] = {x: f"drop({skip}{name})" for x, name in names.items()}
        texts |= {a.Anchor.START: f"drop({start})", a.Anchor.END: f"drop({skip}{end})"}
        notation = replace(self._among(marks, skip and f"drop({skip[:-1]})", texts), lazy=True)
        patterns = [PatternDraft(self.category, notation.alternatives(expression))]
        patterns += [pattern("_", f"drop({' | '.join(marks)})")] if marks else []
        return [*levels, LevelDraft(patterns, options=["first"])]

    def _among(self, marks: list[str], skip: str, texts: dict[a.Assertion, str]) -> Notation:
        hidden = (*self.notation.hidden, *marks)
        return replace(self.notation, hidden=hidden, before_tags=skip, assertions=texts)


def _branch(option: ex.Expression) -> _Branch:
    parts = a.parts_of(option)
    reading = [
        n for n, part in enumerate(parts) if any(isinstance(x, a.Tags) for x in a.labels(part))
    ]
    at_start, following, body = False, [], []
    for index, part in enumerate(parts):
        match part:
            case ex.Symbol(a.Anchor.START) if index < min(reading, default=len(parts)):
                at_start = True
            case ex.Symbol(a.Anchor.END | a.Ahead() as label) if index > max(reading, default=-1):
                following.append(label)
            case _:
                body.append(part)
    return _Branch(at_start, tuple(dict.fromkeys(following)), a.sequence(*body))


def _clause(assertion: a.Assertion, notation: Notation) -> str:
    if isinstance(assertion, a.Anchor):
        return "when _ END"
    return f"{'when' if assertion.positive else 'unless'} _ {notation.text(assertion.body)}"
