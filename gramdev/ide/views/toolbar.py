"""The top bar: files, the grammar's size and the verdict of the last save."""

from pathlib import Path
from typing import Any

from panel.viewable import Child

from gramdev.errors import GramdevError
from gramdev.ide.state.browser import foremost
from gramdev.ide.state.files import ConflictError, NameTakenError
from gramdev.ide.state.loop import Notice
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles
from gramdev.ide.views.export import ExportControl
from gramdev.ide.views.history import HistoryControl
from gramdev.ide.views.new_grammar import NewGrammar
from gramdev.runtime.warmup import is_warm
from gramdev.wording import counted


class Toolbar(View):
    new: Any = Child()
    history: Any = Child()
    export: Any = Child()

    _esm = script("announce", "dialog", "toolbar")
    _stylesheets = styles("toolbar")

    def __init__(self, session: Session) -> None:
        super().__init__(
            session,
            new=NewGrammar(session),
            history=HistoryControl(session),
            export=ExportControl(session),
        )
        self._choices: list[Path] = []
        self._publish("content", self._files, (session.document, "path generation written"))
        self._publish(
            "cursor",
            self._status,
            (session.document, "path buffers conflicts analysis grammar saved"),
            (session.checks, "results failures"),
            (session.checks.running, "busy"),
        )

    def _files(self) -> dict[str, Any]:
        workspace, path = self._session.workspace, self._session.document.path
        own, examples = workspace.grammars(), workspace.examples()
        own += [path] * (path is not None and path not in own + examples)
        self._choices = own + examples
        return {
            "own": list(map(workspace.label, own)),
            "examples": [example.name for example in examples],
            "current": self._choices.index(path) if path else None,
            "name": workspace.label(path) if path else "",
        }

    def _status(self) -> dict[str, Any]:
        document, grammar = self._session.document, self._session.document.grammar
        size = (
            grammar
            and f"{counted(len(grammar.levels), 'level')} · {counted(grammar.state_count, 'state')}"
        )
        return {
            "dirty": document.is_dirty,
            "example": document.is_example,
            "size": size,
            "verdict": self._verdict(),
        }

    def _verdict(self) -> dict[str, Any] | None:
        checks = self._session.checks
        comparisons = [result.comparison for result in checks.results]
        verdict: dict[str, Any] = {
            "running": checks.running.busy,
            "warm": is_warm(),
            "trouble": checks.is_incomplete,
            "unmet": sum(len(result.unmet) for result in checks.results),
            **{
                key: sum(len(getattr(c, key)) for c in comparisons)
                for key in ("fixed", "broken", "changed")
            },
        }
        scored = (result for result in checks.results if result.comparison.now.scores)
        if result := foremost(scored, self._session.sentence.path):
            now, before = result.comparison.now.scores, result.comparison.earlier_scores
            verdict |= {"f1": now and now.overall.f1, "corpus": result.path.name}
            verdict["change"] = verdict["f1"] - before.overall.f1 if before else 0
        return verdict if comparisons or verdict["running"] or checks.failures else None

    def on_open(self, index: int) -> None:
        self._session.document.open(self._choices[index])

    def on_save(self, text: str, revision: int, name: str | None, overwrite: bool = False) -> None:
        """The text comes with the message, so that the last keystroke cannot be missed."""
        document = self._session.document
        if revision == document.revision:
            document.edit(text)
        try:
            if name is None:
                document.save()
            else:
                document.save_as(self._session.workspace.new_grammar_path(name), overwrite)
        except NameTakenError as error:
            question = f"{error.problems[0].file}: {error.problems[0].message}. Overwrite it?"
            self._command("confirm", question=question, fileName=name)
        except ConflictError:
            pass  # the editor shows both texts, and asks
        except GramdevError as error:
            self._session.loop.notice = Notice(f"Not saved. Your text is kept.\n{error}", True)

    def on_show_regression(self) -> None:
        self._session.tab = "regression"
