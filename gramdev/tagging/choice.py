"""Finds the tagger that the user names, or else the one that suits a grammar."""

import os
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from pathlib import Path

from gramdev.access import check_access
from gramdev.corpus.model import Corpus
from gramdev.corpus.tagsets import PENN, STTS
from gramdev.errors import GramdevError, Problem
from gramdev.tagging.conventions import FRENCH
from gramdev.tagging.counts import count
from gramdev.tagging.english import EnglishTagger
from gramdev.tagging.french import common_words
from gramdev.tagging.german import GermanTagger
from gramdev.tagging.habits import language_of
from gramdev.tagging.spacy_models import SpacyTagger, installed_models
from gramdev.tagging.storage import SUFFIX, read_counts
from gramdev.tagging.tagger import Tagger
from gramdev.tagging.trained import TrainedTagger
from gramdev.tagging.wanted import WantedTags
from gramdev.textfiles import file_version
from gramdev.wording import did_you_mean

READY_MADE: dict[str, Callable[[], Tagger]] = {
    "textblob": cache(EnglishTagger),
    "hanta": cache(GermanTagger),
}
FROM_TESTS = "tests"


class NoTaggerError(GramdevError):
    """Nothing suits the grammar. Each front has its own way to name or train a tagger."""


def own_tagger_path(grammar_path: Path) -> Path:
    return grammar_path.with_suffix(SUFFIX)


def suitable_tagger(wanted: WantedTags, tests: Sequence[Corpus], own: Path | None) -> Tagger:
    """`own` is where the grammar's own tagger would lie."""
    if own and (version := file_version(own)):
        return _stored(own, version)
    name, tags = max((("textblob", PENN), ("hanta", STTS)), key=lambda e: wanted.share(e[1]))
    if wanted.fits(tags) and not wanted.is_upos:
        return READY_MADE[name]()
    if any(corpus.word_count for corpus in tests):
        return _from_tests(tuple(tests))
    message = (
        "universal tags do not tell the language, so no tagger is chosen"
        if wanted.is_upos
        else "no tagger knows this grammar's tags, which are neither Penn nor STTS"
    )
    raise NoTaggerError(Problem("<text>", message))


def named_tagger(name: str, folder: Path, tests: Sequence[Corpus]) -> Tagger:
    """A path is relative to `folder`."""
    if name in READY_MADE:
        return READY_MADE[name]()
    if name == FROM_TESTS:
        if not any(corpus.word_count for corpus in tests):
            hint = 'name one in the grammar: test "FILE"'
            raise GramdevError(Problem(name, "there is no test corpus to learn from", hint))
        return _from_tests(tuple(tests))
    name = name.removeprefix("spacy:")
    models = installed_models()
    if name in models:
        return _spacy(name, None)
    path = folder / os.path.expanduser(name)  # noqa: PTH111 (Path raises for an unknown user)
    check_access(path)
    if version := file_version(path / "config.cfg"):
        return _spacy(path, version)
    if (version := file_version(path)) or name.endswith(SUFFIX):
        return _stored(path, version)
    otherwise = f"name textblob, hanta, a {SUFFIX} file, or a spaCy model's package or folder"
    hint = did_you_mean(name, [*READY_MADE, FROM_TESTS, *models], otherwise)
    raise GramdevError(Problem(name, "there is no such tagger", hint))


@lru_cache(maxsize=4)
def _stored(path: Path, _version: object) -> Tagger:
    return TrainedTagger(read_counts(path), path.name)


@lru_cache(maxsize=2)
def _spacy(model: str | Path, _version: object) -> Tagger:
    return SpacyTagger(model)


@lru_cache(maxsize=2)
def _from_tests(tests: tuple[Corpus, ...]) -> Tagger:
    counts = count((corpus, range(len(corpus))) for corpus in tests)
    if language_of(counts) is FRENCH and all(t.tag == t.upos for t in counts.tokens):
        counts.tokens.update(common_words())
    return TrainedTagger(counts, "a tagger trained on the grammar's tests")
