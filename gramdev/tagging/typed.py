"""Tells a typed sentence that comes with all its tags from one that needs a tagger."""

import re

from gramdev.corpus.model import Corpus
from gramdev.corpus.reading import read_sentence
from gramdev.errors import CorpusError
from gramdev.tagging.wanted import WantedTags

_TAGGED_WORD = re.compile(r"\S/[A-Z]")
# A phrase's bracket, or a word whose tag has just been deleted.
_HALF_WRITTEN = re.compile(r"(?:^|\s)(?:\[[A-Z]\S*\s|[^\s/]+/(?:\s|$))")


def read_if_tagged(text: str, wanted: WantedTags) -> Corpus | None:
    """None for plain text, also with some tags. Raises for tagged text with a mistake in it."""
    try:
        corpus = read_sentence(text)
    except CorpusError:
        if not text.strip() or (_TAGGED_WORD.search(text) and _HALF_WRITTEN.search(text)):
            raise
        return None
    strangers = [token.tag for token in corpus.types if token.tag not in wanted]
    has_plain_slash = any(tag.islower() or tag[0].isdigit() for tag in strangers)
    return None if has_plain_slash and not corpus.annotation else corpus
