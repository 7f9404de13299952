import pickle
import subprocess
import sys

import nltk
import pytest

import gramdev
from gramdev.runtime.engines import compiled_engine
from tests.helpers import ROOT, public_corpus, tokens

CASCADE = gramdev.compile("level one\nNP -> DT:det? NN:head JJ?")


def test_the_public_names_are_those_in_the_docs():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in gramdev.__all__ if f"`{name}" not in manual] == []


def test_a_parse_is_a_tree_of_nodes():
    (phrase, stop) = CASCADE.parse(tokens("the/DT court/NN martial/JJ ./.")).children
    assert (phrase.cat, phrase.start, phrase.end, phrase.head, phrase.word) == ("NP", 0, 3, 1, None)
    assert [(child.word, child.role) for child in phrase.children] == [
        ("the", "det"),
        ("court", "head"),
        ("martial", None),
    ]
    assert (stop.cat, stop.word, stop.children) == (".", ".", ())


def test_parses_are_a_sequence():
    parses = CASCADE.parse_corpus(iter([tokens("a/NN"), [], tokens("b/DT c/NN")]))
    assert [str(parse) for parse in parses] == ["[NP a/NN]", "", "[NP b/DT c/NN]"]
    assert (len(parses), parses[-1], parses[1:]) == (3, parses[2], [parses[1], parses[2]])
    assert pickle.loads(pickle.dumps(parses[2])) == parses[2]
    with pytest.raises(IndexError):
        parses[3]
    assert list(CASCADE.parse_corpus([])) == []


@pytest.mark.parametrize(
    "bad", ["the/DT", ["to", "be"], [("a",)], [("a", None)], [("", "N")], [("a\n", "N")], None]
)
def test_bad_tokens(bad):
    with pytest.raises(gramdev.CorpusError, match="hint: a sentence is a list of pairs"):
        CASCADE.parse(bad)


def test_optional_levels():
    text = "level more (optional)\nX -> A"
    assert str(gramdev.compile(text).parse([("a", "A")])) == "a/A"
    assert str(gramdev.compile(text, with_levels=["more"]).parse([("a", "A")])) == "[X a/A]"
    with pytest.raises(gramdev.GrammarError, match="did you mean more"):
        gramdev.compile(text, with_levels=["mor"])


def test_one_sentence_loads_no_heavy_library():
    code = "import gramdev, sys; gramdev.compile('').parse([('a', 'A')]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout
    assert {"lark", "numba", "numpy", "panel"} & set(loaded.split()) == {"lark"}


def test_the_same_trees_as_nltk_on_the_fast_path():
    corpus = gramdev.read_corpus(public_corpus("conll2000-train.txt"))
    parses = gramdev.load(ROOT / "benchmarks/penn.cascade").parse_corpus(corpus)
    assert parses.engine is compiled_engine()
    peer = nltk.RegexpParser((ROOT / "benchmarks/penn.nltk").read_text())
    assert [n for n, s in enumerate(corpus) if parses[n].to_nltk() != peer.parse(list(s))] == []


@pytest.mark.parametrize(
    ("pattern", "top_elements"),
    [
        ("level a\nX -> A* B", 200_000),
        ("level a (backward)\nX -> B (A A)*", 200_000),
        ("level a\nX -> A+ when B _", 200_000),
        ("level a\nX -> ([P A*] | [Q A A?])* B | (A:x | A:y)*", 1),
    ],
)
def test_a_very_long_sentence(pattern, top_elements):
    """A quadratic scan or an exponential search would not finish."""
    parses = gramdev.compile(pattern).parse_corpus([[("a", "A")] * 200_000])
    assert parses.top.offsets[-1] == top_elements


def test_a_regular_expression_that_would_backtrack_for_ever():
    parse = gramdev.compile("level a\nX -> A{word=/(a+)+b/}").parse(
        [("a" * 5000, "A"), ("aab", "A")]
    )
    assert [node.cat for node in parse.children] == ["A", "X"]


def test_marks_that_multiply_are_stopped():
    with pytest.raises(gramdev.GrammarError, match="level a has made more than 50 marks"):
        gramdev.compile("level a (repeat 99)\n_ -> ANY mark(M)").parse([("a", "A")])
