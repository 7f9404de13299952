"""Tells a typed sentence that comes with all its tags from one that needs a tagger."""

import re
from collections.abc import Callable

from gramdev.corpus.model import Corpus
from gramdev.corpus.reading import read_sentence
from gramdev.errors import CorpusError, Problem
from gramdev.tagging.wanted import WantedTags, ends_in_punctuation

NO_WORD = Problem("<sentence>", "there is no word", "type a sentence, with or without tags")
_TAGGED_WORD = re.compile(r"\S/[A-Z]")
# A phrase's bracket, or a word whose tag has just been deleted.
_HALF_WRITTEN = re.compile(r"(?:^|\s)(?:\[[A-Z]\S*\s|[^\s/]+/(?:\s|$))")


def read_if_tagged(text: str, find_wanted: Callable[[], WantedTags]) -> Corpus | None:
    """None for plain text, also with some tags. Raises for tagged text with a mistake in it."""
    if not text.strip():
        raise CorpusError(NO_WORD)
    try:
        corpus = read_sentence(text)
    except CorpusError:
        if _TAGGED_WORD.search(text) and _HALF_WRITTEN.search(text):
            raise
        return None
    # and/or, 3/4 and runs/VBZ. need the tokenizer; but Brown's tags are in lower case too.
    tags = {token.tag for token in corpus.types}
    odd = {tag for tag in tags if tag.islower() or tag[0].isdigit() or ends_in_punctuation(tag)}
    is_tagged = corpus.annotation or not odd or all(map(find_wanted().__contains__, odd))
    return corpus if is_tagged else None
