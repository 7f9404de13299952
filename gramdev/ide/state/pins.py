"""Pins the sentence on show as an expectation, and edits those that are pinned."""

from pathlib import Path
from typing import NamedTuple

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.model import Sentence
from gramdev.errors import GramdevError, Problem
from gramdev.evaluation import expectations
from gramdev.ide.state.checks import Checks
from gramdev.ide.state.corpora import Corpora, OpenCorpus
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Loop
from gramdev.ide.state.sentence import SentenceState
from gramdev.ide.workspace import Workspace
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN
from gramdev.runtime.parses import Parses


class _Edit(NamedTuple):
    """`seen` is the line that the user knows the file to have, near line number `near`."""

    path: Path
    words: Sentence
    near: int
    seen: str | None


def _takes_pins(entry: OpenCorpus) -> bool:
    return entry.is_test and entry.stick.corpus.format == "brackets"


class Pins:
    def __init__(
        self,
        workspace: Workspace,
        document: Document,
        corpora: Corpora,
        sentence: SentenceState,
        checks: Checks,
        loop: Loop,
    ) -> None:
        self._workspace, self._document, self._corpora = workspace, document, corpora
        self._sentence, self._checks, self._loop = sentence, checks, loop
        self._edit: _Edit | None = None

    @property
    def current(self) -> OpenCorpus | None:
        """The corpus of the sentence on show, if that sentence is an expectation."""
        entry = self._sentence.entry
        return entry if entry and self._sentence.typed is None and _takes_pins(entry) else None

    def text(self) -> str:
        """Begins an edit of the expectation on show."""
        corpus, entry, self._edit = self._sentence.corpus, self.current, None
        seen = None
        if entry:
            seen = expectations.expectation_line(entry.path, corpus[0], corpus.lines[0])
            self._edit = _Edit(entry.path, corpus[0], corpus.lines[0], seen)
        return seen or format_brackets(corpus[0], corpus.gold[0])

    @property
    def can_pin(self) -> bool:
        return bool(self._document.tested_grammar) and self._sentence.typing_problem is None

    def pin(self) -> None:
        """Adds the parse, with optional levels off, to a test corpus, which is made if need be."""
        document, grammar = self._document, self._document.tested_grammar
        if document.path is None:
            raise GramdevError(Problem("Pin", "the grammar has no file yet", "save it first"))
        if grammar is None or not self.can_pin:
            return
        parses = run_cascade(grammar.tables, self._sentence.corpus, PLAIN)
        path, text = self._destination(parses)
        found = self._corpora.find(path)
        target = found if found and found.is_test else None
        words = tuple(parses.token(n)[:2] for n in range(parses.corpus.word_count))
        sentences = list(target.stick.corpus) if target else []
        spellings = (words, parses.corpus[0])  # with the tags that the grammar reads, or as given
        known = [index for index, sentence in enumerate(sentences) if sentence in spellings]
        if target and known:
            self._sentence.go_to(path, known[0])
            advice = " You can edit its expectation." * _takes_pins(target)
            self._loop.tell(f"This sentence is already in {path.name}.{advice}")
            return
        path = self._writable(path)
        expectations.add_expectation(path, text)
        if target is None:
            document.add_test(path)
            document.save()
        self._loop.tell(
            f"Pinned {'its dependencies ' * (path.suffix == '.conllu')}in {path.name}."
            + ("" if target else " The grammar is saved with a test line for it.")
        )
        self._changed(path, len(sentences) if target else 1 << 30)

    def _destination(self, parses: Parses) -> tuple[Path, str]:
        """CoNLL-U pins have a file of their own, so that no parse ends up in a treebank."""
        tests = [entry for entry in self._corpora.entries if entry.is_test]
        target, path = next(filter(_takes_pins, tests), None), self._document.path
        line = expectations.as_brackets(parses, target and target.stick)
        prefers_conllu = target is None and any(entry.stick.dependencies for entry in tests)
        if (line is None or prefers_conllu) and (text := expectations.as_conllu(parses)):
            return path.with_suffix(".pins.conllu"), text
        if line is None:
            message = "this parse rests on lemmas, UPOS or FEATS, which brackets cannot keep"
            hint = "CoNLL-U can, but it tests only dependencies: give the patterns roles"
            raise GramdevError(Problem("Pin", message, hint))
        return target.path if target else path.with_suffix(".brackets"), line

    def change(self, line: str | None) -> None:
        """Of the expectation that `text` gave. None removes it.

        If another has changed it since, the first attempt only shows their version.
        """
        if (edit := self._edit) is None:
            return
        path = self._writable(edit.path)
        theirs = expectations.expectation_line(path, edit.words, edit.near)
        if theirs not in (edit.seen, line):
            self._edit = edit._replace(seen=theirs)
            message = f"{path.name} has changed on disk, and no longer has this sentence"
            hint = "Update puts it back"
            if theirs:
                message = f"{path.name} has changed on disk, and now has “{theirs}”"
                hint = "repeat your choice to overwrite that, or cancel"
            raise GramdevError(Problem(path.name, message, hint))
        expectations.replace_expectation(path, theirs, edit.near, line)
        self._loop.tell(f"{'Removed from' if line is None else 'Updated in'} {path.name}.")
        self._changed(path, self._sentence.index)

    def _writable(self, path: Path) -> Path:
        """An example moves into the workspace before any of it is changed."""
        if not self._workspace.is_example(path):
            return path
        if self._document.is_example:
            self._document.save()
        return self._workspace.copy_of(path)

    def _changed(self, path: Path, index: int) -> None:
        self._corpora.wanted = (path, index)
        self._corpora.refresh()
        self._checks.run()
