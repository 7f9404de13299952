"""After an edit the compiler redoes only what changed, and gives what a first compile would."""

import gc
import os
import subprocess
import sys
import weakref
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from unittest.mock import patch

import pytest

from gramdev.compiler import definitions
from gramdev.errors import Source
from gramdev.language import parser, reader
from gramdev.lint import patterns
from gramdev.lint.report import examine
from gramdev.runtime.storage import dump_tables
from gramdev.textfiles import read_source
from tests.helpers import ROOT
from tests.reference import random_case
from tests.soak.fuzz_grammars import assert_as_without_caches, everything_in, try_one

GRAMMAR = """feature agr = (Sg Pl)
let Noun = NN | NNS
let Stack = Noun+
level one
NP -> DT? Stack
VP -> VB{agr=Sg}
level two
S -> NP:arg VP:head PP:(a | b@NP)? when START _
frames arg by agr
Sg = NP:nsubj
"""


def examined(text, drafts=None):
    return examine(Source("g.cascade", text), drafts)


def spy(module, name):
    return patch.object(module, name, wraps=getattr(module, name))


def test_random_edits_raise_nothing_and_give_what_a_first_compile_gives():
    outcomes = sum(map(try_one, range(6)), Counter())
    assert min(outcomes["compiled"], outcomes["refused"]) > 5


def test_only_what_an_edit_bears_on_is_redone():
    before = examined(GRAMMAR).grammar
    with (
        spy(reader, "_parse") as parse,
        spy(definitions, "lower_pattern") as lower,
        spy(patterns, "_prove") as prove,
    ):
        after = examined("# moved\n\n" + GRAMMAR.replace("NN | NNS", "NN | NNS | Unseen")).grammar
    assert [call.args[0] for call in parse.call_args_list] == ["let"]
    assert [call.args[0].category.text for call in lower.call_args_list] == ["NP"]
    assert prove.call_count == 1
    assert after.tables.stages[0].tables is not before.tables.stages[0].tables
    assert after.tables.stages[1].tables is before.tables.stages[1].tables
    assert after.tables.choices is before.tables.choices
    assert [(p.place.line, p.use.text) for p in after.patterns[1].pieces] == [(8, "VB{agr=Sg}")]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(Sg Pl)", "(Pl Sg)"),
        ("feature agr", "feature other = (X)\nfeature agr"),
        ("let Noun = NN | NNS\nlet Stack = Noun+", "let Stack = Noun+\nlet Noun = NN | NNS"),
        ("let Noun = NN | NNS", "let Noun = NN |"),
        ("let Noun = NN | NNS", ""),
        ("level two", "let NP = Noun\nlevel two"),
        ("level two", "level two (first)"),
        ("level one", "level one\nX -> A:(a | b@NP)\nlet NP = B"),
        ("frames arg by agr", "lexicon agr"),
        ("frames arg", "frames obj"),
        ("let Stack", "let ANY = A\nlet ANY = B\nlet Stack"),
    ],
)
def test_a_statement_s_meaning_follows_its_surroundings(old, new):
    before, after = examined(GRAMMAR), examined(GRAMMAR.replace(old, new))
    assert everything_in(before) != everything_in(after)
    assert_as_without_caches(after, {})
    assert_as_without_caches(examined(GRAMMAR), {})


def test_files_and_drafts_are_never_stale(write):
    write("words.txt", "a\n")
    write("part.cascade", 'let Word = file("words.txt")\n')
    text, dumps = 'include "part.cascade"\ninclude "part.cascade"\nlevel one\nX -> Word', set()
    draft = {Path("part.cascade").resolve(): '\nlet Word = file("words.txt") | B'}
    for words, drafts in [("a\n", {}), ("a\nb\n", {}), ("a\nb\n", draft)]:
        write("words.txt", words)
        analysis = examined(text, drafts)
        assert_as_without_caches(analysis, drafts)
        dumps.add(dump_tables(analysis.grammar.tables))
    assert len(dumps) == 3


def test_the_caches_keep_no_grammar_and_no_text_alive():
    analysis = examined(GRAMMAR + "level three\nX -> Stack Fresh\nY -> Stack Fresh")
    references = [weakref.ref(analysis.grammar), weakref.ref(analysis.source)]
    del analysis
    gc.collect()
    assert [reference() for reference in references] == [None, None]


def test_five_threads_get_the_same_tables():
    texts = [random_case(Random(f"threads {seed}"), 1).text for seed in range(6)]
    with ThreadPoolExecutor(5) as pool:
        analyses = list(pool.map(examined, [text for text in texts for _ in range(5)]))
    for first in range(0, len(analyses), 5):
        stages = (analysis.grammar.tables.stages for analysis in analyses[first : first + 5])
        assert len(set(stages)) == 1
        assert_as_without_caches(analyses[first], {})


def test_the_tables_do_not_depend_on_the_hash_seed():
    path = ROOT / "grammars" / "german-agreement.cascade"
    code = (
        "import sys; from pathlib import Path; from gramdev.runtime.storage import dump_tables;"
        "from gramdev.compiler.pipeline import load_grammar;"
        "print(dump_tables(load_grammar(Path(sys.argv[1])).tables))"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    other = subprocess.check_output([sys.executable, "-c", code, path], env=environment, text=True)
    assert other.strip() == dump_tables(examine(read_source(path)).grammar.tables)


def test_the_shipped_parser_tables_are_those_of_the_rules():
    stored = parser.TABLES.read_text(encoding="ascii")
    assert f'"rules":{parser.checksum()},' in stored, "run: python -m gramdev.language.parser"


def test_another_version_of_lark_works_out_the_same_parser():
    with patch("lark.__version__", "0"), spy(parser, "built_parser") as build:
        built = parser.parser.__wrapped__()
    assert build.called
    text = 'NP -> f=A{word="a"i}:head? (B | <C.*>){2,3} - ~D when _ END'
    assert built.parse(text, start="pattern") == parser.parser().parse(text, start="pattern")
