"""Includes, word lists and lexicons in files, and the grammars that ship."""

import pytest

import gramdev
from gramdev.compiler import datafiles
from gramdev.compiler.pipeline import load_grammar
from tests.helpers import ROOT, grammar_of, tokens


def test_a_sub_grammar_extends_a_core_one(write):
    write("core/words.txt", "dog\n")
    write("core/macros.cascade", 'let Pet = NN{word=file("words.txt")}\nfeature f = (a b)\n')
    write("core/core.cascade", 'include "macros.cascade"\ntest "c.txt"\nlevel nps\nNP -> DT Pet\n')
    sub = 'include "core/macros.cascade"\ninclude "core/core.cascade"\n'
    sub += "NP -> Pet Pet\nlevel pps\nPP -> IN NP"
    parse = gramdev.load(write("sub.cascade", sub)).parse(
        tokens("of/IN dog/NN dog/NN a/DT dog/NN a/DT cat/NN")
    )
    assert str(parse) == "[PP of/IN [NP dog/NN dog/NN]] [NP a/DT dog/NN] a/DT cat/NN"


def test_an_included_test_corpus_is_named_from_the_main_file(write, tmp_path):
    write("core/core.cascade", 'test "c.txt"')
    (test,) = load_grammar(tmp_path / write("sub.cascade", 'include "core/core.cascade"')).tests
    assert (test.name, test.path) == ("core/c.txt", tmp_path / "core/c.txt")


@pytest.mark.parametrize(
    ("other", "start"),
    [
        ('include "a.cascade"', "b.cascade:1:9: a.cascade includes itself"),
        ("level one\nX -> Late", "b.cascade:2:6: the macro Late is used before it is defined"),
    ],
)
def test_an_error_in_an_included_file(write, other, start):
    write("b.cascade", other)
    with pytest.raises(gramdev.GrammarError) as caught:
        gramdev.load(write("a.cascade", 'include "b.cascade"\nlet Late = A'))
    assert str(caught.value).startswith(start)


def test_a_word_list(write):
    write("list.txt", "\ufeffDog \r\n\r\n#\r\nNew York".encode())
    cascade = gramdev.compile(
        'level a\nX -> N{word=file("list.txt")}\nY -> N{word=file("list.txt")i}'
    )
    words = [(word, "N") for word in ("Dog", "dog", "#", "New York", "cat")]
    assert [node.cat for node in cascade.parse(words).children] == ["X", "Y", "X", "X", "N"]


def test_an_empty_file_is_not_passed_over(write, cli):
    write("empty.txt", "")
    with pytest.raises(gramdev.GrammarError, match="this file is empty"):
        gramdev.compile('level a\nX -> file("empty.txt")')
    warning = "empty.txt: warning: there is no sentence in it\n"
    assert cli("parse", write("g.cascade", "level a"), "empty.txt") == (0, "", warning)


def test_a_lexicon_file_takes_its_place_among_the_entries(write):
    write("forms.tsv", "# form and value\na\tPl\nb\tSg.Acc | Pl.Nom\nb\tPl\n#\tNom\n")
    grammar = (
        'feature f = (Sg Pl) * (Nom Acc)\nlexicon f\n"a" = Sg\nlexicon f from "forms.tsv"\nN = Acc'
    )
    parse = gramdev.compile(grammar).parse(tokens("a/N b/N #/N c/N d/V"))
    assert [node.features["f"] for node in parse.children] == [
        "1100",
        "0110",
        "1010",
        "0101",
        "1111",
    ]


def test_errors_in_a_lexicon_file_name_its_lines(write):
    write("forms.tsv", "a\tSg\nb Pl\nc\tPlu\n")
    with pytest.raises(gramdev.GrammarError) as caught:
        gramdev.compile('feature f = (Sg Pl)\nlexicon f from "forms.tsv"')
    assert [(p.file, p.line, p.column) for p in caught.value.problems] == [
        ("forms.tsv", 2, 1),
        ("forms.tsv", 3, 3),
    ]


def test_big_files_are_one_test_and_are_read_again_only_when_they_change(write, monkeypatch):
    write("list.txt", "".join(f"w{n}\n" for n in range(50_000)))
    write("forms.tsv", "".join(f"w{n}\tSg\n" for n in range(50_000)))
    reads, read_source = [], datafiles.read_source
    monkeypatch.setattr(
        datafiles,
        "read_source",
        lambda path, error: reads.append(path.name) or read_source(path, error),
    )
    text = 'feature f = (Sg Pl)\nlexicon f from "forms.tsv"\n'
    text += 'level a\nX -> N{word=file("list.txt")}\nlevel b\nY -> X'
    first, edited = grammar_of(text), grammar_of(f"# a comment\n{text} X")
    assert first.levels[0].automata.alphabet.size == 2
    assert edited.levels[0].automata is first.levels[0].automata
    assert reads == ["forms.tsv", "list.txt"]

    write("list.txt", "new\n")
    assert str(gramdev.compile(text).parse(tokens("w7/N new/N"))) == "w7/N [Y [X new/N]]"


@pytest.mark.parametrize(
    "path", sorted((ROOT / "grammars").glob("*.cascade")), ids=lambda path: path.stem
)
def test_a_shipped_grammar_has_no_warnings_and_matches_its_baseline(cli, path):
    status, summary, problems = cli("check", path)
    assert (status, problems) == (0, "")
    assert "0 errors, 0 warnings" in summary
    status, report, _ = cli("test", path)
    headings = [line for line in report.splitlines() if " sentences, " in line]
    assert status == 0
    assert {heading.rpartition(", ")[2] for heading in headings} == {"no change"}


def test_no_break_spaces_and_decomposed_accents_are_ordinary():
    text = "let Ne\u0301 =\u202fA\nlevel un\n E\u0301 -> N\u00e9 - B".replace(" ", "\u00a0")
    assert str(gramdev.compile(text).parse([("a", "A")])) == "[\u00c9 a/A]"
