"""What the parser did with a node: what built it, what it is in the way of, and what undid it."""

from dataclasses import replace

from gramdev.compiler.model import Level
from gramdev.corpus.model import Span
from gramdev.debug.narration import describe_node, name_pattern
from gramdev.debug.scenes import Scene, Scenery
from gramdev.explain.model import Finding
from gramdev.explain.punts import attempts_at
from gramdev.explain.telling import Teller, as_sentence
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.parses import Parses


def is_node(parses: Parses, node: int, category: str, start: int, end: int) -> bool:
    extent = parses.forest.start[node], parses.forest.end[node]
    return extent == (start, end) and parses.category(node) == category


def find_within(
    parses: Parses, roots: list[int], category: str, words: tuple[int, int]
) -> int | None:
    """That phrase, if it is among the roots or at any depth below them."""
    forest, nodes = parses.forest, list(roots)
    for node in nodes:
        if forest.start[node] <= words[0] and words[1] <= forest.end[node]:
            if is_node(parses, node, category, *words):
                return node
            nodes += parses.children(node)
    return None


def result_of(scene: Scene, category: str, words: tuple[int, int]) -> int | None:
    return find_within(scene.parses, scene.results, category, words)


def phrases_with(scenery: Scenery, level: Level) -> list[Span]:
    """Those that the sentence would have if this optional level were on."""
    tables = scenery.grammar.switching_on([level.name]).tables
    parses = run_cascade(tables, scenery.parses.corpus.excerpt(scenery.sentence))
    return parses.in_sentence(parses.phrases(), 0)


def explain_built(scenery: Scenery, node: int) -> Finding | None:
    """What built a node, and what it beat. None for a word that has its own tag."""
    parses, pattern = scenery.parses, scenery.builder(node)
    if pattern is None:
        return None
    level, first = scenery.grammar.level_of(pattern), parses.first_version(node)
    index, words = (
        level.patterns.index(pattern),
        (parses.forest.start[node], parses.forest.end[node]),
    )
    scene, segment = next(
        (scene, segment)
        for scene in reversed(scenery.scenes(level))
        if scene.run.first_node <= first
        for segment in scene.segments
        if segment.pattern == index
        and scene.edges[segment.start] <= words[0]
        and words[1] <= scene.edges[segment.end]
    )
    teller = Teller(scenery, scene, index)
    origin = segment.end - 1 if level.options.backward else segment.start
    rivals = attempts_at(scenery, scene, origin)
    return teller.finding(
        "built",
        f"{describe_node(parses, node)} was made by {teller.name}, on level {level.name}.",
        words,
        gist=f"made by {teller.name}",
        read=teller.classes_read(segment.start, segment.end),
        beaten=tuple(r for r in rivals if r.cause in ("tie", "longer-match", "context")),
    )


def in_the_way(teller: Teller, node: int, claim: str, link: str) -> Finding:
    scenery, parses = teller.scenery, teller.scenery.parses
    built = explain_built(scenery, node)
    assert built and built.level and built.pattern, "only what a pattern made can be in the way"
    culprit = f"{name_pattern(scenery.grammar, built.pattern)} on level {built.level.name}"
    made = describe_node(parses, node)
    message = f"{teller.name} {claim}, {link} {culprit} has already made {made}."
    gist = f"{culprit} has already made {parses.category(node)} there"
    return replace(built, cause="earlier-level", message=as_sentence(message), gist=gist, beaten=())


def won_in_vain(
    teller: Teller, category: str, words: tuple[int, int], first: int, last: int
) -> Finding:
    """It won these elements: either an action undid the phrase, or its path never made it."""
    scenery, scene, parses = teller.scenery, teller.scene, teller.scenery.parses
    made = result_of(scene, category, words)
    if made is None:
        matched = scene.edges[first], scene.edges[last]
        message = (
            f"{teller.name} matches {teller.quote(*matched)}, but its preferred path leaves no "
            f"{category} of {teller.quote(*words)}: earlier alternatives and longer repetitions "
            "go first."
        )
        gist = f"{teller.name} matches, but its preferred path leaves no such {category}"
        read = teller.classes_read(first, last)
        return teller.finding("tie", message, matched, gist=gist, read=read)
    for later in (s for level in scenery.grammar.levels for s in scenery.scenes(level)):
        if result_of(later, category, words) is None:
            for node, segment in zip(later.elements, later.segments, strict=True):
                if find_within(parses, [node], category, words) is not None:
                    teller = Teller(scenery, later, segment.pattern)
    gist = f"{teller.name} opened or retagged it"
    message = f"{describe_node(parses, made)} was built, but {gist}."
    return teller.finding("revised", message, words, gist=gist)
