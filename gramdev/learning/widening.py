"""Ideas that let a pattern match what it missed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import groupby

from gramdev.automata.transducer import Arc
from gramdev.compiler.model import Level, Pattern, Piece
from gramdev.debug.classes import plain_classes, possible_classes
from gramdev.evaluation.dependencies import base_label
from gramdev.evaluation.yardstick import Flags
from gramdev.language import syntax as s
from gramdev.learning.additions import retagging
from gramdev.learning.alignment import Alignment, Reader, takes
from gramdev.learning.anatomy import (
    Anatomy,
    Path,
    beside,
    requantified,
    shown,
    with_brackets,
    with_option,
    without_part,
)
from gramdev.learning.conditions import Condition, Feature, word_count
from gramdev.learning.ideas import (
    PROMISE_OF_A_MISS,
    Example,
    Idea,
    Ideas,
    Misses,
    Scope,
    speller_of,
)
from gramdev.learning.moves import moving_above, moving_to
from gramdev.learning.rows import Run
from gramdev.learning.spelling import unused
from gramdev.learning.versions import Edit, Splice
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.kernels.classification import class_of

_MOST_EXAMPLES = 300
_LONGEST_LINK = 8
_FEW_WORDS = 20_000  # too few to show which tags get confused
_SOME = "some words tagged "
_plain_classes = lru_cache(maxsize=4096)(plain_classes)


def widen(misses: Misses, ideas: Ideas) -> None:
    grammar = misses.grammar
    relations = {n: one for n, one in enumerate(grammar.stages) if one.options.is_relation}
    for stage, level in (relations if misses.are_links else misses.levels).items():
        for category in dict.fromkeys(pattern.category for pattern in level.patterns):
            wanted = misses.rows.symbols.category(base_label(category))
            chosen = misses.categories == wanted
            if not chosen.any():
                continue
            patterns = [
                _Widener(misses, stage, level, pattern)
                for pattern in level.patterns
                if pattern.category == category
            ]
            first, stop = misses.extents(stage)
            fit = (
                chosen & (stop > 0) & (stop - first <= _LONGEST_LINK if misses.are_links else True)
            )
            row = misses.rows[stage]
            for example in misses.examples(stage, fit, misses.rows.classes(stage))[:_MOST_EXAMPLES]:
                found = {i.key: (i, at) for one in patterns for i, at in one.ideas(example)}
                for idea, at in found.values():
                    ideas.add(idea, PROMISE_OF_A_MISS * example.times, int(row.start[at]))
            if not misses.are_links:
                _move_earlier(misses, stage, chosen & ~misses.clear(stage), patterns, ideas)


def _move_earlier(
    misses: Misses, stage: int, spoilt: Flags, patterns: list[_Widener], ideas: Ideas
) -> None:
    """For misses whose words an earlier level took, if a pattern would have matched them there."""
    parses = misses.standing.parses
    binding = parses.records[stage].binding
    for earlier in (n for n in reversed(misses.levels) if n < stage and spoilt.any()):
        chosen, row = spoilt & misses.clear(earlier), misses.rows[earlier]
        spoilt = spoilt & ~chosen
        for example in misses.examples(earlier, chosen)[: _MOST_EXAMPLES // 10]:
            nodes = row.node[example.first : example.stop].tolist()
            classes = [int(class_of(binding, parses.tokens, parses.forest, n)) for n in nodes]
            for one in (one for one in patterns if Alignment(one.reader, classes).matches):
                for own_level in (False, True):
                    idea = moving_to(one.anatomy, misses.grammar, misses.levels[earlier], own_level)
                    ideas.add(idea, example.times, int(row.start[example.first]))


class _Widener:
    """The ideas for one pattern. Each comes with the element that it concerns."""

    def __init__(self, misses: Misses, stage: int, level: Level, pattern: Pattern) -> None:
        self._misses, self._stage, self._level, self._pattern = misses, stage, level, pattern
        self._row, self._classes = misses.rows[stage], misses.rows.classes(stage)
        self._speller, self._obstacles = speller_of(misses.standing), misses.obstacles(stage)
        self.anatomy = Anatomy(misses.standing.version, pattern)
        self.reader = Reader(level.automata.transducers[level.patterns.index(pattern)])
        self._known: dict[tuple[object, ...], list[Idea]] = {}

    def ideas(self, example: Example) -> Iterator[tuple[Idea, int]]:
        first, stop = example.first, example.stop
        yield from self._align(first, stop)
        # The chunk [PP in] is also there if a PP wraps the chunk after it.
        if self._obstacles[stop] and self.reader.ever_takes(int(self._classes[stop])):
            yield from self._align(first, stop + 1)

    def _align(self, first: int, stop: int) -> Iterator[tuple[Idea, int]]:
        classes, row = self._classes[first:stop].tolist(), self._row
        alignment = Alignment(self.reader, classes)
        if alignment.matches:
            yield from ((idea, first) for idea in self._letting_win(first, stop))
            return
        for at, arc in alignment.substitutions():
            if not self._obstacles[first + at]:
                element = int(row.category[first + at]), bool(row.is_word[first + at])
                for idea in self._once(
                    self._accepting, arc.label.piece, arc.label.classes, *element
                ):
                    yield idea, first + at
        for arc in alignment.omissions():
            yield from ((idea, first) for idea in self._once(self._optional, arc.label.piece))
        for start, end, into, onward in alignment.insertions():
            if self._obstacles[first + start : first + end].any():
                continue
            if into and all(takes(into, number) for number in classes[start:end]):
                found = self._once(self._repeatable, into.label.piece)
            else:
                extra = tuple(row.category[first + start : first + end].tolist())
                found = self._once(self._allowing, extra, _piece_of(into), _piece_of(onward))
            yield from ((idea, first + start) for idea in found)

    def _once(self, make: Callable[..., Iterator[Idea]], *arguments: object) -> list[Idea]:
        key = (make.__name__, *arguments)
        if key not in self._known:
            self._known[key] = list(make(*arguments))
        return self._known[key]

    def _plain(self, kind: str, title: str, path: Path, part: Splice) -> Idea:
        edit = partial(self.anatomy.edit, kind, title, path, part)
        return Idea((self._owner(path), title), lambda _: edit())

    def _owner(self, path: Path) -> object:
        return path[0].name.text if isinstance(path[0], s.Macro) else self.anatomy.key

    def _accepting(
        self, number: int, accepted: int, category: int, is_word: bool
    ) -> Iterator[Idea]:
        piece, name = self._pattern.pieces[number], self._misses.name(category)
        if piece.test is None:
            return
        path = self.anatomy.path_to(piece.place)
        node, classifier = path[-1], self._level.automata.tables.classifier
        if accepted & possible_classes(classifier, name, is_word):
            yield from self._waiving(path, category)
            return
        if macro := isinstance(node, s.Name) and self.anatomy.macros.get(node.text):
            yield self._widening([macro, macro.body], category)
        if not (isinstance(path[-2], s.Revision) and path[-2].operator == "open"):
            yield self._widening(path, category)
        if is_word and not self._misses.are_links and (tag := self._better_tag(piece, category)):
            yield retagging(self._misses, category, tag)

    def _better_tag(self, piece: Piece, tag: int) -> int | None:
        """The commonest that the piece's slot accepts and a tagger might have meant."""
        slot, automata = self.anatomy.slot_of(piece), self._level.automata
        inside, accepted = {node.place for node in s.walk(slot[-1])}, 0
        for one in self._pattern.pieces:
            if one.test and one.place in inside:
                accepted |= automata.alphabet.classes_of[one.test]
        misses = self._misses
        rows = (misses.corpus or misses.standing).rows
        gets_benefit_of_doubt = misses.corpus and rows.parses.corpus.word_count < _FEW_WORDS
        for other in rows.commonest_tags:
            fits = not _plain_classes(automata.tables.classifier, misses.name(other)) & ~accepted
            if fits and other != tag and (gets_benefit_of_doubt or rows.are_confused(tag, other)):
                return other
        return None

    def _by_word(self, key: object, category: int, write: Callable[[Condition], Edit]) -> Idea:
        stage = self._stage
        scope = Scope(lambda run: run.rows[stage].find([Run(category)]), [Feature.FIRST_WORD])
        return Idea(key, write, scope)

    def _widening(self, path: Path, category: int) -> Idea:
        name = self._speller.category(category)
        slot = path[-2] if isinstance(path[-2], s.Choice) else path[-1]
        first = slot.options[0] if isinstance(slot, s.Choice) else slot
        is_whole = slot is self.anatomy.statement.body
        where = "by itself" if is_whole else f"beside {shown(first)}"

        def write(condition: Condition) -> Edit:
            option = name + self._speller.word_test(condition, Feature.FIRST_WORD)
            title = f"Accept {_SOME * bool(condition)}{name} {where}"
            kind, part = "alternative" if is_whole else "widen", with_option(path, option)
            return self.anatomy.edit(kind, title, path, part, words=word_count(condition))

        return self._by_word((self._owner(path), "widen", where, name), category, write)

    def _waiving(self, path: Path, category: int) -> Iterator[Idea]:
        """The category is right, and the word or a feature is not."""
        node = path[-1]
        if not isinstance(node, s.Tested):
            yield self._listing(path, category, self._widening(path, category))
            return
        for number, test in enumerate(node.tests):
            braces = replace(node.place, start=with_brackets(node.body.place).end)
            part = without_part(node, node.tests, number) if node.tests[1:] else Splice(braces, "")
            idea = self._plain("widen", f"Drop the test {shown(test)}", path, part)
            is_list = test.attribute.text == "word" and test.operator == "="
            yield self._listing([*path, test, test.value], category, idea) if is_list else idea

    def _listing(self, path: Path, category: int, otherwise: Idea) -> Idea:
        """Adds words to a list of words, which may be a macro's."""
        node = path[-1]
        if macro := isinstance(node, s.Name) and self.anatomy.macros.get(node.text):
            path = [macro, macro.body]

        def write(condition: Condition) -> Edit | None:
            if not condition or not condition[0].positive:
                return None if condition else otherwise.write(())
            words = " | ".join(self._speller.options(condition[0]))
            title = f"Accept {words if len(words) < 30 else 'more words'} beside {shown(path[-1])}"
            part = with_option(path, words)
            return self.anatomy.edit("widen", title, path, part, words=word_count(condition))

        return replace(self._widening(path, category), key=otherwise.key, write=write)

    def _optional(self, number: int) -> Iterator[Idea]:
        return self._counting(number, "optional", "Make {} optional", 0, None)

    def _repeatable(self, number: int) -> Iterator[Idea]:
        return self._counting(number, "repeat", "Let {} repeat", None, True)

    def _counting(
        self, number: int, kind: str, title: str, least: int | None, repeats: bool | None
    ) -> Iterator[Idea]:
        path = self.anatomy.slot_of(self._pattern.pieces[number])
        if part := requantified(path, least, repeats):
            yield self._plain(kind, title.format(shown(path[-1])), path, part)

    def _allowing(self, extra: tuple[int, ...], into: int, onward: int) -> Iterator[Idea]:
        gap = self._gap(*(self._pattern.pieces[n] if n != NONE else None for n in (into, onward)))
        if gap:
            yield self._beside(extra, *gap, on_the_left=onward != NONE)
        if onward == NONE:
            return
        pieces = self._pattern.pieces
        slot = self.anatomy.slot_of(pieces[onward])
        if into != NONE and slot == self.anatomy.slot_of(pieces[into]):
            if isinstance(slot[-2], s.Repeat) and not isinstance(slot[-3], s.Role):
                yield from self._between_rounds(extra, slot[:-1], slot[-2])
            return
        # Tied to the piece after it, it cannot stand alone: (RB? JJ)*
        path = self.anatomy.path_to(pieces[onward].place)
        path = path[:-1] if isinstance(path[-2], s.Role | s.Assignment) else path
        is_optional = isinstance(slot[-2], s.Repeat) and not slot[-2].least
        if is_optional and not (gap and gap[0] == path):
            yield self._beside(extra, path, path[-1], on_the_left=True)

    def _inserting(
        self, extra: tuple[int, ...], path: Path, where: str, write: Callable[[str], list[Splice]]
    ) -> Idea:
        """`write` puts in the extra elements. Its last splice is the one in the statement."""
        names = [self._speller.category(category) for category, _ in groupby(extra)]

        def edit(condition: Condition) -> Edit:
            tested = names[0] + self._speller.word_test(condition, Feature.FIRST_WORD)
            *macros, part = write(" ".join([tested, *names[1:]]))
            title = f"Allow {_SOME * bool(condition)}{' '.join(names)} {where}"
            made = self.anatomy.edit("insert", title, path, part, words=word_count(condition))
            return made._replace(splices=(*macros, *made.splices))

        key = self._owner(path), "insert", *names, len(names) < len(extra), where, len(path)
        return self._by_word(key, extra[0], edit)

    def _beside(
        self, extra: tuple[int, ...], path: Path, neighbour: s.Located, on_the_left: bool
    ) -> Idea:
        runs = len(list(groupby(extra)))
        form = ("({})" if runs > 1 else "{}") + ("*" if runs < len(extra) else "?")
        where = f"{'before' if on_the_left else 'after'} {shown(neighbour)}"
        return self._inserting(
            extra, path, where, lambda text: [beside(path, form.format(text), on_the_left)]
        )

    def _between_rounds(
        self, extra: tuple[int, ...], path: Path, repeat: s.Repeat
    ) -> Iterator[Idea]:
        """`NN+ (CC NN+)?`. A choice gets a name, rather than be written twice."""
        again, macros = repeat.place.text, []
        if "#" in again:
            return
        if isinstance(repeat.body, s.Choice):
            part = "head" if repeat.least else "modifier"
            name = unused(f"{self.anatomy.name.replace(':', '-')}-{part}", self.anatomy.macros)
            macros.append(self.anatomy.definition(path, name, repeat.body.place.text))
            again = name + again[with_brackets(repeat.body.place).end - repeat.place.start :]

        def write(text: str) -> list[Splice]:
            return [*macros, Splice(repeat.place, f"{again} ({text} {again})?")]

        yield self._inserting(extra, path, f"within {shown(repeat)}", write)

    def _gap(self, into: Piece | None, onward: Piece | None) -> tuple[Path, s.Located] | None:
        """The part of a sequence that the insertion goes next to, and the piece in it."""
        pieces = [piece for piece in (into, onward) if piece]
        paths = [self.anatomy.path_to(piece.place) for piece in pieces]
        if len(pieces) == 1 or paths[0][0] is not paths[1][0]:
            paths = [self.anatomy.path_to(piece.use) for piece in pieces]
        path = paths[-1]
        for depth, node in enumerate(path[:-1]):
            parts_ways = len(paths) == 1 or path[depth + 1] not in paths[0]
            if isinstance(node, s.Sequence) and parts_ways:
                return path[: depth + 2], path[-1]
        if len(paths) == 2:
            return None
        # It is an alternative all by itself.
        is_one_of_several = isinstance(path[1], s.Choice) and not self.anatomy.is_element(path[1])
        return path[: 2 + is_one_of_several], path[-1]

    def _letting_win(self, first: int, stop: int) -> Iterator[Idea]:
        """The pattern reads these elements, so a context refused them or a rival took them."""
        statement, row = self.anatomy.statement, self._row
        for clause, earlier in zip(
            statement.contexts, (statement.body, *statement.contexts), strict=False
        ):
            text = statement.place.source.text
            start = len(text[: clause.place.start].rstrip())
            start = start if "#" not in text[earlier.place.end : start] else clause.place.start
            part = Splice(replace(clause.place, start=start), "")
            yield self._plain("context", f"Drop “{shown(clause)}”", [statement], part)
            sides = (clause.left, first - 1, "START"), (clause.right, stop, "END")
            for side, at, edge in sides if clause.positive else ():
                name = self._speller.element(int(row.category[at]), edge)
                if side and name not in side.place.text.split():
                    path = [statement, clause, side]
                    title = f"Accept {name} {'before' if at < first else 'after'} the match"
                    yield self._plain("context", title, path, with_option(path, name))
        if self._misses.are_links:
            return
        grammar, made = self._misses.grammar, self._misses.rows[self._stage + 1]
        element = made.starting_at[row.start[first]]
        if element == NONE or made.end[element] > row.end[stop - 1]:
            yield moving_to(self.anatomy, grammar, self._level, own_level=True)
        elif (number := self._misses.standing.parses.forest.pattern[made.node[element]]) != NONE:
            patterns, rival = self._level.patterns, grammar.patterns[number]
            if rival in patterns[: patterns.index(self._pattern)]:
                yield moving_above(self.anatomy, rival)


def _piece_of(arc: Arc | None) -> int:
    return arc.label.piece if arc else NONE
