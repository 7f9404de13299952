"""The standalone parser."""

import ast
import hashlib
import os
import pickle
import runpy
import shutil
import subprocess
import sys

import pytest

import gramdev
from tests.helpers import ROOT
from tests.soak.exports import SHIPPED, differences

GRAMMAR = 'test "gold.brackets"\nlevel one\n NP -> DT? NN+\n'
GOLD = "[NP the/DT dog/NN] slept/VBD\n"
BARE_PYTHON = [sys.executable, "-I", "-S"]


def info_of(file):
    return runpy.run_path(str(file))["INFO"]


@pytest.fixture
def exported(cli, write):
    write("gold.brackets", GOLD)
    assert cli("export", write("g.cascade", GRAMMAR), "-o", "parser.py")[0] == 0
    return "parser.py"


def run_bare(*arguments, stdin=""):
    done = subprocess.run(
        [*BARE_PYTHON, *arguments], input=stdin, capture_output=True, encoding="utf-8"
    )
    return done.returncode, done.stdout, done.stderr


def test_it_is_a_filter_that_needs_only_the_standard_library(exported, write):
    write("big.txt", "a DT\ncat NN\n\n" * 20_000)
    assert run_bare(exported, "big.txt")[:2] == (0, "[NP a/DT cat/NN]\n" * 20_000)
    assert run_bare(exported, "--to", "iob", stdin="é/NN")[:2] == (0, "é NN B-NP\n\n")
    status, _, errors = run_bare(exported, stdin="a/DT cat/NN\nthe/DT dog")
    assert status == 2 and errors.startswith("<stdin>:2:8: “dog” has no tag")


def test_it_is_a_module(exported):
    program = (
        "import sys; sys.path.insert(0, '.'); import parser as p\n"
        "parses = p.parse_corpus(p.read_corpus('gold.brackets'))\n"
        "print(p.parse([('a', 'DT'), p.Token('cat', 'NN')]), *parses)\n"
        "try: p.parse(['a'])\n"
        "except p.GramdevError: import traceback as t; print('raise _bad_' in t.format_exc())"
    )
    assert run_bare("-c", program)[1] == f"[NP a/DT cat/NN] {GOLD}True\n"


def test_it_uses_numba_where_that_is_installed(exported):
    program = (
        "import parser, sys; parses = parser.parse_corpus([[('a', 'NN')]] * 30_000)\n"
        "print(parses[-1], type(parses.arrays.child).__name__, 'gramdev' in sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output == "[NP a/NN] ndarray False\n"


def test_it_records_its_source_scores_and_version(exported):
    digest = hashlib.sha256(GRAMMAR.encode()).hexdigest()
    assert info_of(exported) == {
        "format": 1,
        "gramdev": gramdev.__version__,
        "grammar": "g.cascade",
        "source_sha256": digest,
        "files": {"g.cascade": digest},
        "with_levels": [],
        "scores": {"gold.brackets": {"sentences": 1, "precision": 100, "recall": 100, "f1": 100}},
        "forced": False,
        "forced_despite": [],
    }


@pytest.mark.parametrize(
    ("grammar", "gold", "reason"),
    [
        ("level one\n NP -> NN", GOLD, "the grammar has no test corpus"),
        (GRAMMAR.replace("DT? ", ""), GOLD, "gold.brackets has 1 expectation not met"),
        (GRAMMAR, "[NP the/DT", "gold.brackets could not be run"),
        (
            GRAMMAR,
            "# nothing yet",
            "the test corpora have neither annotated sentences nor a baseline",
        ),
    ],
)
def test_an_untested_grammar_needs_force(cli, write, tmp_path, grammar, gold, reason):
    write("gold.brackets", gold)
    status, _, errors = cli("export", write("g.cascade", grammar), "-o", "parser.py")
    assert (status, (tmp_path / "parser.py").exists()) == (1, False)
    assert reason in errors and "--force" in errors
    assert cli("export", "g.cascade", "-o", "parser.py", "--force")[0] == 0
    info = info_of("parser.py")
    assert (info["forced"], info["forced_despite"]) == (True, [reason])


def test_a_break_since_the_baseline_stops_it_and_keeps_the_old_file(exported, cli, write, tmp_path):
    cli("test", "g.cascade", "--accept")
    before = (tmp_path / exported).read_bytes()
    status, _, errors = cli("export", write("g.cascade", GRAMMAR + " VP -> VBD"), "-o", exported)
    assert status == 1 and "1 sentence broken" in errors
    assert (tmp_path / exported).read_bytes() == before


def test_the_file_that_it_replaces_makes_no_difference(exported, cli, write, tmp_path):
    cli("export", "g.cascade", "-o", write("old.py", "# é\r\n".encode("utf-16")))
    assert (tmp_path / "old.py").read_bytes() == (tmp_path / exported).read_bytes()


def test_the_same_grammar_gives_the_same_bytes_anywhere(tmp_path):
    texts = set()
    for seed in "12":
        for folder in ("grammars", "sample_corpora"):
            shutil.copytree(ROOT / folder, tmp_path / seed / folder)
        grammar, out = tmp_path / seed / "grammars/german.cascade", tmp_path / f"{seed}.py"
        command = [sys.executable, "-m", "gramdev", "export", grammar, "-o", out]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, check=True)
        texts.add(out.read_bytes())
    assert len(texts) == 1


def test_no_text_of_a_grammar_becomes_code(exported, cli, write, tmp_path):
    def shape(file):
        tree = ast.parse((tmp_path / file).read_text("utf-8"))
        return [
            type(node)
            for node in ast.walk(tree)
            if not isinstance(node, ast.Constant | ast.Dict | ast.List | ast.Load)
        ]

    words = ["'''", '"""', "'); open('pwned', 'w') #", "\\", "\\N{", "{x}", '_PACKAGE: str = ""']
    write("words.txt", "\n".join(words))
    name = write(
        "''' # coding: utf-7\nopen('pwned','w').cascade",
        'level x\n X -> NN{word=file("words.txt")}',
    )
    assert cli("export", name, "-o", "odd.py", "--force")[0] == 0
    (tmp_path / "words.txt").unlink()
    module = runpy.run_path("odd.py")
    parse = module["parse"]([(word, "NN") for word in [*words, "other"]])
    assert [node.cat for node in parse.children] == ["X"] * len(words) + ["NN"]
    assert module["INFO"]["grammar"] == name
    assert shape("odd.py") == shape(exported)
    assert not (tmp_path / "pwned").exists()


def test_a_cascade_pickles():
    cascade = gramdev.load(ROOT / "grammars/schiehlen.cascade")
    corpus = gramdev.read_corpus(ROOT / "sample_corpora/schiehlen.conllu")
    copy = pickle.loads(pickle.dumps(cascade))
    assert list(copy.parse_corpus(corpus)) == list(cascade.parse_corpus(corpus))


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_grammar_exports_and_parses_alike(name, tmp_path):
    """tests/soak/exports.py does the same on every public corpus."""
    corpora = sorted((ROOT / "sample_corpora").glob(f"{name}.*"))
    assert corpora and differences(name, corpora, tmp_path) == []
