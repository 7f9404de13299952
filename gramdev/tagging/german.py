"""STTS tags and lemmas from HanTa, the Hanover Tagger."""

import unicodedata
from collections.abc import Sequence
from pathlib import Path

from gramdev.corpus.model import Token
from gramdev.corpus.tagsets import STTS
from gramdev.errors import GramdevError, Problem
from gramdev.tagging.conventions import GERMAN
from gramdev.tagging.tagger import Tagger
from gramdev.tagging.words import Word, penn_spellings

_RENAMED = {"NNA": "NN", "NNI": "NN", "UNKNOWN": "XY"}
# HanTa's time grows steeply with a word's length, and the end of a word decides its tag.
_LONGEST_WORD = 48


class GermanTagger(Tagger):
    name = "hanta (German, STTS tags)"
    conventions = GERMAN
    tags = frozenset({*STTS, *STTS.values()})

    def __init__(self) -> None:
        try:
            from HanTa import HanoverTagger
        except ImportError:
            problem = Problem("hanta", "it is not installed", "pip install hanta")
            raise GramdevError(problem) from None
        # With a bare name, HanTa would unpickle a file of that name in the working directory.
        model = Path(HanoverTagger.__file__).with_name("morphmodel_ger.pgz")
        self._hanta = HanoverTagger.HanoverTagger(str(model))

    def tag(self, words: Sequence[Word]) -> list[Token]:
        forms = [_shortened(form) for form in penn_spellings(words)]
        tokens = []
        for word, (form, lemma, guess) in zip(words, self._hanta.tag_sent(forms), strict=True):
            tag = _sure_tag(form) or _RENAMED.get(guess) or guess.replace("(", "").replace(")", "")
            has_lemma = form[0].isalpha() and len(form) < _LONGEST_WORD
            tag = tag if tag in STTS else "$("
            tokens.append(Token(word.form, tag, lemma if has_lemma else word.form, STTS[tag]))
        return tokens


def _shortened(form: str) -> str:
    return form if len(form) < _LONGEST_WORD else form[0] + form[1 - _LONGEST_WORD :]


def _sure_tag(form: str) -> str:
    if form == ",":
        return "$,"
    if form in (".", ":", ";") or form[0] in "?!":
        return "$."
    if all(c == "`" or unicodedata.category(c)[0] == "P" for c in form) and form not in "%&§":
        return "$("
    return "TRUNC" if form.endswith("-") else ""
