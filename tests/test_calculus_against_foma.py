"""`&`, `-`, `~`, `contains` and `restrict` against foma, on every short string."""

import shutil
import subprocess
from itertools import product
from random import Random

import pytest

from tests.helpers import grammar_of
from tests.reference import syntax as s
from tests.reference.engines import engine_parses
from tests.reference.generator import COUNTS, TAGS, category
from tests.reference.printing import expression_text

LONGEST = 5
STRINGS = ["".join(x) for length in range(1, LONGEST + 1) for x in product(TAGS, repeat=length)]
SIGMA = f"[{' | '.join(TAGS)}]"
REGULAR = (s.Sequence, s.Sequence, s.Either, s.Repeat)


@pytest.fixture(scope="module")
def foma():
    if program := shutil.which("foma"):
        return program
    pytest.skip("foma is not installed (apt-get install foma)")


def random_expression(rng, depth, kind=None):
    def part():
        return random_expression(rng, rng.randrange(depth))

    def side(edge):
        parts = (edge, part()) if edge.name == "START" else (part(), edge)
        return rng.choice([None, edge, part(), part(), s.Sequence(parts), s.Either(parts)])

    if depth == 0:
        tag = category(rng.choice(TAGS))
        return rng.choice([tag, tag, tag, s.Not(tag), s.AnyElement()])
    match kind := kind or rng.choice(REGULAR * 2 + s.CONSTRAINTS):
        case s.Sequence | s.Either:
            return kind((part(), part()))
        case s.Repeat:
            return kind(part(), *rng.choice(COUNTS))
        case s.Both | s.Minus:
            # A loose first operand, since two random expressions seldom share a string.
            loose = s.Repeat(s.Either((part(), part())), 1, None)
            return kind(rng.choice([loose, loose, part()]), part())
        case s.Restrict:
            # foma has its own rules for an empty centre; the reference matcher covers ours.
            centre = s.Both(part(), s.Repeat(s.AnyElement(), 1, None))
            return kind(centre, side(s.Edge("START")), side(s.Edge("END")))
    return kind(part())


def in_foma(expression):
    """Complements are cut down to the tags, since ours never match an edge."""
    match expression:
        case None:
            return "0"
        case s.Text(_, tag):
            return tag
        case s.AnyElement():
            return SIGMA
        case s.Edge():
            return ".#."
        case s.Not(body):
            return f"[{SIGMA} - {in_foma(body)}]"
        case s.Sequence(parts):
            return f"[{' '.join(map(in_foma, parts))}]"
        case s.Either(parts):
            return f"[{' | '.join(map(in_foma, parts))}]"
        case s.Repeat(body, least, most):
            rest = [f"({in_foma(body)})"] * (most - least) if most else [f"{in_foma(body)}*"]
            return f"[{' '.join([in_foma(body)] * least + rest)}]"
        case s.Both(left, right):
            return f"[{in_foma(left)} & {in_foma(right)}]"
        case s.Minus(left, right):
            return f"[{in_foma(left)} - {in_foma(right)}]"
        case s.Complement(body):
            return f"[~{in_foma(body)} & {SIGMA}*]"
        case s.Contains(body):
            return f"[$[{in_foma(body)}] & {SIGMA}*]"
        case s.Restrict(body, left, right):
            return f"[[{in_foma(body)} => {in_foma(left)} _ {in_foma(right)}] & {SIGMA}*]"
    raise TypeError(expression)


def accepted_by_foma(foma, expression):
    # foma 0.10 can crash if the result has no string at all, so it always has Z.
    script = f"regex [{in_foma(expression)} & {SIGMA}^{{1,{LONGEST}}}] | Z;"
    command = [foma, "-q", "-e", script, "-e", f"print words {len(STRINGS) + 1}", "-s"]
    result = subprocess.run(command, capture_output=True, text=True, check=True, timeout=20)
    words = set(result.stdout.split())
    assert "Z" in words, result
    return words - {"Z"}


def accepted_by_gramdev(expression):
    grammar = grammar_of(f"level one\n  Whole -> {expression_text(expression)} when START _ END")
    parses = engine_parses(grammar, [[("w", tag) for tag in x] for x in STRINGS], "plain")
    return {x for x, parse in zip(STRINGS, parses, strict=True) if parse.children[0].children}


@pytest.mark.parametrize("operator", s.CONSTRAINTS, ids=lambda operator: operator.__name__)
def test_the_same_strings_match(foma, operator):
    languages = set()
    for seed in range(60 if operator is s.Restrict else 25):
        expression = random_expression(Random(seed), 4, operator)
        expected = accepted_by_foma(foma, expression)
        assert accepted_by_gramdev(expression) == expected, expression_text(expression)
        languages.add(frozenset(expected))
    assert len(languages) > 8
