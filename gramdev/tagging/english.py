"""Penn tags from textblob: Brill's lexicon and context rules, by way of the Pattern library."""

import re
import unicodedata
from collections.abc import Sequence
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path

from gramdev.corpus.model import Token
from gramdev.corpus.tagsets import PENN
from gramdev.errors import GramdevError, Problem
from gramdev.tagging.conventions import ENGLISH
from gramdev.tagging.tagger import Tagger
from gramdev.tagging.words import Word, penn_spellings

_PUNCTUATION = {"``": "``", "`": "``", "''": "''", "%": "NN", "&": "CC", "#": "#", "'": "POS"}
_TAG_OF_CLASS = {"Ps": "(", "Pe": ")", "Pd": ":", "Sc": "$"}
_FINITE = {"VBZ", "VBP", "VBD", "MD"}
_GERUNDS = {"VBG", "NN", "JJ"}
_SUBJECTS = {"NN", "NNS", "NNP", "NNPS", "PRP"}
_TAKE_IS = {"it", "he", "she", "that", "there", "here", "what", "who", "where", "how"}


class EnglishTagger(Tagger):
    name = "textblob (English, Penn tags)"
    conventions = ENGLISH
    tags = frozenset({*PENN, *PENN.values()})

    def __init__(self) -> None:
        # Importing the package would import NLTK and SciPy, for seconds; the tagger needs neither.
        package = find_spec("textblob")
        folder = Path(package.origin).parent if package and package.origin else None
        spec = folder and spec_from_file_location("textblob._text", folder / "_text.py")
        if not (folder and spec and spec.loader):
            raise GramdevError(Problem("textblob", "it is not installed", "pip install textblob"))
        self._library = module_from_spec(spec)
        spec.loader.exec_module(self._library)
        lexicon = self._library.Lexicon(
            path=str(folder / "en" / "en-lexicon.txt"),
            context=str(folder / "en" / "en-context.txt"),
        )
        # Loaded now, since threads share a tagger and lazy loading is not safe for them.
        self._lexicon = {word: _first_tag(tags) for word, tags in lexicon.items()}
        self._lexicon["and/or"] = "CC"
        self._rules = lexicon.context
        self._rules.load()

    def tag(self, words: Sequence[Word]) -> list[Token]:
        forms = penn_spellings(words)
        known = [self._known_form(form) for form in forms]
        sure = [word.tag or _sure_tag(forms, n) for n, word in enumerate(words)]
        first = next((n for n, form in enumerate(forms) if form[0].isalnum()), 0)
        guesses = self._library.find_tags(known[:first], self._lexicon)
        guesses += self._library.find_tags(known[first:], self._lexicon)
        for guess, tag, form in zip(guesses, sure, known, strict=True):
            is_name = form[0].isupper() and not form.istitle() and form not in self._lexicon
            guess[1] = tag or ("NNP" if is_name and guess[1] == "NN" else guess[1])
        tags = [tag for _, tag in guesses]
        for n, (form, tag) in enumerate(self._rules.apply(guesses)):
            if not sure[n] and tag != tags[n] and self._can_be(form, tag):
                tags[n] = tag
        if "." in tags and not any(tag in _FINITE for tag in tags):
            for n in range(1, len(tags)):
                if not sure[n] and (verb := self._as_verb(known[n], *tags[n - 1 : n + 2])):
                    tags[n] = verb
                    break
        return [
            Token(word.form, tag, upos=PENN.get(tag, "X"))
            for word, tag in zip(words, tags, strict=True)
        ]

    def _can_be(self, form: str, tag: str) -> bool:
        """The context rules do not look at the word that they retag."""
        stem = form.lower()
        if tag in ("NNP", "NNPS"):
            return stem != form
        if not tag[0].isalpha():
            return False
        if tag == "VBG":
            return stem.endswith("ing")
        if tag not in ("VB", "VBP", "VBZ") or self._lexicon.get(stem, "VB").startswith("VB"):
            return True
        if tag == "VBZ":
            stem = re.sub("ies$", "ys", stem).removesuffix("s") if stem.endswith("s") else ""
        stems = (stem, stem.removesuffix("e"), stem + stem[-1:])
        return stem == "'" or any(self._lexicon.get(stem + "ing") in _GERUNDS for stem in stems)

    def _as_verb(self, form: str, before: str, tag: str, after: str = "") -> str:
        """The lexicon has one tag a word, so “The dog barks.” is left without a verb."""
        if before not in _SUBJECTS or not self._can_be(form, "VBZ" if tag == "NNS" else "VB"):
            return ""
        if tag == "NNS":
            return "" if before in ("NNS", "NNPS") else "VBZ"
        if tag in ("NN", "VB") and before in ("NNS", "PRP"):
            return "VBP"
        return "VBD" if tag == "NN" and after == "DT" else ""

    def _known_form(self, form: str) -> str:
        is_shouted = form.isupper() and form not in self._lexicon and form.lower() in self._lexicon
        return form.lower() if is_shouted else form


def _first_tag(tags: str) -> str:
    """A few entries of the lexicon are alternatives, or no tags at all."""
    tag = tags.partition("|")[0]
    return tag if tag in PENN else "SYM"


def _sure_tag(forms: list[str], n: int) -> str:
    form = forms[n]
    if form.lower() == "'s" and n:
        before = forms[n - 1].lower()
        return "PRP" if before == "let" else "VBZ" if before in _TAKE_IS else ""
    if form.startswith(("http://", "https://", "www.")):
        return "NN"
    if any(map(str.isalnum, form)):
        return ""
    if form == "'" and ("`" in forms[max(0, n - 50) : n] or not forms[n - 1].lower().endswith("s")):
        return "''"
    if form in _PUNCTUATION:
        return _PUNCTUATION[form]
    if form == "." or form[0] in "?!":
        return "."
    if form[0] in ",.:;":
        return "," if form == "," else ":"
    return _TAG_OF_CLASS.get(unicodedata.category(form[0]), "SYM")
