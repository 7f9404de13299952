"""Splices included files into a grammar's statements."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.language import syntax as s
from gramdev.language.reader import MAX_ERRORS, read_statements
from gramdev.language.recent import Recent
from gramdev.textfiles import file_version, read_source, unreadable

MAX_INCLUDES = 100

_File = tuple[Source, list[s.Statement], list[Problem]]
# The latest reading of each included file.
_files: Recent[_File] = Recent(s.MAX_CHARACTERS)


@dataclass
class Document:
    """`included_at` has, for each included text, the `include` that brought it in."""

    statements: list[s.Statement] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    included_at: dict[Source, Place] = field(default_factory=dict)
    drafts: Mapping[Path, str] = field(default_factory=dict)
    characters: int = 0

    @property
    def is_cut_short(self) -> bool:
        return self.characters > s.MAX_CHARACTERS or len(self.problems) > MAX_ERRORS


def read_document(source: Source, drafts: Mapping[Path, str]) -> Document:
    """`drafts` has texts to use in the place of those on disk."""
    document = Document(drafts=drafts)
    try:
        _make_room(document, source, Place(source, s.MAX_CHARACTERS, s.MAX_CHARACTERS + 1))
    except GrammarError as error:
        document.problems += error.problems
    else:
        _splice(document, (source, *read_statements(source)), [_own_path(source)])
    return document


def _own_path(source: Source) -> Path:
    return (source.folder / Path(source.name).name).resolve()


def _splice(document: Document, file: _File, open_files: list[Path]) -> None:
    _, statements, problems = file
    document.problems += problems
    for statement in statements:
        document.statements.append(statement)
        if isinstance(statement, s.Include) and not document.is_cut_short:
            try:
                source, path = _open(statement.path, open_files, len(document.included_at))
                if path in document.drafts:
                    source = replace(source, text=document.drafts[path])
                _make_room(document, source, statement.path.place)
            except GrammarError as error:
                document.problems += error.problems
                continue
            included = _read_included(source, document)
            document.included_at[included[0]] = statement.place
            _splice(document, included, [*open_files, path])


def _make_room(document: Document, source: Source, blamed: Place) -> None:
    document.characters += len(source.text)
    if document.characters > s.MAX_CHARACTERS:
        message = f"here the grammar grows longer than {s.MAX_CHARACTERS:,} characters"
        hint = 'include each file once, and move long lists of words to a file("list.txt")'
        raise GrammarError(Problem(blamed, message, hint))


def _read_included(source: Source, document: Document) -> _File:
    """Each inclusion of a file has a `Source` of its own."""
    key = source.name, sum(other.name == source.name for other in document.included_at)
    known = _files.get(key)
    if known and known[0].text == source.text:
        return known
    return _files.put(key, (source, *read_statements(source)), len(source.text) + 1000)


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
