"""The page's address: the query in it names what is on show, and leads back there."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import param

from gramdev.access import check_access
from gramdev.corpus.layout import ReadOptions
from gramdev.errors import GramdevError, Problem
from gramdev.ide.state.session import TABS, Session
from gramdev.ide.workspace import SUFFIX

Query = Mapping[str, list[str]]
_UNTITLED = "untitled"
_LONGEST_TEXT = 8000  # bytes; a server refuses an address that is much longer


class Address(param.Parameterized):
    is_reached: Any = param.Boolean(False, doc="False while the tab is on its way there.")

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._way: Iterator[Callable[[], bool]] = iter(())
        self._may_go_on: Callable[[], bool] = lambda: False
        session.loop.param.watch(lambda *_: self._go_on(), "job_ended")

    @property
    def query(self) -> str:
        session, name = self._session, self._session.workspace.label
        document, sentence, step = session.document, session.sentence, session.stepper.step
        text = sentence.text if sentence.is_edited else ""
        fields = {
            "grammar": name(document.path) if document.path else _UNTITLED,
            "file": document.shown and name(document.shown),
            "on": sorted(document.switches),
            "load": list(map(self._describe_loaded, session.corpora.loaded)),
            "corpus": sentence.entry and name(sentence.path),
            "sentence": sentence.entry and sentence.index + 1,
            "text": len(text.encode(errors="replace")) <= _LONGEST_TEXT and text,
            "level": step and session.stepper.stage_names[session.stepper.stage],
            "tab": session.tab,
        }
        given = {key: value for key, value in fields.items() if value}
        return urlencode(given, doseq=True, safe="/", errors="replace")

    def follow(self, query: Query) -> None:
        """Opens the grammar at once, and goes the rest of the way as its work gets done."""
        wanted = {key: values[-1] for key, values in query.items() if values}
        session = self._session
        session.loop.guarded(partial(self._open, wanted))
        if not session.document.generation:
            wanted, query = {}, {}
            session.loop.guarded(session.start)
        if wanted.get("tab") in TABS:
            session.tab = wanted["tab"]
        self._way, self._may_go_on = self._steps(wanted, query), lambda: True
        self._generation = session.document.generation
        self._go_on()

    def _go_on(self) -> None:
        while not self.is_reached and self._may_go_on():
            is_same_grammar = self._generation == self._session.document.generation
            condition = next(self._way, None) if is_same_grammar else None
            if condition:
                self._may_go_on = condition
            else:
                self.is_reached = True

    def _open(self, wanted: Mapping[str, str]) -> None:
        document = self._session.document
        if name := wanted.get("grammar"):
            document.open(None if name == _UNTITLED else self._grammar_file(name))
            if "file" in wanted:
                document.show(self._grammar_file(wanted["file"]).resolve())

    def _grammar_file(self, name: str) -> Path:
        if not name.endswith(SUFFIX):
            hint = f"a grammar's name ends in {SUFFIX}"
            raise GramdevError(Problem(name, "the address names no grammar", hint))
        check_access(path := self._session.workspace.path_of(name))
        return path

    def _steps(self, wanted: Mapping[str, str], query: Query) -> Iterator[Callable[[], bool]]:
        """Yields what to wait for. A step that fails is reported, and the others are taken."""
        session = self._session
        document, corpora, sentence = session.document, session.corpora, session.sentence
        if not wanted.keys() - {"grammar", "file", "tab"}:
            return
        yield lambda: document.analysis is not None
        for level in query.get("on", ()):
            document.switch(level, True)
        for described in query.get("load", ()):
            session.loop.guarded(partial(self._load, described))
            yield lambda: not corpora.loading.busy
        yield lambda: not corpora.reading.busy
        if not sentence.is_edited:
            session.loop.guarded(partial(self._show_sentence, wanted))
        yield lambda: not sentence.is_parsing
        if wanted.get("level") in session.stepper.stage_names:
            session.stepper.go_to_stage(session.stepper.stage_names.index(wanted["level"]))

    def _show_sentence(self, wanted: Mapping[str, str]) -> None:
        session = self._session
        with suppress(KeyError, ValueError):
            path = session.workspace.path_of(wanted["corpus"])
            session.sentence.go_to(path, int(wanted.get("sentence", 1)) - 1)
        if "text" in wanted:
            session.sentence.type(wanted["text"])

    def _describe_loaded(self, path: Path) -> str:
        """Its name, or JSON of that and of how it is read."""
        name, options = self._session.workspace.label(path), self._session.corpora.options_of(path)
        is_plain = options == ReadOptions() and not name.startswith("[")
        return name if is_plain else json.dumps([name, *options])

    def _load(self, described: str) -> None:
        try:
            name, *options = json.loads(described) if described.startswith("[") else [described]
            how = ReadOptions(*options)
            is_sound = all(isinstance(part, str) for part in (name, *filter(None, how[:-1])))
        except (ValueError, TypeError, RecursionError):
            is_sound = False
        if not is_sound:
            raise GramdevError(Problem("The address", "its corpus is garbled", "load it again"))
        self._session.corpora.load(self._session.workspace.path_of(name), how)
