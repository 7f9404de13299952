"""What a level's automata prove about its patterns, each with a shortest example."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Literal, NamedTuple

from gramdev.automata import calculus
from gramdev.automata.bitsets import members
from gramdev.automata.dfa import NO_STATE, Dfa, determinize
from gramdev.automata.effort import allowance, spend
from gramdev.automata.expressions import TooLargeError
from gramdev.automata.transducer import ACCEPT
from gramdev.compiler.levels import MAX_LEVEL_STEPS
from gramdev.compiler.model import Grammar, Level, LevelAutomata
from gramdev.compiler.rules import LevelOptions, Rule, Take
from gramdev.debug.classes import plain_classes
from gramdev.debug.labels import labeller_of
from gramdev.debug.memos import memoized
from gramdev.debug.narration import name_pattern
from gramdev.debug.trails import Trail, unwound
from gramdev.errors import Problem
from gramdev.runtime import conditions as c
from gramdev.wording import listed

_MOST_PROOFS = 100
_MOST_RIVALS = 5
_LONGEST_EXAMPLE = 40


class _Proof(NamedTuple):
    """`example` has a set of classes for each element, in the level's order of reading."""

    kind: Literal["matches-nothing", "matches-empty", "never-wins", "tie"]
    pattern: int
    rivals: tuple[int, ...] = ()
    example: tuple[int, ...] = ()


def check_level(grammar: Grammar, level: Level) -> Iterator[Problem]:
    rules = tuple(pattern.rule for pattern in level.patterns)
    proofs = _proofs(level.automata, rules, level.options)
    if proofs is None:
        message = f"{level.name} is too large to be checked for patterns that never win"
        yield Problem(level.place, message, "split it into several levels", "warning", "unchecked")
    example_of = cache(partial(_example, grammar, level))
    for kind, index, rivals, classes in proofs or ():
        pattern = level.patterns[index]
        names = [name_pattern(grammar, level.patterns[n]) for n in rivals[:_MOST_RIVALS]]
        other = listed(names + ["others"] * (len(rivals) > _MOST_RIVALS) or [""], "and")
        shadow = "shadows" if len(rivals) == 1 else "together shadow"
        name = name_pattern(grammar, pattern).partition(" (")[0]
        in_order = classes[:: -1 if level.options.backward else 1]
        example = " ".join(map(example_of, in_order[:_LONGEST_EXAMPLE]))
        example += " …" * (len(classes) > _LONGEST_EXAMPLE)
        message, hint = {
            "matches-nothing": (
                f"{name} matches nothing",
                "its tests or constraints contradict each other",
            ),
            "matches-empty": (
                f"{name} can match empty",
                "an empty match never counts; make some part required",
            ),
            "never-wins": (
                f"{name} can never win: {other} {shadow} it, as on {example}",
                "remove it, or narrow the other"
                if max(rivals, default=0) > index
                else "move it up, narrow the other, or remove it",
            ),
            "tie": (
                f"{name} ties with {other} on {example}",
                "the one listed first wins; take this case out of the other to make that plain",
            ),
        }[kind]
        yield Problem(pattern.name_place, message, hint, "warning", kind, example)


def _example(grammar: Grammar, level: Level, classes: int) -> str:
    """A plain category if one will do, or else an expression."""
    classifier = level.automata.tables.classifier
    names = (
        name for atom in classifier.categories.atoms for name in sorted(getattr(atom, "texts", ()))
    )
    plain = next((name for name in names if not plain_classes(classifier, name) & ~classes), None)
    term = plain or _shared_option(level, classes) or labeller_of(grammar, level).terms(classes)[0]
    return f"({term})" if " " in term else term


def _shared_option(level: Level, classes: int) -> str | None:
    """An alternative as written that lies within `classes`, such as the "b" of "a" | "b"."""
    bounds: dict[str, int] = {}
    for piece in (piece for pattern in level.patterns for piece in pattern.pieces):
        if piece.test:
            accepted = level.automata.alphabet.classes_of[piece.test]
            bounds |= {option: bounds.get(option, -1) & accepted for option in piece.options}
    return next(
        (option for option, bound in bounds.items() if bound and not bound & ~classes), None
    )


@memoized
def _proofs(
    automata: LevelAutomata, rules: tuple[Rule, ...], options: LevelOptions
) -> list[_Proof] | None:
    """None if that is much more work than compiling the level was."""
    try:
        with allowance(min(100_000 + 10 * automata.steps, MAX_LEVEL_STEPS)):
            return _prove(automata, rules, options)
    except TooLargeError:
        return None


