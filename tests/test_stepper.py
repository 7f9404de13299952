"""What the debugger shows must be what the parser did."""

from functools import reduce
from operator import and_
from random import Random

import pytest

from gramdev.corpus.model import corpus_from_sentences
from gramdev.debug.chart import bands
from gramdev.debug.derivation import derive, in_words
from gramdev.debug.graphs import pattern_graph, recognizer_graph, transducer_graph
from gramdev.debug.lighting import light_recognizer, light_transducer
from gramdev.debug.narration import narrate
from gramdev.debug.trace import Trace
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN
from gramdev.runtime.kernels.arrays import NODES, NONE
from gramdev.runtime.kernels.levels import choose_matches
from gramdev.runtime.memory import new_search
from tests.helpers import grammar_of, tokens
from tests.reference import random_case


def trace_of(grammar, sentence):
    return Trace(grammar, run_cascade(grammar.tables, corpus_from_sentences([sentence]), PLAIN))


@pytest.fixture(scope="module")
def traces():
    cases = [random_case(Random(seed), first=seed % 8 == 7) for seed in range(80)]
    grammars = [grammar_of(case.text).switching_on(case.with_levels) for case in cases]
    return [
        trace_of(g, s) for g, case in zip(grammars, cases, strict=True) for s in case.sentences[:3]
    ]


def test_the_steps_make_the_kernel_s_decisions(traces):
    kinds = set()
    for step in (step for trace in traces for step in trace.steps):
        kinds.add(step.kind)
        if step.kind in ("match", "punt"):
            tables, classes = step.level.automata.tables, step.scene.classes
            search = new_search(PLAIN, tables, len(classes))
            choose_matches(tables.recognizer, tables.contexts, classes, 0, len(classes), search)
            start, end = step.extent
            pattern = step.final[1] if step.final else NONE
            assert (search.match_pattern[start], search.match_end[start]) == (pattern, end)
    assert kinds == {"begin", "transition", "context", "match", "punt", "end", "idle"}


def test_every_step_is_told_and_lights_its_own_state(traces):
    for trace in traces:
        for step in trace.steps:
            assert narrate(trace, step).endswith(".")
            if step.kind == "transition":
                graph = recognizer_graph(trace.grammar, step.level)
                lighting = light_recognizer(graph, step)
                assert (
                    lighting.states
                    == [step.state]
                    == [graph.edges[n].target for n in lighting.edges]
                )
                assert step.live_pieces()[0]
            elif step.kind == "match":
                pattern = step.final[1]
                alone, full = (
                    draw(trace.grammar, step.level, pattern)
                    for draw in (pattern_graph, transducer_graph)
                )
                assert light_recognizer(alone, step).states[0] in alone.finals
                assert full.finals.keys() & light_transducer(full, step, pattern).states


def test_each_band_of_the_diagram_covers_the_words_once(traces):
    for trace in traces:
        forest = trace.parses.forest
        for band in bands(trace):
            words = [
                w
                for c in band.cells
                if c.depth == 0
                for w in range(forest.start[c.node], forest.end[c.node])
            ]
            if band.run and not band.level.options.inside:
                assert words == list(range(trace.parses.corpus.word_count))
            assert len(words) == len(set(words))


def test_the_operands_shown_give_the_vector(traces):
    ands = 0
    for trace in traces:
        for index, feature in enumerate(trace.grammar.tables.features):
            for node in range(trace.parses.forest.sizes[NODES]):
                derivation = derive(trace.grammar, trace.parses, node, index)
                vectors = [operand.vector for operand in derivation.operands]
                assert reduce(and_, vectors, feature.all_ones) == derivation.vector
                assert sum(operand.emptied for operand in derivation.operands) == (
                    derivation.vector == 0
                )
                ands += len(vectors) > 1
    assert ands > 20


def test_abney_s_account_of_his_first_level():
    trace = trace_of(
        grammar_of("level T1\nNP -> D? N* N"), tokens("the/D woman/N in/P the/D lab/N coat/N a/D")
    )
    assert [narrate(trace, step) for step in trace.steps if step.kind in ("match", "punt")] == [
        "State 2 has no arc for P “in”, so the longest match stands: “the woman” is NP (line 2).",
        "No pattern of level T1 begins with P “in”, so it is punted.",
        "State 2 has no arc for D “a”, so the longest match stands: “the lab coat” is NP (line 2).",
        "There is nothing more to read in state 1; it needed N. "
        "Nothing has matched, so D “a” is punted.",
    ]


@pytest.mark.parametrize(
    ("rules", "labels"),
    [
        ("let Noun = NN | NNS\nlevel a\nX -> NNS | NN | DT", {"Noun | DT"}),
        ("level a\nX -> <NN.*>\nY -> NNP A", {"<NN.*> - NNP", "NNP", "A"}),
        ('level a\nX -> IN A\nY -> "of"', {'IN - "of"', '"of" - IN', 'IN & "of"', "A"}),
        ("level a\nX -> <NN.*> | <VB.*> A", {"<NN.*>", "<VB.*>", "A"}),
    ],
)
def test_arc_labels(rules, labels):
    grammar = grammar_of(rules)
    assert {
        " | ".join(edge.terms) for edge in recognizer_graph(grammar, grammar.levels[0]).edges
    } == labels


@pytest.mark.parametrize("value", ["Masc.Nom | Fem.Acc", "Fem", "Nom", "Masc | Acc", "none"])
def test_a_vector_in_words(value):
    tables = grammar_of(f"feature f = (Masc Fem) * (Nom Acc)\nlexicon f\nA = {value}").tables
    assert in_words(tables.features[0], tables.lexicons[0][0].vector) == value
