"""`gramdev parse` on the fast path, against the general reader and plain Python."""

import os
import re
import subprocess
import sys
import time
from random import Random

import pytest

import gramdev
from gramdev.cli import table_cache
from gramdev.corpus.layout import Layout
from gramdev.runtime import blocks, native, streaming, warmup
from gramdev.runtime.engines import PLAIN, compiled_engine
from gramdev.runtime.kernels.entries import ENTRIES
from gramdev.runtime.outputs import OUTPUTS
from tests.helpers import ROOT

BY_TAGS = (
    "chunks NP PP\nlevel a\n NP -> DT? <NN.*>+\nlevel b\n PP -> IN NP <,>?\nlevel c\n S -> NP PP*"
)
BY_WORDS = 'level z\n _ -> retag("é", NN)\n' + BY_TAGS + "\nrelation of -> PP:dep PP:head"
WORDS = ["the", "dog", "é", "3\\/4", "#", "a/b", "-", "w", "“", "€", "日本"]
TAGS = ["DT", "NN", "NNS", "IN", ",", "-LRB-"]
ODD = ["[", "a]", "x\\", "a\u00a0b", "\u2028", "\x0b", "-DOCSTART-", "a b", "a\tb", "", "\u3000x"]


def corpus_text(random, shape):
    def field(usual):
        return random.choice(ODD if random.random() < 0.012 else usual)

    def line(word, tag):
        label = field(["O", "B-NP"])
        return shape.format(word=word, tag=tag, label=label, number=random.randrange(999))

    start = (shape.format(word="the", tag="DT", label="O", number=1) * 3 + "\n") * 20
    sentences = (
        "".join(line(field(WORDS), field(TAGS)) for _ in range(random.randrange(9))) + "\n"
        for _ in range(200)
    )
    return start + "".join(sentences)


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ("{word} {tag} {label}\n", ["--format", "conll", "--columns", "word,tag,chunk"]),
        ("{number}\t{tag}\t{word}\n", ["--format", "conll", "--columns", "_,tag,word"]),
        ("{word}/{tag} ", ["--format", "tagged"]),
    ],
)
@pytest.mark.parametrize("grammar", [BY_TAGS, BY_WORDS], ids=["tags", "words"])
def test_the_fast_path_prints_what_the_general_one_does(
    cli, write, monkeypatch, shape, options, grammar
):
    write("g.cascade", grammar)
    write("c.txt", corpus_text(Random(len(shape)), shape))
    scan, were_clean = blocks.scan_block, []

    def scan_both_ways(engine, *arguments):
        scanned, checked = scan(engine, *arguments), scan(PLAIN, *arguments)
        were_clean.append(scanned is not None)
        assert (scanned and list(scanned.corpus)) == (checked and list(checked.corpus))
        return scanned

    monkeypatch.setattr(blocks, "scan_block", scan_both_ways)
    for form in OUTPUTS:
        command = ["parse", "g.cascade", "c.txt", "--to", form, "--skip-bad", *options]
        expected = cli(*command)
        with monkeypatch.context() as patch:
            patch.setattr(streaming, "BLOCK_BYTES", 600)
            patch.setattr(streaming, "engine_now", lambda _: compiled_engine())
            assert cli(*command) == expected
        assert expected[0] == 0 and "skipped" in expected[2]
    assert were_clean.count(True) > 10 and were_clean.count(False) > 10


@pytest.mark.parametrize("form", blocks.PRINTED_FORMS)
def test_the_printers_stay_inside_their_buffers(form):
    """Plain Python checks the bounds that compiled code does not."""
    cascade = gramdev.compile(f"level a (repeat 9)\n {'X' * 50} -> ANY")
    data = b"[[[[[[[[[[[[[[[[[[[[[ /\n\n\\ A\n"
    corpus, words = blocks.scan_block(PLAIN, "c", data, Layout("conll", "blank", width=2), True)
    parses = cascade.parse_corpus(corpus)
    assert bytes(blocks.print_block(parses, words, form)).decode() == "".join(
        OUTPUTS[form](parses, 1)
    )


def test_an_error_far_into_a_file_has_its_true_line(cli, write, monkeypatch):
    monkeypatch.setattr(streaming, "BLOCK_BYTES", 500)
    monkeypatch.setattr(streaming, "engine_now", lambda _: compiled_engine())
    write("c.txt", "the DT O\ndog NN O\n\n" * 2000 + "cat NN Q\n")
    status, _, errors = cli("parse", write("g.cascade", BY_TAGS), "c.txt")
    assert status == 2 and errors.startswith("c.txt:6001:")


