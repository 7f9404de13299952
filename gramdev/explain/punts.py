"""Why this punt: what each pattern of a level made of one position."""

from dataclasses import replace

from gramdev.automata import calculus
from gramdev.automata.ordered import first_threads, threads_after
from gramdev.automata.transducer import ACCEPT, Arc
from gramdev.cancelling import checkpoint
from gramdev.compiler.model import Level
from gramdev.debug.classes import possible_classes
from gramdev.debug.memos import memoized
from gramdev.debug.narration import describe_node
from gramdev.debug.scenes import Scene, Scenery
from gramdev.explain.model import Finding, PuntReport
from gramdev.explain.telling import Teller, as_sentence, is_bare_word
from gramdev.runtime.kernels.arrays import NONE

_ORDER = ("built", "tie", "longer-match", "overlap", "context", "test-failed", "no-match")


def explain_position(scenery: Scenery, level: Level, word: int) -> PuntReport:
    """For the element that holds a word: in the pass that took it, or else the last."""
    position = scenery.base + word
    scenes = [s for s in scenery.scenes(level) if s.edges[0] <= position < s.edges[-1]]
    if not scenes:
        reason = f"works inside {level.options.inside}, and this word is in none"
        reason = reason if scenery.record(level).stage.switched_on else "is switched off"
        return PuntReport(f"Level {level.name} {reason}.", False, ())
    innermost = [
        s for s in scenes if (s.edges[0], s.edges[-1]) == (scenes[0].edges[0], scenes[0].edges[-1])
    ]
    found = [(s, next(n for n, end in enumerate(s.edges[1:]) if end > position)) for s in innermost]
    taken = ((s, n) for s, n in found if s.segments[n].pattern != NONE)
    return explain_element(scenery, *next(taken, found[-1]))


def explain_element(scenery: Scenery, scene: Scene, element: int) -> PuntReport:
    level, segment = scene.level, scene.segments[element]
    attempts = attempts_at(scenery, scene, element)
    subject = as_sentence(describe_node(scenery.parses, scene.elements[element]))
    if segment.pattern != NONE:
        winner = Teller(scenery, scene, segment.pattern)
        words = winner.quote(scene.edges[segment.start], scene.edges[segment.end])
        return PuntReport(
            f"{subject} is not punted: {winner.name} takes it, in {words}.", False, attempts
        )
    if any(found.read or found.cause != "no-match" for found in attempts):
        message = (
            f"{subject} is punted, because no pattern of level {level.name} gets through from here."
        )
    else:
        verb = "end" if level.options.backward else "start"
        message = (
            f"{subject} is punted, because no pattern of level {level.name} can {verb} with it."
        )
    later = _later_taker(scenery, scene, scene.elements[element])
    return PuntReport(
        f"{message} {later.message if later else 'No later level takes it.'}", True, attempts, later
    )


def attempts_at(scenery: Scenery, scene: Scene, element: int) -> tuple[Finding, ...]:
    attempts = [
        attempt(Teller(scenery, scene, n), element) for n in range(len(scene.level.patterns))
    ]
    return tuple(sorted(attempts, key=lambda found: (found.distance, _ORDER.index(found.cause))))


@memoized
def _in_reading_order(level: Level, pattern: int) -> tuple[tuple[Arc, ...], ...]:
    transducer = level.automata.transducers[pattern]
    return (calculus.reverse(transducer) if level.options.backward else transducer).arcs


def may_begin(scene: Scene, pattern: int, element: int) -> bool:
    """False where `attempt` could only say that the pattern begins with something else."""
    parses, node = scene.parses, scene.elements[element]
    classifier, pieces = (
        scene.level.automata.tables.classifier,
        scene.level.patterns[pattern].pieces,
    )
    actual = 1 << scene.classes[element]
    possible = possible_classes(classifier, parses.category(node), parses.is_word(node))
    return any(
        arc.label.classes & (actual if is_bare_word(pieces[arc.label.piece]) else possible)
        for arc in _in_reading_order(scene.level, pattern)[0]
        if arc.label
    )


