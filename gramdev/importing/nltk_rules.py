"""The lines of a `RegexpParser` grammar as stages of rules."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import Literal

from gramdev.automata import expressions as ex
from gramdev.compiler.scope import fail
from gramdev.errors import GrammarError, Place, Problem
from gramdev.importing import algebra as a
from gramdev.importing.python_text import Line
from gramdev.importing.tag_patterns import read_tag_pattern
from gramdev.language.pasted import has_nltk_rule, typographic_mistake
from gramdev.language.statements import NAME
from gramdev.wording import shortened

Kind = Literal["chunk", "context", "chink", "split", "merge"]

_CODE = re.compile(r"(?:\\.|[^#])*")
_FORMS = "NLTK's rules read {<A>}, }<A>{, <A>}{<B>, <A>{}<B> and <A>{<B>}<C>"
_COLON = "NLTK reads a colon as the end of a stage's label, even in a comment"


@dataclass(frozen=True)
class Rule:
    """`parts` are its tag patterns from left to right. `above` are the comment lines before it."""

    kind: Kind
    parts: tuple[ex.Expression, ...]
    text: str
    place: Place
    comment: str
    above: tuple[str, ...]

    @property
    def makes_chunks(self) -> bool:
        return self.kind in ("chunk", "context")


@dataclass
class Stage:
    label: str
    place: Place
    above: list[str]
    rules: list[Rule] = field(default_factory=list)


@dataclass
class NltkGrammar:
    """A rule that does nothing is left as a comment. `comments` are those after the last rule."""

    stages: list[Stage] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)


def read_grammar(lines: list[Line]) -> NltkGrammar:
    grammar = NltkGrammar()
    for line in lines:
        try:
            _read_line(grammar, line)
        except GrammarError as error:
            grammar.errors += error.problems
        except ex.TooLargeError as error:
            grammar.errors.append(too_large(line.place, error))
    return grammar


def too_large(place: Place, error: ex.TooLargeError) -> Problem:
    return Problem(place, f"this rule needs {error}", "use smaller counts, or several rules")


def _split_comment(text: str) -> tuple[str, str]:
    code = _CODE.findall(text)[0]
    return code.strip(), " ".join(text[len(code) :].split())


def _read_line(grammar: NltkGrammar, line: Line) -> None:
    code, comment = _split_comment(line.text)
    head, colon, rest = line.text.partition(":")
    if ":" in code:
        if has_nltk_rule(f"{head}>}}") and "<" in head:
            hint = r"put the rule on the line of its stage's label, or write \x3a for the colon"
            fail(line.place, "NLTK reads this colon as the end of a stage's label", hint)
        grammar.stages.append(Stage(head.strip(), line.place, grammar.comments))
        grammar.comments = []
        code, comment = _split_comment(rest)
    elif colon and has_nltk_rule(rest):
        message = f"{_COLON}, and so runs this as a stage “{shortened(head)}”"
        fail(line.place, message, "remove the colon, or the line")
    elif colon and not _split_comment(rest)[0]:
        # With other text after the colon NLTK stops, so there the comment is taken as meant.
        if code:
            fail(line.place, f"{_COLON}, and so loses this rule", "remove the colon")
        grammar.stages.append(Stage(head.strip(), line.place, []))
    if code:
        _add_rule(grammar, code, comment, line.place)
    elif comment:
        grammar.comments.append(comment)


def _add_rule(grammar: NltkGrammar, code: str, comment: str, place: Place) -> None:
    kind, texts = _cut(code, place)
    warnings: list[Problem] = []
    within_chunks = kind not in ("chunk", "context")
    parts = tuple(read_tag_pattern(text, place, warnings, within_chunks) for text in texts)
    if not grammar.stages:
        fail(place, "this rule belongs to no stage", "put a label before it: NP: {<DT><NN>}")
    stage = grammar.stages[-1]
    stage.label = _category(stage)
    if any(map(a.assertions, {"split": parts[1:], "merge": parts}.get(kind, ()))):
        hint = "write the tags that follow into the rule's right side"
        fail(place, f"this look-ahead in a {kind} rule cannot be carried over", hint)

    idleness = _idleness(kind, parts, stage)
    warnings += [Problem(place, *idleness, "warning", "nltk")] if idleness else []
    grammar.warnings += dict.fromkeys(warnings)
    grammar.comments += dict.fromkeys(f"# Note: {warning.message}." for warning in warnings)
    text = " ".join(code.split())
    if idleness:
        grammar.comments.append(f"# {text}  {comment}".rstrip())
    else:
        stage.rules.append(Rule(kind, parts, text, place, comment, tuple(grammar.comments)))
        grammar.comments = []


def _cut(code: str, place: Place) -> tuple[Kind, list[str]]:
    """The kind of a rule and its tag patterns. The order of the tests is NLTK's."""
    if code[0] + code[-1] in ("{}", "}{"):
        return "chunk" if code[0] == "{" else "chink", [code[1:-1]]
    if "}{" in code or "{}" in code:
        if len(sides := code.split("}{" if "}{" in code else "{}")) == 2:
            return "split" if "}{" in code else "merge", sides
    elif found := re.fullmatch(r"([^{}]*)\{([^{}]*)\}([^{}]*)", code):
        return "context", list(found.groups())
    elif re.search(r"\{[\d,]+\}", code) and code.count("{") == code.count("}"):
        hint = "NLTK does not either; write the repetition out: <A><A>? for <A>{1,2}"
        fail(place, "a rule with a context takes no counts", hint)
    if problem := typographic_mistake(place, code):
        fail(place, problem.message, problem.hint)
    fail(place, f"“{shortened(code)}” is not a rule", _FORMS)


def _category(stage: Stage) -> str:
    label = unicodedata.normalize("NFC", stage.label)
    if "#" in label:
        message = f"{_COLON}, and so calls the next rule's chunks “{shortened(label)}”"
        fail(stage.place, message, "remove the colon")
    if not re.fullmatch(NAME, label) or label in ("_", "when", "unless"):
        name = "-".join(re.findall(NAME, label))
        example = name if name not in ("", label) else "NP"
        hint = f"a category has letters, digits, _, $ and inner hyphens: call it {example}"
        fail(stage.place, f"“{shortened(label)}” cannot be the name of a category", hint)
    return label


def _idleness(kind: Kind, parts: tuple[ex.Expression, ...], stage: Stage) -> tuple[str, str] | None:
    """Why a rule does nothing, and a hint."""
    if kind not in ("chunk", "context") and not stage.rules:
        hint = "it sees only the chunks of its own stage: put it after a chunk rule, with no label"
        return f"this {kind} rule has no chunks to work on", hint
    whole = a.sequence(*parts)
    if whole == a.NEVER or (kind != "merge" and not any(a.all_tags(whole))):
        return "this rule never matches a tag", "correct it, or remove it"
    if kind in ("chunk", "chink") and not any(isinstance(x, a.Tags) for x in a.labels(whole)):
        return "this rule takes no tag", "put a tag outside the look-ahead"
    return None
