"""The findings that both questions share: a pattern is stuck, fails a test, or loses."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from gramdev.automata.bitsets import union
from gramdev.compiler.model import Pattern, Piece
from gramdev.compiler.rules import Read
from gramdev.debug.derivation import in_words
from gramdev.debug.labels import labeller_of, piece_text
from gramdev.debug.memos import memoized
from gramdev.debug.narration import describe_node, name_pattern, refusal
from gramdev.debug.scenes import Scene, Scenery
from gramdev.explain.model import Cause, Finding, VectorClash
from gramdev.runtime import conditions as c
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.vocabulary import attribute_values
from gramdev.wording import listed, shortened

_QUOTE_WIDTH = 50


def as_sentence(text: str) -> str:
    """Only our own article is raised; a category keeps its case."""
    return "T" + text[1:] if text.startswith("the ") else text


@memoized
def is_bare_word(piece: Piece) -> bool:
    """True for `"of"`, which asks for a word and no category."""
    return piece.test is not None and all(
        c.WORDS_ONLY in box.conditions and not _category_conditions(box)
        for box in c.boxes(piece.test)
    )


def _category_conditions(box: c.Conditions) -> list[c.TextCondition]:
    return [k for k in box.conditions if isinstance(k, c.TextCondition) and k.attribute == c.TAG]


class Teller:
    """Speaks of one pattern in one scene."""

    def __init__(self, scenery: Scenery, scene: Scene, index: int) -> None:
        self.scenery, self.scene, self.index = scenery, scene, index
        self.pattern: Pattern = scene.level.patterns[index]

    @cached_property
    def name(self) -> str:
        return name_pattern(self.scenery.grammar, self.pattern)

    def quote(self, start: int, end: int) -> str:
        """Takes word positions."""
        words = self.scenery.words(start, min(end, start + _QUOTE_WIDTH))
        return f"“{shortened(words, _QUOTE_WIDTH)}”" if start < end else "only marks"

    def finding(
        self, cause: Cause, message: str, words: tuple[int, int], **details: Any
    ) -> Finding:
        start, end = (position - self.scenery.base for position in words)
        details = {"gist": message, "places": (self.pattern.place,), **details}
        return Finding(
            cause,
            as_sentence(message),
            self.scene.level,
            self.pattern,
            words=(start, end),
            **details,
        )

    def _pieces(self, reads: Iterable[Read]) -> list[Piece]:
        return list(dict.fromkeys(self.pattern.pieces[read.piece] for read in reads))

    def _wanted(self, reads: Sequence[Read]) -> tuple[list[str], list[str]]:
        """What the arcs accept: as written, and with macros spelt out."""
        pieces = [piece for piece in self._pieces(reads) if piece.test]
        inside_constraints = union(
            r.classes for r in reads if not self.pattern.pieces[r.piece].test
        )
        terms = labeller_of(self.scenery.grammar, self.scene.level).terms(inside_constraints)
        spelt = [text for piece in pieces for text in piece.options]
        return list(dict.fromkeys([*map(piece_text, pieces), *terms])), sorted({*spelt, *terms})

    def stuck(
        self,
        words: tuple[int, int],
        read: Sequence[int],
        waiting: Sequence[Read],
        node: int | None,
        end: str,
        leftwards: bool = False,
    ) -> Finding:
        """It has read `words` and cannot take `node`. Without one, `end` says what is there."""
        parses = self.scenery.parses
        written, expected = self._wanted(waiting)
        if len(written) > 7:
            written[6:] = [f"{len(written) - 6} others"]
        found = None if node is None else parses.category(node)
        if node is None:
            obstacle = gist = end
        elif parses.is_mark(node):
            obstacle = gist = f"the mark {found} is in the way"
        else:
            # A bare comma or full stop would pass for the message's own punctuation.
            shown = found if any(map(str.isalnum, found or "")) else f"the tag “{found}”"
            verb = "is" if shown == found else "has"
            obstacle, gist = f"“{shortened(parses.text(node))}” {verb} {shown}", f"found {shown}"
        verb = "ends" if leftwards else "begins"
        if not written:
            message = (
                f"{self.name} is complete after {self.quote(*words)} and cannot go on: {obstacle}."
            )
            gist = f"{self.name} is complete too early: {gist}"
            message = message if read else f"{self.name} matches nothing."
        elif read:
            needed = f"needed {listed(written)}" + " before it" * leftwards
            message = f"{self.name} read {self.quote(*words)} and then {needed}, but {obstacle}."
            gist = f"{self.name} needed {listed(written)}, but {gist}"
        else:
            message = f"{self.name} {verb} with {listed(written)}, but {obstacle}."
            gist = f"{self.name} {verb} with {listed(written)}, but {gist}"
        pieces = self._pieces(waiting)
        places = tuple(
            dict.fromkeys(place for piece in pieces for place in (piece.use, piece.place))
        )
        return self.finding(
            "no-match",
            message,
            words,
            gist=gist,
            places=places or (self.pattern.place,),
            read=tuple(read),
            found=found,
            expected=tuple(expected),
            reached=words[1] - self.scenery.base,
        )

    def failed_test(self, stuck: Finding, near_miss: Read, node: int) -> Finding:
        """Sharpens `stuck`: this piece would have taken the element but for a test."""
        parses, piece = self.scenery.parses, self.pattern.pieces[near_miss.piece]
        features = {feature.name: feature for feature in self.scenery.grammar.tables.features}
        category = c.composed(parses.category(node))
        tests = [piece.test] if piece.test else [p.test for p in self.pattern.pieces if p.test]
        facts: dict[str, str] = {}
        vectors: dict[str, VectorClash] = {}
        for box in (box for test in tests for box in c.boxes(test)):
            if not all(
                any(a.matches(category) for a in k.atoms) != k.negated
                for k in _category_conditions(box)
            ):
                continue
            for condition in box.conditions:
                name = condition.attribute
                if isinstance(condition, c.BitsCondition):
                    actual = parses.vector(node, features[name])
                    vectors.setdefault(name, VectorClash(features[name], actual, condition.bits))
                    facts[name] = in_words(features[name], actual)
                elif name not in (c.TAG, c.IS_WORD):
                    values = (
                        []
                        if parses.is_mark(node)
                        else attribute_values(parses.token(parses.forest.head[node]), name)
                    )
                    facts[name] = f"“{shortened(','.join(values))}”" if values else "missing"
        why = listed(
            [f"its {name} is {value}" for name, value in facts.items()] or ["it differs"], "and"
        )
        fails = f"fails the test {shortened(piece.place.text, 50)}"
        return replace(
            stuck,
            cause="test-failed",
            message=f"In {self.name}, {describe_node(parses, node)} {fails}: {why}.",
            gist=f"in {self.name}, {category} {fails}: {why}",
            places=tuple(dict.fromkeys((piece.use, piece.place))),
            vectors=tuple(vectors.values()),
        )

    def is_allowed(self, start: int, end: int) -> bool:
        """True if the contexts hold. Like the next three, it takes element positions."""
        return self.scene.check_contexts(self.index, start, end).failed is None

    def has_won(self, start: int, end: int) -> bool:
        return self.scene.segments[start] == (start, end, self.index)

    def refused(self, start: int, end: int) -> Finding:
        scene = self.scene
        check = scene.check_contexts(self.index, start, end)
        words, (side, reason, places) = (
            (scene.edges[start], scene.edges[end]),
            refusal(self.pattern, check),
        )
        neighbours = {"left": scene.elements[:start][-1:], "right": scene.elements[end:][:1]}
        there = [
            f" To its {where} is "
            + (f"{describe_node(self.scenery.parses, nodes[0])}." if nodes else "the edge.")
            for where, nodes in neighbours.items()
            if side in (where, "both")
        ]
        return self.finding(
            "context",
            f"{self.name} matches {self.quote(*words)}, but {reason}.{''.join(there)}",
            words,
            gist=f"{self.name} matches, but {reason}",
            places=places,
            read=self.classes_read(start, end),
            side=side,
        )

    def classes_read(self, start: int, end: int) -> tuple[int, ...]:
        return tuple(
            self.scene.classes[start:end][:: -1 if self.scene.level.options.backward else 1]
        )

    def lost(self, start: int, end: int) -> Finding:
        """The pattern matches these elements. Names the match that won instead."""
        scene, options = self.scene, self.scene.level.options
        segment = scene.segments[end - 1 if options.backward else start]
        assert segment.pattern != NONE, "a position with a match is never punted"
        winner = Teller(self.scenery, scene, segment.pattern)
        words = scene.edges[segment.start], scene.edges[segment.end]
        rival = "the same pattern" if winner.index == self.index else winner.name
        cause: Cause
        if (segment.end != end) if options.backward else (segment.start != start):
            word = "last" if options.backward else "first"
            cause, deed = "overlap", f"{rival} had already taken its {word} word"
            detail = f", in {self.quote(*words)}"
        elif options.first and segment.end != end:
            cause, deed = "longer-match", f"{rival} has a match that comes first"
            detail = f", {self.quote(*words)}, which wins on a first level"
        elif (segment.start, segment.end) != (start, end):
            length = "shorter" if options.shortest else "longer"
            cause, deed, detail = (
                "longer-match",
                f"{rival} has a {length} match",
                f", {self.quote(*words)}, which wins",
            )
        else:
            cause, deed, detail = "tie", f"{rival} matches the same and is listed first", ""
        matches = f"{self.name} matches {self.quote(scene.edges[start], scene.edges[end])}"
        joining = self._difference(segment.start, segment.end, start, end)
        return winner.finding(
            cause,
            f"{matches}, but {deed}{detail}.",
            words,
            gist=f"{self.name} matches, but {deed}{joining}",
            read=winner.classes_read(segment.start, segment.end),
        )

    def _difference(self, won_start: int, won_end: int, start: int, end: int) -> str:
        """The categories on both sides of the boundary that the winner ran over."""
        inner = next((edge for edge in (start, end) if won_start < edge < won_end), None)
        if inner is None:
            return ""
        left, right = map(self.scenery.parses.category, self.scene.elements[inner - 1 : inner + 1])
        return f", joining {left} {right}"
