"""The readers, and the writers whose output they read."""

import codecs
import gzip
import io
import json
import random
import sys
import unicodedata
from pathlib import Path
from unittest import mock

import pytest

import gramdev
from gramdev import Token
from gramdev.cli.main import main
from gramdev.corpus import reading
from gramdev.corpus.layout import ReadOptions
from gramdev.corpus.model import Dependency, Span, corpus_from_sentences
from gramdev.corpus.rawfiles import CHUNK_BYTES
from gramdev.corpus.reading import read_corpus_file
from gramdev.corpus.stream import CorpusStream
from gramdev.runtime.outputs import OUTPUTS
from tests.corpus_samples import CHUNKS, SAMPLES, SENTENCES, rows
from tests.helpers import public_corpus
from tests.soak import fuzz_readers

SAVINGS = {
    "plain": str.encode,
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.encode("cp1252"),
    "gzip": lambda text: gzip.compress(text[:30].encode()) + gzip.compress(text[30:].encode()),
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


def read(name, **options):
    return read_corpus_file(Path(name), **options)


def refusal(name, **options):
    with pytest.raises(gramdev.CorpusError) as caught:
        read(name, **options)
    assert caught.value.problems[0].hint
    return str(caught.value)


@pytest.mark.parametrize("sample", SAMPLES)
def test_each_format_is_detected_however_it_was_saved(write, sample):
    format, text, has_chunks = SAMPLES[sample]
    for saving, save in SAVINGS.items():
        if saving != "tabs" or sample not in ("cwb", "headed"):
            corpus = read(write("c.txt", save(text)))
            assert (saving, corpus.format, sentences(corpus)) == (saving, format, SENTENCES)
            assert corpus.gold == (CHUNKS if has_chunks else [(), ()])


@pytest.mark.parametrize("sample", SAMPLES)
def test_the_block_size_changes_nothing(write, sample):
    text = SAMPLES[sample][1]
    text += "\n" + text.removeprefix("My corpus;;")
    whole = read(write("c.txt", text))
    assert sentences(whole) == SENTENCES * 2
    for size in (1, 20, 70):
        with CorpusStream(Path("c.txt"), ReadOptions()) as stream:
            parts = [stream.read(block) for block in stream.blocks(size)]
        assert len(parts) > 1
        assert [s for part in parts for s in sentences(part)] == sentences(whole)
        assert [line for part in parts for line in part.lines] == whole.lines
        assert [gold for part in parts for gold in part.gold] == whole.gold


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
        ("-DOCSTART- NN O\n<s> SYM O", [("-DOCSTART-", "NN"), ("<s>", "SYM")]),
        ("<s>\n<\tSYM\t<\n<b>\tNN\t<unknown>\n</s>", [("<", "SYM"), ("<b>", "NN")]),
        ("word POS O\ntag NN O", [("word", "POS"), ("tag", "NN")]),
        ("#tag NN\n#\t#\n[ (", [("#tag", "NN"), ("#", "#"), ("[", "(")]),
        ("__SYM a_b_NN 3/4_CD", [("_", "SYM"), ("a_b", "NN"), ("3/4", "CD")]),
        ("New_York/NNP is/VBZ", [("New_York", "NNP"), ("is", "VBZ")]),
        ("The/at jury/nn-tl said/vbd", [("The", "at"), ("jury", "nn-tl"), ("said", "vbd")]),
        ('word,tag\n",",","\n"a ""b""",NN', [(",", ","), ('a "b"', "NN")]),
        ('word\ttag\n"a"\tNN\n","\t","', [('"a"', "NN"), (",", ",")]),
        ('"word"\t"tag"\n"a"\t"NN"', [("a", "NN")]),
        ("[ a/DT ]\n\n[ b/NN ]\n./.\n''/''", [("a", "DT"), ("b", "NN"), (".", "."), ("''", "''")]),
        ("(S\n(NP (DT a)\n(NN b))\n(VB c))", [("a", "DT"), ("b", "NN"), ("c", "VB")]),
        ("dogs dog NNS\nbarked bark VBD", [("dogs", "NNS"), ("barked", "VBD")]),
        ('word\ttag\tnote\n"a\tb"\tNN\t', [("a\tb", "NN")]),
        ("n,word,tag\n1,a,DT\n2,,", [("a", "DT")]),
        ('"word"\t"tag"\n"a"\t"DT"\n""\t""', [("a", "DT")]),
        ("\\\\/SYM :]/UH", [("\\\\", "SYM"), (":]", "UH")]),
        ("a/b/c\tADD\ta/b/c", [("a/b/c", "ADD")]),
        ("Ya\tPRP\tyou\nn't\tRB\tnot\n.\t.\t.", [("Ya", "PRP"), ("n't", "RB"), (".", ".")]),
        ("# Made in May\n# by us\na DT O\nb NN O", [("a", "DT"), ("b", "NN")]),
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


def test_conllu_read_as_columns_has_the_same_words(write):
    corpus = read(write("c.conllu", FRENCH), columns="word=2,tag=4")
    assert sentences(corpus) == sentences(read("c.conllu"))


@pytest.mark.parametrize("output", ["iob", "conllu"])
def test_a_word_that_columns_cannot_hold_is_refused(write, cli, output):
    files = write("g.cascade", "level a\nX -> N"), write("c.brackets", "a\\ /N")
    status, text, errors = cli("parse", *files, "--to", output)
    assert (status, text) == (2, "")
    assert "'a ' has a tab in it or a space at an end" in errors


def test_the_tag_column(write):
    corpus = gramdev.read_corpus(write("c.conllu", SAMPLES["conllu"][1]))
    assert str(gramdev.compile("").parse_corpus(corpus)[0]) == "The/DT café/NN opened/VBD ./."
    assert str(gramdev.compile("tags upos").parse_corpus(corpus)[0]) == "The/X café/X opened/X ./X"


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("a/DT b/NN\nc/DT dog e/NN", "c.txt:2:6: “dog” has no tag"),
        ("10\u00a0000/CD", "c.txt:1:1: “10 000/CD” has no tag"),
        ("a/DT b/", "c.txt:1:6: “b/” has no tag"),
        ("a/DT /NN", "c.txt:1:6: “/NN” has no word"),
        ("[NP a/DT]\n[NP a/DT", "c.txt:2:1: [NP is never closed"),
        ("[NP a/DT]]", "c.txt:1:10: this ] closes no phrase"),
        ("[NP a/DT] [VP ]", "c.txt:1:11: this phrase is empty"),
        ("[NP a/DT]\n[ a/DT b/NN ]", "c.txt:2:1: this [ has no category"),
        ("[ a/DT b/NN ] [ c/NN", "c.txt:1:15: this [ is never closed"),
        ("a_DT b_NN c", "c.txt:1:11: “c” has no tag"),
        ("(S (DT a) (NN b))\n(S (DT a)\n(S (DT a))", "c.txt:2:1: this tree is never closed"),
        ("(S (DT a) (NP the big dog))", "c.txt:1:19: “big” has no tag"),
        ("(S (DT a)))", "c.txt:1:11: “)” stands outside any tree"),
        ('{"children": [{"cat": 1}]}', "c.txt:1:1: this line is not a parse"),
        ("word,tag\na,DT\nb,\n", "c.txt:3:1: “b” has no tag"),
        ("word,tag\na,DT\n1,5,CD\n", "c.txt:3:1: 3 columns here, not 2"),
        ("word,tag\na,DT\n,,,\n", "c.txt:3:1: this row has no word"),
        ('word,tag,note\na,DT,"so\nit, goes"\n', "c.txt:2:1: a quoted cell goes on"),
        ("a/DT\nb/NN c\n", "c.txt:2:6: “c” has no tag"),
        ("the/DT dog", "c.txt:1:8: “dog” has no tag"),
        ("DT the\nNN dog\n", "c.txt:1:1: it is not clear which columns"),
        ("the DET DT\ndog NOUN NN\n", "c.txt:1:1: it is not clear which columns"),
        ("My corpus\n\nthe DT\ndog NN\n", "c.txt:1:1: this line looks like a title"),
        ("a DT O\nb NN NP\nc NN O", "c.txt:2:1: “NP” in column 3 is not a chunk label"),
        ("a DT B-NP\nb\n", "c.txt:2:1: “b” has no tag"),
        ("a DT B-NP\nb NN\n", "c.txt:2:1: 2 columns here, not 3"),
        ("a B-NP\nb I-NP\n", "c.txt:1:1: column 2 holds chunk labels"),
        (
            "The dog slept in the sun.\nIt was a very warm day in June.",
            "c.txt:1:1: this text has no tags",
        ),
        ("The dog barked.", "c.txt:1:1: this text has no tags"),
        (FRENCH.replace("\tcase\t_", "\tcase"), "c.txt:2:1: 9 columns here, not 10"),
        (FRENCH + FRENCH, "c.txt:7:1: word 1 stands where word 4 is due"),
        (FRENCH.replace("\t3\tdet", "\t7\tdet"), "c.txt:3:1: HEAD is “7”"),
        (FRENCH.replace("\tADP\t", "\t_\t"), "c.txt:2:1: “de” has no tag"),
        ("é/DT\ncaf".encode() + b"\xe9/NN", "c.txt:2:4: byte 0xE9 is not valid UTF-8"),
        (b"a/DT\ncaf\xc3/NN", "c.txt:2:4: byte 0xC3 is not valid UTF-8"),
        ("собака/NN".encode("cp1251"), "c.txt:1:1: byte 0xF1 is not valid UTF-8, and is unlikely"),
        ("café/NN".encode("mac-roman"), "c.txt:1:4: byte 0x8E"),
        ("a/DT b/NN\n".encode("utf-16")[:-1], "c.txt:1:10: this is not text in UTF-16LE"),
        (b"a/DT\nb\0/NN", "c.txt:2:2: this is not text"),
        (gzip.compress(b"a/DT b/NN", mtime=0)[:-3], "c.txt: this gzip file is damaged"),
        (b"PK\x03\x04", "c.txt: this is not a text file"),
        (random.Random(1).randbytes(5000), "c.txt: this is not a text file"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_a_bad_corpus_names_the_line(write, text, start):
    assert refusal(write("c.txt", text)).startswith(start)


@pytest.mark.parametrize("columns", ["tag,_,word", "word=3, tag=1", "word=Palabra,tag=Clase"])
def test_columns_can_be_named(write, columns):
    write("c.txt", "Clase\tOtra\tPalabra\n" + rows("{tag}\tX\t{word}"))
    assert "--columns" in refusal("c.txt")
    assert sentences(read("c.txt", columns=columns)) == SENTENCES


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": "word,tga"}, "did you mean tag?"),
        ({"columns": "word"}, "must include word and tag"),
        ({"columns": "word=1,tag=7"}, "column 7 is named, but the lines have 2 columns"),
        ({"columns": "word=A,tag=B"}, "no header names the columns A and B"),
        ({"format": "conl"}, "did you mean conll?"),
        ({"encoding": "hex"}, "there is no encoding “hex”"),
        ({"encoding": "ascii"}, "c.txt:2:4: this is not text in ASCII"),
    ],
)
def test_a_bad_option(write, options, message):
    assert message in refusal(write("c.txt", SAMPLES["two columns"][1]), **options)


