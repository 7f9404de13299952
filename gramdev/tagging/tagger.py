"""What every tagger can do."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from gramdev.corpus.model import Token
from gramdev.tagging.conventions import Conventions
from gramdev.tagging.words import Word


class Tagger(ABC):
    """`tags` are all that it can give, in either column. `caveat` is for the user to read."""

    name: str
    conventions: Conventions
    tags: frozenset[str]
    caveat = ""

    def respell(self, words: list[Word]) -> list[Word]:
        """The words as its treebank would have them. The parts of `du` share its offsets."""
        return words

    @abstractmethod
    def tag(self, words: Sequence[Word]) -> list[Token]:
        """One token for each word. It may take the given tags as hints."""


def expanded(word: Word, parts: Sequence[str]) -> list[Word]:
    first = parts[0].capitalize() if word.form[0].isupper() else parts[0]
    return [word._replace(form=form) for form in (first, *parts[1:])]
