"""Takes a corpus by its path or as an upload, shows what is in it, and loads it."""

import os
from base64 import b64decode
from pathlib import Path
from typing import Any

from gramdev.corpus.layout import FORMATS, ROLES, ReadOptions
from gramdev.corpus.model import Corpus
from gramdev.errors import GramdevError, Problem
from gramdev.ide.state.corpus_preview import Findings
from gramdev.ide.state.loop import Latest
from gramdev.ide.state.session import Session
from gramdev.ide.uploads import Upload
from gramdev.ide.views.base import Control, script, styles
from gramdev.textfiles import file_version
from gramdev.wording import counted, shortened

_SENTENCES_SHOWN, _WORDS_SHOWN, _TAGS_SHOWN, _COLUMNS_SHOWN = 4, 40, 200, 30
_GOLD = {None: "no gold", "chunks": "gold chunks", "trees": "gold trees"}
# In place of hints that name an option of the command line.
_HINTS = {
    "--text": "tag plain text with gramdev tag first; for a table, name its columns below",
    "--columns": "name the word column and the tag column below",
    "--encoding": "if the file is in another encoding, choose that above; else mend it",
}


class CorpusLoader(Control):
    _esm = script("upload", "corpus_loader")
    _stylesheets = styles("corpus_loader")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._preview = preview = session.corpora.preview
        self._path = session.workspace.typed_path
        self._upload: Upload | None = None
        self._keeping = Latest(session.loop)
        loading = session.corpora.loading
        self._publish("content", lambda: {"loading": loading.busy}, (loading, "busy"))
        self._publish("progress", lambda: preview.progress, (preview, "progress"))
        self._publish("findings", self._describe, (preview, "findings"))

    def _describe(self) -> dict[str, Any] | None:
        findings: Findings | None = self._preview.findings
        if findings is None:
            return None
        roles = {getattr(findings.layout, role, None): role for role in reversed(ROLES)}
        rows = [[shortened(cell, 24) for cell in row[:_COLUMNS_SHOWN]] for row in findings.rows]
        return {
            "problem": self._told(findings.problem),
            "warning": self._told(findings.warning),
            "rows": rows,
            "roles": [roles.get(n, "_") for n in range(max(map(len, rows), default=0))],
            "corpus": findings.stick and _contents(findings.stick.corpus),
            "tags": findings.tags[:_TAGS_SHOWN],
            "tagCount": len(findings.tags),
        }

    def _told(self, problem: Problem | None) -> dict[str, str] | None:
        if problem is None:
            return None
        hint = problem.hint.replace("use --skip-bad", "tick “Skip bad sentences”")
        file = problem.file.removeprefix(f"{self._session.workspace.folder}{os.sep}")
        return {
            "where": f"{file}, line {problem.line}" if problem.line else file,
            "message": problem.message,
            "excerpt": "" if isinstance(problem.where, str) else problem.where.excerpt(),
            "hint": next((ours for flag, ours in _HINTS.items() if flag in hint), hint),
        }

    def on_browse(self) -> None:
        workspace = self._session.workspace
        files = list(map(workspace.label, workspace.corpora()))
        self._command("choose", files=files, formats=FORMATS, roles=ROLES)

    def on_look(self, path: str, options: dict[str, Any], is_typing: bool = False) -> None:
        """Half a path is no mistake, and may be a large folder."""
        if is_typing and file_version(self._path(path)) is None:
            self._preview.close()
        else:
            self._preview.look(self._path(path), ReadOptions(**options), lambda _: None)

    def on_load(self, path: str, options: dict[str, Any]) -> None:
        self._preview.look(self._path(path), ReadOptions(**options), self._load)

    def _load(self, findings: Findings) -> None:
        if findings.stick:
            corpus = findings.stick.corpus
            self._session.corpora.load(findings.path, findings.options)
            self._command("loaded")
            skipped = f"; {corpus.skipped}" if corpus.skipped else ""
            self._session.loop.tell(f"Read {findings.path.name} as {corpus.description}{skipped}.")

    def on_close(self) -> None:
        self._drop_upload()
        self._preview.close()

    def on_upload(self, name: str, size: int, offset: int, data: str) -> None:
        """Takes one piece. The page sends the next when this one has been answered."""
        try:
            if offset == 0 or self._upload is None:
                self._drop_upload()
                self._upload = Upload(self._session.workspace.folder, name, size)
            self._upload.add(offset, b64decode(data))
        except GramdevError as error:
            self._drop_upload()
            self._answer_upload(error)
            return
        if self._upload.is_whole:
            upload, self._upload = self._upload, None
            self._keeping.run(lambda: _kept(upload), self._answer_upload)
        else:
            self._command("received")

    def _answer_upload(self, outcome: Path | GramdevError) -> None:
        if isinstance(outcome, Path):
            self._command("received", path=self._session.workspace.label(outcome))
        else:
            self._command("received", problem=self._told(outcome.problems[0]))

    def _drop_upload(self) -> None:
        if self._upload:
            self._upload.discard()
        self._upload = None


def _kept(upload: Upload) -> Path | GramdevError:
    try:
        return upload.keep()
    except GramdevError as error:
        return error


def _contents(corpus: Corpus) -> dict[str, Any]:
    sizes = counted(len(corpus), "sentence"), counted(corpus.word_count, "word")
    return {
        "description": corpus.description,
        "size": ", ".join([*sizes, _GOLD.get(corpus.annotation, "gold dependencies")]),
        "skipped": str(corpus.skipped) if corpus.skipped else "",
        "reasons": [
            f"{Path(p.file).name}, line {p.line or 1}: {p.message}" for p in corpus.skipped.problems
        ],
        "sentences": [
            [(shortened(word), shortened(tag)) for word, tag in sentence[:_WORDS_SHOWN]]
            for sentence in corpus[:_SENTENCES_SHOWN]
        ],
    }
