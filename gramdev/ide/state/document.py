"""The grammar in the editor, compiled as it changes, and the last version that compiled."""

import os
import time
from collections.abc import Mapping
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path
from threading import Lock
from typing import Any

import param

from gramdev.compiler.model import Grammar, Outline
from gramdev.compiler.pipeline import Analysis, analyze
from gramdev.errors import Place, Source
from gramdev.ide.state.buffers import MAIN
from gramdev.ide.state.files import Files, target_of
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.workspace import Workspace, tidy


class _Compilation:
    """One text's analysis, made once even if both the views and a save wait for it."""

    def __init__(self, source: Source, drafts: Mapping[Path, str]) -> None:
        self._source, self._drafts, self._lock = source, drafts, Lock()
        self.asked_ns = time.time_ns()
        self.analysis: Analysis | None = None

    def run(self) -> Analysis:
        with self._lock:
            self.analysis = self.analysis or analyze(self._source, self._drafts)
            return self.analysis


class Document(Files):
    """An analysis has the compiler's problems only. Lint follows later, in `Problems`."""

    analysis: Any = param.Parameter()
    grammar: Any = param.Parameter(doc="The last good grammar, with the switches applied.")
    saved: Any = param.Parameter(doc="The analysis of the text as it was last saved or opened.")
    switches: Any = param.Parameter(frozenset())
    revealed: Any = param.Parameter(doc="Where the editor was last asked to go: lines and column.")

    def __init__(self, workspace: Workspace, loop: Loop) -> None:
        super().__init__(workspace, loop)
        self._typing, self._saving = Latest(loop), Latest(loop)
        self._good: Grammar | None = None
        self._newest = _Compilation(self.source, {})
        self.param.watch(lambda *_: self._forget(), "generation")
        self.param.watch(lambda *_: self._compile(), "edition")
        self.param.watch(lambda *_: self._compile_saved(), "written")

    @property
    def is_stale(self) -> bool:
        """True while errors keep the views on an older grammar."""
        return self.analysis is not None and self.analysis.grammar is None

    @property
    def is_analyzed(self) -> bool:
        """False from an edit until its analysis is there."""
        return self.analysis is not None and self.analysis is self._newest.analysis

    @property
    def tested_grammar(self) -> Grammar | None:
        """The text in the editor as the tests would run it, if it is sound."""
        return None if self.is_stale else self._good

    def _forget(self) -> None:
        self._good = None
        self._named_files.begin(())
        self.param.update(analysis=None, grammar=None, saved=None, switches=frozenset())

    def _outline(self) -> Outline:
        return self._newest.run().outline

    def _compile(self) -> None:
        self._newest = _Compilation(self.source, self.drafts)
        self._typing.run(self._newest.run, self._publish)

    def _publish(self, analysis: Analysis) -> None:
        outline = analysis.outline
        named = set(map(target_of, outline.paths)) - {tidy(test.path) for test in outline.tests}
        self.included = tuple(filter(None, map(self.file_of, outline.included_at)))
        self._named_files.follow(map(Path, map(os.path.realpath, named)), self._newest.asked_ns)
        self._good = analysis.grammar or self._good
        self.param.update(analysis=analysis, grammar=self._switched())

    def _compile_saved(self) -> None:
        compilation = self._newest
        if self.is_dirty:
            text = self.buffers[MAIN].saved or ""
            compilation = _Compilation(replace(self.source, text=text), {})
        self._saving.run(compilation.run, lambda analysis: self.param.update(saved=analysis))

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
