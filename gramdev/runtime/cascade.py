"""The parser that programs hold, in gramdev and in an exported file alike."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from gramdev.corpus.model import Corpus, corpus_from_sentences
from gramdev.corpus.trees import Parse
from gramdev.runtime.direct import is_only_tag_patterns, parse_directly
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.storage import dump_tables, load_tables
from gramdev.runtime.tables import CascadeTables


class Cascade:
    """A compiled grammar, from `load` or `compile`. Threads may share one, and it pickles."""

    def __init__(self, tables: CascadeTables, name: str) -> None:
        self._tables, self._name = tables, name

    def parse(self, tokens: Iterable[Sequence[str]]) -> Parse:
        """Parses one sentence of (word, tag) pairs or `Token`s."""
        if isinstance(tokens, list | tuple) and self._is_direct:
            parse = parse_directly(self._tables, tokens)
            if parse is not None:
                return parse
        return self.parse_corpus([tokens])[0]

    @cached_property
    def _is_direct(self) -> bool:
        return is_only_tag_patterns(self._tables)

    def parse_corpus(self, sentences: Iterable[Iterable[Sequence[str]]]) -> Sequence[Parse]:
        """Parses a `Corpus`, or any other sentences, on the fast path."""
        corpus = sentences if isinstance(sentences, Corpus) else corpus_from_sentences(sentences)
        return run_cascade(self._tables, corpus)

    def __getstate__(self) -> tuple[str, str]:
        return dump_tables(self._tables), self._name

    def __setstate__(self, state: tuple[str, str]) -> None:
        self._tables, self._name = load_tables(state[0]), state[1]

    def __repr__(self) -> str:
        return f"<Cascade {self._name}: {', '.join(self._tables.level_names)}>"