def test_encodings_are_named(write):
    text = "„groß“/ADJ été\u00a0»\tX"
    assert read(write("c.txt", text.replace("/", "\t").replace(" ", "\n").encode("cp1252")))[0] == (
        ("„groß“", "ADJ"),
        ("été\u00a0»", "X"),
    )
    assert read("c.txt").description == "CoNLL columns (word,tag), Windows-1252"
    corpus = read(write("c.txt", "собака/NN".encode("cp1251")), encoding="cp1251")
    assert (corpus[0], corpus.encoding) == ((("собака", "NN"),), "CP1251")


def test_what_shows_only_late_in_a_file(write):
    count = CHUNK_BYTES // 50
    filler, late = (b"a" * 96 + b"/DT\n") * count, f"c.txt:{count + 2}:"
    corpus = read(write("c.txt", filler + b"[NP caf\xe9/NN \\[/X]"))
    assert (corpus.encoding, corpus[-1]) == ("Windows-1252", (("café", "NN"), ("[", "X")))
    assert refusal(write("c.txt", b"\xc3\xa9/X\n" + filler + b"\xe9/X")).startswith(late)
    assert refusal(write("c.txt", b"\xe9/X\n" + filler + b"\xc3\xa9/X")).startswith("c.txt:1:1:")
    assert refusal(write("c.txt", b"a/X\n" + filler + b"dog")).startswith(late)
    assert "may be an escape" in refusal(write("c.txt", filler + b"\\\\/SYM"))


