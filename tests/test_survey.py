"""The profile of a corpus and the search, on cases small enough to count."""

import json

import pytest

from gramdev.compiler.pipeline import load_grammar
from gramdev.corpus.reading import read_corpus_file
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.driver import run_cascade
from gramdev.survey.mistakes import error_cases, rank
from tests.helpers import ROOT, public_corpus
from tests.test_explain_random import CAUSES

GRAMMAR = """\
let Noun = N | PRO
level chunks
  NP -> D:det? Noun:head
  VP -> V
level pps
  PP -> P NP
relation nsubj -> NP:dep VP:head
"""
TAGGED = "the/D cat/N sat/V on/P it/PRO ./.\nthe/D old/A dog/N ran/V\n"
TREES = """\
[NP the/D cat/N] [VP sat/V] [PP on/P [NP it/PRO]] ./.
[NP the/D old/A dog/N] [VP ran/V]
"""
CHUNKS = """\
the D B-NP
cat N I-NP
sat V B-VP
on P B-PP
it PRO B-NP

the D B-NP
old A I-NP
dog N I-NP
ran V O

a D B-NP
big A I-NP
rat N I-NP
home N B-ADVP
"""
DEPENDENCIES = "".join(
    "{}\t{}\t_\t_\t{}\t_\t{}\t{}\t_\t_\n".format(*line.split()) if line else "\n"
    for line in (
        *("1 the D 2 det", "2 cat N 3 nsubj", "3 sat V 0 root", ""),
        *("1 the D 3 det", "2 old A 3 amod", "3 rat N 4 obj", "4 ate V 0 root", ""),
    )
)


@pytest.fixture
def profile(cli, write):
    def run(name, corpus, *options, grammar=GRAMMAR):
        command = "profile", write("g.cascade", grammar), write(name, corpus), *options
        status, output, errors = cli(*command, "--json")
        assert status == 0, errors
        report, text = json.loads(output), cli(*command)[1]
        for group in report["errors"]["groups"] + report["stranded"]["groups"]:
            assert group["summary"] in text and group["example"] in text
        return report

    return run


def wins(report):
    return {
        row["pattern"]: (row["won"], row["precision"] and round(row["precision"]))
        for row in report["patterns"]
    }


def groups(ranking):
    keys = ("count", "kind", "category", "cause", "line")
    return [tuple(group[key] for key in keys) for group in ranking["groups"]]


def test_against_chunks(profile):
    report = profile("c.txt", CHUNKS)
    assert wins(report) == {"NP": (5, 40), "VP": (2, 50), "PP": (1, 100), "nsubj": (2, None)}
    assert groups(report["errors"]) == [
        (2, "missed", "NP", "no-match", 3),
        (1, "missed", "ADVP", "no-match", None),
        (1, "spurious", "VP", "built", 4),
    ]
    assert report["errors"]["groups"][0]["example"] == "[the old dog] ran"
    assert groups(report["stranded"]) == [(2, "stranded", "D A", "no-match", 3)]
    assert report["confusion"] == {
        "NP": {"NP": 2, "(other extent)": 2},
        "VP": {"VP": 1},
        "PP": {"PP": 1},
        "ADVP": {"NP": 1},
        "(nothing)": {"VP": 1},
    }


def test_against_trees(profile):
    report = profile("c.brackets", TREES)
    assert wins(report) == {"NP": (3, 67), "VP": (2, 100), "PP": (1, 100), "nsubj": (2, None)}
    assert groups(report["errors"]) == [(1, "missed", "NP", "no-match", 3)]
    assert report["confusion"]["NP"] == {"NP": 2, "(other extent)": 1}


def test_against_dependencies(profile):
    report = profile("c.conllu", DEPENDENCIES)
    assert wins(report) == {"NP": (2, 100), "VP": (2, None), "PP": (0, None), "nsubj": (2, 50)}
    assert groups(report["errors"]) == [
        (2, "missed", "root", "no-match", None),
        (1, "missed", "amod", "no-match", None),
        (1, "missed", "det", "no-match", 3),
        (1, "missed", "obj", "no-match", None),
    ]
    assert report["confusion"]["obj"] == {"nsubj": 1}
    assert report["confusion"]["det"] == {"det": 1, "(nothing)": 1}


def test_without_gold(profile):
    report = profile("c.txt", TAGGED)
    assert wins(report) == {"NP": (3, None), "VP": (2, None), "PP": (1, None), "nsubj": (2, None)}
    assert (report["errors"]["total"], report["confusion"]) == (0, {})
    assert groups(report["stranded"]) == [(1, "stranded", "D A", "no-match", 3)]


