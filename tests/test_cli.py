import io
import json
import os
import socket
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import gramdev
from gramdev.cli.main import _COMMANDS
from gramdev.debug import layout

GRAMMAR = """\
feature n = (Sg Pl)
lexicon n
  "a" = Sg
chunks NP PP
let Noun = NN | NNS
level nps
  NP -> n=DT:det? Noun
level pps
  PP -> IN:case NP:head
relation root -> PP:dep
level all (optional)
  S -> ANY+
"""


@pytest.fixture(autouse=True)
def files(write):
    write("g.cascade", GRAMMAR)
    write("c.txt", "in/IN a/DT box/NN ./.\n")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ([], "[PP in/IN [NP a/DT box/NN]] ./.\n"),
        (["--with", "all"], "[S [PP in/IN [NP a/DT box/NN]] ./.]\n"),
        (["--to", "iob"], "in IN B-PP\na DT B-NP\nbox NN I-NP\n. . O\n\n"),
        (["--to", "iob", "--with", "all"], "in IN B-PP\na DT B-NP\nbox NN I-NP\n. . O\n\n"),
        (["c.txt", "--to", "relations"], "1\troot\tdep=2:box\n2\troot\tdep=2:box\n"),
        (
            ["--to", "conllu"],
            "1\tin\t_\t_\tIN\t_\t3\tcase\t_\t_\n2\ta\t_\t_\tDT\t_\t3\tdet\t_\t_\n"
            "3\tbox\t_\t_\tNN\t_\t0\troot\t_\t_\n4\t.\t_\t_\t.\t_\t_\t_\t_\t_\n\n",
        ),
    ],
)
def test_parse(cli, arguments, expected):
    assert cli("parse", "g.cascade", "c.txt", *arguments) == (0, expected, "")