def test_skipping_counts_whole_sentences(write, cli):
    write("g.cascade", "level a\nNP -> DT NN")
    write("c.txt", "é DT\nb NN\n\nc DT\nd\n\ne DT\n".encode() + b"\xff NN\n\nf NN\n")
    assert cli("parse", "g.cascade", "c.txt")[0] == 2
    status, output, errors = cli("parse", "g.cascade", "c.txt", "--skip-bad")
    assert (status, output) == (0, "[NP é/DT b/NN]\nf/NN\n")
    assert errors.splitlines()[-3:] == [
        "c.txt:5: skipped: “d” has no tag",
        "c.txt:8: skipped: a byte is damaged",
        "c.txt: warning: skipped 2 bad sentences",
    ]


def test_the_format_and_the_encoding_are_named(write, capsys):
    write("g.cascade", "level a\nNP -> DT NN")
    write("c.gz", gzip.compress(SAMPLES["csv with a title"][1].encode("cp1252")))
    assert main(["parse", "g.cascade", "c.gz"]) == 0
    assert capsys.readouterr().err == (
        "c.gz: read as CSV (sentence,tag,word; header in line 3), Windows-1252, gzip\n"
    )


def test_check_names_a_code_page(write, capsys):
    write("c.txt", "café/NN".encode("cp1252"))
    write("g.cascade", 'test "c.txt"\nlevel a\nX -> "café"'.encode("cp1252"))
    assert main(["check", "g.cascade"]) == 0
    assert capsys.readouterr().err.splitlines() == [
        "g.cascade: read as Windows-1252",
        "c.txt: read as word/TAG lines, Windows-1252",
    ]


