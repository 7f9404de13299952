"""Writes expressions in the cascade language, with no more brackets than they need."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from gramdev.automata import expressions as ex
from gramdev.importing import algebra as a
from gramdev.importing.proofs import matches
from gramdev.language.statements import NAME

_CHOICE, _DIFFERENCE, _SEQUENCE, _REPEAT, _ATOM = range(5)
_RESERVED = {
    *("ANY", "START", "END", "when", "unless", "_"),
    *("contains", "restrict", "set", "mark", "drop", "open", "retag"),
}
_QUANTIFIERS = {(0, 1): "?", (0, None): "*", (1, None): "+"}


@dataclass(frozen=True)
class Notation:
    """`quoted` are categories to write in angle brackets, and `hidden` those that no tag matches.

    `before_tags` stands before each element, and `assertions` has the text for each assertion.
    """

    quoted: Collection[str] = ()
    hidden: Sequence[str] = ()
    lazy: bool = False
    before_tags: str = ""
    assertions: Mapping[a.Assertion, str] = field(default_factory=dict)

    def category(self, name: str) -> str:
        is_plain = name not in _RESERVED and name not in self.quoted
        return name if is_plain else "<" + name.replace("$", r"\$") + ">"

    def text(self, expression: ex.Expression) -> str:
        return self._within(expression, _CHOICE)

    def part(self, expression: ex.Expression) -> str:
        """Fit to stand in a sequence."""
        return self._within(expression, _SEQUENCE)

    def alternatives(self, expression: ex.Expression) -> list[str]:
        is_plain = a.EMPTY not in a.options_of(expression)
        return list(map(self.text, a.options_of(expression) if is_plain else [expression]))

    def _within(self, expression: ex.Expression, tightness: int) -> str:
        own, text = self._written(expression)
        # A difference among alternatives needs no brackets, but reads better with them.
        return text if own >= tightness and own != _DIFFERENCE else f"({text})"

    def _written(self, expression: ex.Expression) -> tuple[int, str]:
        match expression:
            case ex.Symbol(a.Tags() as tags) if self.before_tags:
                own, text = self._element(tags)
                return _SEQUENCE, f"{self.before_tags} {text if own == _ATOM else f'({text})'}"
            case ex.Symbol(a.Tags() as tags):
                return self._element(tags)
            case ex.Symbol(assertion):
                return _SEQUENCE, self.assertions[assertion]
            case ex.Sequence(parts):
                return _SEQUENCE, _joined([self._part(part) for part in parts])
            case ex.Choice(options) if a.EMPTY in options:
                at = options.index(a.EMPTY)
                before, after = a.choice(*options[:at]), a.choice(*options[at + 1 :])
                if after == a.NEVER:
                    return self._written(a.repeat(before, 0, 1))
                return self._written(a.choice(before, a.repeat(after, 0, 1, lazy=True)))
            case ex.Choice(options):
                return _CHOICE, " | ".join(map(self.text, options))
            case ex.Repeat(body, least, most, lazy):
                count = str(least) if least == most else f"{least},{most or ''}"
                quantifier = _QUANTIFIERS.get((least, most), f"{{{count}}}")
                return _REPEAT, self._within(body, _ATOM) + quantifier + "?" * (lazy and self.lazy)
        raise TypeError(expression)

    def _part(self, part: ex.Expression) -> str:
        return str(part.output) if isinstance(part, ex.Emit) else self.part(part)

    def _element(self, tags: a.Tags) -> tuple[int, str]:
        options = self._options(tags.options)
        required = [self._options(more) for positive, more in tags.also if positive]
        barred = [x for positive, more in tags.also if not positive for x in self._options(more)]
        barred += [name for name in self.hidden if matches(tags, name)]
        if not (required or barred):
            return _ATOM if len(options) == 1 else _CHOICE, " | ".join(options)
        if options == ["ANY"] and not required:
            return _ATOM, f"!{either(barred)}"
        both = " & ".join(map(either, [options, *required]))
        return _DIFFERENCE, f"{both} - {either(barred)}" if barred else both

    def _options(self, regexes: tuple[str, ...]) -> list[str]:
        if {".*", ".+"} & set(regexes):
            return ["ANY"]
        return [
            self.category(name)
            if re.fullmatch(NAME, name := regex.replace(r"\$", "$"))
            else f"<{regex}>"
            for regex in regexes
        ]


def either(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"({' | '.join(names)})"


def _joined(parts: list[str]) -> str:
    """The brackets of an inner phrase come as parts, and go if nothing is between them."""
    kept: list[str] = []
    for part in parts:
        if part != "]":
            kept.append(part)
        elif kept[-1].startswith("["):
            kept.pop()
        else:
            kept[-1] += part
    return " ".join(kept)
