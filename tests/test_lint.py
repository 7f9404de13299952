"""Each warning, beside a near case that must pass in silence."""

import json
from collections import Counter
from itertools import product
from random import Random

import pytest

from gramdev import Token
from gramdev.errors import Source
from gramdev.lint.report import examine
from tests.helpers import ROOT
from tests.reference import syntax as s
from tests.reference.elements import new_word
from tests.reference.interpreter import winners
from tests.reference.matching import Matcher
from tests.reference.printing import grammar_text

TAGGED = "the/DT big/JJ dog/NN its/PRP$ ./.\n"
CONLLU = "1\tdogs\tdog\tNOUN\tNNS\t_\t0\troot\t_\t_\n\n"


@pytest.fixture
def warnings(cli, write):
    def check(text, corpus=None):
        name = "c.conllu" if corpus == CONLLU else "c.txt"
        corpora = [write(name, corpus)] if corpus else []
        grammar = write("g.cascade", text.replace("; ", "\n"))
        status, output, _ = cli("check", grammar, *corpora, "--json")
        assert status == 0, output
        return json.loads(output)["warnings"]

    return check


WARNED = [
    ("level a; X -> A+ B; Y -> A A+ B", "never-wins", 3, "A A B"),
    ("level a (backward); X -> A+ B; Y -> A A+ B", "never-wins", 3, "A A B"),
    ("level a; X -> A; X -> B; X -> A | B", "never-wins", 4, "A"),
    ("level a (shortest); X -> A B; Y -> A", "never-wins", 2, "A B"),
    ("level a (shortest, backward); X -> A B; Y -> B", "never-wins", 2, "A B"),
    ("level a (first); X -> A; Y -> A B", "never-wins", 3, "A B"),
    ("level a; X -> A; Y -> A when _ B", "never-wins", 3, "A"),
    ("level a; X -> A when _ B; Y -> A when _ B", "never-wins", 3, "A"),
    ('level a; X -> A; Y -> A{word="z"}', "never-wins", 3, 'A{word="z"}'),
    ("level a; X -> A & B", "matches-nothing", 2, ""),
    ("level a; X -> A B - A ANY", "matches-nothing", 2, ""),
    ("relation r -> A:dep (B & C)", "matches-nothing", 1, ""),
    ("level a; X -> A*", "matches-empty", 2, ""),
    ("level a (shortest); X -> A* B?", "matches-empty", 2, ""),
    ("level a; X -> A+ B; Y -> A B+", "tie", 3, "A B"),
    ("level a (backward); X -> A+ B; Y -> A B+", "tie", 3, "A B"),
    ('level a; X -> "a" | "b"; Y -> "b" | "c"', "tie", 3, '"b"'),
    ("level a; X -> A Y; level b; Y -> B", "made-too-late", 2, ""),
    ("level a; X -> A Y; Y -> B", "made-too-late", 2, ""),
    ("let M = A; level a; X -> B", "unused-macro", 1, ""),
    ("level a; _ -> mark(M) A; level b; X -> A", "unused-mark", 2, ""),
    ("level a; _ -> mark(M) A; level b; _ -> drop(M)", "unused-mark", 2, ""),
    ("level a; X -> <PRP$>", "dollar-anchor", 2, ""),
    ("level a; X -> <(DT|PRP$)>", "dollar-anchor", 2, ""),
    ("level a; X -> <.>", "bare-dot", 2, ""),
    ("level a; X -> <,|.>", "bare-dot", 2, ""),
    ("level a; X -> <(,|.)>", "bare-dot", 2, ""),
    ("level a; NP -> DT JJ NN; level b; PP -> IN Np", "unknown-category", 4, ""),
]
SILENT = [
    "level a; Y -> A A; X -> A B",
    "level a; X -> A B; Y -> A",
    "level a (first); X -> A B; Y -> A",
    "let M = A+? B; level a (first); X -> M",
    "level a (shortest); X -> A B; Y -> B",
    "level a (shortest); X -> A B; Y -> A when _ C",
    "level a; Y -> A when _ B; X -> A",
    'level a; Y -> A{word="z"}; X -> A',
    "level a; X -> A+ B; X -> A B+",
    "level a; X -> A+ & ANY ANY",
    "level a; X -> A* B",
    "level a (repeat 2); X -> A Y; Y -> B",
    "level a; Y -> B; level b; X -> A Y",
    "let M = A; let N = M B; level a; X -> N",
    "let M = A; level a; X -> B when M _",
    'let W = "z"; level a; X -> A{word=W}',
    "level a; _ -> mark(M) A; level b; X -> M A",
    "level a; _ -> mark(M) A; level b; X -> A when M _",
    "level a; _ -> mark(M) A; level b; X -> ANY{tag=M} A",
    r"level a; X -> <PRP\$> | PRP$ | <\.> | <.*> | <N.> | <[.$]> | <[,|.|:]>",
    "level a; NP -> DT JJ NN; level b; PP -> IN NP",
]


