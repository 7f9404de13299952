"""Which tags a grammar expects, going by its test corpora or else by its patterns."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache

from gramdev.compiler.model import Grammar
from gramdev.corpus.model import Corpus
from gramdev.corpus.tagsets import UPOS
from gramdev.runtime.conditions import TextAtom, Texts

# Brown's tags overlap Penn's on two words in three, so a corpus must fit closely.
_CORPUS_FIT, _PATTERN_FIT = 0.95, 0.6


class WantedTags:
    def __init__(self, grammar: Grammar | None = None, corpora: Sequence[Corpus] = ()) -> None:
        by_upos = bool(grammar and grammar.tables.tag_column == "upos")
        self._seen = sum((_tag_counts(corpus, by_upos) for corpus in corpora), Counter[str]())
        self._tests = _tests_on_tags(grammar) if grammar else set()
        self.is_upos = by_upos or (bool(self._seen or self._tests) and self.fits(UPOS))

    def __contains__(self, tag: str) -> bool:
        """`<NN.*>` matches `NNS.` too, but that is a tag and a full stop."""
        return tag in self._seen or (
            not ends_in_punctuation(tag) and any(test.matches(tag) for test in self._tests)
        )

    def share(self, tags: Collection[str]) -> float:
        """How much of what the grammar expects is among these tags."""
        if self._seen:
            return sum(self._seen[tag] for tag in tags) / self._seen.total()
        met = [any(map(test.matches, tags)) for test in self._tests]
        return sum(met) / len(met) if met else 1.0

    def fits(self, tags: Collection[str]) -> bool:
        return self.share(tags) >= (_CORPUS_FIT if self._seen else _PATTERN_FIT)


def ends_in_punctuation(tag: str) -> bool:
    return tag[0].isalpha() and tag[-1] in '.,;!?)]"”'


@lru_cache(maxsize=8)
def _tag_counts(corpus: Corpus, by_upos: bool) -> Counter[str]:
    counts: Counter[str] = Counter()
    for type_id, frequency in Counter(corpus.type_ids[:200_000]).items():
        token = corpus.types[type_id]
        counts[(by_upos and token.upos) or token.tag] += frequency
    return counts


def _tests_on_tags(grammar: Grammar) -> set[TextAtom]:
    """Leaves out the tests that a phrase or a retagged word can pass."""
    tests: set[TextAtom] = set()
    for stage in grammar.tables.stages:
        for atom in stage.tables.classifier.categories.atoms:
            if isinstance(atom, Texts):
                tests.update(Texts(frozenset([text]), atom.any_case) for text in atom.texts)
            else:
                tests.add(atom)
    return {test for test in tests if not any(map(test.matches, grammar.scope.built))}
