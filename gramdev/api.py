"""Compiles grammars for programs. The compiler is imported only when it is needed."""

from collections.abc import Collection
from os import PathLike
from pathlib import Path

from gramdev.errors import Source
from gramdev.runtime.cascade import Cascade
from gramdev.textfiles import normalize_text


def load(path: str | PathLike[str], *, with_levels: Collection[str] = ()) -> Cascade:
    """Compiles a grammar file. Raises `GrammarError` with every error in it.

    `with_levels` names the optional levels to switch on.
    """
    from gramdev.compiler.pipeline import load_grammar

    return Cascade(load_grammar(Path(path)).switching_on(_names(with_levels)).tables, str(path))


def compile(text: str, *, with_levels: Collection[str] = ()) -> Cascade:
    """Compiles a grammar's text. Paths in it are relative to the working directory.

    >>> str(compile("level one\\n NP -> DT NN").parse([("the", "DT"), ("dog", "NN")]))
    '[NP the/DT dog/NN]'
    """
    from gramdev.compiler.pipeline import compile_grammar

    grammar = compile_grammar(Source("<grammar>", normalize_text(text)))
    return Cascade(grammar.switching_on(_names(with_levels)).tables, grammar.source.name)


def _names(names: Collection[str]) -> Collection[str]:
    return [names] if isinstance(names, str) else list(names)
