"""Levels on which the first match by preference wins."""

from random import Random

import gramdev
from gramdev.corpus.model import corpus_from_sentences
from gramdev.debug.narration import narrate
from gramdev.debug.trace import Trace
from gramdev.explain.phrases import Inquiry
from gramdev.explain.punts import explain_position
from gramdev.runtime.driver import run_cascade
from tests.helpers import grammar_of, tokens
from tests.reference import random_case
from tests.test_random_grammars import SEEDS, assert_engines_give, reference_parses


def trace_of(text, sentence):
    grammar = grammar_of(text)
    return Trace(grammar, run_cascade(grammar.tables, corpus_from_sentences([tokens(sentence)])))


def test_random_grammars_agree_with_the_reference():
    for seed in SEEDS[: len(SEEDS) // 3]:
        case = random_case(Random(seed), first=True)
        assert_engines_give(reference_parses(case), case)


def test_a_question_mark_makes_a_repetition_lazy_only_on_a_first_level():
    def parse(level):
        return str(gramdev.compile(f"let M = B+?\n{level}\nX -> A M").parse(tokens("a/A b/B b/B")))

    assert parse("level a (first)") == "[X a/A b/B] b/B"
    assert parse("level a") == "[X a/A b/B b/B]"


def test_the_stepper_lights_only_the_ways_that_can_still_win():
    trace = trace_of("level a (first)\nX -> N V | N | N N", "a/N b/N")
    _, read, match, *_ = trace.steps
    assert [piece.place.text for piece in read.live_pieces()[1]] == ["V"]
    assert "the first match wins: “a” is X" in narrate(trace, match)


def test_explanations_name_the_match_that_came_first():
    trace = trace_of("level a (first)\nX -> N | N N\nY -> N N", "a/N b/N")
    found = Inquiry(trace).phrase("X", 0, 2)
    assert found.cause == "longer-match"
    assert "the same pattern has a match that comes first, “a”" in found.message
    attempts = explain_position(trace, trace.grammar.levels[0], 0).attempts
    assert [(a.pattern.category, a.cause) for a in attempts] == [
        ("X", "built"),
        ("Y", "longer-match"),
    ]