def attempt(teller: Teller, element: int) -> Finding:
    scene, parses = teller.scene, teller.scenery.parses
    backward, automata = scene.level.options.backward, scene.level.automata
    rows = _in_reading_order(scene.level, teller.index)
    arcs, matches = list(rows[0]), []
    start = end = element + backward
    blocker = None
    for index in range(element, -1, -1) if backward else range(element, len(scene.elements)):
        checkpoint()
        number = scene.classes[index]
        states = {a.target for a in arcs if a.target != ACCEPT and a.label.classes >> number & 1}
        if not states:
            blocker = scene.elements[index]
            break
        start, end = min(start, index), max(end, index + 1)
        arcs = [arc for state in sorted(states) for arc in rows[state]]
        if any(arc.target == ACCEPT for arc in arcs):
            matches.append((start, end))

    waiting = [arc.label for arc in arcs if arc.target != ACCEPT]
    edge = ("the sentence" if scene.owner is None else "the phrase") + (
        " begins" if backward else " ends"
    )
    words = scene.edges[start], scene.edges[end]
    stuck = teller.stuck(words, teller.classes_read(start, end), waiting, blocker, edge, backward)
    stuck = replace(stuck, reached=stuck.words[0 if backward else 1], distance=start - end)
    if matches and scene.level.options.first:
        matches = [(start, _preferred_end(teller, start))]
    if matches:
        outcome = _outcome(teller, matches if scene.level.options.shortest else matches[::-1])
        facts = {
            name: getattr(stuck, name) for name in ("reached", "found", "expected", "distance")
        }
        return replace(outcome, **facts)
    if blocker is not None:
        possible = possible_classes(
            automata.tables.classifier, parses.category(blocker), parses.is_word(blocker)
        )
        # Any word would pass `"of"` but for its spelling. That is worth saying only once the
        # pattern has begun, and if it waits for nothing but such words.
        by_category = [r for r in waiting if not is_bare_word(teller.pattern.pieces[r.piece])]
        for read in by_category or (waiting if start < end else []):
            if read.classes & possible:
                return teller.failed_test(stuck, read, blocker)
    return stuck


def _preferred_end(teller: Teller, start: int) -> int:
    """Where the pattern's own match ends on a `first` level."""
    scene, end = teller.scene, start
    alone = [scene.level.automata.transducers[teller.index]]
    threads = first_threads(alone)
    for position, number in enumerate(scene.classes[start:], start + 1):
        taken = [(n, arc) for n, arc in threads if arc.label and arc.label.classes >> number & 1]
        threads = threads_after(alone, taken)
        if threads and threads[-1][1].target == ACCEPT:
            end = position
    return end


def _outcome(teller: Teller, matches: list[tuple[int, int]]) -> Finding:
    """For a pattern that has matches, listed best first."""
    allowed = next((match for match in matches if teller.is_allowed(*match)), None)
    if allowed is None:
        return teller.refused(*matches[0])
    start, end = allowed
    words = teller.scene.edges[start], teller.scene.edges[end]
    lost = None if teller.has_won(start, end) else teller.lost(start, end)
    message = lost.message if lost else f"{teller.name} matches {teller.quote(*words)} and wins."
    return teller.finding(
        lost.cause if lost else "built", message, words, read=teller.classes_read(start, end)
    )


def _later_taker(scenery: Scenery, scene: Scene, node: int) -> Finding | None:
    stages = scenery.grammar.stages
    levels = [
        level for level in stages[stages.index(scene.level) :] if not level.options.is_relation
    ]
    scenes = [later for level in levels for later in scenery.scenes(level)]
    for later in scenes[scenes.index(scene) + 1 :]:
        if (
            node in later.elements
            and (segment := later.segments[later.elements.index(node)]).pattern != NONE
        ):
            teller = Teller(scenery, later, segment.pattern)
            words = later.edges[segment.start], later.edges[segment.end]
            who = "A later pass" if later.level is scene.level else f"Level {later.level.name}"
            message = f"{who} takes it: {teller.name} matches {teller.quote(*words)}."
            return teller.finding(
                "built", message, words, read=teller.classes_read(segment.start, segment.end)
            )
    return None
