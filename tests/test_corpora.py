"""The readers, and the writers whose output they read."""

import codecs
import random

import pytest

import gramdev
from gramdev import Token
from gramdev.corpus.model import Dependency, Span
from tests.helpers import public_corpus

DOG = [[("the", "DT"), ("café", "NN")], [("#", "#"), ("1/2", "CD")]]
TEXTS = {
    "tagged": "the/DT café/NN\n#/# 1/2/CD\n",
    "brackets": "[NP the/DT café/NN]\n#/# 1/2/CD\n",
    "conll": "the DT B-NP\ncafé NN I-NP\n\n# # O\n1/2 CD O\n",
    "conllu": "# text = a\n1\tthe\t_\tDET\tDT\t_\t2\tdet\t_\t_\n"
    "2\tcafé\t_\tNOUN\tNN\t_\t0\troot\t_\t_\n\n"
    "1\t#\t_\tSYM\t#\t_\t_\t_\t_\t_\n2\t1/2\t_\tNUM\tCD\t_\t_\t_\t_\t_\n",
}
SAVINGS = {
    "plain": str.encode,
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n\n" + text.replace("\n\n", "\n \n\n") + "\n\n").encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "runs of spaces": lambda text: text.replace(" ", "   ").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
}


def sentences(corpus):
    return [list(sentence) for sentence in corpus]


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("format", TEXTS)
def test_each_format_is_detected_however_it_was_saved(write, format, saving):
    corpus = gramdev.read_corpus(write("c.txt", SAVINGS[saving](TEXTS[format])))
    assert (corpus.format, sentences(corpus)) == (format, DOG)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[/( a/DT ]/)", [("[", "("), ("a", "DT"), ("]", ")")]),
        ("//SYM 3\\/4/CD \\/SYM", [("/", "SYM"), ("3\\/4", "CD"), ("\\", "SYM")]),
        ("a\\ b/N \\[/X c/A\\/B", [("a b", "N"), ("[", "X"), ("c", "A/B")]),
        ("New York\tNNP\tB-NP\n_\tSYM\tO", [("New York", "NNP"), ("_", "SYM")]),
        ("and/or CC\n1/2 CD", [("and/or", "CC"), ("1/2", "CD")]),
        ("# # B-NP\n5 CD I-NP", [("#", "#"), ("5", "CD")]),
        ("-DOCSTART- -X- O O\n\nEU NNP I-NP I-ORG", [("EU", "NNP")]),
        ("# a comment\nhi/UH", [("hi", "UH")]),
    ],
)
def test_awkward_words(write, text, expected):
    assert sentences(gramdev.read_corpus(write("c.txt", text))) == [expected]


@pytest.mark.parametrize(
    "labels", ["B-NP I-NP B-NP O B-VP", "I-NP I-NP B-NP O I-VP", "B-NP E-NP S-NP O S-VP"]
)
def test_iob2_iob1_and_bioes(write, labels):
    corpus = gramdev.read_corpus(
        write("c.txt", "".join(f"w T {label}\n" for label in labels.split()))
    )
    assert corpus.gold == [(Span("NP", 0, 2), Span("NP", 2, 3), Span("VP", 4, 5))]


FRENCH = """\
1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_
1\tde\tde\tADP\t_\t_\t3\tcase\t_\t_
2\tle\tle\tDET\t_\tGender=Masc|PronType=Art,Dem\t3\tdet\t_\t_
2.1\tbon\tbon\tADJ\t_\t_\t_\t_\t_\t_
3\tvins\tvin\tNOUN\t_\tGender=Masc|Number[psor]=Plur\t0\troot\t_\tSpaceAfter=No
"""


def test_conllu_columns(write):
    corpus = gramdev.read_corpus(write("c.conllu", FRENCH))
    assert corpus.tokens(0)[0] == Token("de", "ADP", "de", "ADP", "")
    assert corpus.gold_dependencies == [
        (Dependency(0, 2, "case"), (1, 2, "det"), (2, None, "root"))
    ]
    cascade = gramdev.compile(
        'level a\nNP -> DET{PronType=Dem} NOUN{lemma="vin", Number[psor]=Plur}'
    )
    assert (
        str(cascade.parse(corpus[0]))
        == str(cascade.parse_corpus(corpus[:1])[0])
        == "de/ADP [NP le/DET vins/NOUN]"
    )
    with pytest.raises(gramdev.CorpusError, match="XPOS column is empty"):
        gramdev.compile("tags xpos").parse_corpus(corpus)


