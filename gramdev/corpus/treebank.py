"""Whole trees as gold: the Penn Treebank's, and those of our own JSON output."""

import re
from collections.abc import Iterator

from gramdev.corpus.layout import Layout
from gramdev.corpus.lines import BadLineError, Entry, is_comment
from gramdev.corpus.model import Span
from gramdev.wording import shortened

_PART = re.compile(r"[()]|[^\s()]+")
_FUNCTIONS = re.compile(r"(?<=[^-=])[-=].*")
_WRAPPERS = ("", "ROOT", "TOP")
_SHAPE = "a tree is written (S (NP (DT the) (NN dog)) (VP (VBD slept))), and ( as a word -LRB-"


def read_trees(lines: list[str], _layout: Layout) -> Iterator[Entry]:
    """Traces are no words, and NP-SBJ-1 is an NP."""
    tokens: list[tuple[str, ...]] = []
    phrases: list[Span] = []
    # For each open bracket: its phrase's place in the list, its line, and its label and word.
    opened: list[tuple[int, int, list[str]]] = []
    previous = ""
    for index, line in enumerate(lines):
        if not opened and (is_comment(line) or line.startswith(("*x*", ";;"))):
            continue
        for part in _PART.finditer(line):
            text = part[0]
            if text == "(":
                if opened and len(opened[-1][2]) > 1:
                    message = f"“{shortened(opened[-1][2][1])}” has no tag"
                    raise BadLineError(index, message, _SHAPE)
                opened.append((len(phrases), index, []))
                phrases.append(Span("", len(tokens), 0))
            elif not opened:
                message = f"“{shortened(text)}” stands outside any tree"
                raise BadLineError(index, message, _SHAPE, part.span())
            elif text != ")":
                if previous == ")" or len(opened[-1][2]) > 1:
                    raise BadLineError(
                        index, f"“{shortened(text)}” has no tag", _SHAPE, part.span()
                    )
                opened[-1][2].append(text)
            else:
                place, first, names = opened.pop()
                if len(names) == 2:
                    tokens += [(names[1], names[0])] * (names[0] != "-NONE-")
                elif previous != ")":
                    message = "this bracket needs a tag and a word"
                    raise BadLineError(index, message, _SHAPE, part.span())
                elif names and (opened or names[0] not in _WRAPPERS):
                    cat = _FUNCTIONS.sub("", names[0])
                    phrases[place] = Span(cat, phrases[place].start, len(tokens))
                if not opened:
                    if tokens:
                        yield Entry(first, tokens, [p for p in phrases if p.end > p.start], "trees")
                    tokens, phrases = [], []
            previous = text
    if opened:
        raise BadLineError(opened[0][1], "this tree is never closed", "add the ) that it lacks")


def read_json(lines: list[str], _layout: Layout) -> Iterator[Entry]:
    import json

    if not lines[0].strip():
        return
    tokens: list[tuple[str, ...]] = []
    phrases: list[Span] = []
    try:
        waiting = json.loads(lines[0])["children"][::-1]
        while waiting:
            node = waiting.pop()
            if isinstance(node, Span):
                place = node.end
                phrases[place] = node._replace(end=len(tokens))
            elif "word" in node:
                tokens.append((_one_line(node["word"]), _one_line(node["cat"])))
            else:
                phrases.append(Span(_one_line(node["cat"]), len(tokens), len(phrases)))
                waiting += [phrases[-1], *node["children"][:0:-1], node["children"][0]]
    except (ValueError, TypeError, LookupError, RecursionError):
        hint = "each line must be a sentence as gramdev parse --to json writes it"
        raise BadLineError(0, "this line is not a parse in JSON", hint) from None
    if tokens:
        yield Entry(0, tokens, phrases, "trees")


def _one_line(value: str) -> str:
    if not re.fullmatch("[^\0\n\r\ud800-\udfff]+", value):
        raise ValueError(value)
    return value
