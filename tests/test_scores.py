"""Chunk scores against seqeval, and dependency scores against counting by hand."""

import json
import random
from itertools import product
from pathlib import Path
from statistics import mean

import pytest
from seqeval.metrics import classification_report

import gramdev
from tests.helpers import ROOT, public_corpus, tokens


def labels_of(text):
    return [
        [line.split()[2] for line in block.splitlines()] for block in text.strip().split("\n\n")
    ]


def assert_agrees_with_seqeval(cli, grammar, gold):
    ours = json.loads(cli("eval", grammar, gold, "--json")[1])
    found = labels_of(cli("parse", grammar, gold, "--to", "iob")[1])
    theirs = classification_report(
        labels_of(Path(gold).read_text()), found, output_dict=True, zero_division=0
    )
    del theirs["macro avg"], theirs["weighted avg"]
    ours = {"micro avg": ours, **ours["categories"]}
    assert ours.keys() == theirs.keys()
    for name, score in theirs.items():
        expected = [100 * score[key] for key in ("precision", "recall", "f1-score")]
        assert [ours[name][key] for key in ("precision", "recall", "f1")] == pytest.approx(expected)
    assert 0 < ours["micro avg"]["f1"] < 100


@pytest.mark.parametrize("prefixes", ["BI", "BIES"])
def test_random_labels_agree_with_seqeval(cli, write, prefixes):
    rng = random.Random(3)
    labels = ["O", *(f"{prefix}-{cat}" for prefix in prefixes for cat in "XYZ")]
    sentences = (
        [f"w {rng.choice('ABC')} {rng.choice(labels)}\n" for _ in range(rng.randint(1, 9))]
        for _ in range(300)
    )
    gold = write("gold.txt", "\n".join(map("".join, sentences)))
    assert_agrees_with_seqeval(
        cli, write("g.cascade", "level a\nX -> A A?\nlevel b\nY -> B X? B?\nW -> C C"), gold
    )


def test_a_real_corpus_agrees_with_seqeval(cli, write):
    sentences = public_corpus("conll2000-train.txt").read_text().split("\n\n")[:1500]
    assert_agrees_with_seqeval(
        cli, ROOT / "benchmarks/penn.cascade", write("gold.txt", "\n\n".join(sentences))
    )


def counts(cli, grammar, gold):
    report = json.loads(cli("eval", grammar, gold, "--json")[1])
    return {name: (s["right"], s["found"], s["gold"]) for name, s in report["categories"].items()}


def test_flat_brackets_are_chunks_and_nested_ones_are_trees(cli, write):
    grammar = write("g.cascade", "level a\nNP -> N\nlevel b\nPP -> P NP\nlevel c\nS -> PP")
    assert counts(cli, grammar, write("flat.txt", "[PP in/P] [NP Rio/N]")) == {
        "NP": (1, 1, 1),
        "PP": (1, 1, 1),
    }
    nested = write("nested.txt", "[PP in/P [NP Rio/N]]")
    assert counts(cli, grammar, nested) == {"NP": (1, 1, 1), "PP": (1, 1, 1), "S": (0, 1, 0)}


def test_chunks_limits_both_sides_and_says_so(cli, write):
    grammar, gold = (
        write("g.cascade", "chunks NP\nlevel a\nNP -> N\nVP -> V"),
        write("c.txt", "[NP a/N] [AP b/V]"),
    )
    assert counts(cli, grammar, gold) == {"NP": (1, 1, 1)}
    assert "leaves gold AP out" in cli("eval", grammar, gold)[2]


def conllu(*words):
    rows = (word.split() for word in words)
    return "".join(
        f"{n}\tw\t_\t{tag}\t_\t_\t{head}\t{label}\t_\t_\n"
        for n, (tag, head, label) in enumerate(rows, 1)
    )


def test_dependencies_without_punctuation_and_subtypes(cli, write):
    gold = conllu(
        "D 2 det",
        "N 3 nsubj:pass",
        "V 0 root",
        "N 3 iobj",
        "A 3 advmod",
        "X 3 dep",
        "PUNCT 3 punct",
        "Y _ _",
    )
    grammar = """level a
        NP -> D:det:x? N:head A:advmod? X? PUNCT:punct? Y:y?
        relation nsubj -> NP:dep V:head
        relation obj -> V:head NP:dep
        relation root -> V:dep"""
    report = json.loads(
        cli("eval", write("g.cascade", grammar), write("c.conllu", gold), "--json")[1]
    )
    assert (report["precision"], report["recall"]) == (60, 50)
    assert (report["unlabelled"]["precision"], report["unlabelled"]["recall"]) == pytest.approx(
        (80, 66.667), abs=0.001
    )
    by_label = report["categories"]
    assert {name: s["right"] for name, s in by_label.items()} == {
        "det": 1,
        "nsubj": 1,
        "root": 1,
        "iobj": 0,
        "obj": 0,
        "advmod": 0,
        "dep": 0,
    }
    assert (
        by_label["obj"]["unlabelled"]["precision"],
        by_label["iobj"]["unlabelled"]["recall"],
    ) == (100, 100)
    assert report["lower_bound"]["f1"] == report["upper_bound"]["f1"] == report["f1"]


AMBIGUOUS = """
    feature frame = (trans)
    frames arg by frame
      trans = N:nsubj N:obj
    level a
      S -> N:arg V:head N:arg P:(obl | nmod@(N | P))*
"""


def test_the_bounds_are_the_mean_and_the_best_of_all_whole_readings(cli, write):
    gold = write(
        "c.conllu", conllu("N 2 obj", "V 0 root", "N 2 nsubj", "P 3 nmod", "P 2 obl", "P 3 acl")
    )
    corpus = gramdev.read_corpus(gold)
    choices = gramdev.compile(AMBIGUOUS).parse(corpus[0]).choices
    whole = [
        [d for r in readings for d in r.dependencies]
        for readings in product(*(c.readings for c in choices))
    ]
    assert len(whole) == 2 * 2 * 3 * 4
    report = json.loads(cli("eval", write("g.cascade", AMBIGUOUS), gold, "--json")[1])
    for width, bound in (
        (3, lambda name: report[name]),
        (2, lambda name: report[name]["unlabelled"]),
    ):
        rights = [
            len({d[:width] for d in reading} & {d[:width] for d in corpus.gold_dependencies[0]})
            for reading in whole
        ]
        assert bound("lower_bound")["precision"] == pytest.approx(100 * mean(rights) / 5)
        assert bound("upper_bound")["recall"] == pytest.approx(100 * max(rights) / 6)
    assert report["right"] == 1


def test_independent_choices_stand_side_by_side(cli, write):
    sentence = "a/N v/V b/N" + " p/P" * 30
    choices = gramdev.compile(AMBIGUOUS).parse(tokens(sentence)).choices
    assert [len(choice.readings) for choice in choices] == [2, *range(2, 32)]
    written = json.loads(
        cli("parse", write("g.cascade", AMBIGUOUS), write("c.txt", sentence), "--to", "json")[1]
    )
    assert [choice["name"] for choice in written["choices"]][25:29] == ["1Y", "1Z", "1AA", "1AB"]
    assert written["choices"][1]["readings"][1] == {
        "name": "1A1",
        "dependencies": [{"dep": 3, "head": 2, "label": "nmod"}],
    }
    first = [
        line.split("\t")[6:8]
        for line in cli("parse", "g.cascade", "c.txt", "--to", "conllu")[1].split("\n")[:4]
    ]
    assert first == [["2", "nsubj"], ["_", "_"], ["2", "obj"], ["2", "obl"]]
