"""Which missing phrases are worth supposing, and at what price."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import cache

from gramdev.debug.classes import possible_classes
from gramdev.debug.scenes import Scene, Scenery
from gramdev.explain.history import find_within, is_node, result_of
from gramdev.explain.model import STUCK
from gramdev.explain.producers import (
    is_ingredient,
    is_only_a_tag,
    raw_materials,
    states_needing_a_phrase,
    suppliers,
)
from gramdev.runtime.kernels.classification import class_of

_MAX_WORDS = 25
_BEGUN, _NEEDED, _UNRELATED = 10, 12, 14


class Suppositions:
    """`distance_to` takes a category, its words, a stage to stay below, and whether to search."""

    def __init__(
        self, scenery: Scenery, distance_to: Callable[[str, int, int, int, bool], float | None]
    ) -> None:
        self._scenery, self._grammar, self._parses = scenery, scenery.grammar, scenery.parses
        self._distance_to = distance_to
        self._reach = cache(self._find_reach)
        self._fits = cache(self._could_hold)

    def limit(self, scene: Scene) -> int:
        """The stages before this one supply the scene with phrases."""
        return self._grammar.stages.index(scene.level) + ((scene.level.options.repeat or 0) > 1)

    def candidates(
        self, scene: Scene, pattern: int, state: int, classes: int, start: int
    ) -> list[tuple[str, int]]:
        """The phrases that an arc accepts, each with the furthest word at which it might end."""
        is_needed = state in states_needing_a_phrase(self._grammar, scene.level, pattern)
        return [
            (category, start + _MAX_WORDS if is_needed else self._reach(category, start))
            for category in suppliers(self._grammar, scene.level, classes)
        ]

    def _find_reach(self, category: str, start: int) -> int:
        end = min(start + _MAX_WORDS, self._scenery.limit)
        return next((word for word in range(start, end) if not self._fits(category, word)), end)

    def _could_hold(self, category: str, word: int) -> bool:
        parses = self._parses
        node = int(parses.word_row.nodes[word])
        for level, known, by_category in raw_materials(self._grammar, category):
            classifier = level.automata.tables.classifier
            if by_category & possible_classes(classifier, parses.category(node), True):
                return True
            binding = self._scenery.record(level).binding
            if known >> int(class_of(binding, parses.tokens, parses.forest, node)) & 1:
                return True
        return False

    def _is_made_too_late(self, scene: Scene, category: str, words: tuple[int, int]) -> bool:
        """True for the phrase that an `inside` level is in, and for one that a later pass sees."""
        if scene.owner is not None and is_node(self._parses, scene.owner, category, *words):
            return True
        return scene.run.number < (scene.level.options.repeat or 1) and any(
            result_of(other, category, words) is not None
            for other in self._scenery.scenes(scene.level)
        )

    def price(
        self, scene: Scene, pattern: int, state: int, category: str, start: int, end: int
    ) -> float | None:
        """None where it would be far-fetched."""
        if end - start > 1 and is_only_a_tag(self._grammar, category):
            return None
        parses, forest = self._parses, self._parses.forest
        first, last = bisect_right(scene.edges, start) - 1, bisect_right(scene.edges, end)
        near = scene.elements[max(first, 0) : last]
        covered = [n for n in near if forest.start[n] < end and start < forest.end[n]]
        if find_within(parses, covered, category, (start, end)) is not None:
            return None
        if self._is_made_too_late(scene, category, (start, end)):
            return None
        could_match = end <= self._reach(category, start)
        distance = self._distance_to(category, start, end, self.limit(scene), could_match)
        if distance is None or distance < STUCK / 2:
            return distance
        strangers = [
            node
            for node in covered
            if parses.category(node) != category
            and not is_ingredient(self._grammar, category, parses.category(node))
        ]
        # With the phrase there beside a stray word, that word is the trouble and not the phrase.
        begins = self._fits(category, start)
        is_there = any(parses.category(n) == category for n in (covered[:1] if begins else covered))
        # Where it got under way, other patterns may well have taken the words that it left.
        if strangers and (is_there or not (begins or all(map(parses.is_word, strangers)))):
            return None
        if distance < STUCK and not strangers:
            return _BEGUN
        if state not in states_needing_a_phrase(self._grammar, scene.level, pattern):
            return None
        if not begins and _goes_on_at(scene, pattern, state, end):
            return None
        return (_NEEDED if begins else _UNRELATED) + len(strangers) / 10


def _goes_on_at(scene: Scene, pattern: int, state: int, word: int) -> bool:
    """True if the pattern could take the element there, had the words before it not been."""
    arcs = scene.level.automata.transducers[pattern].arcs[state]
    there = scene.classes[bisect_left(scene.edges, word) : bisect_right(scene.edges, word)]
    return any(arc.label and arc.label.classes >> number & 1 for number in there for arc in arcs)