def test_every_kernel_that_python_calls_is_compiled_ahead_for_the_types_it_gets():
    code = "".join(file.read_text("utf-8") for file in (ROOT / "gramdev").rglob("*.py"))
    called = set(re.findall(r"engine\.kernel\((?:\w+\.)?(\w+)\)", code))
    assert called == {kernel.__name__ for kernel in ENTRIES[:-1]}
    native.compile_all()
    cascade = gramdev.load(ROOT / "grammars/english-basics.cascade")
    cascade.parse_corpus([[("the", "DT"), ("dog", "NN")]] * 20_000).chunks()
    assert {len(native.compile_kernel(kernel).signatures) for kernel in ENTRIES} == {1}


def test_the_first_command_leaves_the_compiling_to_another_process(write, tmp_path):
    write("c.txt", "the DT\ndog NN\n\n" * 15_000)
    program = (
        "import subprocess, sys, unittest.mock as mock, numba, gramdev.cli.main as cli\n"
        "with mock.patch.object(subprocess, 'Popen') as start:\n"
        "    cli.main(['parse', 'g.cascade', 'c.txt'])\n"
        "from gramdev.runtime import engines\n"
        "print(start.call_count, engines._compiled, file=sys.stderr)"
    )
    write("g.cascade", BY_TAGS)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "empty"), "GRAMDEV_CACHE": "."}
    done = subprocess.run(
        [sys.executable, "-c", program], env=environment, capture_output=True, text=True
    )
    assert done.stdout == "[S [NP the/DT dog/NN]]\n" * 15_000
    assert done.stderr.endswith("\n1 None\n")


def test_a_corpus_too_large_for_plain_python_waits_for_the_compile(monkeypatch):
    monkeypatch.setattr(warmup, "_load", lambda: False)
    assert warmup.engine_now(100_000) is PLAIN
    assert warmup.engine_now(100_000_000) is compiled_engine()


def test_one_sentence_imports_nothing_heavy_and_the_next_not_even_the_compiler(write):
    program = (
        "import sys, gramdev.cli.main as cli; cli.main(['parse', 'g.cascade', 'c.txt']);"
        "print(*sorted({'panel', 'numba', 'numpy', 'lark'} & set(sys.modules)))"
    )
    write("g.cascade", BY_TAGS)
    write("c.txt", "dog/NN")
    time.sleep(0.1)  # a file that has just changed is not cached
    outputs = [subprocess.check_output([sys.executable, "-c", program], text=True) for _ in "12"]
    assert outputs == ["[S [NP dog/NN]]\nlark\n", "[S [NP dog/NN]]\n\n"]


def test_cached_tables_follow_every_source_and_survive_damage(cli, write, tmp_path, monkeypatch):
    monkeypatch.setenv("GRAMDEV_CACHE", "cache")
    monkeypatch.setattr(table_cache, "_CLOCK_SLACK_SECONDS", -10)
    write("g.cascade", 'include "part.cascade"\nlevel more (optional)\n S -> ANY+')
    write("part.cascade", 'level a\n X -> NN{word=file("list.txt")}')
    write("list.txt", "dog")
    write("c.txt", "dog/NN cat/NN")

    def parsed(*options):
        return cli("parse", "g.cascade", "c.txt", *options)[1].strip()

    assert parsed() == parsed() == "[X dog/NN] cat/NN"
    write("list.txt", "cat")
    assert parsed() == "dog/NN [X cat/NN]"
    write("part.cascade", 'level a\n Y -> NN{word=file("list.txt")}')
    assert parsed() == "dog/NN [Y cat/NN]"
    (entry,) = (tmp_path / "cache").iterdir()
    for damaged in (entry.read_text().replace('"Y"', '"Z"'), "", "5\n\n"):
        entry.write_text(damaged)
        assert parsed() == "dog/NN [Y cat/NN]"
    assert parsed("--with", "more") == "[S dog/NN [Y cat/NN]]"


def test_a_tag_that_retag_also_gives_counts_as_known(cli, write):
    grammar = "level a\n _ -> retag(VBG, NN)\nlevel b\n NP -> DT? JJ* NN+ | PRP | NNS | CD"
    write("c.txt", "dog/NN " * 20 + "a/dt b/dt")
    assert cli("parse", write("g.cascade", grammar), "c.txt")[2] == ""
    assert "lower case" in cli("parse", "g.cascade", write("d.txt", "a/dt dog/nn"))[2]
