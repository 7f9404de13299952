"""The files that a grammar's tables are made from."""

from pathlib import Path

from gramdev.compiler.datafiles import resolve
from gramdev.compiler.model import Grammar
from gramdev.compiler.pipeline import analyze, sound_grammar
from gramdev.errors import GrammarError
from gramdev.language.syntax import TestCorpus
from gramdev.textfiles import read_source


def load_with_sources(path: Path) -> tuple[Grammar, list[Path]]:
    """The main file comes first, then includes, word lists and lexicons as they are named."""
    analysis = analyze(read_source(path, GrammarError))
    grammar, outline = sound_grammar(analysis), analysis.outline
    tests = {s.path for s in outline.statements if isinstance(s, TestCorpus)}
    named = (resolve(name) for name in outline.paths if name not in tests)
    return grammar, list(dict.fromkeys([path, *named]))
