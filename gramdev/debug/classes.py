"""Asks a level's classifier what it would say of other elements than those it saw."""

from gramdev.automata.bitsets import union
from gramdev.debug.memos import memoized
from gramdev.runtime.conditions import composed
from gramdev.runtime.kernels.arrays import ASK_HEAD, ASK_IS_WORD
from gramdev.runtime.tables import Classifier


@memoized
def possible_classes(classifier: Classifier, category: str, is_word: bool) -> int:
    """The classes that an element of this category can have, whatever its word and vectors."""
    return _reach(classifier, classifier.root(composed(category)), is_word, False)


def plain_classes(classifier: Classifier, category: str | None = None) -> int:
    """The classes of elements that have an unlisted word, and vectors of all ones."""
    roots = classifier.roots if category is None else [classifier.root(composed(category))]
    return union(
        _reach(classifier, root, is_word, True) for root in roots for is_word in (False, True)
    )


@memoized
def _reach(classifier: Classifier, at: int, is_word: bool, plain: bool) -> int:
    if at < 0:
        return 1 << ~at
    decisions = classifier.decisions
    if decisions[at] == ASK_IS_WORD:
        following = [decisions[at + 1 + is_word]]
    elif decisions[at] == ASK_HEAD:
        cells = 1 if plain else len(classifier.head_partitions[decisions[at + 1]].signatures)
        following = decisions[at + 2 : at + 2 + cells].tolist()
    else:
        following = decisions[at + 3 + plain : at + 5].tolist()
    return union(_reach(classifier, after, is_word, plain) for after in set(following))
