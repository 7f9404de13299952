"""Turns Lark's trees into ours. Each method is named after a rule of cascade.lark."""

import re
import unicodedata
from typing import Any

from lark import Token, v_args
from lark.tree import Meta
from lark.visitors import Transformer_NonRecursive

from gramdev.errors import Place
from gramdev.language import syntax as s

_SHORT_QUANTIFIERS = {"?": (0, 1), "*": (0, None), "+": (1, None)}


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _count(digits: str) -> int:
    # Longer numbers are past every limit, and int() refuses very long ones.
    return int(digits.strip().lstrip("0")[:10] or 0)


@v_args(meta=True)
class Builder(Transformer_NonRecursive[Token, Any]):
    """`parsed` is the text that Lark read, a part of `statement`."""

    def __init__(self, statement: Place, parsed: Place) -> None:
        super().__init__()
        self._statement, self._parsed = statement, parsed

    def _place(self, meta: Meta) -> Place:
        base = self._parsed.start
        return Place(self._parsed.source, base + meta.start_pos, base + meta.end_pos)

    def pattern(self, _: Meta, items: list[Any]) -> s.Pattern:
        return s.Pattern(self._statement, items[0], items[1], tuple(items[2:]), is_relation=False)

    def relation(self, _: Meta, items: list[Any]) -> s.Pattern:
        return s.Pattern(self._statement, items[0], items[1], tuple(items[2:]), is_relation=True)

    def query(self, meta: Meta, items: list[Any]) -> s.Pattern:
        return self.pattern(meta, [s.Name(self._statement, "_"), *items])

    def let(self, _: Meta, items: list[Any]) -> s.Macro:
        return s.Macro(self._statement, *items)

    def level(self, _: Meta, items: list[Any]) -> s.Level:
        return s.Level(self._statement, items[0], tuple(filter(None, items[1:])))

    def feature(self, _: Meta, items: list[Any]) -> s.Feature:
        return s.Feature(self._statement, items[0], tuple(items[1:]))

    def lexicon(self, _: Meta, items: list[Any]) -> s.Lexicon:
        return s.Lexicon(self._statement, *items)

    def frames(self, _: Meta, items: list[Any]) -> s.Frames:
        return s.Frames(self._statement, *items)

    def include(self, _: Meta, items: list[Any]) -> s.Include:
        return s.Include(self._statement, *items)

    def chunks(self, _: Meta, items: list[Any]) -> s.Chunks:
        return s.Chunks(self._statement, tuple(items))

    def feats(self, _: Meta, items: list[Any]) -> s.Feats:
        return s.Feats(self._statement, tuple(items))

    def tags(self, _: Meta, items: list[Any]) -> s.Tags:
        return s.Tags(self._statement, *items)

    def test(self, _: Meta, items: list[Any]) -> s.TestCorpus:
        return s.TestCorpus(self._statement, *items)

    def expression(self, _: Meta, items: list[Any]) -> Any:
        return items[0]

    def dimension(self, meta: Meta, items: list[Any]) -> s.Dimension:
        return s.Dimension(self._place(meta), items[0], tuple(items[1:]))

    def option(self, meta: Meta, items: list[Any]) -> s.Option:
        return s.Option(self._place(meta), *items)

    def context(self, meta: Meta, items: list[Any]) -> s.Context:
        return s.Context(self._place(meta), items[0] == "when", *items[1:])

    def intersection(self, meta: Meta, items: list[Any]) -> s.Calculus:
        return s.Calculus(self._place(meta), "&", tuple(items))

    def difference(self, meta: Meta, items: list[Any]) -> s.Calculus:
        return s.Calculus(self._place(meta), "-", tuple(items))

    def complement(self, meta: Meta, items: list[Any]) -> s.Calculus:
        return s.Calculus(self._place(meta), "~", tuple(items))

    def contains(self, meta: Meta, items: list[Any]) -> s.Calculus:
        return s.Calculus(self._place(meta), "contains", tuple(items))

    def restrict(self, meta: Meta, items: list[Any]) -> s.Calculus:
        return s.Calculus(self._place(meta), "restrict", tuple(items))

    def set_value(self, meta: Meta, items: list[Any]) -> s.SetValue:
        return s.SetValue(self._place(meta), *items)

    def mark(self, meta: Meta, items: list[Any]) -> s.Mark:
        return s.Mark(self._place(meta), *items)

    def drop(self, meta: Meta, items: list[Any]) -> s.Revision:
        return s.Revision(self._place(meta), "drop", *items)

    def open(self, meta: Meta, items: list[Any]) -> s.Revision:
        return s.Revision(self._place(meta), "open", *items)

    def retag(self, meta: Meta, items: list[Any]) -> s.Revision:
        return s.Revision(self._place(meta), "retag", *items)

    def choice(self, meta: Meta, items: list[Any]) -> s.Choice:
        return s.Choice(self._place(meta), tuple(items))

    def sequence(self, meta: Meta, items: list[Any]) -> s.Sequence:
        return s.Sequence(self._place(meta), tuple(items))

    def repeat(self, meta: Meta, items: list[Any]) -> s.Expression:
        body, quantifier, *role = items
        if quantifier in _SHORT_QUANTIFIERS:
            least, most = _SHORT_QUANTIFIERS[quantifier]
        else:
            numbers = quantifier[1:-1].split(",")
            least, most = _count(numbers[0]), _count(numbers[-1]) if numbers[-1].strip() else None
        repeat = s.Repeat(self._place(meta), body, least, most)
        return self.role(meta, [repeat, *role]) if role else repeat

    def role(self, meta: Meta, items: list[Any]) -> s.Expression:
        return s.Role(self._place(meta), *items)

    def roles(self, meta: Meta, items: list[Any]) -> tuple[s.Reading, ...]:
        if not isinstance(items[0], Token):
            return tuple(items)
        label = s.Name(self._place(meta), _composed(items[0][1:].strip()))
        return (s.Reading(label.place, label),)

    def reading(self, meta: Meta, items: list[Any]) -> s.Reading:
        return s.Reading(self._place(meta), *items)

    def assignment(self, meta: Meta, items: list[Any]) -> s.Assignment:
        return s.Assignment(self._place(meta), *items)

    def except_(self, meta: Meta, items: list[Any]) -> s.Except:
        return s.Except(self._place(meta), *items)

    def tested(self, meta: Meta, items: list[Any]) -> s.Tested:
        return s.Tested(self._place(meta), items[0], tuple(items[1:]))

    def condition(self, meta: Meta, items: list[Any]) -> s.Test:
        return s.Test(self._place(meta), items[0], str(items[1]), items[2])

    def inner_phrase(self, meta: Meta, items: list[Any]) -> s.InnerPhrase:
        return s.InnerPhrase(self._place(meta), *items)

    def name(self, meta: Meta, items: list[Any]) -> s.Name:
        return s.Name(self._place(meta), _composed(str(items[0])))

    attribute = label = name

    def combination(self, meta: Meta, items: list[Any]) -> s.Combination:
        place = self._place(meta)
        members = tuple(
            s.Name(
                Place(place.source, place.start + m.start(), place.start + m.end()), _composed(m[0])
            )
            for m in re.finditer(r"[^.]+", items[0])
        )
        return s.Combination(place, members)

    def category_regex(self, meta: Meta, items: list[Any]) -> s.CategoryRegex:
        # As in NLTK, white space inside the angle brackets is layout.
        pattern = re.sub(r"(\\.)|\s", lambda found: found[1] or "", items[0][1:-1])
        return s.CategoryRegex(self._place(meta), _composed(pattern))

    def text(self, meta: Meta, items: list[Any]) -> s.Text:
        quoted = items[0].removesuffix("i")
        text = re.sub(r'\\(["\\])', r"\1", quoted[1:-1])
        return s.Text(self._place(meta), text, quoted != items[0])

    def text_regex(self, meta: Meta, items: list[Any]) -> s.TextRegex:
        quoted = items[0].removesuffix("i")
        return s.TextRegex(self._place(meta), _composed(quoted[1:-1]), quoted != items[0])

    def text_file(self, meta: Meta, items: list[Any]) -> s.TextFile:
        return s.TextFile(self._place(meta), items[0], items[0].any_case or bool(items[1]))