def _prove(automata: LevelAutomata, rules: tuple[Rule, ...], options: LevelOptions) -> list[_Proof]:
    """Walks the union automaton breadth first, as it is before ties are settled."""
    transducers = [calculus.reverse(t) if options.backward else t for t in automata.transducers]
    union = determinize(transducers, lambda read: read.classes)

    clauses = [set(rule.clauses) for rule in rules]
    winners, ties = set(), set()
    losses: dict[int, tuple[set[int], Trail]] = {}
    # A path remembers the pattern whose shorter match beats it: on a `shortest` level the first
    # that was sure to end it, and on a `first` level the last that the recognizer accepted.
    recognizer = automata.recognizer
    start = (0, 0 if options.first else NO_STATE, None)
    queue: list[tuple[tuple[int, int, int | None], Trail]] = [(start, ())]
    seen: set[tuple[int, int, int | None]] = {start}
    for (state, preferred, cut_by), path in queue:
        accepted = members(union.accepts[state])
        ways = 1 + len(recognizer.arcs[preferred]) if preferred != NO_STATE else 1
        spend(10 + 4 * len(accepted) + (4 + ways) * len(union.arcs[state]))
        is_preferred = preferred != NO_STATE and recognizer.accepts[preferred]
        cut_by = None if is_preferred else cut_by
        for index in accepted:
            rival = cut_by
            if rival is None:
                rival = next(n for n in accepted if clauses[n] <= clauses[index])
                spend(accepted.index(rival))
                if rival == index:
                    winners.add(index)
                    continue
                if rules[rival].category != rules[index].category:
                    ties.add((index, rival))
            losses.setdefault(index, (set(), path))[0].add(rival)
        if is_preferred or (options.shortest and cut_by is None):
            cut_by = next((n for n in accepted if not rules[n].clauses), None)
        for target, classes in union.arcs[state].items():
            for following, part in _divided(classes, recognizer, preferred):
                if (node := (target, following, cut_by)) not in seen:
                    seen.add(node)
                    queue.append((node, (part, path)))

    proofs: list[_Proof] = []
    for index, transducer in enumerate(automata.transducers):
        if len(proofs) == _MOST_PROOFS:
            break
        if index in losses and index not in winners:
            rivals, path = losses[index]
            proofs.append(_Proof("never-wins", index, tuple(sorted(rivals)), unwound(path)))
        elif index not in winners:
            proofs.append(_Proof("matches-nothing", index))
        elif any(arc.target == ACCEPT for arc in transducer.arcs[0]):
            proofs.append(_Proof("matches-empty", index))
    for index, rival in sorted(ties):
        if len(proofs) == _MOST_PROOFS:
            break
        if index in winners and (example := _accidental_tie(automata, rules, index, rival)):
            proofs.append(_Proof("tie", index, (rival,), example[:: -1 if options.backward else 1]))
    return proofs


def _divided(classes: int, dfa: Dfa, state: int) -> Iterator[tuple[int, int]]:
    """Each state that some of these classes lead to, NO_STATE too, and those classes."""
    for target, symbols in dfa.arcs[state].items() if state != NO_STATE else ():
        if classes & symbols:
            yield target, classes & symbols
            classes &= ~symbols
    if classes:
        yield NO_STATE, classes


def _accidental_tie(
    automata: LevelAutomata, rules: tuple[Rule, ...], first: int, second: int
) -> tuple[int, ...]:
    """A shortest sequence that both match, other than by one being a special case of the other.

    `IN{word="if"}` above `IN` is how an exception is written, so an element that passes a word or
    feature test counts only where both patterns test it.
    """
    plain = plain_classes(automata.tables.classifier)
    tested = [_tested_pieces(rules[index]) for index in (first, second)]
    ours, theirs = (automata.transducers[index].arcs for index in (first, second))
    queue: list[tuple[int, int, Trail]] = [(0, 0, ())]
    seen = set()
    for state, other, path in queue:
        spend(4 + 2 * len(ours[state]) * len(theirs[other]))
        for a, b in ((a, b) for a in ours[state] for b in theirs[other]):
            if a.target == b.target == ACCEPT and path:
                return unwound(path)
            if a.label and b.label and (a.target, b.target) not in seen:
                both_test = a.label.piece in tested[0] and b.label.piece in tested[1]
                if classes := a.label.classes & b.label.classes & (-1 if both_test else plain):
                    seen.add((a.target, b.target))
                    queue.append((a.target, b.target, (classes, path)))
    return ()


def _tested_pieces(rule: Rule) -> set[int]:
    return {
        leaf.piece
        for leaf in rule.leaves
        if isinstance(leaf, Take)
        and all(
            any(k.attribute != c.TAG and not k.negated for k in box.conditions)
            for box in c.boxes(leaf.test)
        )
    }
