"""A spaCy pipeline that the user has, as a tagger."""

from collections.abc import Sequence
from dataclasses import replace
from importlib.metadata import entry_points
from pathlib import Path
from threading import Lock
from typing import Any

from gramdev.corpus.model import Token
from gramdev.errors import GramdevError, Problem
from gramdev.tagging.conventions import LANGUAGES, Conventions
from gramdev.tagging.tagger import Tagger, expanded
from gramdev.tagging.words import Word, plain
from gramdev.wording import shortened

_NOT_NEEDED = ["parser", "ner", "senter"]


def installed_models() -> list[str]:
    """Without importing spaCy, which takes seconds."""
    return sorted(entry_points(group="spacy_models").names)


class SpacyTagger(Tagger):
    def __init__(self, model: str | Path) -> None:
        self.name = f"spaCy ({Path(model).name})"
        self._lock = Lock()
        try:
            import spacy
        except ImportError:
            problem = Problem(str(model), "this model needs spaCy", "pip install spacy")
            raise GramdevError(problem) from None
        try:
            self._nlp = spacy.load(model, exclude=_NOT_NEEDED)
        except Exception as error:  # a pipeline runs its own code, which may raise anything
            message = f"spaCy cannot load it: {shortened(str(error), 200)}"
            hint = "name a model that suits your version of spaCy"
            raise GramdevError(Problem(str(model), message, hint)) from None
        labels = self._nlp.pipe_labels
        morphology = [
            pair for label in labels.get("morphologizer", ()) for pair in label.split("|")
        ]
        upos = {pair.removeprefix("POS=") for pair in morphology if pair.startswith("POS=")}
        self.tags = frozenset({*labels.get("tagger", ()), *upos})
        self.conventions = LANGUAGES.get(self._nlp.lang) or Conventions(segment=self._segment)
        if self._nlp.lang != "fr":  # only French grammars expect contractions to be expanded
            self.conventions = replace(self.conventions, contractions={})

    def _segment(self, word: str) -> list[str]:
        with self._lock:
            pieces = [token.text for token in self._nlp.tokenizer(word)]
        return pieces if "".join(pieces) == word and "\n" not in word else [word]

    def _run(self, words: Sequence[Word]) -> Any:
        from spacy.tokens import Doc

        with self._lock:
            return self._nlp(Doc(self._nlp.vocab, words=[plain(word.form) for word in words]))

    def respell(self, words: list[Word]) -> list[Word]:
        contractions, prefixes = self.conventions.contractions, self.conventions.prefixes
        words = [
            word._replace(form=plain(word.form)) if plain(word.form).lower() in prefixes else word
            for word in words
        ]
        if not any(word.form.lower() in contractions for word in words):
            return words
        respelled = []
        for word, token in zip(words, self._run(words), strict=True):
            is_article = token.pos_ == "DET" and word.form.lower() in ("du", "des")
            parts = None if word.tag or is_article else contractions.get(word.form.lower())
            respelled += expanded(word, parts) if parts else [word]
        return respelled

    def tag(self, words: Sequence[Word]) -> list[Token]:
        tokens = [
            Token(word.form, t.tag_ or t.pos_, t.lemma_, t.pos_, str(t.morph))
            for word, t in zip(words, self._run(words), strict=True)
        ]
        for word, token in zip(words, tokens, strict=True):
            if not (token.tag or word.tag):
                message = f"it gives “{shortened(word.form)}” no tag"
                hint = "name a pipeline that has a tagger or a morphologizer"
                raise GramdevError(Problem(self.name, message, hint))
        return tokens
