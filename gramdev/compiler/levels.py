"""A level's patterns as one minimal recognizer, an internal transducer each, and their tables."""

from array import array
from collections.abc import Iterator
from functools import lru_cache

from gramdev.automata import expressions as ex
from gramdev.automata.bitsets import lowest, members
from gramdev.automata.dfa import Dfa, determinize, minimize, prefer_first
from gramdev.automata.transducer import ACCEPT, Arc, Transducer, build_transducer
from gramdev.compiler.alphabet import Alphabet, build_alphabet
from gramdev.compiler.model import Actions, Close, LevelAutomata, Open, Rule
from gramdev.runtime import kernels
from gramdev.runtime.conditions import ElementTest
from gramdev.runtime.features import Feature
from gramdev.runtime.kernels import HEAD, NONE, Paths, Recognizer
from gramdev.runtime.tables import LevelTables


@lru_cache(maxsize=64)
def compile_level(rules: tuple[Rule, ...], features: tuple[Feature, ...]) -> LevelAutomata:
    transducers = tuple(build_transducer(rule.expression) for rule in rules)
    tests = (
        leaf.label.test
        for r in rules
        for leaf in _leaves(r.expression)
        if isinstance(leaf, ex.Symbol)
    )
    alphabet = build_alphabet(tests, features)
    dfa = recognizer_of(transducers, alphabet)

    encoder = _PathEncoder(alphabet)
    categories = array("i", [encoder.name_id(rule.category) for rule in rules])
    winners = array("i", map(lowest, dfa.accepts))
    for transducer in transducers:
        encoder.add(transducer)
    tables = LevelTables(
        names=tuple(encoder.name_ids),
        classifier=alphabet.classifier,
        recognizer=Recognizer(alphabet.size, dfa.table(alphabet.size), winners, categories),
        paths=encoder.paths,
        inner_depth=max((_inner_depth(rule.expression) for rule in rules), default=0),
        path_states=max((len(t.arcs) for t in transducers if has_actions(t)), default=0),
    )
    return LevelAutomata(alphabet, dfa, transducers, tables)


def recognizer_of(transducers: tuple[Transducer, ...], alphabet: Alphabet) -> Dfa:
    return minimize(prefer_first(determinize(transducers, lambda t: alphabet.classes_of[t.test])))


def has_actions(transducer: Transducer) -> bool:
    arcs = (arc for row in transducer.arcs for arc in row)
    return any(arc.outputs or (arc.label and arc.label.actions != Actions()) for arc in arcs)


def _leaves(expression: ex.Expression) -> Iterator[ex.Symbol | ex.Emit]:
    match expression:
        case ex.Sequence(parts) | ex.Choice(parts):
            for part in parts:
                yield from _leaves(part)
        case ex.Repeat(body):
            yield from _leaves(body)
        case _:
            yield expression


def _inner_depth(expression: ex.Expression) -> int:
    depth = deepest = 0
    for leaf in _leaves(expression):
        if isinstance(leaf, ex.Emit):
            depth += isinstance(leaf.output, Open) - isinstance(leaf.output, Close)
            deepest = max(deepest, depth)
    return deepest


class _PathEncoder:
    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._test_ids: dict[ElementTest, int] = {}
        self.name_ids: dict[str, int] = {}
        self.paths = Paths(*(array("i") for _ in Paths._fields))
        self.paths.first_arc.append(0)
        self.paths.first_action.append(0)

    def name_id(self, name: str) -> int:
        return self.name_ids.setdefault(name, len(self.name_ids))

    def add(self, transducer: Transducer) -> None:
        if not has_actions(transducer):
            self.paths.start.append(NONE)
            return
        start = len(self.paths.first_arc) - 1
        self.paths.start.append(start)
        for row in transducer.arcs:
            for arc in row:
                self._add_arc(arc, start)
            self.paths.first_arc.append(len(self.paths.test))

    def _add_arc(self, arc: Arc, start: int) -> None:
        paths = self.paths
        for output in arc.outputs:
            if isinstance(output, Close):
                category, actions = self.name_id(output.category), output.actions
                paths.actions.extend(
                    (kernels.CLOSE, category, self._role(actions), actions.assigned)
                )
            else:
                paths.actions.extend((kernels.OPEN, NONE, NONE, 0))
        paths.first_action.append(len(paths.actions))
        ends = arc.target == ACCEPT
        actions = Actions() if ends else arc.label.actions
        paths.test.append(NONE if ends else self._test_id(arc.label.test))
        paths.target.append(NONE if ends else start + arc.target)
        paths.role.append(self._role(actions))
        paths.assigned.append(actions.assigned)

    def _role(self, actions: Actions) -> int:
        if actions.role is None:
            return NONE
        return HEAD if actions.role == "head" else self.name_id(actions.role)

    def _test_id(self, test: ElementTest) -> int:
        if test not in self._test_ids:
            self._test_ids[test] = len(self._test_ids)
            passes = array("i", [0]) * self._alphabet.size
            for number in members(self._alphabet.classes_of[test]):
                passes[number] = 1
            self.paths.passes.extend(passes)
        return self._test_ids[test]
