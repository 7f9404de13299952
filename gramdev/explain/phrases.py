"""Why not this phrase: the nearest miss among all the patterns that could have built it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from gramdev.debug.narration import name_pattern
from gramdev.debug.scenes import Scene, Scenery
from gramdev.explain import goals
from gramdev.explain.history import (
    explain_built,
    in_the_way,
    is_node,
    phrases_with,
    result_of,
    won_in_vain,
)
from gramdev.explain.model import HOPELESS, NO_SCENE, STUCK, Finding, Miss
from gramdev.explain.producers import Producer, is_ingredient, producers
from gramdev.explain.repairs import MAX_COST, SUPPOSE, Lattice, Outcome, Path, Repair, RepairSearch
from gramdev.explain.stuck import stuck_miss
from gramdev.explain.suppositions import Suppositions
from gramdev.explain.telling import Teller
from gramdev.wording import did_you_mean

_WON, _LOST, _REFUSED, _SWITCHED_OFF = 1, 2, 3, 4
_MAX_INQUIRIES, _MAX_DEPTH = 60, 20


class Trial(NamedTuple):
    """One pattern in one scene. `won` speaks if it matches some elements and wins them."""

    teller: Teller
    goal: goals.Goal
    won: Callable[[int, int], Finding]


class Inquiry:
    """Answers questions on one sentence. Word positions count from the start of the corpus."""

    def __init__(self, scenery: Scenery) -> None:
        self.scenery, self.grammar, self.parses = scenery, scenery.grammar, scenery.parses
        self._lattice = cache(partial(Lattice, scenery))
        self._suppositions = Suppositions(scenery, self._distance_to)
        self._answers: dict[tuple[str, int, int, int], Miss | None] = {}
        self._phrases_with = cache(partial(phrases_with, scenery))
        self._depth = 0

    def begin(self) -> None:
        """Each question gets the same allowance, so that no answer depends on an earlier one."""
        self._answers.clear()

    def phrase(self, category: str, start: int, end: int) -> Finding:
        """Takes positions within the sentence."""
        self.begin()
        start, end = start + self.scenery.base, end + self.scenery.base
        for node in self.scenery.final_nodes():
            if is_node(self.parses, node, category, start, end):
                if built := explain_built(self.scenery, node):
                    return built
                message = f"No pattern built it: “{self.parses.text(node)}” is tagged {category}."
                if category not in producers(self.grammar):
                    return Finding("built", message, gist=message, words=self._local(start, end))
        found = self._missing(category, start, end, len(self.grammar.stages))
        assert found is not None
        return found.finding()

    def wraps(self, category: str, part: str) -> bool:
        return category in producers(self.grammar) and is_ingredient(self.grammar, category, part)

    def _local(self, start: int, end: int) -> tuple[int, int]:
        return start - self.scenery.base, end - self.scenery.base

    def _distance_to(
        self, category: str, start: int, end: int, below: int, could_match: bool
    ) -> float | None:
        if (category, start, end, below) not in self._answers:
            if not could_match:
                return STUCK
            if len(self._answers) > _MAX_INQUIRIES or self._depth > _MAX_DEPTH:
                return None
        found = self._missing(category, start, end, below)
        return found.distance if found else None

    def _missing(self, category: str, start: int, end: int, below: int) -> Miss | None:
        """Looks at the stages before `below`. None while this very question is being answered."""
        key, words = (category, start, end, below), (start, end)
        if key not in self._answers:
            self._answers[key] = None
            self._depth += 1
            trials, idle = [], []
            for maker in (m for m in producers(self.grammar).get(category, ()) if m.stage < below):
                goal = (
                    goals.InnerPhrase(start, end, category)
                    if maker.is_inner
                    else goals.WholeMatch(start, end)
                )
                for scene in (scenes := self.scenes_around(maker, start, end)):
                    teller = Teller(self.scenery, scene, maker.pattern)
                    trials.append(
                        Trial(teller, goal, partial(won_in_vain, teller, category, words))
                    )
                if not scenes:
                    idle.append(maker)
            unmade = Miss(HOPELESS, partial(self._unmade, category, start, end))
            misses = [self.nearest(trials, idle, words) or unmade] + [
                self._never_ran(maker, start, end)._replace(distance=_SWITCHED_OFF)
                for maker in idle
                if not self.scenery.record(maker.level).stage.switched_on
                and (category, *self._local(start, end)) in self._phrases_with(maker.level)
            ]
            self._answers[key] = _nearest(misses)
            self._depth -= 1
        return self._answers[key]

    def _unmade(self, category: str, start: int, end: int) -> Finding:
        gist = f"no pattern builds {category}"
        if category in producers(self.grammar):
            gist, hint = f"no pattern builds {category} before that level", ""
        else:
            hint = did_you_mean(category, producers(self.grammar))
        message = f"N{gist[1:]}" + (f": {hint}" if hint else ".")
        return Finding("no-match", message, gist=gist, words=self._local(start, end))

    def scenes_around(self, maker: Producer, start: int, end: int) -> list[Scene]:
        scenes = self.scenery.scenes(maker.level)
        return [s for s in scenes if s.edges[0] <= start and end <= s.edges[-1]]

    def nearest(
        self, trials: list[Trial], idle: list[Producer], words: tuple[int, int]
    ) -> Miss | None:
        """Tries for a match, then for a cheap repair, and only then supposes phrases.

        `idle` are the patterns that never ran on these words.
        """
        searches = [(trial, self._search(trial)) for trial in trials]
        free = [search.run(0) for _, search in searches]
        if matched := _nearest(
            self._judge(trial, path)
            for trial, outcome in zip(trials, free, strict=True)
            for path in sorted(outcome.exact, key=lambda path: path.start - path.end)
        ):
            return matched
        misses = [self._never_ran(maker, *words) for maker in idle]
        repaired: dict[int, Miss] = {}
        for allowance in (SUPPOSE, MAX_COST):
            for number, (trial, search) in enumerate(searches):
                limit = min([allowance, *(miss.distance for miss in repaired.values())])
                if found := search.run(limit).repaired:
                    miss = self._repaired(trial, words, *found)
                    if miss.distance <= MAX_COST or _keeps_what_was_read(
                        search, free[number], found[1]
                    ):
                        repaired[number] = miss
            if any(miss.distance <= allowance for miss in repaired.values()):
                return _nearest(repaired.values())
        for number, ((teller, goal, _), search) in enumerate(searches):
            misses.append(
                repaired.get(number)
                or stuck_miss(teller, search.lattice, goal, free[number].stuck, words)
            )
        return _nearest(misses)

    def _search(self, trial: Trial) -> RepairSearch:
        teller = trial.teller
        return RepairSearch(
            self._lattice(teller.scene), teller.index, trial.goal, self._suppositions
        )

    def _never_ran(self, maker: Producer, start: int, end: int) -> Miss:
        level, pattern = maker.level, maker.level.patterns[maker.pattern]

        def tell() -> Finding:
            name, owner = name_pattern(self.grammar, pattern), level.options.inside
            text = f"evel {level.name} is optional and switched off, so {name} is never tried"
            found = Finding("switched-off", "", level, pattern, "", self._local(start, end))
            if owner and self.scenery.record(level).stage.switched_on:
                text = f"evel {level.name} tries {name} only inside {owner}, and none holds this"
                because = self._missing(owner, start, end, maker.stage)
                found = replace(
                    found, cause="missing-phrase", because=because and because.finding()
                )
            return replace(found, message=f"L{text}.", gist=f"l{text}", places=(level.place,))

        return Miss(NO_SCENE, tell)

    def _judge(self, trial: Trial, path: Path) -> Miss:
        teller, scene = trial.teller, trial.teller.scene
        start, end = (self._lattice(scene).element_at[leaf] for leaf in (path.start, path.end))
        if not teller.is_allowed(start, end):
            return Miss(_REFUSED, partial(teller.refused, start, end))
        if not (scene.level.options.is_relation or teller.has_won(start, end)):
            return Miss(_LOST, partial(teller.lost, start, end))
        return Miss(_WON, partial(trial.won, start, end))

    def _repaired(self, trial: Trial, words: tuple[int, int], cost: float, path: Path) -> Miss:
        """Names the first repair of the gravest kind that the path needs."""
        teller = trial.teller
        repair = min(path.repairs, key=lambda r: ("suppose", "undo", "waive").index(r.kind))
        if repair.kind == "undo":
            return Miss(cost, partial(in_the_way, teller, repair.node, "would match", "but"))
        if repair.kind == "waive":
            return Miss(cost, partial(self._tell_test, teller, path, repair))
        below = self._suppositions.limit(teller.scene)
        supposed = [
            (r.words[1] - r.words[0], self._missing(r.category, *r.words, below))
            for r in path.repairs
            if r.kind == "suppose"
        ]
        # A phrase that nothing nearly builds is no better a reason than another pattern that got
        # stuck, so the two compete on how many words they account for.
        unread = [
            size - min(size, max(0, STUCK - miss.distance) * (1 + size)) if miss else size
            for size, miss in supposed
            if not miss or miss.distance > MAX_COST
        ]
        if unread:
            size = words[1] - words[0]
            cost = STUCK - (size - sum(unread) - 0.25) / (1 + size)
        return Miss(cost, partial(self._tell_need, teller, path, repair, supposed[0][1]))

    def _tell_test(self, teller: Teller, path: Path, repair: Repair) -> Finding:
        forest, node = self.parses.forest, repair.node
        words = self._lattice(teller.scene).positions[path.start], forest.start[node]
        read = () if teller.scene.level.options.backward else path.read
        stuck = teller.stuck(words, read, [repair.arc.label], node, "")
        found = teller.failed_test(stuck, repair.arc.label, node)
        return replace(found, words=self._local(words[1], forest.end[node]))

    def _tell_need(self, teller: Teller, path: Path, repair: Repair, root: Miss | None) -> Finding:
        piece, (start, end) = teller.pattern.pieces[repair.arc.label.piece], repair.words
        needs = f"{teller.name} needs {repair.category}"
        where = f"over {teller.quote(start, end)}, from word {start - self.scenery.base}"
        made = result_of(teller.scene, repair.category, repair.words)
        if teller.scene.level.options.repeat and made and made >= teller.scene.run.first_node:
            late = f"which level {teller.scene.level.name} makes only in its last pass"
            message = f"{needs} {where}, {late}: raise its repeat."
            return teller.finding("no-match", message, repair.words, gist=f"{needs}, {late}")
        return teller.finding(
            "missing-phrase",
            f"{needs} {where}, and there is none.",
            repair.words,
            gist=needs,
            places=(piece.use, piece.place),
            read=() if teller.scene.level.options.backward else path.read,
            because=root.finding() if root else None,
        )


def _keeps_what_was_read(search: RepairSearch, free: Outcome, path: Path) -> bool:
    """A far-fetched repair is worth telling only if it begins where the pattern got stuck."""
    first = next(repair.words[0] for repair in path.repairs if repair.kind == "suppose")
    own = (stuck.end for stuck in free.stuck if stuck.start == path.start)
    return search.lattice.positions[max(own, default=0)] <= first


def _nearest(misses: Iterable[Miss]) -> Miss | None:
    return min(misses, key=lambda miss: miss.distance, default=None)