def test_json_from_standard_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a/DT [/NN")))
    word = {"cat": "DT", "start": 0, "end": 1, "role": "det", "features": {"n": "10"}, "word": "a"}
    noun = {"cat": "NN", "start": 1, "end": 2, "role": None, "features": {"n": "11"}, "word": "["}
    phrase = {"cat": "NP", "start": 0, "end": 2, "role": None, "features": {"n": "10"}, "head": 1}
    assert json.loads(cli("parse", "g.cascade", "-", "--to", "json")[1]) == {
        "children": [phrase | {"children": [word, noun]}]
    }


def test_a_phrase_that_resumes_is_a_new_chunk(cli, write):
    write("g.cascade", "level a\nPP -> IN [NP DT] NN")
    assert cli("parse", "g.cascade", "c.txt", "--to", "iob")[1].split()[2::3] == [
        "B-PP",
        "B-NP",
        "B-PP",
        "O",
    ]


def test_conllu_output_changes_only_head_and_deprel(cli, write):
    lines = [
        "# id = 1",
        "1-2 ab _ _ _ _ _ _ _ _",
        "1 a a DET DT _ 0 gold _ M=1",
        "2 b b NOUN NN Case=Nom 1 gold _ _",
    ]
    write("c.conllu", "\n".join([lines[0], *(line.replace(" ", "\t") for line in lines[1:])]))
    written = (
        cli("parse", "g.cascade", "c.conllu", "--to", "conllu")[1].replace("\t", " ").splitlines()
    )
    assert written == [
        *lines[:2],
        "1 a a DET DT _ 2 det _ M=1",
        "2 b b NOUN NN Case=Nom _ _ _ _",
        "",
    ]


def test_very_deep_trees_are_written(cli, write):
    write("g.cascade", "level a (repeat 1000)\nX -> NN | X")
    for output, opener in (("brackets", "[X"), ("json", '"cat": "X"')):
        assert cli("parse", "g.cascade", "c.txt", "--to", output)[1].count(opener) == 1000


def test_check(cli, write):
    assert cli("check", "g.cascade") == (
        0,
        "g.cascade: 0 errors, 0 warnings, 3 levels, 8 states\n",
        "",
    )
    status, _, warnings = cli("check", "g.cascade", "c.txt")
    assert status == 0
    assert warnings.startswith("g.cascade:5:17: warning: no word in the corpus is tagged NNS")

    write("g.cascade", 'test "absent.txt"\nlet Noun = NN\nlevel a\nX -> Nuon\nY -> (')
    status, output, _ = cli("check", "g.cascade", "--json")
    report = json.loads(output)
    assert status == 1
    assert [error["line"] for error in report["errors"]] == [1, 5]
    assert [(w["line"], w["column"], w["hint"]) for w in report["warnings"]] == [
        (4, 6, "did you mean Noun?")
    ]


def drawn_texts(path):
    return [node.text for node in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_draw(cli, write, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert cli("draw", "g.cascade", "--level", "nps", "-o", "a.svg") == (0, "", "")
    assert sorted(drawn_texts("a.svg")) == ["0", "1", "2", "DT", "NP", "Noun", "Noun"]
    assert 'label="n=DT:det"' in cli("draw", "g.cascade", "--level", "nps", "--transducer")[1]

    write("g.cascade", 'level a\nX -> <b> "\\\\N\\"];&amp;" <\\.>')
    cli("draw", "g.cascade", "--level", "a", "--pattern", "X", "-o", "a.svg")
    assert {"<b>", '"\\\\N\\"];&amp;"', "<\\.>"} < set(drawn_texts("a.svg"))


def test_a_layout_that_takes_too_long_is_given_up():
    with pytest.raises(gramdev.GramdevError, match="too large to lay out"):
        layout.to_svg("digraph { a -> b }", 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("parse h.cascade c.txt", "did you mean g.cascade?"),
        ("parse . c.txt", "this is a folder"),
        ("parse c.txt c.txt", "c.txt:1:1:"),
        ("parse g.cascade c.txt --format conllu", "c.txt:1:1: 4 columns here, not 10"),
        ("parse g.cascade c.txt --with al", "did you mean all?"),
        ("parse g.cascade c.txt --to xml", "invalid choice"),
        ("eval g.cascade c.txt", "no gold annotation"),
        ("test g.cascade", "no test corpus"),
        ("draw g.cascade --level np", "did you mean nps?"),
        ("draw g.cascade --level nps --pattern VP", "7 (NP)"),
        ("draw g.cascade --level nps -o a.png", ".svg, .dot or .att"),
        ("draw g.cascade --level nps -o c.txt/a.dot", "cannot be written"),
        ("ide absent", "no such folder"),
        ("", "required: COMMAND"),
    ],
)
def test_bad_input_exits_2(cli, arguments, message):
    status, output, errors = cli(*arguments.split())
    assert (status, output) == (2, "")
    assert message in errors


def test_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [sys.executable, "-m", "gramdev", "ide", "--port", str(taken.getsockname()[1])]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == 2
    assert "choose another with --port" in done.stderr
    assert "Traceback" not in done.stderr


def test_help_and_version(cli):
    assert cli("--version") == (0, f"gramdev {gramdev.__version__}\n", "")
    for command in _COMMANDS:
        assert command in cli("--help")[1]
        assert cli(command, "--help")[1].startswith(f"usage: gramdev {command}")


def test_a_progress_bar_shows_on_a_terminal_only(cli, write, monkeypatch):
    write("long.txt", "a/DT box/NN\n" * 2000)
    monkeypatch.setattr("gramdev.cli.progress._FEW_BYTES", 1000)
    monkeypatch.setattr("gramdev.cli.progress._FEW_BLOCKS", 1)
    assert cli("parse", "g.cascade", "long.txt")[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, output, progress = cli("parse", "g.cascade", "long.txt")
    assert output == "[NP a/DT box/NN]\n" * 2000
    assert "parsing:" in progress
    assert "reading:" in cli("profile", "g.cascade", "long.txt")[2]


def test_a_closed_pipe_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "gramdev", "parse", "g.cascade", "c.txt"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
