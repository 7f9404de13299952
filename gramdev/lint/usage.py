"""Macros and marks that nothing uses, and regular expressions that mislead."""

import re
from collections.abc import Iterable, Iterator

from gramdev.cancelling import checkpoint
from gramdev.compiler.pipeline import Analysis
from gramdev.errors import Problem
from gramdev.language import syntax as s
from gramdev.language.summaries import nodes_of, summary_of
from gramdev.lint.names import matches_category


def check_usage(analysis: Analysis) -> Iterator[Problem]:
    statements = analysis.outline.statements
    for node in nodes_of(statements, s.CategoryRegex):
        if isinstance(node, s.CategoryRegex):
            yield from _misleading(node)
    # A broken statement may be the one that uses it.
    if analysis.grammar and analysis.grammar.stages:
        yield from _unused(analysis)


def _misleading(node: s.CategoryRegex) -> Iterator[Problem]:
    # What is escaped, or in a character class, means what it says.
    bare = re.sub(
        r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\s", lambda m: m[0].strip() and "x", node.pattern
    )
    for option in bare.split("|"):
        if option.rstrip(")").endswith("$"):
            message = f"in {node.place.text}, $ marks the end of the tag and matches no dollar sign"
            hint = "write " + re.sub(r"(?<!\\)\$", r"\\$", node.place.text)
            yield Problem(node.place, message, hint, "warning", "dollar-anchor")
        elif option.strip("()") == ".":
            message = f"in {node.place.text}, the dot matches every category of one character"
            yield Problem(node.place, message, r"write \. for the full stop", "warning", "bare-dot")


def _reachable(roots: Iterable[s.Located], macros: dict[str, s.Macro]) -> list[s.Located]:
    """The nodes in `roots` and in the macros that they use."""
    nodes, expanded = [node for root in roots for node in s.walk(root)], set()
    for node in nodes:
        if isinstance(node, s.Name) and node.text in macros and node.text not in expanded:
            expanded.add(node.text)
            nodes += s.walk(macros[node.text].body)
    return nodes


def _unused(analysis: Analysis) -> Iterator[Problem]:
    statements = analysis.outline.statements
    macros = {m.name.text: m for m in statements if isinstance(m, s.Macro)}
    patterns = [statement for statement in statements if isinstance(statement, s.Pattern)]
    entries = [statement for statement in statements if isinstance(statement, s.Entry)]
    used = _used_macros([*patterns, *entries], macros)
    for name, macro in macros.items():
        # An included file may well define more than one grammar needs.
        if name not in used and macro.place.source is analysis.source:
            yield Problem(
                macro.name.place,
                f"the macro {name} is never used",
                "use it or remove it",
                "warning",
                "unused-macro",
            )

    users: list[s.Statement] = [*patterns, *entries, *(macros[name] for name in sorted(used))]
    marks = [node for node in nodes_of(users, s.Mark) if isinstance(node, s.Mark)]
    if marks:
        yield from _unused_marks(marks, patterns, macros)


def _used_macros(roots: Iterable[s.Statement], macros: dict[str, s.Macro]) -> set[str]:
    waiting, used = list(roots), set[str]()
    for statement in waiting:
        new = (macros.keys() & summary_of(statement).names) - used
        used |= new
        waiting += [macros[name] for name in new]
    return used


def _unused_marks(
    marks: list[s.Mark], patterns: list[s.Pattern], macros: dict[str, s.Macro]
) -> Iterator[Problem]:
    readers = [part for p in patterns if not _only_tidies(p) for part in (p.body, *p.contexts)]
    written = {id(mark.category) for mark in marks}
    reading = [node for node in _reachable(readers, macros) if id(node) not in written]
    names = {node.text for node in reading if isinstance(node, s.Name)}
    regexes = {node.pattern: node for node in reading if isinstance(node, s.CategoryRegex)}
    for mark in marks:
        checkpoint()
        name = mark.category.text
        if name not in names and not any(matches_category(r, name) for r in regexes.values()):
            message = f"the mark {mark.category.text} is never used"
            hint = "no pattern looks for it, and it can keep later patterns from matching across it"
            yield Problem(mark.category.place, message, hint, "warning", "unused-mark")


def _only_tidies(pattern: s.Pattern) -> bool:
    """`_ -> drop(A | B)`"""
    body = pattern.body
    drops = isinstance(body, s.Revision) and body.operator == "drop"
    is_single = not any(isinstance(node, s.Sequence) for node in s.walk(body))
    return pattern.category.text == "_" and drops and is_single and not pattern.contexts
