"""Chooses the tagger for plain text, or trains one."""

from gramdev.ide.state.session import Session
from gramdev.ide.views.base import Control, script, styles
from gramdev.tagging.choice import FROM_TESTS
from gramdev.tagging.english import EnglishTagger
from gramdev.tagging.german import GermanTagger
from gramdev.tagging.spacy_models import installed_models


class TaggerPicker(Control):
    _esm = script("dialog", "tagger_picker")
    _stylesheets = styles("tagger_picker")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._taggers = taggers = session.sentence.taggers
        self._publish(
            "content",
            lambda: {"loading": taggers.choosing.busy, "training": taggers.training.busy},
            (taggers.choosing, "busy"),
            (taggers.training, "busy"),
        )

    def on_browse(self) -> None:
        taggers = self._taggers
        labels = {
            "": "Automatic: the one that suits the grammar's tags",
            "textblob": EnglishTagger.name,
            "hanta": GermanTagger.name,
            **({FROM_TESTS: "One trained on the grammar's tests"} if taggers.tests else {}),
            **{name: name for name in taggers.files()},
            **{name: f"spaCy ({name})" for name in installed_models()},
        }
        labels.setdefault(taggers.chosen, taggers.chosen)
        self._command("choose", taggers=list(labels.items()), chosen=taggers.chosen)

    def on_choose(self, name: str) -> None:
        self._taggers.choose(name.strip().strip("\"'"))

    def on_offer_training(self) -> None:
        workspace, target = self._session.workspace, self._taggers.own_path
        entries = sorted(self._session.corpora.entries, key=lambda e: -e.stick.corpus.word_count)
        paths = dict.fromkeys([*(entry.path for entry in entries), *workspace.corpora()])
        loaded = [workspace.label(entry.path) for entry in entries if not entry.is_test]
        self._command(
            "train",
            files=list(map(workspace.label, paths)),
            largest=loaded[0] if loaded else "",
            target=target and workspace.label(target),
            replaces=bool(target and workspace.label(target) in self._taggers.files()),
        )

    def on_train(self, path: str) -> None:
        workspace = self._session.workspace
        at_hand = {
            workspace.label(entry.path): entry.path for entry in self._session.corpora.entries
        }
        self._taggers.train(at_hand.get(path) or workspace.typed_path(path))
