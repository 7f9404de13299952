"""Splices included files into a grammar's statements."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.language import syntax as s
from gramdev.language.reader import read_statements
from gramdev.textfiles import file_version, read_source, unreadable

MAX_INCLUDES = 100


@dataclass
class Document:
    """`included_at` has, for each included text, the `include` that brought it in."""

    statements: list[s.Statement] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    included_at: dict[Source, Place] = field(default_factory=dict)
    drafts: Mapping[Path, str] = field(default_factory=dict)


def read_document(source: Source, drafts: Mapping[Path, str]) -> Document:
    """`drafts` has texts to use in the place of those on disk."""
    document = Document(drafts=drafts)
    _splice(document, source, [(source.folder / Path(source.name).name).resolve()])
    return document


def _splice(document: Document, source: Source, open_files: list[Path]) -> None:
    statements, problems = read_statements(source)
    document.problems += problems
    for statement in statements:
        document.statements.append(statement)
        if isinstance(statement, s.Include):
            try:
                included, path = _open(statement.path, open_files, len(document.included_at))
            except GrammarError as error:
                document.problems += error.problems
                continue
            if path in document.drafts:
                included = replace(included, text=document.drafts[path])
            document.included_at[included] = statement.place
            _splice(document, included, [*open_files, path])


def _open(name: s.Text, open_files: list[Path], count: int) -> tuple[Source, Path]:
    path = name.place.source.folder / name.text
    if file_version(path) is None:
        problem = unreadable(path)
        raise GrammarError(Problem(name.place, f"{name.text}: {problem.message}", problem.hint))
    if path.resolve() in open_files:
        message = f"{name.text} includes itself"
        raise GrammarError(Problem(name.place, message, "move what is shared to a third file"))
    if count == MAX_INCLUDES:
        message = f"more than {MAX_INCLUDES} files are included"
        raise GrammarError(Problem(name.place, message, "include each file once"))
    return read_source(path, GrammarError), path.resolve()