def test_the_tag_column(write):
    corpus = gramdev.read_corpus(write("c.conllu", TEXTS["conllu"]))
    assert str(gramdev.compile("").parse_corpus(corpus)[0]) == "the/DT café/NN"
    assert str(gramdev.compile("tags upos").parse_corpus(corpus)[0]) == "the/DET café/NOUN"


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("a/DT b/NN\nc/DT dog e/NN", "c.txt:2:6: “dog” has no tag"),
        ("10\u00a0000/CD", "c.txt:1:1: “10” has no tag"),
        ("a/DT b/", "c.txt:1:6: “b/” has no tag"),
        ("a/DT /NN", "c.txt:1:6: “/NN” has no word"),
        ("[NP a/DT]\n[NP a/DT", "c.txt:2:1: [NP is never closed"),
        ("[NP a/DT]]", "c.txt:1:10: this ] closes no phrase"),
        ("[NP a/DT] [VP ]", "c.txt:1:11: this phrase is empty"),
        ("[ a/DT b/NN ]", "c.txt:1:1: this [ has no category"),
        ("a DT B-NP\nb\n", "c.txt:2:1: “b” has no tag"),
        ("a DT B-NP\nb NN\n", "c.txt:2:1: 2 columns here, but 3 in line 1"),
        ("a DT a\n", "c.txt:1:1: the third column, “a”, is not a chunk label"),
        ("a B-NP\nb I-NP\n", "c.txt:1:1: the second column holds chunk labels"),
        (
            "The dog slept in the sun.\nIt was a very warm day in June.",
            "c.txt:1:1: this text has no tags",
        ),
        ("The dog barked.", "c.txt:1:1: the third column"),
        (FRENCH.replace("\tcase\t_", "\tcase"), "c.txt:2:1: 9 columns here, not 10"),
        (FRENCH + FRENCH, "c.txt:7:1: word 1 stands where word 4 is due"),
        (FRENCH.replace("\t3\tdet", "\t7\tdet"), "c.txt:3:1: HEAD is “7”"),
        (FRENCH.replace("\tADP\t", "\t_\t"), "c.txt:2:1: “de” has no tag"),
        ("a/DT\ncafé/NN".encode("cp1252"), "c.txt:2:4: byte 0xE9 is not valid UTF-8"),
        (b"\x1f\x8b\x08\x00", "c.txt: this is not a text file"),
    ],
)
def test_a_bad_corpus_names_the_line(write, text, start):
    with pytest.raises(gramdev.CorpusError) as caught:
        gramdev.read_corpus(write("c.txt", text))
    assert str(caught.value).startswith(start)
    assert caught.value.problems[0].hint


@pytest.mark.parametrize("output", ["brackets", "iob", "conllu"])
def test_output_reads_back(write, cli, output):
    rng = random.Random(2)

    def text():
        return "".join(rng.choices('ab\\[]/#_"\u00a0 ', k=rng.randint(1, 4))).strip() or "a"

    words = [
        [(text(), rng.choice(["N", "N", "A/B", "[", "$("])) for _ in range(rng.randint(1, 6))]
        for _ in range(200)
    ]
    write(
        "in.txt",
        "\n".join("".join(f"{word}\t{tag}\n" for word, tag in sentence) for sentence in words),
    )
    write("g.cascade", "level a\nX -> N:dep? N\nlevel b\nY -> X ANY")
    write("out.txt", cli("parse", "g.cascade", "in.txt", "--to", output)[1])
    assert sentences(gramdev.read_corpus("out.txt")) == words
    assert cli("eval", "g.cascade", "out.txt")[1].split("\n")[1].split()[:4] == [
        "all",
        *["100.00"] * 3,
    ]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("conll2000-train.txt", 211_727),
        ("en_ewt-ud-dev.conllu", 25_147),
        ("de_gsd-ud-dev.conllu", 12_480),
    ],
)
def test_public_corpora(name, words):
    assert gramdev.read_corpus(public_corpus(name)).word_count == words
