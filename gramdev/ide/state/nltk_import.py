"""An NLTK grammar that stands in the editor, and whether it can be translated."""

from typing import Any

import param

from gramdev.errors import GrammarError, Problem, Source
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.importing.nltk import MAX_LOOP, Surroundings, Translation
from gramdev.importing.pasting import Pasted, find_pasted
from gramdev.wording import counted


class NltkImport(param.Parameterized):
    pasted: Any = param.Parameter()
    rounds: Any = param.Integer(1, doc="NLTK's `loop`.")
    problems: Any = param.Parameter((), doc="The refusals, or else the warnings.")

    def __init__(self, document: Document, loop: Loop) -> None:
        super().__init__()
        self._document, self._loop = document, loop
        self._checking, self.translating = Latest(loop), Latest(loop)
        document.param.watch(lambda *_: self._look(), ["analysis", "shown"])

    def _find(self) -> Pasted | None:
        return find_pasted(Source(self._document.source.name, self._document.text))

    def _look(self) -> None:
        before, pasted = self.pasted, self._find() if self._document.is_stale else None
        if pasted is None:
            self._checking.cancel()
            self.param.update(pasted=None, problems=(), rounds=1)
            return
        if pasted.loop is not None and pasted.loop != (before and before.loop):
            self.set_rounds(pasted.loop)
        self.pasted = pasted
        self._checking.run(lambda: _problems(pasted), lambda x: self.param.update(problems=x))

    def set_rounds(self, rounds: int) -> None:
        self.rounds = min(max(rounds, 1), MAX_LOOP)

    def translate(self, keep_levels: bool) -> None:
        document, pasted, rounds = self._document, self._find(), self.rounds
        if pasted is None:
            return
        around = self._included_names()

        def done(translation: Translation) -> None:
            if document.text != pasted.source.text:
                self._loop.tell("The text changed meanwhile, so it was not translated.")
                return
            document.replace_text(translation.text)
            notes = counted(len(translation.warnings), "note")
            also = f", with {notes} in its comments" if translation.warnings else ""
            self._loop.tell(f"Translated the NLTK grammar{also}. Undo brings it back.")

        self.translating.run(lambda: pasted.translated(rounds, keep_levels, around), done)

    def _included_names(self) -> Surroundings:
        analysis = self._document.analysis
        if analysis is None or not analysis.outline.included_at:
            return Surroundings()
        outline = analysis.outline
        return Surroundings([x.text for x in outline.levels], outline.macros, outline.categories)


def _problems(pasted: Pasted) -> tuple[Problem, ...]:
    try:
        return pasted.translated(1, False, Surroundings()).warnings
    except GrammarError as error:
        return error.problems
