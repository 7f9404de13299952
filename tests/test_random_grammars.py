"""Both engines against the reference matcher, on random grammars.

For a longer hunt, set GRAMDEV_RANDOM_CASES to a few thousand.
"""

import os
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, product
from random import Random

import pytest

from gramdev import Cascade
from gramdev.corpus.model import corpus_from_sentences
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN, compiled_engine
from gramdev.runtime.storage import dump_tables, load_tables
from tests.helpers import grammar_of
from tests.reference import long_case, random_case, reference_parse
from tests.reference import syntax as s
from tests.reference.engines import ENGINES, engine_parses

SEEDS = range(int(os.environ.get("GRAMDEV_RANDOM_CASES", 150)))
BATCH = 25


@cache
def solved(seed):
    """A case, its right parses, and how often each of its patterns and relations matched."""
    case, wins = random_case(Random(seed)), Counter()
    return case, reference_parses(case, wins), wins


@cache
def compiled(text):
    return grammar_of(text)


def reference_parses(case, wins=None):
    return [reference_parse(case.grammar, x, case.with_levels, wins) for x in case.sentences]


def assert_engines_give(expected, case):
    grammar = compiled(case.text).switching_on(case.with_levels)
    for engine in ENGINES:
        parses = engine_parses(grammar, case.sentences, engine)
        for sentence, parse, right in zip(case.sentences, parses, expected, strict=True):
            assert parse == right, (
                f"{engine} engine, with {case.with_levels}\n{case.text}{sentence}"
            )


@pytest.mark.parametrize("first", SEEDS[::BATCH])
def test_whole_parses_agree(first):
    for seed in SEEDS[first : first + BATCH]:
        case, expected, _ = solved(seed)
        assert_engines_give(expected, case)


