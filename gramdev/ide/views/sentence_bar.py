"""Picks a corpus sentence or takes a typed one, and pins expectations."""

from pathlib import Path
from typing import Any

from panel.viewable import Child

from gramdev.errors import GramdevError, Problem
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles
from gramdev.ide.views.corpus_loader import CorpusLoader
from gramdev.ide.views.tagger_picker import TaggerPicker
from gramdev.wording import counted


class SentenceBar(View):
    loader: Any = Child()
    picker: Any = Child()

    _esm = script("dialog", "sentence_bar")
    _stylesheets = styles("sentence_bar", "guesses")

    def __init__(self, session: Session) -> None:
        super().__init__(session, loader=CorpusLoader(session), picker=TaggerPicker(session))
        self._keystroke = 0
        self._publish(
            "content",
            self._describe,
            (session.sentence, "path index typed typing_problem plain guess trace"),
            (session.corpora, "entries"),
            (session.document, "analysis"),
        )

    def _describe(self) -> dict[str, Any]:
        session, sentence = self._session, self._session.sentence
        entries, entry, problem = session.corpora.entries, sentence.entry, sentence.typing_problem
        return {
            "corpora": [other.path.name for other in entries],
            "size": entry and counted(entry.stick.corpus.word_count, "word"),
            "corpus": entries.index(entry) if entry else None,
            "index": sentence.index,
            "count": len(entry.stick.corpus) if entry else 0,
            "typed": sentence.is_edited,
            "text": sentence.text,
            "problem": problem and _in_one_line(problem),
            "plain": sentence.plain and self._describe_guess(),
            "keystroke": self._keystroke,
            "ready": session.document.analysis is not None,
            "pinned": session.pins.current is not None,
            "canPin": session.pins.can_pin or (session.pins.current is not None and not problem),
        }

    def _describe_guess(self) -> dict[str, Any]:
        if (guess := self._session.sentence.guess) is None:
            return {}
        return {
            "tagger": guess.tagger,
            "caveat": guess.caveat,
            "index": guess.index,
            "count": len(guess.starts),
        }

    def on_part(self, index: int) -> None:
        self._session.sentence.show_part(index)

    def on_offer_training(self) -> None:
        self.picker.on_offer_training()

    def on_go(self, corpus: int, index: int) -> None:
        for entry in self._session.corpora.entries[corpus : corpus + 1]:
            self._session.sentence.go_to(entry.path, index)

    def on_type(self, text: str, keystroke: int) -> None:
        """The page learns which keystroke an answer is for, so that it keeps any later ones."""
        self._keystroke = keystroke
        self._session.sentence.type(text)
        self._refresh("content")

    def on_pin(self) -> None:
        if self._session.sentence.plain and self._session.sentence.tagging.has_more:
            self._session.loop.tell("The sentence is still being tagged. Pin it once you see it.")
        else:
            self._session.pins.pin()

    def on_edit_expectation(self) -> None:
        self._command("edit", line=self._session.pins.text())

    def on_expect(self, line: str | None) -> None:
        try:
            self._session.pins.change(line)
        except GramdevError as error:
            self._command("edit", line=line or "", trouble=_in_one_line(error.problems[0]))


def _in_one_line(problem: Problem) -> str:
    file = "" if problem.file.startswith("<") else f"{Path(problem.file).name}: "
    return f"{file}{problem.message}: {problem.hint}"
