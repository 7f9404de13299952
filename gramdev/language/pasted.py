"""What people paste that is not the language: NLTK's notation, and a word processor's signs."""

import re
import unicodedata

from gramdev.errors import Place, Problem
from gramdev.language.statements import NAME, RawStatement

_LONGEST_LINE = 1000
_COUNT_TEST_OR_COMMENT = re.compile(r"\{[\d\s,]+\}|\{[^{}<]*=[^{}]*\}|(?<!\\)#.*")
_BRACE_AT_TAG = re.compile(r"[{}][\s(^?:!=]*<|>[\s)*+?$]*(?:\}|\{\s*\}|\{\s*$)")
_NLTK_STAGE = re.compile(rf"{NAME}\s*:\s*(?:[{{}}]|$)")
_PYTHON = re.compile(r"""(?:\w+\s*=\s*\(?\s*)?[rRuU]?(?:\"\"\"|''')|.*\bRegexpParser\(""")
_NLTK_HINT = (
    "NLTK's NP: {<DT>?<NN>} reads NP -> DT? NN here; "
    "the IDE's Translate button, or gramdev import nltk, converts a whole grammar"
)
_TYPOGRAPHY = {
    "“”„‟«»″＂": 'use straight double quotes: "word"',
    "‘’‚‛‹›′": "use straight double quotes for a word, and angle brackets for a tag such as <''>",
    "‐‑‒–—―−－": "use the keyboard's hyphen, as in ->, A - B and V-tns",
    "⟶⇒⟹➔➜➝➞⭢": "write the arrow as -> (or => in restrict)",
    "∗⁎＊": "use the keyboard's *",
    "∣│｜¦": "use the keyboard's |",
    "⟨⟩〈〉＜＞": "use the keyboard's < and >",
    "\u00ad\u200b\u200e\u200f\u2060\ufeff": "it is invisible: delete it, or type the line again",
}
_TYPOGRAPHIC_SIGN = re.compile(f"[{''.join(_TYPOGRAPHY)}]")


def has_nltk_rule(line: str) -> bool:
    """True if a brace stands against a tag, as it does in no count and no test."""
    return bool(_BRACE_AT_TAG.search(_COUNT_TEST_OR_COMMENT.sub("", line[:_LONGEST_LINE])))


def typographic_mistake(place: Place, text: str) -> Problem | None:
    """`text` is that of the place, with whatever may hold such signs blanked out."""
    sign = _TYPOGRAPHIC_SIGN.search(text)
    if sign is None:
        return None
    hint = next(hint for signs, hint in _TYPOGRAPHY.items() if sign[0] in signs)
    where = Place(place.source, place.start + sign.start(), place.start + sign.end())
    return Problem(where, f"this {unicodedata.name(sign[0]).lower()} cannot stand here", hint)


def pasting_mistake(raw: RawStatement) -> Problem | None:
    """The better thing to say of a statement that could not be read, if it looks pasted."""
    line = raw.place.text[:_LONGEST_LINE].split("\n")[0]
    place = Place(raw.place.source, raw.place.start, raw.place.start + len(line))
    if raw.kind == "other" and _PYTHON.match(line):
        return Problem(place, "this is Python, not a statement", _NLTK_HINT)
    if raw.kind == "other" and (has_nltk_rule(line) or _NLTK_STAGE.match(line)):
        return Problem(place, "this is NLTK's notation, not a statement", _NLTK_HINT)
    if raw.kind == "pattern" and has_nltk_rule(line):
        hint = "leave NLTK's braces out: NP -> <DT>? <JJ>* <NN.*>+"
        return Problem(place, "a pattern has no braces around it", hint)
    return typographic_mistake(raw.place, raw.skeleton)