def test_a_folder(write):
    write("c/b/2.mrg", SAMPLES["trees"][1])
    write("c/a.gz", gzip.compress(SAMPLES["three columns"][1].encode()))
    write("c/README", "Some words about it.")
    write("c/.hidden", b"\0\0\0")
    corpus = read("c")
    assert (sentences(corpus), corpus.gold) == (SENTENCES * 2, CHUNKS * 2)
    assert [corpus.origin(1), corpus.origin(3)] == ["c/a.gz:6", "c/b/2.mrg:4"]
    assert corpus.description.endswith("1 file of Penn Treebank trees, UTF-8; left out README")
    write("c/z.png", b"\x89PNG\0\0\0\0")
    assert refusal("c").startswith("c/z.png: this is not a text file")
    write("c/plain.txt", SAMPLES["tagged"][1])
    corpus = read("c", skip_bad=True)
    assert (len(corpus), str(corpus.skipped), corpus.annotation) == (6, "skipped 1 bad file", None)


def test_gzip_on_standard_input(monkeypatch):
    packed = gzip.compress(SAMPLES["csv"][1].encode("utf-16"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed)))
    assert sentences(read("-")) == SENTENCES


def test_limits(write, monkeypatch):
    assert "unpacks to over" in refusal(write("c.gz", gzip.compress(b"a/A\n" * 15_000_000)))
    assert "this line is longer than 4 MB" in refusal(write("c.txt", b"a" * 5_000_000))
    line = b"a" * 997 + b" A\n"
    assert "c.txt:1:1: the sentence that begins here" in refusal(write("c.txt", line * 17_500))
    assert read(write("c.txt", b"a A\n" * 200_000)).longest == 200_000
    monkeypatch.setattr(reading, "MAX_CORPUS_BYTES", 1000)
    assert "this corpus has more than" in refusal("c.txt")


def test_decomposed_words_match_and_are_kept(write, cli):
    text = unicodedata.normalize("NFD", "café/NN\n")
    write("g.cascade", 'level a\nX -> "café"')
    assert cli("parse", "g.cascade", write("c.txt", text))[1] == f"[X {text[:-1]}]\n"


