"""A level's patterns as one minimal recognizer, an internal transducer each, and their tables."""

from array import array
from collections.abc import Hashable, Sequence
from itertools import accumulate, chain
from threading import Lock
from weakref import WeakValueDictionary

from gramdev.automata import calculus
from gramdev.automata.bitsets import from_members, lowest, members
from gramdev.automata.dfa import Dfa, determinize, minimize
from gramdev.automata.effort import spend, spent
from gramdev.automata.ordered import determinize_in_order
from gramdev.automata.transducer import Transducer
from gramdev.compiler.alphabet import build_alphabet
from gramdev.compiler.constraints import transducer_of
from gramdev.compiler.contexts import compile_contexts
from gramdev.compiler.model import LevelAutomata
from gramdev.compiler.paths import PathEncoder, has_actions
from gramdev.compiler.rules import NO_PHRASE, LevelOptions, Rule, Take, leaves
from gramdev.language.recent import Recent
from gramdev.runtime.conditions import ElementTest
from gramdev.runtime.features import Feature
from gramdev.runtime.kernels.arrays import BEGIN, MARK, NONE, SET, Recognizer
from gramdev.runtime.tables import LevelTables

MAX_LEVEL_STEPS = 10_000_000
_SCAN_WAYS = 8

# A level is found for as long as a grammar has it, and the latest ones a while longer.
_alive: WeakValueDictionary[Hashable, LevelAutomata] = WeakValueDictionary()
_latest: Recent[LevelAutomata] = Recent(5_000_000)
_lock = Lock()


def compile_level(
    rules: tuple[Rule, ...], options: LevelOptions, features: tuple[Feature, ...]
) -> LevelAutomata:
    """Equal arguments give the identical result, by which a rerun knows where to resume."""
    key = rules, options, features
    with _lock:
        automata = _alive.get(key)
    if automata:
        spend(automata.steps)
    else:
        automata = _compile(*key)
        with _lock:
            automata = _alive.setdefault(key, automata)
    return _latest.put(automata, automata, automata.steps)


def _compile(
    rules: tuple[Rule, ...], options: LevelOptions, features: tuple[Feature, ...]
) -> LevelAutomata:
    before = spent()
    spend(2000 + sum(100 + 20 * len(rule.leaves) for rule in rules))
    sides = [side for rule in rules for c in rule.clauses for side in (c.left, c.right)]
    tests: dict[ElementTest, object] = {}
    for rule in rules:
        tests |= rule.takes
    in_sides = (leaf.test for side in sides for leaf in leaves(side) if isinstance(leaf, Take))
    alphabet = build_alphabet(chain(tests, in_sides), features)
    transducers = tuple(transducer_of(rule, alphabet) for rule in rules)
    dfa = recognizer_of(rules, transducers, options)

    encoder = PathEncoder(alphabet.size, [n for f in features for n in f.split(f.all_ones)])
    categories = [None if rule.category == NO_PHRASE else rule.category for rule in rules]
    with_paths = [t if options.is_relation or has_actions(t) else None for t in transducers]
    recognizer = Recognizer(
        alphabet.size,
        int(options.backward),
        int(options.shortest),
        dfa.table(alphabet.size),
        *_winners(dfa, rules),
        array("i", map(encoder.name_id, categories)),
    )
    for transducer in with_paths:
        encoder.add(transducer)
    arcs = [arc for transducer in transducers for row in transducer.arcs for arc in row]
    tables = LevelTables(
        names=tuple(encoder.name_ids),
        classifier=alphabet.classifier,
        recognizer=recognizer,
        contexts=compile_contexts(tuple(rule.clauses for rule in rules), alphabet),
        paths=encoder.paths,
        action_depth=max(map(_action_depth, rules), default=0),
        insertions_per_arc=max(
            (sum(a.kind in (MARK, SET) for a in arc.outputs) for arc in arcs), default=0
        ),
        path_states=max((len(t.arcs) for t in with_paths if t), default=0),
        scan_ways=_SCAN_WAYS if sides else 1,
    )
    return LevelAutomata(alphabet, dfa, transducers, tables, spent() - before)


def recognizer_of(
    rules: Sequence[Rule], transducers: Sequence[Transducer], options: LevelOptions
) -> Dfa:
    """A final state keeps its patterns up to the first that no context can refuse."""
    if options.first:
        return minimize(determinize_in_order(transducers, lambda read: read.classes))
    if options.backward:
        transducers = [calculus.reverse(transducer) for transducer in transducers]
    union = determinize(transducers, lambda read: read.classes)
    certain = from_members(index for index, rule in enumerate(rules) if not rule.clauses)
    accepts = tuple(
        found & (2 << lowest(found & certain)) - 1 if found & certain else found
        for found in union.accepts
    )
    arcs = tuple(
        {} if options.shortest and found & certain else row
        for row, found in zip(union.arcs, accepts, strict=True)
    )
    return minimize(Dfa(arcs, accepts))


def _winners(dfa: Dfa, rules: tuple[Rule, ...]) -> tuple["array[int]", "array[int]"]:
    winners, candidates = array("i"), array("i")
    for accepts in dfa.accepts:
        if accepts and rules[lowest(accepts)].clauses:
            spend(accepts.bit_count())
            winners.append(NONE - 1 - len(candidates))
            candidates.extend([*members(accepts), NONE])
        else:
            winners.append(lowest(accepts))
    return winners, candidates


def _action_depth(rule: Rule) -> int:
    kinds = (action.kind for action in rule.actions)
    changes = (1 if kind == BEGIN else -1 for kind in kinds if kind not in (MARK, SET))
    return max(accumulate(changes), default=0)
