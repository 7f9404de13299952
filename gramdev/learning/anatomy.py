"""Where a pattern's pieces stand in its syntax, and the small changes that can be made there."""

from __future__ import annotations

import re
from functools import cache, cached_property

from gramdev.compiler.model import Pattern, Piece
from gramdev.compiler.rules import NO_PHRASE
from gramdev.errors import Place
from gramdev.language import syntax as s
from gramdev.language.statements import NAME
from gramdev.learning.layout import after, folded, put_above, rewritten
from gramdev.learning.spelling import unused
from gramdev.learning.versions import Edit, Splice, Version
from gramdev.wording import shortened

Path = list[s.Located]  # from a statement down to a node
_QUANTIFIERS = {(0, 1): "?", (0, None): "*", (1, None): "+", (1, 1): ""}
_WORD_LIST = re.compile(
    rf'(?P<tag>{NAME})?\{{word(?P<negation>!?)=(?P<words>(?:"(?:\\.|[^"\\])*"i?(?: \| )?)+)\}}'
)
_LONGEST_LIST = 30


def shown(node: s.Located) -> str:
    return shortened(node.place.text, 30)


class Anatomy:
    def __init__(self, version: Version, pattern: Pattern) -> None:
        self.pattern, self.statement = pattern, version.syntax_of(pattern)
        self.level = version.grammar.level_of(pattern)
        self.macros = version.grammar.scope.macros
        self.name = (
            f"level {self.level.name}" if pattern.category == NO_PHRASE else pattern.category
        )
        self._elements = {piece.place for piece in pattern.pieces if piece.test}
        self.path_to = cache(self._find_path)

    @cached_property
    def key(self) -> tuple[str, str, int]:
        """Names the pattern across edits."""
        alike = [one for one in self.level.patterns if one.category == self.pattern.category]
        return self.level.name, self.pattern.category, alike.index(self.pattern)

    def _find_path(self, place: Place) -> Path:
        """In the pattern, or in the macro that it stands in."""

        def holds(node: s.Located) -> bool:
            outer = node.place
            return (
                outer.source is place.source
                and outer.start <= place.start <= place.end <= outer.end
            )

        path: Path = [next(filter(holds, [self.statement, *self.macros.values()]))]
        while path[-1].place != place:
            path.append(next(filter(holds, s.children(path[-1]))))
        return path

    def is_element(self, node: s.Located) -> bool:
        """True if it reads one element."""
        if isinstance(node, s.Role | s.Assignment):
            return self.is_element(node.body)
        is_choice = isinstance(node, s.Choice) and all(map(self.is_element, node.options))
        return is_choice or node.place in self._elements

    def slot_of(self, piece: Piece) -> Path:
        """Down to the piece with its alternatives and its role."""
        path = self.path_to(piece.place)
        while self.is_element(path[-2]):
            path = path[:-1]
        return path

    def definition(self, path: Path, name: str, body: str) -> Splice:
        """A macro goes above the level, unless it may need one that stands in the level."""
        header, statement = self.level.place, path[0].place
        is_near = path[0] is self.statement and header.source is statement.source
        has_macros = is_near and "let " in header.source.text[header.end : statement.start]
        above = header if is_near and not has_macros else statement
        return put_above(above, folded(f"let {name} = {' '.join(body.splitlines())}"))

    def edit(self, kind: str, title: str, path: Path, part: Splice, words: int = 0) -> Edit:
        """A long new list of words becomes a macro, so that the pattern keeps its shape."""
        statement, (place, text), macros = path[0], part, []
        owner = statement.name.text if isinstance(statement, s.Macro) else self.name
        found = next((one for one in _WORD_LIST.finditer(text) if one[0] not in place.text), None)
        if found and len(found["words"]) > _LONGEST_LIST and ":" not in owner:
            link = "not-in" if found["negation"] else "in"
            name = unused(f"{found['tag'] or 'words'}-{link}-{owner.split()[-1]}", self.macros)
            part = Splice(place, text.replace(found["words"], name))
            macros.append(self.definition(path, name, found["words"]))
        return Edit(kind, f"{title} in {owner}", (*macros, rewritten(statement.place, part)), words)


def with_option(path: Path, option: str) -> Splice:
    """Lets `option` stand for the node at the end of the path."""
    *_, parent, node = path
    if isinstance(parent, s.Choice):
        return Splice(after(parent.place), f" | {option}")
    is_whole = isinstance(parent, s.Pattern | s.Macro | s.Context | s.Test | s.Revision)
    if is_whole or isinstance(node, s.Choice) or _is_bracketed(node.place):
        return Splice(after(node.place), f" | {option}")
    return Splice(node.place, f"({node.place.text} | {option})")


def _is_bracketed(place: Place) -> bool:
    text = place.source.text
    return text[place.start - 1] == "(" and text[place.end : place.end + 1] == ")"


def with_brackets(place: Place) -> Place:
    """With the round brackets that enclose just this."""
    text = place.source.text
    start, end = len(text[: place.start].rstrip()), len(text) - len(text[place.end :].lstrip())
    is_call = text[start - 2 : start - 1].isalpha()
    if text[start - 1] == "(" and text[end : end + 1] == ")" and not is_call:
        return with_brackets(Place(place.source, start - 1, end + 1))
    return place


def operand(node: s.Located) -> tuple[Place, str]:
    """Its place, and its text in a form that a quantifier or a test can follow."""
    place = with_brackets(node.place)
    is_loose = place == node.place and isinstance(node, s.Choice | s.Sequence | s.Calculus)
    return place, f"({place.text})" if is_loose else place.text


def requantified(path: Path, least: int | None, repeats: bool | None) -> Splice | None:
    """Sets the least count of a node, or whether it repeats. None if that changes nothing."""
    *_, parent, node = path
    place, text = operand(node)
    old: tuple[int, int | None] = (1, 1)
    if isinstance(parent, s.Repeat):
        old, place = (parent.least, parent.most), parent.place
    new = old[0] if least is None else least, old[1] if repeats is None else None if repeats else 1
    if new == old or new not in _QUANTIFIERS:
        return None
    return Splice(place, text + _QUANTIFIERS[new])


def beside(path: Path, text: str, on_the_left: bool) -> Splice:
    """Puts `text` next to the node at the end of the path."""
    place, old = operand(path[-1])
    new = f"{text} {old}" if on_the_left else f"{old} {text}"
    return Splice(place, f"({new})" if isinstance(path[-2], s.Repeat) else new)


def without_part(whole: s.Located, parts: tuple[s.Located, ...], number: int) -> Splice:
    """Takes out an option of a choice or a test, with what joins it to its neighbour."""
    places = [with_brackets(part.place) for part in parts]
    source, kept = whole.place.source, parts[1 - number] if len(parts) == 2 else None
    if isinstance(whole, s.Choice) and isinstance(kept, s.Name | s.CategoryRegex | s.Text):
        return Splice(with_brackets(whole.place), kept.place.text)
    if number:
        return Splice(Place(source, places[number - 1].end, places[number].end), "")
    return Splice(Place(source, places[0].start, places[1].start), "")
