"""Past a limit a grammar is refused by name, and what is merely long or ambiguous works."""

import threading
from bisect import bisect_left
from functools import reduce

import pytest

from gramdev.cancelling import Cancelled, cancellable
from gramdev.compiler import pipeline, queries
from gramdev.corpus.model import corpus_from_sentences
from gramdev.debug import trace
from gramdev.debug.chart import bands
from gramdev.debug.derivation import in_words
from gramdev.debug.dot import to_dot, whole
from gramdev.debug.graphs import Edge, Graph, pattern_graph
from gramdev.debug.narration import narrate
from gramdev.errors import GramdevError, GrammarError, Source
from gramdev.lint.report import linted
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN
from tests.helpers import grammar_of
from tests.soak import long_sentence
from tests.soak.oversized import BLOW_UP, QUICK, SLOW, check


@pytest.mark.parametrize("name", QUICK)
def test_at_the_real_limits(name, tmp_path):
    check(QUICK[name], tmp_path)


@pytest.mark.parametrize(
    "name",
    [
        *("states-first", "states-relation", "left-context", "right-context", "contexts"),
        *("complement", "intersection", "restriction", "nested-counts", "empty-counts", "marks"),
        *("regex-states", "regex-counts", "regexes-together", "regexes", "flags", "wide-feature"),
        *("feats-values", "frames", "readings", "heavy-levels"),
    ],
)
def test_with_a_small_allowance(name, tmp_path, monkeypatch):
    """tests/soak/oversized.py takes these to the real limits, which is some seconds each."""
    monkeypatch.setattr(pipeline, "MAX_LEVEL_STEPS", 50_000)
    monkeypatch.setattr(pipeline, "MAX_GRAMMAR_STEPS", 150_000)
    check(SLOW[name]._replace(refusal="steps to compile"), tmp_path)


@pytest.mark.parametrize("around", ["~{}", "!{}", "{}?", "[I {}]", "(B - {})", "!({} - B)"])
def test_the_deepest_pattern_that_is_allowed_compiles_again(around):
    def analysis(depth, space=""):
        def nested(inner, count):
            return reduce(lambda text, _: around.format(text), range(count), inner)

        macros = [f"let M{n + 1} = {nested(f'M{n}', len(range(depth)[n::3]))}" for n in range(3)]
        text = "\n".join([f"let M0 = {space}A", *macros, "level a", "X -> M3 C"])
        return pipeline.analyze(Source("g", text))

    deepest = bisect_left(range(130), True, key=lambda depth: not analysis(depth).grammar) - 1
    assert deepest >= 25
    assert any("120 deep" in problem.message for problem in analysis(deepest + 1).problems)
    assert linted(analysis(deepest, " ")).grammar


def test_a_search_is_refused_like_a_pattern():
    with pytest.raises(GrammarError, match="20,000 states"):
        queries.compile_query(grammar_of(""), BLOW_UP)


def test_lint_and_drawing_give_up_where_only_a_first_level_is_small(tmp_path):
    analysis = check(SLOW["first-hides-states"], tmp_path)
    assert [problem.kind for problem in analysis.problems] == ["unchecked"]
    with pytest.raises(GrammarError, match="too large to draw"):
        pattern_graph(analysis.grammar, analysis.grammar.levels[0], 1)


def test_a_drawing_of_too_many_arcs_is_refused():
    graph = Graph(1, (Edge(0, 0, ("A",), 1),) * 30_001, {})
    with pytest.raises(GramdevError, match="too large to draw"):
        to_dot(graph, whole(graph))


def test_compiling_and_lint_can_be_cancelled():
    source, stop = Source("g", "level a\nX -> Cancelled+"), threading.Event()
    analysis = pipeline.analyze(source)
    stop.set()
    for work in (lambda: pipeline.analyze(source), lambda: linted(analysis)):
        with cancellable(stop), pytest.raises(Cancelled):
            work()
    assert linted(analysis).problems == ()


def test_a_backtracking_regex_on_a_long_word(write, cli):
    grammar, word = write("g.cascade", "level a\nX -> /(a+)+b/"), "a" * 100_000
    corpus = write("c.txt", f"{word}/A {word}b/A\n")
    assert cli("parse", grammar, corpus)[1] == f"{word}/A [X {word}b/A]\n"


def test_a_vector_of_many_dimensions_is_put_in_words():
    text = "feature f = (a b)" + "".join(f" * (c{n})" for n in range(60))
    assert in_words(grammar_of(text).tables.features[0], 0b10) == "b"


@pytest.mark.parametrize("case", long_sentence.CASES)
def test_the_commands_and_the_stepper_on_a_long_sentence(case, tmp_path):
    """tests/soak/long_sentence.py does this with 200,000 words."""
    size, grammar = 1500, grammar_of(case[0])
    long_sentence.check(tmp_path, size, *case)
    corpus = corpus_from_sentences([[("a", "A")] * size])
    steps = trace.Trace(grammar, run_cascade(grammar.tables, corpus, PLAIN))
    assert len(steps.steps) < 40 * size
    assert all(narrate(steps, step) for step in steps.steps[-3:])
    assert len(list(bands(steps))) == len(grammar.levels)


def test_abridged_steps_make_the_same_matches(monkeypatch):
    grammar = grammar_of("level a\nX -> A* B | A C?\nlevel b (backward)\nY -> B X* | X when _ X")
    corpus = corpus_from_sentences([[("w", tag) for tag in "AAAACDAABAAA"]])
    parses = run_cascade(grammar.tables, corpus, PLAIN)
    full = trace.Trace(grammar, parses).steps
    monkeypatch.setattr(trace, "_MOST_WASTED_READS", 0)
    abridged = trace.Trace(grammar, parses).steps

    def outcomes(steps):
        return [(s.kind, s.extent, s.final) for s in steps if s.kind in ("match", "punt")]

    assert len(abridged) < len(full)
    assert outcomes(abridged) == outcomes(full)
