"""A list of suggested edits, as the Why and Suggest views show it."""

from pathlib import Path
from typing import Any

import numpy as np

from gramdev.evaluation.yardstick import Keys, Yardstick
from gramdev.ide.state.session import Session
from gramdev.ide.state.suggestions import Search, Task
from gramdev.ide.views.base import View
from gramdev.learning.search import parted
from gramdev.learning.trials import Suggestion
from gramdev.survey.hits import Hits
from gramdev.wording import counted

_MOST_EDITS, _PAGE = 12, 25


class EditsView(View):
    """The page names an edit by a number that is never used again."""

    def __init__(self, session: Session, search: Search) -> None:
        super().__init__(session)
        self._search, self._suggestions = search, session.suggestions
        self._numbers: dict[Suggestion, int] = {}
        self._last_number = 0
        search.param.watch(lambda *_: self._numbers.clear(), "task")
        self._publish("edits", self._list, (search, "task latest status"))
        self._publish("search", self._status, (search, "task latest status"))
        self._publish(
            "applied", self._applied, (self._suggestions, "applied"), (session.document, "buffers")
        )

    def _status(self) -> dict[str, Any] | None:
        search = self._search
        if search.task is None:
            return None
        return {
            "title": search.task.aim.text,
            "status": search.status if search.task.stick else None,
            "basis": _basis(search.task),
            "part": round(search.progress.done / max(1, search.progress.total), 2),
        }

    def _list(self) -> dict[str, Any]:
        found = list(self._search.progress.found)
        is_for_error = self._search is self._suggestions.for_error
        edits, idle = (found, []) if is_for_error else parted(found)
        return {
            "edits": list(map(self._edit, edits[:_MOST_EDITS])),
            "idle": list(map(self._edit, idle)),
        }

    def _edit(self, one: Suggestion) -> dict[str, Any]:
        if one not in self._numbers:
            self._numbers[one] = self._last_number = self._last_number + 1
        return {
            "id": self._numbers[one],
            "title": one.edit.title,
            "counts": one.counts,
            "change": one.after and f"{one.f1_change:+.2f}",
            "sideEffect": one.side_effect,
            "heldOut": one.held_out and str(one.held_out),
            "hunks": [
                [f"{Path(change.name).name + ', ' if change.file else ''}line {line}", rows]
                for change in one.changes
                for line, rows in change.hunks()
            ],
        }

    def _applied(self) -> str | None:
        one = self._suggestions.undoable
        return f"{one.edit.title}: {one.effect}" if one else None

    def _named(self, number: int) -> Suggestion | None:
        return next((one for one, known in self._numbers.items() if known == number), None)

    def on_apply(self, number: int) -> None:
        if one := self._named(number):
            self._suggestions.apply(self._search, one)

    def on_undo(self) -> None:
        self._suggestions.undo()

    def on_stop(self) -> None:
        self._search.stop()

    def on_start(self) -> None:
        self._search.start()

    def on_sentences(self, number: int, broken: bool, first: int) -> None:
        if one := self._named(number):
            keys, first = one.broken if broken else one.fixed, max(0, first)
            lines = _lines(self._search.task.stick, keys[first : first + _PAGE], one)
            left = len(keys[first + _PAGE :])
            self._command("lines", id=number, broken=broken, first=first, lines=lines, left=left)

    def on_visit(self, sentence: int, start: int, end: int) -> None:
        self._suggestions.visit(self._search, sentence, (start, end))


def _lines(stick: Yardstick, keys: Keys, one: Suggestion) -> list[list[object]]:
    """Each with its category, and whether the edit makes it."""
    lines = Hits(stick.corpus, *stick.extents(keys)).lines(0, len(keys))
    rows = zip(lines, stick.decode(keys), np.isin(keys, one.come).tolist(), strict=True)
    return [[*line, span.cat, is_made] for line, (_, span), is_made in rows]


def _basis(task: Task) -> str:
    """What the figures rest on, and what they cannot tell."""
    if task.stick is None:
        return ""
    corpus, goal = task.stick.corpus, task.aim.goal
    where = (
        f"{task.path.name}, {counted(len(corpus), 'sentence')}" if task.path else "this sentence"
    )
    if goal and goal.is_link and corpus.annotation != "dependencies":
        return f"Measured on {where}. With no gold dependencies, better cannot be told from worse."
    if corpus.annotation is None:
        return f"Counted on {where}. With no gold, better cannot be told from worse."
    return f"Measured on {where}{', by dependencies' * (corpus.annotation == 'dependencies')}."
