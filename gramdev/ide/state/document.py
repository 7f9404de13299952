"""The grammar in the editor: its text, its file, and the last version that compiled."""

from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

import param

from gramdev.compiler.model import Grammar
from gramdev.compiler.pipeline import Analysis, analyze
from gramdev.errors import GramdevError, Place, Problem, Source
from gramdev.evaluation.baseline import baseline_path, copy_baseline
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.workspace import Workspace, relative, tidy
from gramdev.lint.report import examine
from gramdev.textfiles import normalize_text, read_source, write_text

_NEW_GRAMMAR = Path(__file__).parent.parent / "static" / "new.cascade"


class WouldOverwriteError(GramdevError):
    """Saving would destroy text that the user has not seen."""

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__(Problem(path.name, reason, "press Save to decide what to keep"))
        self.question = f"{path.name}: {reason}. Overwrite it?"


class Document(param.Parameterized):
    """`generation` counts the files opened. `revision` counts the times that the text was
    replaced from this side, so that keystrokes meant for an older text can be told apart.
    """

    path: Any = param.Parameter()
    text: Any = param.String("")
    saved_text: Any = param.String("")
    generation: Any = param.Integer(0)
    revision: Any = param.Integer(0)
    analysis: Any = param.Parameter()
    grammar: Any = param.Parameter(doc="The last good grammar, with the switches applied.")
    saved: Any = param.Parameter(doc="The analysis of the text as it was last saved or opened.")
    switches: Any = param.Parameter(frozenset())
    revealed: Any = param.Parameter(doc="The lines that the editor was last asked to show.")

    def __init__(self, workspace: Workspace, loop: Loop) -> None:
        super().__init__()
        self._workspace, self._loop = workspace, loop
        self._typing, self._saving = Latest(loop), Latest(loop)
        self._good: Grammar | None = None

    @property
    def is_dirty(self) -> bool:
        return bool(self.text != self.saved_text)

    @property
    def is_example(self) -> bool:
        return self.path is not None and self._workspace.is_example(self.path)

    @property
    def is_stale(self) -> bool:
        """True while errors keep the views on an older grammar."""
        return self.analysis is not None and self.analysis.grammar is None

    @property
    def folder(self) -> Path:
        return self.path.parent if self.path else self._workspace.folder

    def _source(self) -> Source:
        return Source(str(self.path or self.folder / "untitled.cascade"), self.text, self.folder)

    def open(self, path: Path | None) -> None:
        """None begins a new grammar."""
        text = read_source(path or _NEW_GRAMMAR).text
        self._good = None
        self.param.update(
            path=path,
            text=text,
            saved_text=text,
            generation=self.generation + 1,
            revision=self.revision + 1,
            analysis=None,
            grammar=None,
            saved=None,
            switches=frozenset(),
        )
        self._analyze_saved()

    def edit(self, text: str) -> None:
        text = normalize_text(text)
        if text != self.text:
            self.text = text
            source = self._source()
            self._typing.run(lambda: examine(source), self._show)

    def replace(self, text: str) -> None:
        self.edit(text)
        self.revision += 1

    def _show(self, analysis: Analysis) -> None:
        if (analysis.source.name, analysis.source.text) == (self._source().name, self.text):
            self._good = analysis.grammar or self._good
            self.param.update(analysis=analysis, grammar=self._switched())

    def _switched(self) -> Grammar | None:
        if self._good is None:
            return None
        optional = {level.name for level in self._good.levels if level.options.optional}
        return self._good.switching_on(self.switches & optional)

    @property
    def tested_grammar(self) -> Grammar | None:
        """The text in the editor as the tests would run it, if it is sound."""
        return None if self.is_stale else self._good

    def switch(self, level: str, on: bool) -> None:
        self.switches = self.switches | {level} if on else self.switches - {level}
        self.grammar = self._switched()

    def _analyze_saved(self) -> None:
        """Compiles afresh, since a file that the grammar names may have changed."""
        source, generation = self._source(), self.generation

        def done(analysis: Analysis) -> None:
            if generation == self.generation:
                self._show(analysis)
                self.saved = analysis

        self._saving.run(lambda: examine(source), done)

    def save(self, overwrite: bool = False) -> None:
        """An example is copied into the workspace, with the files that it needs."""
        path = self._workspace.copy_of(self.path) if self.is_example else self.path
        if (
            not overwrite
            and path.exists()
            and read_source(path).text not in (self.saved_text, self.text)
        ):
            raise WouldOverwriteError(path, "it has changed on disk since you opened it")
        if self.is_example:
            self._workspace.copy_example(self.path, [file for _, file in self._named_files()])
            self._loop.tell(
                f"Copied the example into your folder as {self._workspace.label(path)}."
            )
        self._write(path, self.text)

    def save_as(self, path: Path, overwrite: bool = False) -> None:
        """Rewrites the paths in the text, so that they still lead to the same files."""
        if path == self.path:
            return self.save(overwrite)
        if path.exists() and not overwrite:
            raise WouldOverwriteError(path, "there is such a file already")
        text, named = self.text, self._named_files()
        if self.is_example:
            self._workspace.copy_example(self.path, [file for _, file in named])
        for place, file in sorted(named, key=lambda pair: -pair[0].start):
            written = place.text.removesuffix("i")
            if place.source.name == self._source().name and not Path(written[1:-1]).is_absolute():
                file = self._workspace.copy_of(file) if self._workspace.is_example(file) else file
                text = (
                    text[: place.start]
                    + quoted(relative(file, path.parent))
                    + text[place.start + len(written) :]
                )
        old, tests = self.path, analyze(self._source()).outline.tests
        self._write(path, text)
        if old:
            names = zip(tests, analyze(self._source()).outline.tests, strict=False)
            copy_baseline(
                baseline_path(old), baseline_path(path), {a.name: b.name for a, b in names}
            )

    def _named_files(self) -> list[tuple[Place, Path]]:
        paths = analyze(self._source()).outline.paths
        return [(name.place, tidy(name.place.source.folder / name.text)) for name in paths]

    def _write(self, path: Path, text: str) -> None:
        write_text(path, text)
        revision = self.revision + (text != self.text)
        self.param.update(path=path, text=text, saved_text=text, revision=revision)
        self._analyze_saved()

    def add_test(self, corpus: Path) -> None:
        """Puts a `test` line after the last one, or at the top."""
        lines = self.text.split("\n")
        after = max((n for n, line in enumerate(lines, 1) if line.startswith('test "')), default=0)
        folder = self._workspace.copy_of(self.path).parent if self.is_example else self.folder
        name = relative(corpus, folder)
        lines.insert(
            after, f"test {quoted(corpus.as_posix() if name.startswith('../../../') else name)}"
        )
        self.replace("\n".join(lines))

    def reveal(self, place: Place) -> None:
        """Shows a place of the last good grammar, where its lines stand now."""
        if place.source.name != self._source().name:
            self._loop.tell(
                f"That is in {place.seen_from(self._source())}: {place.text.splitlines()[0]}"
            )
            return
        first, last = place.line, place.source.locate(place.end)[0]
        changes = SequenceMatcher(None, place.source.lines, self.text.split("\n"), autojunk=False)
        _, old, _, new, _ = next(op for op in changes.get_opcodes() if op[1] < first <= op[2])
        self.revealed = (first + new - old, last + new - old, object())


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
