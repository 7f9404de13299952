"""Splices included files into a grammar's statements."""

from dataclasses import dataclass, field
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


def read_document(source: Source) -> Document:
    document = Document()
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
