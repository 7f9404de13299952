"""Writes an edited grammar, which may include files and name others by relative paths."""

import os
from pathlib import Path

from gramdev.errors import GramdevError, Place, Problem, Source
from gramdev.language import syntax as s
from gramdev.learning.layout import whole_lines
from gramdev.learning.spelling import quoted
from gramdev.learning.versions import Splice, Version, spliced
from gramdev.textfiles import read_source


def check_target(version: Version, target: Path, corpus: Path) -> None:
    """Nothing that the grammar or the learning reads may be overwritten, but the grammar itself."""
    named = (name.place.source.folder / name.text for name in version.analysis.outline.paths)
    if target.resolve() in {path.resolve() for path in (corpus, *named)}:
        problem = Problem(str(target), "this file is needed as it is", "write to another file")
        raise GramdevError(problem)
    if target.is_dir():
        raise GramdevError(Problem(str(target), "this is a folder", "name a file inside it"))
    # Learning takes minutes, which a failure at the end would waste.
    nearest = next(path for path in (target.resolve(), *target.resolve().parents) if path.exists())
    if not os.access(nearest, os.W_OK) or (nearest != target.resolve() and not nearest.is_dir()):
        raise GramdevError(Problem(str(target), "cannot be written", f"check {nearest}"))


def texts_to_write(original: Version, edited: Version, target: Path) -> dict[Path, str]:
    """Over the grammar itself, each file gets its own edits.

    Anywhere else the result is one file, and the original stays whole: an included file that has
    changed stands in the place of its `include`, and paths lead from the new folder.
    """
    changes = edited.changes_from(original)
    if target.resolve() == Path(original.grammar.source.name).resolve():
        for change in changes:
            if read_source(change.file or target).text != change.before:
                problem = Problem(change.name, "it has changed meanwhile", "nothing was written")
                raise GramdevError(problem)
        return {change.file or target: change.after for change in changes}
    changed = {change.file for change in changes}
    included = {place: source for source, place in edited.analysis.outline.included_at.items()}
    written: set[Path | None] = set()

    def has_changed(source: Source) -> bool:
        parts = (part for place, part in included.items() if place.source is source)
        return edited.file_of(source) in changed or any(map(has_changed, parts))

    def text_of(source: Source) -> str:
        """A file that comes twice gives its macros and features once."""
        is_repeat = edited.file_of(source) in written
        written.add(edited.file_of(source))
        splices = []
        for statement in edited.analysis.outline.statements:
            if statement.place.source is not source:
                continue
            part = included.get(statement.place)
            if part and has_changed(part):
                line = whole_lines(statement.place)
                splices.append(Splice(line, f"\n# {line.text.strip()}\n{text_of(part).rstrip()}\n"))
            elif is_repeat and isinstance(statement, s.Macro | s.Feature):
                splices.append(Splice(statement.place, ""))
            else:
                names = (n.path for n in s.walk(statement) if isinstance(n, s.NamesFile) and n.path)
                splices += filter(None, (_redirected(name, target) for name in names))
        return spliced(Place(source, 0, len(source.text)), splices)

    return {target: text_of(edited.grammar.source)}


def _redirected(name: s.Text, target: Path) -> Splice | None:
    old, new = name.place.source.folder.resolve(), target.parent.resolve()
    if old == new or Path(name.text).is_absolute():
        return None
    path = (old / name.text).resolve()
    if path.anchor == new.anchor:
        path = Path(os.path.relpath(path, new))
    return Splice(name.place, quoted(path.as_posix()) + "i" * name.any_case)
