"""The folder that the IDE works in, and the examples that ship with gramdev."""

import os
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from gramdev.access import is_allowed
from gramdev.errors import GramdevError, Problem
from gramdev.evaluation.baseline import baseline_path
from gramdev.saving import write_text
from gramdev.textfiles import file_version, read_source

SUFFIX = ".cascade"
_CORPUS_SUFFIXES: tuple[str, ...] = (
    ".brackets",
    ".conll",
    ".conllu",
    ".iob",
    ".txt",
    ".csv",
    ".tsv",
    ".vrt",
    ".vert",
)
_CORPUS_SUFFIXES += (".mrg", ".pos", ".ptb", ".tagged", ".tt", ".gz", ".jsonl")
_FIRST_CHOICE = "english-basics.cascade"
_MAX_FOLDERS, _MAX_FILES = 2000, 300
_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the examples inside the package; a checkout has them beside it.
EXAMPLES = _PACKAGE / "examples" if (_PACKAGE / "examples").is_dir() else _PACKAGE.parent
EXAMPLE_FOLDERS = (EXAMPLES / "grammars", EXAMPLES / "sample_corpora")


def tidy(path: Path) -> Path:
    return Path(os.path.normpath(path))


def relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()

    def _files(self, suffixes: tuple[str, ...]) -> list[Path]:
        found = []
        for folder, subfolders, names in islice(os.walk(self.folder), _MAX_FOLDERS):
            is_environment = "pyvenv.cfg" in names
            subfolders[:] = (
                [] if is_environment else sorted(s for s in subfolders if s[0] not in "._")
            )
            found += [Path(folder, name) for name in sorted(names) if name.endswith(suffixes)]
        return list(islice(filter(is_allowed, found), _MAX_FILES))

    def grammars(self) -> list[Path]:
        """Leaves out the parts of a grammar, which lie in a folder of its name."""
        found = self._files((SUFFIX,))
        return [
            path
            for path in found
            if path.parent.parent / f"{path.parent.name}{SUFFIX}" not in found
        ]

    def corpora(self) -> list[Path]:
        return self._files(_CORPUS_SUFFIXES)

    def examples(self) -> list[Path]:
        """Those that have no copy in the workspace."""
        shipped = sorted((EXAMPLES / "grammars").glob(f"*{SUFFIX}"))
        return [path for path in shipped if not self.copy_of(path).exists()]

    def is_example(self, path: Path) -> bool:
        return self.folder != EXAMPLES and any(map(tidy(path).is_relative_to, EXAMPLE_FOLDERS))

    def copy_of(self, example: Path) -> Path:
        return self.folder / tidy(example).relative_to(EXAMPLES)

    def first_grammar(self) -> Path:
        choices = self.grammars() or self.examples()
        return next((path for path in choices if path.name == _FIRST_CHOICE), choices[0])

    def label(self, path: Path) -> str:
        return relative(path, EXAMPLES if self.is_example(path) else self.folder)

    def path_of(self, label: str) -> Path:
        """The workspace's own file goes before an example of that name."""
        own, example = tidy(self.folder / label), tidy(EXAMPLES / label)
        return example if self.is_example(example) and file_version(own) is None else own

    def typed_path(self, text: str) -> Path:
        """A path as the user types it: from the workspace or in full, perhaps quoted or with ~."""
        return tidy(self.folder / os.path.expanduser(text.strip().strip("\"'")))  # noqa: PTH111

    def copy_example(self, grammar: Path, named_files: Iterable[Path]) -> None:
        """Copies what an example needs. Files that are already there stay as they are."""
        for path in filter(self.is_example, (baseline_path(grammar), *named_files)):
            if path.is_file() and not self.copy_of(path).exists():
                write_text(self.copy_of(path), read_source(path).text)

    def new_grammar_path(self, name: str) -> Path:
        name = name.strip()
        if not name or name.endswith("/") or not name.isprintable():
            raise GramdevError(
                Problem("Save as", "this is no file name", "type one, such as my.cascade")
            )
        path = Path(os.path.realpath(self.folder / (name.removesuffix(SUFFIX) + SUFFIX)))
        if not path.is_relative_to(self.folder):
            hint = "give a name inside the folder that the IDE was started in"
            raise GramdevError(Problem(name, "this is outside the workspace", hint))
        return path
