"""Which tagger reads plain text, and the training of a new one."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import param

from gramdev.access import is_allowed
from gramdev.corpus.model import Corpus
from gramdev.corpus.reading import read_corpus_file
from gramdev.errors import GramdevError, Problem
from gramdev.ide.state.corpora import Corpora
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.workspace import relative
from gramdev.tagging.choice import named_tagger, own_tagger_path, suitable_tagger
from gramdev.tagging.reader import TextReader
from gramdev.tagging.storage import SUFFIX
from gramdev.tagging.training import train
from gramdev.tagging.wanted import WantedTags


class Taggers(param.Parameterized):
    chosen: Any = param.String("", doc="A name as for --tagger, or empty to go by the grammar.")
    trained: Any = param.Integer(0, doc="Counts the taggers trained.")

    def __init__(self, document: Document, corpora: Corpora, loop: Loop) -> None:
        super().__init__()
        self._document, self._corpora, self._loop = document, corpora, loop
        self._workspace = document.workspace
        self.choosing, self.training = Latest(loop), Latest(loop)
        document.param.watch(lambda *_: self.param.update(chosen=""), "generation")

    @property
    def tests(self) -> list[Corpus]:
        return [entry.stick.corpus for entry in self._corpora.entries if entry.is_test]

    @property
    def own_path(self) -> Path | None:
        """An example's tagger lies where the example will be copied to."""
        path = self._document.path
        if path and self._document.is_example:
            path = self._workspace.copy_of(path)
        return path and own_tagger_path(path)

    def files(self) -> list[str]:
        """The trained taggers beside the grammar, and at the top of the workspace."""
        top, found = self._workspace.folder, set[Path]()
        for folder in filter(is_allowed, {top, self.own_path.parent if self.own_path else top}):
            with suppress(OSError):
                found.update(folder.glob(f"*{SUFFIX}"))
        return sorted(relative(path, top) for path in found)

    def opener(self, name: str) -> Callable[[], TextReader]:
        """A tagger may take seconds to load, so call the result in a thread."""
        grammar, tests, own = self._document.grammar, self.tests, self.own_path

        def open_reader() -> TextReader:
            wanted = WantedTags(grammar, tests)
            if name:
                return TextReader(named_tagger(name, self._workspace.folder, tests), wanted)
            return TextReader(suitable_tagger(wanted, tests, own), wanted)

        return open_reader

    def choose(self, name: str) -> None:
        """A tagger that does not load is not chosen."""
        generation = self._document.generation

        def done(_: object) -> None:
            if generation == self._document.generation:
                self.chosen = name

        self.choosing.run(self.opener(name) if name else lambda: None, done)

    def train(self, corpus_path: Path) -> None:
        target, entry = self.own_path, self._corpora.find(corpus_path)
        if target is None:
            raise GramdevError(Problem("Train", "the grammar has no file yet", "save it first"))

        def work() -> str:
            return train([entry.stick.corpus if entry else read_corpus_file(corpus_path)], target)

        def done(report: str) -> None:
            self._loop.tell(report)
            if target == self.own_path:
                self.param.update(chosen="", trained=self.trained + 1)

        self.training.run(work, done)
