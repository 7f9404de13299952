"""Why not this phrase: the nearest miss among all the patterns that could have built it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

from gramdev.automata.transducer import ACCEPT
from gramdev.debug.narration import describe_node, name_pattern
from gramdev.debug.scenes import Scene, Scenery
from gramdev.explain import goals
from gramdev.explain.model import Finding
from gramdev.explain.producers import (
    Producer,
    is_ingredient,
    lower_categories,
    producers,
    states_needing_a_phrase,
)
from gramdev.explain.punts import attempts_at
from gramdev.explain.repairs import Lattice, Outcome, Path, RepairSearch
from gramdev.explain.telling import Teller
from gramdev.runtime.kernels.arrays import NONE
from gramdev.wording import did_you_mean, shortened

# How far a finding is from what was wanted. Repairs lie between, at their own prices.
_REVISED, _LOST, _REFUSED, _STUCK, _NO_SCENE, _HOPELESS = 1, 2, 3, 100, 150, 200
_MAX_INQUIRIES = 150
Won = Callable[[int, int], Finding]


class Inquiry:
    """Answers questions on one sentence. Word positions count from the start of the corpus."""

    def __init__(self, scenery: Scenery) -> None:
        self.scenery, self.grammar, self.parses = scenery, scenery.grammar, scenery.parses
        self._lattice = cache(partial(Lattice, scenery))
        self._answers: dict[tuple[str, int, int, int], Finding | None] = {}
        self._spent = 0

    def phrase(self, category: str, start: int, end: int) -> Finding:
        """Takes positions within the sentence."""
        self._spent = 0
        start, end = start + self.scenery.base, end + self.scenery.base
        for node in self.scenery.final_nodes():
            if self._is(node, category, start, end) and (built := self.built(node)):
                return built
        found = self._missing(category, start, end, len(self.grammar.stages))
        assert found is not None
        return found

    def wraps(self, category: str, part: str) -> bool:
        return category in producers(self.grammar) and is_ingredient(self.grammar, category, part)

    def _is(self, node: int, category: str, start: int, end: int) -> bool:
        forest = self.parses.forest
        return (forest.start[node], forest.end[node]) == (start, end) and self.parses.category(
            node
        ) == category

    def built(self, node: int) -> Finding | None:
        """What built a node, and what it beat. None for a word that has its own tag."""
        pattern, first = self.scenery.builder(node), self.parses.first_version(node)
        if pattern is None:
            return None
        level, forest = self.grammar.level_of(pattern), self.parses.forest
        words = forest.start[node], forest.end[node]
        scenes = [
            s
            for s in self.scenery.scenes(level)
            if s.run.first_node <= first and s.edges[0] <= words[0] and words[1] <= s.edges[-1]
        ]
        scene, index = scenes[-1], level.patterns.index(pattern)
        segment = next(
            s
            for s in scene.segments
            if s.pattern == index
            and scene.edges[s.start] <= words[0]
            and words[1] <= scene.edges[s.end]
        )
        teller = Teller(self.scenery, scene, index)
        rivals = attempts_at(
            self.scenery, scene, segment.end - 1 if level.options.backward else segment.start
        )
        return teller.finding(
            "built",
            f"{describe_node(self.parses, node)} was made by {teller.name}, on level {level.name}.",
            words,
            gist=f"made by {teller.name}",
            read=teller.classes_read(segment.start, segment.end),
            beaten=tuple(
                rival for rival in rivals if rival.cause in ("tie", "longer-match", "context")
            ),
        )

    def _missing(self, category: str, start: int, end: int, below: int) -> Finding | None:
        """Looks at the stages before `below`. None while this very question is being answered."""
        key = (category, start, end, below)
        if key not in self._answers:
            self._answers[key] = None
            self._spent += 1
            makers = [
                maker for maker in producers(self.grammar).get(category, ()) if maker.stage < below
            ]
            findings = [
                found for maker in makers for found in self._misses(maker, category, start, end)
            ]
            self._answers[key] = min(
                findings, key=lambda f: f.distance, default=self._unmade(category, start, end)
            )
        return self._answers[key]

    def _unmade(self, category: str, start: int, end: int) -> Finding:
        gist = f"no pattern builds {category}"
        hint = did_you_mean(category, producers(self.grammar).keys() - {category})
        message = f"No pattern builds {category}" + (f": {hint}" if hint else ".")
        return Finding(
            "no-match", message, gist=gist, words=self._local(start, end), distance=_HOPELESS
        )

    def _local(self, start: int, end: int) -> tuple[int, int]:
        return start - self.scenery.base, end - self.scenery.base

    def _misses(self, maker: Producer, category: str, start: int, end: int) -> Iterator[Finding]:
        goal = (
            goals.InnerPhrase(start, end, category)
            if maker.is_inner
            else goals.WholeMatch(start, end)
        )
        for scene in (scenes := self.scenes_around(maker, start, end)):
            teller = Teller(self.scenery, scene, maker.pattern)
            yield self.miss(
                teller, goal, (start, end), partial(self._won_in_vain, teller, category, start, end)
            )
        if not scenes:
            yield self.never_ran(maker, start, end)

    def scenes_around(self, maker: Producer, start: int, end: int) -> list[Scene]:
        return [
            s
            for s in self.scenery.scenes(maker.level)
            if s.edges[0] <= start and end <= s.edges[-1]
        ]

    def never_ran(self, maker: Producer, start: int, end: int) -> Finding:
        level, pattern = maker.level, maker.level.patterns[maker.pattern]
        name, owner = name_pattern(self.grammar, pattern), level.options.inside
        if not (owner and self.scenery.record(level).stage.switched_on):
            message = f"Level {level.name} is optional and switched off, so {name} is never tried."
            found = Finding("switched-off", message, level, pattern, message, distance=_NO_SCENE)
        else:
            message = f"Level {level.name} tries {name} only inside {owner}, and no {owner} holds these words."
            because = self._missing(owner, start, end, maker.stage)
            found = Finding(
                "missing-phrase",
                message,
                level,
                pattern,
                message,
                because=because,
                distance=_NO_SCENE,
            )
        return replace(found, words=self._local(start, end), places=(level.place,))

    def miss(self, teller: Teller, goal: goals.Goal, words: tuple[int, int], won: Won) -> Finding:
        """Why one pattern did not meet a goal in one scene. `won` speaks if it matched and won."""
        scene, lattice = teller.scene, self._lattice(teller.scene)
        stage = self.grammar.stages.index(scene.level)
        price = partial(self._price, teller, stage)
        outcome = RepairSearch(
            lattice, teller.index, goal, lower_categories(self.grammar, stage), price
        ).run()
        if outcome.exact:
            extents = [
                (lattice.element_at[path.start], lattice.element_at[path.end])
                for path in outcome.exact
            ]
            extents.sort(key=lambda extent: extent[0] - extent[1])
            return min(
                (self._judge(teller, *extent, won) for extent in extents), key=lambda f: f.distance
            )
        if outcome.repaired:
            cost, path = outcome.repaired
            return replace(self._repair(teller, stage, path), distance=cost)
        return self._stuck(teller, goal, outcome, words)

    def _judge(self, teller: Teller, start: int, end: int, won: Won) -> Finding:
        if refused := teller.refused(start, end):
            return replace(refused, distance=_REFUSED)
        if not teller.scene.level.options.is_relation and (lost := teller.lost(start, end)):
            return replace(lost, distance=_LOST)
        return replace(won(start, end), distance=_REVISED)

    def _won_in_vain(
        self, teller: Teller, category: str, start: int, end: int, first: int, last: int
    ) -> Finding:
        """Either a later action undid the phrase, or the pattern's path never made it."""
        scene, nodes = teller.scene, teller.scene.results
        for node in nodes:
            nodes += self.parses.children(node)
        made = next((node for node in nodes if self._is(node, category, start, end)), None)
        if made is not None:
            for later in (s for level in self.grammar.levels for s in self.scenery.scenes(level)):
                for index, node in enumerate(later.elements if later.run.first_node > made else ()):
                    if (
                        self._is(node, category, start, end)
                        and later.segments[index].pattern != NONE
                    ):
                        teller = Teller(self.scenery, later, later.segments[index].pattern)
            message = f"{describe_node(self.parses, made)} was built, but {teller.name} opened or retagged it."
            return teller.finding(
                "revised", message, (start, end), gist=f"{teller.name} opened or retagged it"
            )
        words = scene.edges[first], scene.edges[last]
        gist = f"{teller.name} matches, but its preferred path makes no such {category}"
        message = f"{teller.name} matches {teller.quote(*words)}, but its preferred path makes no {category} of {teller.quote(start, end)}: earlier alternatives and longer repetitions go first."
        return teller.finding(
            "tie", message, words, gist=gist, read=teller.classes_read(first, last)
        )

    def _price(
        self, teller: Teller, stage: int, category: str, start: int, end: int, state: int
    ) -> float | None:
        """What it costs to suppose a phrase; None where that would be far-fetched."""
        scene, forest = teller.scene, self.parses.forest
        covered = [
            node for node in scene.elements if forest.start[node] < end and start < forest.end[node]
        ]
        if (
            any(self._is(node, category, start, end) for node in covered)
            or self._spent > _MAX_INQUIRIES
        ):
            return None
        because = self._missing(category, start, end, stage + bool(scene.level.options.repeat))
        if because is None or because.distance < _STUCK / 2:
            return because.distance if because else None
        strangers = [
            n
            for n in covered
            if self.parses.category(n) != category
            and not is_ingredient(self.grammar, category, self.parses.category(n))
        ]
        has_begun = self.parses.category(covered[0]) == category
        if strangers and (has_begun or not all(map(self.parses.is_word, strangers))):
            return None
        if because.read and not strangers:
            return 10
        is_needed = state in states_needing_a_phrase(self.grammar, scene.level, teller.index)
        return (12 if because.read else 14) + len(strangers) / 10 if is_needed else None

    def _repair(self, teller: Teller, stage: int, path: Path) -> Finding:
        """Names the first repair of the gravest kind that the path needs."""
        repair = min(
            path.repairs, key=lambda repair: ("suppose", "undo", "waive").index(repair.kind)
        )
        if repair.kind == "undo":
            return self.in_the_way(teller, repair.node, "would match")
        lattice, forest = self._lattice(teller.scene), self.parses.forest
        read = () if teller.scene.level.options.backward else path.read
        if repair.kind == "waive":
            words = lattice.positions[path.start], forest.start[repair.node]
            stuck = teller.stuck(words, read, [repair.arc.label], repair.node, "")
            found = teller.failed_test(stuck, repair.arc.label, repair.node)
            return replace(found, words=self._local(words[1], forest.end[repair.node]))
        piece, (start, end) = teller.pattern.pieces[repair.arc.label.piece], repair.words
        needs = f"{teller.name} needs {repair.category}"
        return teller.finding(
            "missing-phrase",
            f"{needs} over {teller.quote(start, end)}, from word {start - self.scenery.base}, and there is none.",
            repair.words,
            gist=needs,
            places=(piece.use, piece.place),
            read=read,
            because=self._missing(
                repair.category, start, end, stage + bool(teller.scene.level.options.repeat)
            ),
        )

    def in_the_way(self, teller: Teller, node: int, claim: str) -> Finding:
        built = self.built(node)
        assert built and built.level and built.pattern, "only what a pattern made can be in the way"
        culprit = f"{name_pattern(self.grammar, built.pattern)} on level {built.level.name}"
        message = f"{teller.name} {claim}, but {culprit} has already made {describe_node(self.parses, node)}."
        gist = f"{culprit} has already made {self.parses.category(node)}"
        return replace(
            built,
            cause="earlier-level",
            message=message[0].upper() + message[1:] if message.startswith("the ") else message,
            gist=gist,
            beaten=(),
        )

    def _stuck(
        self, teller: Teller, goal: goals.Goal, outcome: Outcome, words: tuple[int, int]
    ) -> Finding:
        scene, lattice, forest = teller.scene, self._lattice(teller.scene), self.parses.forest
        for node in scene.elements:
            if goal.is_cut_by(forest.start[node], forest.end[node], forest.head[node]):
                found = self.in_the_way(
                    teller, node, f"is the nearest for “{shortened(self.scenery.words(*words))}”"
                )
                return replace(found, distance=_HOPELESS)

        def reach(path: Path) -> tuple[int, int]:
            return goal.progress(path.phase), path.end

        furthest = max(map(reach, outcome.stuck))
        paths = [path for path in outcome.stuck if reach(path) == furthest]
        rows, path = scene.level.automata.transducers[teller.index].arcs, paths[0]
        position, element = lattice.positions[path.end], lattice.element_at[path.end]
        arcs = [(p.phase, arc) for p in paths for arc in rows[p.state] if arc.target != ACCEPT]
        is_at_end = element == len(scene.elements) or goal.stops_at(path.phase, position)
        node = None if is_at_end else scene.elements[element]
        # An arc that takes this element was ruled out by the goal, and would only confuse.
        waiting = [
            arc.label
            for _, arc in arcs
            if is_at_end or not arc.label.classes >> scene.classes[element] & 1
        ]
        edge = (
            "the sentence ends" if position == self.scenery.limit else "the phrase would end here"
        )
        found = teller.stuck(
            (lattice.positions[path.start], position), path.read, waiting, node, edge
        )
        if node is not None and arcs and not waiting:
            gist = (
                f"{teller.name} takes {self.parses.category(node)} in another part of the pattern"
            )
            message = f"{teller.name} can read {describe_node(self.parses, node)}, but not in the part that was asked for."
            found = replace(found, message=message, gist=gist)
        nearness = furthest[0] + (position - words[0]) / (1 + words[1] - words[0])
        read = () if scene.level.options.backward else found.read
        return replace(found, read=read, distance=_STUCK - max(-10, min(10, nearness)))