@pytest.mark.parametrize("token", ["ab", ("a",), ("a", 1), ("a", ""), ("a\n", "N"), (["a"], "N")])
def test_a_bad_token_in_memory(token):
    with pytest.raises(gramdev.CorpusError, match=r"is not a \(word, tag\) pair"):
        corpus_from_sentences([[("a", "b"), token]])


HOSTILE = ["#", "-DOCSTART-", "<s>", "</s>", "word", "(", "=====", "1", "O", "a b", "=", "*x*"]


@pytest.mark.parametrize("output", ["brackets", "iob", "conllu", "json"])
def test_output_reads_back(write, cli, output):
    rng = random.Random(2)

    def text():
        if rng.random() < 0.3:
            return rng.choice(HOSTILE)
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
    write("out.txt", cli("parse", "g.cascade", "in.txt", "--format=conll", "--to", output)[1])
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


@pytest.mark.parametrize("output", ["brackets", "iob", "conllu", "json"])
def test_the_shortest_outputs_read_back(output):
    """With one or two words, detection has the least to go on."""
    cascade = gramdev.compile("level a\nX -> N:dep N")
    tokens = [
        (w, t) for w in [*HOSTILE, "[", "a/b", "a_b", ",", '"'] for t in ("N", "#", "POS", ")")
    ]
    for sentence in [[token, *more] for token in tokens for more in ([], [token])]:
        text = "".join(OUTPUTS[output](cascade.parse_corpus([sentence]), 1))
        with mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode()))):
            assert sentences(read("-")) == [sentence], text


PENN = "level a\nNP -> DT? JJ* (NN | NNS | NNP)+\nVP -> MD? <VB.*>\nlevel b\nPP -> IN NP"


@pytest.mark.parametrize(
    ("grammar", "text", "cause"),
    [
        (PENN, "the/at jury/nn said/vbd ./.", "in lower case"),
        (PENN, "the/DET dog/NOUN slept/VERB", "has UPOS tags, but the grammar is written for Penn"),
        (PENN, "der/ART Hund/NN schläft/VVFIN hier/ADV", "has STTS tags"),
        (PENN, "DT/the NN/dog VBD/slept", "--columns tag,word"),
        (PENN, "the/DT:def dog/NN:sg", "<NN.*>"),
        (PENN, "el/da0ms0 perro/ncms000", "another tag set"),
        ("level a\nNP -> DET NOUN", "1\ta\t_\tDET\tDT\t_\t_\t_\t_\t_", "write tags upos"),
        ("tags upos\n" + PENN, "1\ta\t_\tDET\tDT\t_\t_\t_\t_\t_", "write tags xpos"),
        (PENN, "the/DT dog/NN slept/VBD", None),
        (PENN, "oh/UH ,/, well/RB", None),
        ("level a\nX -> CD", "a/DT b/NN c/VBD d/IN 5/CD", None),
        ('level a\nX -> "a" ANY', "a/q b/r", None),
    ],
)
def test_unknown_tags_get_their_likely_cause(write, cli, grammar, text, cause):
    report = json.loads(cli("check", write("g.cascade", grammar), write("c", text), "--json")[1])
    hints = [found["hint"] for found in report["warnings"] if found["kind"] == "unknown-tags"]
    assert [cause in hint for hint in hints] == ([True] if cause else []), hints


def test_a_folder_of_trees_is_a_test_corpus(write, cli):
    write("gold/a.mrg", SAMPLES["trees"][1])
    write("gold/b.pos.gz", gzip.compress(SAMPLES["penn chunks"][1].encode()))
    write("g.cascade", 'test "gold"\nlevel a\nNP -> DT NN # café'.encode("cp1252"))
    scores = json.loads(cli("eval", "g.cascade", "gold", "--json")[1])
    assert (scores["precision"], scores["recall"]) == (100, 50)
    assert cli("test", "g.cascade", "--accept")[0] == 0
    assert "4 sentences" in cli("test", "g.cascade")[1]


@pytest.mark.parametrize("reader", fuzz_readers.READERS)
def test_damaged_input_gives_only_our_own_errors(reader):
    assert {fuzz_readers.try_one(reader, seed) for seed in range(60)} == {True, False}
