"""The grammar in the editor, compiled as it changes, and the last version that compiled."""

from difflib import SequenceMatcher
from typing import Any

import param

from gramdev.compiler.model import Grammar
from gramdev.compiler.pipeline import Analysis
from gramdev.errors import Place
from gramdev.ide.state.files import Files
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.workspace import Workspace
from gramdev.lint.report import examine


class Document(Files):
    analysis: Any = param.Parameter()
    grammar: Any = param.Parameter(doc="The last good grammar, with the switches applied.")
    saved: Any = param.Parameter(doc="The analysis of the text as it was last saved or opened.")
    switches: Any = param.Parameter(frozenset())
    revealed: Any = param.Parameter(doc="Where the editor was last asked to go: lines and column.")

    def __init__(self, workspace: Workspace, loop: Loop) -> None:
        super().__init__(workspace, loop)
        self._typing, self._saving = Latest(loop), Latest(loop)
        self._good: Grammar | None = None
        self._analyzed: object = None
        self.param.watch(lambda *_: self._forget(), "generation")
        self.param.watch(lambda *_: self._analyze(is_saved=True), "written")

    @property
    def is_stale(self) -> bool:
        """True while errors keep the views on an older grammar."""
        return self.analysis is not None and self.analysis.grammar is None

    @property
    def is_analyzed(self) -> bool:
        """False from an edit until its analysis is there."""
        return self._analyzed == self._contents()

    @property
    def tested_grammar(self) -> Grammar | None:
        """The text in the editor as the tests would run it, if it is sound."""
        return None if self.is_stale else self._good

    def _contents(self) -> object:
        return self.generation, self.source.name, self.source.text, self.drafts

    def _forget(self) -> None:
        self._good = None
        self.param.update(analysis=None, grammar=None, saved=None, switches=frozenset())

    def edit(self, text: str) -> None:
        before = self._contents()
        super().edit(text)
        if self._contents() != before:
            self._analyze(is_saved=False)

    def _analyze(self, is_saved: bool) -> None:
        """A save compiles afresh too, since a file that the grammar names may have changed."""
        source, drafts, contents = self.source, self.drafts, self._contents()
        generation = self.generation

        def done(analysis: Analysis) -> None:
            if contents == self._contents():
                self._good, self._analyzed = analysis.grammar or self._good, contents
                self.param.update(analysis=analysis, grammar=self._switched())
            if is_saved and generation == self.generation:
                self.saved = analysis

        (self._saving if is_saved else self._typing).run(lambda: examine(source, drafts), done)

    def _switched(self) -> Grammar | None:
        if self._good is None:
            return None
        optional = {level.name for level in self._good.levels if level.options.optional}
        return self._good.switching_on(self.switches & optional)

    def switch(self, level: str, on: bool) -> None:
        self.switches = self.switches | {level} if on else self.switches - {level}
        self.grammar = self._switched()

    def reveal(self, place: Place) -> None:
        """Shows a place, also one of the last good grammar, where its lines stand now."""
        self.show(self.file_of(place.source))
        first, last = place.line, place.source.locate(place.end)[0]
        changes = SequenceMatcher(None, place.source.lines, self.text.split("\n"), autojunk=False)
        _, old, _, new, _ = next(op for op in changes.get_opcodes() if op[1] < first <= op[2])
        self.revealed = (first + new - old, last + new - old, place.column, object())
