"""The functions and the class that programs use."""

from collections.abc import Collection, Iterable, Sequence
from os import PathLike
from pathlib import Path

from gramdev.compiler.model import Grammar
from gramdev.compiler.pipeline import compile_grammar, load_grammar
from gramdev.corpus.model import Corpus, corpus_from_sentences
from gramdev.corpus.reading import read_corpus_file
from gramdev.corpus.trees import Parse
from gramdev.errors import Source
from gramdev.runtime.driver import run_cascade
from gramdev.textfiles import normalize_text


class Cascade:
    """A compiled grammar, from `load` or `compile`. Threads may share one."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar

    def parse(self, tokens: Iterable[Sequence[str]]) -> Parse:
        """Parses one sentence of (word, tag) pairs or `Token`s."""
        return self.parse_corpus([tokens])[0]

    def parse_corpus(self, sentences: Iterable[Iterable[Sequence[str]]]) -> Sequence[Parse]:
        """Parses a `Corpus`, or any other sentences, on the fast path."""
        corpus = sentences if isinstance(sentences, Corpus) else corpus_from_sentences(sentences)
        return run_cascade(self._grammar.tables, corpus)

    def __repr__(self) -> str:
        levels = ", ".join(level.name for level in self._grammar.levels)
        return f"<Cascade {self._grammar.source.name}: {levels}>"


def load(path: str | PathLike[str], *, with_levels: Collection[str] = ()) -> Cascade:
    """Compiles a grammar file. Raises `GrammarError` with every error in it.

    `with_levels` names the optional levels to switch on.
    """
    return Cascade(load_grammar(Path(path)).switching_on(_names(with_levels)))


def compile(text: str, *, with_levels: Collection[str] = ()) -> Cascade:
    """Compiles a grammar's text. Paths in it are relative to the working directory.

    >>> str(compile("level one\\n NP -> DT NN").parse([("the", "DT"), ("dog", "NN")]))
    '[NP the/DT dog/NN]'
    """
    grammar = compile_grammar(Source("<grammar>", normalize_text(text)))
    return Cascade(grammar.switching_on(_names(with_levels)))


def _names(names: Collection[str]) -> Collection[str]:
    return [names] if isinstance(names, str) else list(names)


def read_corpus(path: str | PathLike[str], format: str | None = None) -> Corpus:
    """Reads tagged text. `format` is tagged, conll, conllu or brackets, or else detected."""
    return read_corpus_file(Path(path), format)
