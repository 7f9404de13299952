"""Where a pattern gives up on a goal that no repair would let it meet."""

from dataclasses import replace
from functools import partial

from gramdev.automata.transducer import ACCEPT
from gramdev.debug.narration import describe_node
from gramdev.explain.goals import Goal
from gramdev.explain.history import in_the_way
from gramdev.explain.model import HOPELESS, STUCK, Finding, Miss
from gramdev.explain.producers import classes_read_by
from gramdev.explain.repairs import Lattice, Path
from gramdev.explain.telling import Teller, as_sentence


def stuck_miss(
    teller: Teller, lattice: Lattice, goal: Goal, paths: list[Path], words: tuple[int, int]
) -> Miss:
    """`paths` are those that needed no repair."""
    scene, parses, forest = teller.scene, teller.scene.parses, teller.scene.parses.forest
    for node in scene.elements:
        if goal.is_cut_by(forest.start[node], forest.end[node], forest.head[node]):
            claim = f"cannot match {teller.quote(*words)}"
            return Miss(HOPELESS, partial(in_the_way, teller, node, claim, "because"))

    progress, end = max((goal.progress(path.phase), path.end) for path in paths)
    furthest = [path for path in paths if (goal.progress(path.phase), path.end) == (progress, end)]
    size = 1 + words[1] - words[0]
    nearness = max(-10, min(10, progress + (lattice.positions[end] - words[0]) / size))
    # Of patterns that get equally far, the nearest knows most of the elements, and by category.
    # One that only extends phrases of its own category is the last to blame.
    known, by_category = classes_read_by(scene.level, teller.index)
    strange = sum(
        not known >> number & 1 or parses.category(node) == teller.pattern.category
        for node, number, word in zip(scene.elements, scene.classes, scene.edges, strict=False)
        if words[0] <= word < words[1]
    )
    oddness = (strange + (known != by_category) / 2) / size**2 / 10
    return Miss(STUCK - nearness + oddness, partial(_tell, teller, lattice, goal, furthest))


def _tell(teller: Teller, lattice: Lattice, goal: Goal, paths: list[Path]) -> Finding:
    scene, parses, path = teller.scene, teller.scenery.parses, paths[0]
    rows = scene.level.automata.transducers[teller.index].arcs
    position, element = lattice.positions[path.end], lattice.element_at[path.end]
    waiting = [arc.label for p in paths for arc in rows[p.state] if arc.target != ACCEPT]
    node: int | None = None
    if goal.stops_at(path.phase, position):
        edge = "the wanted phrase ends there"
    elif element == len(scene.elements):
        edge = "the sentence ends" if scene.owner is None else "the phrase around it ends"
    else:
        node, edge = scene.elements[element], ""
    found = teller.stuck((lattice.positions[path.start], position), path.read, waiting, node, edge)
    if node is not None and any(read.classes >> scene.classes[element] & 1 for read in waiting):
        # The goal ruled that arc out, so a list of what the other arcs want would mislead.
        but = "but not in the role or the brackets that were asked for"
        message = as_sentence(f"{teller.name} can read {describe_node(parses, node)}, {but}.")
        gist = f"{teller.name} can read {parses.category(node)}, {but}"
        found = replace(found, message=message, gist=gist)
    return replace(found, read=()) if scene.level.options.backward else found