def test_errors_are_grouped_by_their_root_cause(profile):
    report = profile("c.brackets", "[PP on/P [NP the/D old/A]]\n")
    assert groups(report["errors"]) == [(1, "missed", cat, "no-match", 3) for cat in ("NP", "PP")]


def test_a_sample_and_the_top(profile):
    errors = profile("c.txt", CHUNKS, "--sample", 3)["errors"]
    assert (errors["total"], errors["explained"]) == (4, 3)
    assert sum(group["count"] for group in errors["groups"]) == 3
    assert len(profile("c.txt", CHUNKS, "--top", 1)["errors"]["groups"]) == 1


def test_a_phrase_that_a_later_level_opens_is_not_scored(profile):
    grammar = "level a\n X -> N\nlevel b\n Y -> A open(X)\n"
    report = profile("c.brackets", "[Y old/A dog/N] and/C [X cat/N]\n", grammar=grammar)
    assert [(row["won"], row["scored"]) for row in report["patterns"]] == [(2, 1), (1, 1)]


def test_a_word_left_by_an_inside_level_or_beside_marks_is_still_stranded(profile):
    grammar = "level a\n _ -> mark(M) A mark(M)\n X -> N\nlevel b (inside X)\n Y -> N\n"
    report = profile("c.txt", "old/A big/A dog/N\n", grammar=grammar)
    assert [group["category"] for group in report["stranded"]["groups"]] == ["A A"]
    assert report["stranded"]["groups"][0]["cause"] != "built"


@pytest.mark.parametrize("path", sorted(ROOT.glob("grammars/*.cascade")), ids=lambda p: p.stem)
def test_shipped_grammars_have_profiles(cli, path):
    for test in load_grammar(path).tests:
        report = json.loads(cli("profile", path, test.path, "--json", "--top", 1000)[1])
        assert any(row["won"] for row in report["patterns"])
        assert sum(g["count"] for g in report["errors"]["groups"]) == report["errors"]["total"]


def test_every_chunk_that_the_starter_grammar_misses_has_a_cause():
    corpus = read_corpus_file(public_corpus("conll2000-train.txt"), None)
    grammar = load_grammar(ROOT / "benchmarks" / "starter.cascade")
    parses = run_cascade(grammar.tables, corpus)
    now = Yardstick(corpus).measure(parses)
    missed = [case for case in error_cases(now) if case.kind == "missed"]
    found = rank(grammar, parses, now, missed, None, iter).groups
    assert sum(len(group.cases) for group in found) == len(now.missed) > 10_000
    assert {group.finding.cause for group in found} <= CAUSES - {"built"}


@pytest.fixture
def search(cli, write):
    def run(*arguments, grammar=GRAMMAR):
        expression, *options = arguments
        files = write("g.cascade", grammar), write("c.txt", TAGGED)
        return cli("search", files[0], expression, files[1], *options)

    return run


@pytest.mark.parametrize(
    ("expression", "level", "matches"),
    [
        ("D A? N", "chunks", ["the cat", "the old dog"]),
        ("D A? N", "pps", []),
        ("Noun", "chunks", ["cat", "it", "dog"]),
        ("NP", "pps", ["the cat", "it", "dog"]),
        ("NP", None, ["the cat", "dog"]),
        ("NP VP", "nsubj", ["the cat sat", "dog ran"]),
        ("NP when P _", "pps", ["it"]),
        ("V when _ END", "chunks", ["ran"]),
        ('NP{word="dog"} | "THE"i', None, ["the", "dog"]),
        ("A*", "chunks", ["old"]),
        ("[X D:det] N:head", "chunks", ["the cat"]),
    ],
)
def test_search(search, expression, level, matches):
    status, output, _ = search(expression, "--json", *(("--level", level) if level else ()))
    assert (status, [json.loads(line)["match"] for line in output.splitlines()]) == (0, matches)


def test_search_on_an_inside_level_reads_children(search):
    grammar = GRAMMAR + "level within (inside NP)\n  X -> D\n"
    output = search("ANY when START _", "--level", "within", "--json", grammar=grammar)[1]
    assert [json.loads(line)["match"] for line in output.splitlines()] == ["the", "it", "dog"]


def test_search_output(search):
    assert search("VP", "--limit", 1) == (0, "c.txt:1: the cat [sat] on it .\n", "2 matches\n")
    assert json.loads(search("A", "--json")[1]) == {
        **{"sentence": 2, "start": 1, "end": 2},
        **{"left": "the", "match": "old", "right": "dog ran"},
    }


@pytest.mark.parametrize(
    "expression", ["", "(D", "D{colour=x}", "D{5000}", "<(>", "START", "X -> D"]
)
def test_a_bad_expression_is_refused(search, expression):
    status, output, errors = search(expression)
    assert (status, output) == (2, "") and errors.startswith("<search>")