@pytest.mark.parametrize(("text", "kind", "line", "example"), WARNED)
def test_warns(warnings, text, kind, line, example):
    found = [(w["kind"], w["line"], w["example"] or "") for w in warnings(text)]
    assert found == [(kind, line, example)]


@pytest.mark.parametrize("text", SILENT)
def test_does_not_warn(warnings, text):
    assert warnings(text) == []


def test_a_shadowed_pattern_is_told_of_all_that_shadow_it(warnings):
    (warning,) = warnings("level a; X -> A; Y -> B; Z -> A | B")
    assert "X (line 2) and Y (line 3)" in warning["message"]


@pytest.mark.parametrize(
    ("text", "corpus", "hint"),
    [
        ("level a; X -> DT NNN", TAGGED, "did you mean NN?"),
        ("level a; X -> DT nn", TAGGED, "Letter case"),
        ("level a; X -> DT when _ Q", TAGGED, "spelling"),
        ("level a; X -> DT NNP", TAGGED, "add a sentence that has it to a test corpus"),
        ("level a; X -> <V.*>", TAGGED, "whole category"),
        ("level a; X -> NOUN", CONLLU, "tags upos"),
        ("level a; X -> <NOUN|PROPN>", CONLLU, "tags upos"),
        ("level a; X -> NNS; tags upos", CONLLU, "tags xpos"),
    ],
)
def test_a_tag_that_the_corpus_never_has(warnings, text, corpus, hint):
    (warning,) = warnings(text, corpus)
    assert (warning["kind"], warning["line"]) == ("unknown-category", 2)
    assert hint in warning["hint"]


@pytest.mark.parametrize(
    ("text", "corpus"),
    [
        ("level a; X -> DT <N.*> | PRP$; level b; Y -> X", TAGGED),
        ("level a; X -> DT NN; level b; NN -> JJ", TAGGED),
        ("level a; X -> DT when START _ ANY END", TAGGED),
        ("tags upos; level a; X -> NOUN", CONLLU),
        ("level a; X -> NNS{upos=NOUN} | ANY{upos=<VERB|AUX>}", CONLLU),
    ],
)
def test_tags_that_the_corpus_has(warnings, text, corpus):
    assert warnings(text, corpus) == []


@pytest.mark.parametrize("path", sorted(ROOT.glob("grammars/*.cascade")), ids=lambda p: p.stem)
def test_shipped_grammars_have_no_warnings(cli, path):
    assert json.loads(cli("check", path, "--json")[1]) == {"errors": [], "warnings": []}


def random_level(rng):
    def part():
        tags = [s.Text("bare", tag) for tag in rng.sample("AB", rng.randint(1, 2))]
        body = s.Either(tuple(tags)) if len(tags) > 1 else tags[0]
        return s.Repeat(body, *rng.choice([(0, 1), (1, None)])) if rng.random() < 0.4 else body

    def pattern(name):
        body = s.Sequence(tuple(part() for _ in range(rng.randint(1, 2))))
        return s.Pattern(name, s.Minus(body, part()) if rng.random() < 0.2 else body)

    patterns = tuple(map(pattern, "XYZ"))
    if rng.random() < 0.25:
        return s.Level("a", patterns, first=True)
    return s.Level("a", patterns, shortest=rng.random() < 0.3, backward=rng.random() < 0.3)


def test_proofs_agree_with_the_reference_matcher():
    strings = [tags for size in range(1, 5) for tags in product("AB", repeat=size)]
    kinds = Counter()
    for seed in range(150):
        level = random_level(Random(seed))
        text = grammar_text(s.Grammar((level,)))
        matched, won = {pattern: [] for pattern in level.patterns}, set()
        for tags in strings:
            matcher = Matcher([new_word(Token("w", tag), n, ()) for n, tag in enumerate(tags)])
            won.update(pattern for _, _, pattern in winners(level, matcher))
            for pattern in level.patterns:
                matched[pattern] += [tags] * matcher.matches(pattern, 0, len(tags))
        dead = set()
        for problem in examine(Source("g", text)).problems:
            pattern, example = level.patterns[problem.line - 2], (problem.example or "").split()
            kinds[problem.kind] += 1
            if problem.kind in ("never-wins", "matches-nothing"):
                dead.add(pattern)
                assert bool(matched[pattern]) == (problem.kind == "never-wins"), text
            witnesses = matched[pattern]
            if problem.kind == "tie":
                rival = level.patterns["XYZ".index(problem.message.split()[3])]
                witnesses = [tags for tags in witnesses if tags in matched[rival]]
            if problem.kind in ("tie", "never-wins"):
                assert tuple(example) in witnesses and len(example) == len(witnesses[0]), text
        assert dead == set(level.patterns) - won, text
    assert set(kinds) == {"never-wins", "matches-nothing", "matches-empty", "tie"}