@pytest.mark.parametrize("with_contexts", [False, True], ids=["bare", "contexts"])
@pytest.mark.parametrize("backward", [False, True], ids=["forward", "backward"])
def test_long_sentences_agree(backward, with_contexts):
    """The engine remembers failures only every 64 positions, which short sentences never reach."""
    top_nodes = []
    for seed in range(len(SEEDS) // (12 if with_contexts else 40)):
        case = long_case(Random(seed), backward, with_contexts)
        expected = reference_parses(case)
        assert_engines_give(expected, case)
        top_nodes += [node for parse in expected for node in parse.children]
    assert max(node.end - node.start for node in top_nodes) > 64
    assert sum(node.word is not None for node in top_nodes) > 64


@pytest.mark.parametrize("engine", [PLAIN, None], ids=ENGINES)
def test_a_resumed_run_gives_what_a_fresh_one_does(engine):
    engine, resumed = engine or compiled_engine(), 0
    for case, expected, _ in map(solved, SEEDS):
        tables = compiled(case.text).switching_on(case.with_levels).tables
        corpus = corpus_from_sentences(case.sentences)
        for kept in range(1, len(tables.stages)):
            other = replace(tables, stages=tables.stages[:kept] + tables.stages[:1])
            earlier = run_cascade(other, corpus, engine)
            before = list(earlier)
            parses = run_cascade(tables, corpus, engine, earlier)
            assert list(parses) == expected, case.text
            assert list(earlier) == before
            resumed += parses.records[0].passes is earlier.records[0].passes
    assert resumed > len(SEEDS) / 2


def test_stored_tables_parse_alike():
    for case, expected, _ in map(solved, SEEDS):
        text = dump_tables(compiled(case.text).switching_on(case.with_levels).tables)
        corpus = corpus_from_sentences(case.sentences)
        assert list(run_cascade(load_tables(text), corpus, PLAIN)) == expected, case.text
        assert dump_tables(load_tables(text)) == text


def test_the_short_cut_for_bare_levels_builds_what_the_long_way_does(monkeypatch):
    random, phrases = Random(0), 0

    def repr_of(parses):
        return [(str(parse), repr(parse.children), parse.levels) for parse in parses]

    def pattern():
        parts = (random.choice("ABXY") + random.choice(["", "", "?", "*", "+"]) for _ in range(3))
        return f"{random.choice('XY')} -> {' '.join(parts)} | ({random.choice('ABXY')} | B) A\n"

    for _ in range(40):
        grammar = grammar_of("".join(f"level l{n}\n{pattern()}{pattern()}" for n in range(3)))
        assert all(stage.tables.is_bare for stage in grammar.tables.stages)
        sentences = [[("w", tag) for tag in random.choices("ABC", k=n)] for n in range(14)]
        with monkeypatch.context() as patch:
            patch.setattr("gramdev.runtime.driver.LONGEST_FOR_BARE", -1)
            expected = engine_parses(grammar, sentences, "plain")
        assert all(engine_parses(grammar, sentences, engine) == expected for engine in ENGINES)
        cascade = Cascade(grammar.tables, "g")
        assert cascade._is_direct and repr_of(map(cascade.parse, sentences)) == repr_of(expected)
        phrases += sum(bool(node.children) for parse in expected for node in parse.walk())
    assert phrases > 500


def constructs(part):
    """The names of what one tree shows, without its subtrees."""
    yield type(part).__name__
    match part:
        case s.Text(form, _, any_case):
            yield form + " i" * any_case
        case s.TextTest(attribute, operator):
            yield attribute + operator
        case s.FeatureTest(feature, operator, value):
            yield f"feature{operator}{'value' if value else 'none'}"
            yield f"test on {feature.name}"
        case s.Assign(_, feature) | s.Set(feature):
            yield f"{type(part).__name__} {feature.name}"
        case s.Edge(name) | s.Context(name):
            yield name
        case s.Repeat(_, least, most):
            yield f"{least} to {most}"
        case s.Pattern("_"):
            yield "_"
        case s.Inner() | s.Open() | s.Retag() | s.Drop():
            if any(isinstance(x, s.Inner | s.Open | s.Retag | s.Drop) for x in s.walk(part.body)):
                yield f"nested in {type(part).__name__}"


def test_each_construct_stands_in_a_pattern_that_matched():
    rules = [rule for seed in SEEDS for rule in solved(seed)[2]]
    seen = {name for rule in rules for part in s.walk(rule) for name in constructs(part)}
    trees = {name for name, tree in vars(s).items() if isinstance(tree, type)}
    wanted = {
        *trees - {"Grammar", "Level", "Frames", "Slot"},
        *("bare", "angled", "quoted", "quoted i", "slashed", "slashed i"),
        *map("".join, product(("word", "lemma", "tag", "upos", "Case"), ("=", "!="))),
        *("feature=value", "feature==value", "feature!=value", "feature=none", "feature!=none"),
        *map(" ".join, product(("test on", "Assign", "Set"), ("agr", "wide"))),
        *("START", "END", "when", "unless", "_"),
        *("0 to 1", "0 to None", "1 to None", "2 to 2", "2 to None", "1 to 3"),
        *(f"nested in {name}" for name in ("Inner", "Open", "Retag", "Drop")),
    }
    assert wanted - seen == set()


def test_each_pair_of_options_is_on_a_level_that_matched():
    options = ("shortest", "backward", "repeat", "inside", "optional")
    seen = set()
    for case, _, wins in map(solved, SEEDS):
        for level in case.grammar.stages:
            if isinstance(level, s.Level) and wins.keys() & level.patterns:
                seen.update(combinations([name for name in options if getattr(level, name)], 2))
    assert seen == set(combinations(options, 2))


def test_each_kind_of_result_occurs():
    parses = [parse for seed in SEEDS for parse in solved(seed)[1]]
    nodes = [node for parse in parses for node in parse.walk()]
    links = [link for parse in parses for link in parse.dependencies]
    choices = [choice for parse in parses for choice in parse.choices]
    counts = {
        "head before the end": sum(node.head < node.end - 1 for node in nodes),
        "clash": sum("1" not in node.features.get("agr", "1") for node in nodes if node.children),
        "tuple of three": sum(len(r.arguments) > 2 for parse in parses for r in parse.relations),
        "root": sum(link.head is None for link in links),
        "from a relation": sum(
            link.label in ("R", "S") and link.head is not None for link in links
        ),
        "from a slot": sum(link.label == "obj" for link in links),
        "no frame fits": sum(link.label == "arg" for link in links),
        "choice of frames": sum(choice.name.isdigit() for choice in choices),
        "choice of attachments": sum(not choice.name.isdigit() for choice in choices),
        "second clause": sum(choice.name.startswith("2") for choice in choices),
    }
    assert all(counts.values()), counts


def equivalent_pairs(dfa, symbols):
    """The textbook's table filling. State -1 is the dead state that missing arcs lead to."""
    accepts = [*dfa.accepts, 0]
    targets = [[dfa.step(state, x) for x in symbols] for state in range(len(dfa.arcs))]
    targets.append([-1] * len(symbols))
    states = range(-1, len(dfa.arcs))
    alike = {(p, q) for p, q in product(states, states) if accepts[p] == accepts[q]}
    while apart := {
        (p, q) for p, q in alike if not alike.issuperset(zip(targets[p], targets[q], strict=True))
    }:
        alike -= apart
    return {(p, q) for p, q in alike if p < q}


def test_recognizers_are_deterministic_and_minimal():
    levels = [level for seed in SEEDS for level in compiled(solved(seed)[0].text).levels]
    small = [level.automata for level in levels if len(level.automata.recognizer.arcs) <= 60]
    assert sum(len(automata.recognizer.arcs) > 5 for automata in small) > 50
    for automata in small:
        dfa = automata.recognizer
        for row in dfa.arcs:
            assert not any(first & second for first, second in combinations(row.values(), 2))
        reached = {0}
        for _ in dfa.arcs:
            reached |= {target for state in reached for target in dfa.arcs[state]}
        assert len(reached) == len(dfa.arcs)
        # A level that can match nothing still needs a start state.
        allowed = set() if any(dfa.accepts) else {(-1, 0)}
        assert equivalent_pairs(dfa, range(automata.alphabet.size)) == allowed
