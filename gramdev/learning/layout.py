"""Puts statements into a text and takes them out, as a tidy person would."""

import re

from gramdev.compiler.model import Grammar, Level
from gramdev.errors import Place
from gramdev.language.statements import depth_change, skeleton_of
from gramdev.learning.spelling import unused
from gramdev.learning.versions import Splice, spliced

WIDTH = 72  # what the IDE's editor shows


def before(place: Place) -> Place:
    return Place(place.source, place.start, place.start)


def after(place: Place) -> Place:
    return Place(place.source, place.end, place.end)


def whole_lines(place: Place) -> Place:
    """Without the last line's end."""
    text = place.source.text
    end = text.find("\n", place.end)
    start = text.rfind("\n", 0, place.start) + 1
    return Place(place.source, start, len(text) if end < 0 else end)


def with_comments(place: Place) -> Place:
    """Its lines and the comments right above them, but not those that open the file."""
    lines, first = place.source.lines, place.line
    while first > 1 and lines[first - 2].lstrip().startswith("#"):
        first -= 1
    start = place.source.place_in_line(first if first > 1 else place.line).start
    return Place(place.source, start, whole_lines(place).end)


def indent_of(place: Place) -> str:
    return place.source.text[whole_lines(place).start : place.start]


def rewritten(statement: Place, *parts: Splice) -> Splice:
    """Changes parts of a statement. Line breaks stay, unless they are just those of `folded`."""
    lines = whole_lines(statement)
    if "#" not in lines.text and lines.text == folded(_joined(lines.text)):
        return Splice(lines, folded(_joined(spliced(lines, parts))))
    return Splice(lines, folded(spliced(lines, parts), frozenset(lines.text.split("\n"))))


def _joined(statement: str) -> str:
    return re.sub(r"\n *(?=(when|unless)?)", lambda gap: "  " if gap[1] else " ", statement)


def folded(statement: str, untouched: frozenset[str] = frozenset()) -> str:
    """Breaks long lines where the language lets a statement go on."""
    head = re.match(r".*?(?:->|→|=)", statement)
    margin, depth = head.end() if head else 2, 0
    done, waiting = [], statement.split("\n")
    while waiting:
        line = waiting.pop(0)
        cut = None if line in untouched else _fold_point(skeleton_of(line), depth, margin)
        if cut:
            at, indent = cut
            line, rest = line[:at], line[at:].lstrip()
            waiting.insert(0, " " * indent + rest)
        done.append(line)
        depth += depth_change(skeleton_of(line))
    return "\n".join(done)


def _fold_point(skeleton: str, depth: int, margin: int) -> tuple[int, int] | None:
    """The last break that fits among the loosest, and the indent of what follows it."""
    if len(skeleton.rstrip()) <= WIDTH:
        return None
    points = []
    short_groups = [found.span() for found in re.finditer(r"[({][^(){}]{,24}[)}]", skeleton)]
    for gap in re.finditer(r"(?<=\S) +(?=(\||when |unless ))", skeleton):
        inner = depth + depth_change(skeleton[: gap.start()])
        is_clause = gap[1] != "|"
        in_clause = re.search(r"\b(when|unless) ", skeleton[: gap.start()]) is not None
        tightness = 0 if is_clause else 1 + inner + in_clause
        indent = margin + (1, -1, 3, 5)[min(tightness, 3)]
        splits_a_short_group = any(start < gap.start() < end for start, end in short_groups)
        if (gap.start() > indent + 8 or is_clause) and not splits_a_short_group:
            fits = gap.start() <= WIDTH
            points.append((not fits, tightness * fits, gap.start() * (-1) ** fits, indent))
    if not points:
        return None
    _, _, at, indent = min(points)
    return abs(at), indent


def removed(statement: Place) -> Splice:
    """Comments stay, on the lines where they stood."""
    lines = whole_lines(statement)
    comments = (line[len(skeleton_of(line).rstrip()) :].strip() for line in lines.text.split("\n"))
    kept = "".join(f"{indent_of(statement)}{comment}\n" for comment in comments if comment)
    return Splice(_with_line_end(lines), kept)


def cut_out(statement: Place) -> Splice:
    """For a move, in which its comments go along."""
    return Splice(_with_line_end(with_comments(statement)), "")


def without_level(header: Place, pattern: Splice) -> tuple[Splice, ...]:
    """The header goes too, and one of the blank lines that would then meet."""
    first, (place, kept) = removed(header), pattern
    text = place.source.text
    is_alone = first.place.end == place.start and not (kept or first.text)
    if is_alone and text[: first.place.start].endswith("\n\n") and text[place.end :][:1] in "\n":
        return (Splice(Place(place.source, first.place.start - 1, place.end), ""),)
    return first, pattern


def _with_line_end(lines: Place) -> Place:
    return Place(lines.source, lines.start, min(lines.end + 1, len(lines.source.text)))


def put_above(statement: Place, lines: str) -> Splice:
    return Splice(before(with_comments(statement)), f"{lines}\n")


def put_below(statement: Place, lines: str) -> Splice:
    return Splice(after(whole_lines(statement)), f"\n{lines}")


def last_statement(level: Level) -> Place:
    return level.patterns[-1].place if level.patterns else level.place


def indented(grammar: Grammar, level: Level | None, pattern: str) -> str:
    """As its neighbours are."""
    neighbours = [p for one in (level, *grammar.levels) if one for p in one.patterns]
    return folded((indent_of(neighbours[0].place) if neighbours else "  ") + pattern)


def new_level(grammar: Grammar, above: Level | None, name: str, pattern: str) -> Splice:
    """A level of one indented pattern, above a stage or else after the last."""
    header = f"level {unused(name, {level.name for level in grammar.stages})}"
    lines = f"{header}\n{pattern}"
    is_airy = len(grammar.levels) < 2 or any(
        "\n\n" in level.place.source.text[: with_comments(level.place).start][-2:]
        for level in grammar.levels[1:]
    )
    if above:
        return put_above(above.place, lines + "\n" * is_airy)
    if grammar.stages:
        return put_below(last_statement(grammar.stages[-1]), "\n" * is_airy + lines)
    return at_end(grammar, lines)


def at_end(grammar: Grammar, lines: str) -> Splice:
    text = grammar.source.text
    gap = "\n" * (2 - min(2, len(text) - len(text.rstrip("\n")))) if text.strip() else ""
    return Splice(Place(grammar.source, len(text), len(text)), f"{gap}{lines}\n")
