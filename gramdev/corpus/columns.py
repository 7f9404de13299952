"""Tells which column holds what: from the user's word, from a header, or from the values."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any

from gramdev.corpus.conll import CHUNK_LABEL, MARKUP, REMARK, is_blank, row_fault, split_row
from gramdev.corpus.layout import ROLES, Ends, Layout, ReadOptions
from gramdev.corpus.lines import STOP_TAGS, BadLineError, is_comment
from gramdev.wording import counted, did_you_mean, listed, shortened

# In order of preference: beside POS, a column named Tag holds something else.
_HEADINGS = {
    "word": "word token form wordform words tokens wort wortform mot forme orth text",
    "tag": "xpos xpostag postag pos partofspeech postags tag tags wortart upos upostag",
    "lemma": "lemma lemme",
    "chunk": "chunk chunks chunktag chunklabel chunktags iob bio iobtag biotag label tag",
    "upos": "upos upostag",
    "feats": "feats",
    "sentence": "sentenceid sentid sentence sent sentenceno sentno sentencenumber sentencenum "
    "sentnum sentenceidx sentidx sid satz satznr phrase",
    "id": "id tokenid wordid tokenno wordno index position",
}
_VALUE = re.compile(r"_|[0-9]{1,3}|O|[BI]-\S+|\{.*")
_HEADER_REACH, _LONGEST_HEADER = 20, 10_000
_ROWS_SEEN = 500
_NAME_THEM = "name the columns, as in --columns word,lemma,tag, or in a header line"

Rows = list[list[str]]


def find_header(lines: list[str], options: ReadOptions) -> Layout | None:
    """The layout of a table whose header names a word column and a tag column."""
    named = _named_columns(options.columns)
    headings = {role: text for role, text in named.items() if isinstance(text, str)}
    separators = {"csv": ",;|", "tsv": "\t", None: "\t,;| "}.get(options.format, " ")
    filled = [index for index, line in enumerate(lines[:1000]) if line.strip(" \t,;")]
    for index in (n for n in filled[:_HEADER_REACH] if len(lines[n]) < _LONGEST_HEADER):
        for separator in separators:
            layout = _table(separator, options)._replace(header=lines[index].strip())
            cells = split_row(lines[index], layout)
            roles = _roles_in_header(cells, headings)
            if not (roles.keys() >= (headings.keys() or {"word", "tag"})):
                continue
            is_prose = separator == " " and 2 * len(roles) < len(cells) and not headings
            if is_prose or REMARK.match(lines[index]) or any(map(_VALUE.fullmatch, cells)):
                continue
            roles = named | {role: roles[role] for role in headings} if named else roles
            layout = layout._replace(width=len(cells), first_line=index + 2)
            layout = _with_roles(layout, roles, index)
            rows = _rows(lines[index + 1 :], layout)
            if _is_header(lines[: index + 1], rows, layout):
                return _with_ends(_without_misnamed(layout, rows, bool(named)), lines)
    if headings:
        message = f"no header names the columns {listed(headings.values(), 'and')}"
        raise BadLineError(0, message, "check the spelling, or give numbers: word=1,tag=2")
    return None


def _table(separator: str, options: ReadOptions) -> Layout:
    format = {" ": options.format or "conll", "\t": "tsv"}.get(separator, "csv")
    return Layout(format, "blank", separator)


def _roles_in_header(cells: list[str], headings: dict[str, str]) -> dict[str, Any]:
    keys = [_key(cell) for cell in cells]
    wanted = {role: [_key(text)] for role, text in headings.items()}
    roles: dict[str, int] = {}
    for role, names in (wanted or {r: text.split() for r, text in _HEADINGS.items()}).items():
        columns = [keys.index(name) for name in names if name in keys]
        if free := [n for n in columns if n not in roles.values() or role == "upos"]:
            roles[role] = free[0]
    return roles


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.lower())


def _is_header(lines: list[str], rows: Rows, layout: Layout) -> bool:
    """Neither it nor a line above may be a word: that word would be lost."""
    tags = {row[layout.tag] for row in rows}
    *above, header = (split_row(line, layout) for line in lines)
    if header[layout.tag] in tags:
        return False
    return not any(len(row) == layout.width and row[layout.tag] in tags - {""} for row in above)


def _without_misnamed(layout: Layout, rows: Rows, is_named: bool) -> Layout:
    """A column named Label or ID may hold anything."""
    if is_named:
        return layout
    if layout.chunk is not None and not _mostly(rows, layout.chunk, CHUNK_LABEL.fullmatch):
        layout = layout._replace(chunk=None)
    if layout.id is not None and not _counts_words(rows, layout.id):
        is_key = layout.sentence is None and _is_key(rows, layout.id)
        layout = layout._replace(id=None, sentence=layout.id if is_key else layout.sentence)
    _refuse_labels_as_tags(layout, rows, layout.first_line - 2)
    return layout


def _named_columns(columns: str | None) -> dict[str, Any]:
    """Each role's column: a number from 0, or a heading."""
    roles: dict[str, int | str] = {}
    for place, item in enumerate(columns.split(",") if columns else ()):
        role, _, where = (part.strip() for part in item.partition("="))
        role = {"pos": "tag", "xpos": "tag", "form": "word"}.get(role.lower(), role.lower())
        if role in ("_", "-", ""):
            continue
        if role not in ROLES or role in roles:
            hint = f"name each of {listed(ROLES, 'and')} once at most, and write _ for the others"
            raise BadLineError(
                -1, f"“{role}” cannot name a column", did_you_mean(role, set(ROLES) - {role}, hint)
            )
        roles[role] = int(where) - 1 if re.fullmatch("[1-9][0-9]{0,3}", where) else where or place
    if columns and not roles.keys() >= {"word", "tag"}:
        raise BadLineError(-1, "the columns must include word and tag", _NAME_THEM)
    return roles


def _with_roles(layout: Layout, roles: dict[str, Any], index: int) -> Layout:
    if (needed := max(roles.values()) + 1) > layout.width:
        message = f"column {needed} is named, but the lines have {counted(layout.width, 'column')}"
        raise BadLineError(index, message, _NAME_THEM)
    return layout._replace(**roles)


def guess_columns(lines: list[str], separator: str, options: ReadOptions) -> Layout:
    """For a table with no header that we know."""
    layout = _table(separator, options)
    if not options.format and separator == " " and any(map(MARKUP.fullmatch, lines)):
        layout = layout._replace(format="vertical")
    numbered = word_lines(lines, layout)
    if not numbered:
        return _with_ends(layout._replace(width=2), lines)
    split = [split_row(line, layout) for _, line in numbered]
    first = next((n for n, line in numbered if not is_comment(line)), numbered[0][0])
    plain = [row for row in split if row[:1] != ["#"]] or split
    widths = Counter(len(row) for row in plain if len(row) > 1) or Counter([2])
    layout = layout._replace(width=widths.most_common(1)[0][0])
    rows = [row for row in split if len(row) == layout.width]
    named = _named_columns(options.columns)
    if not named and len(widths) > 2 and 3 * len(rows) < 2 * len(split):
        raise _no_tags(first)
    layout = _with_roles(layout, named or _roles_by_values(rows, first), first)
    if not named:
        _refuse_labels_as_tags(layout, rows, first)
    if layout.lemma is not None and layout.chunk is None and not (options.format or named):
        layout = layout._replace(format="vertical") if separator == " " else layout
    return _with_ends(_below_heading(layout, numbered, rows, options), lines)


def word_lines(lines: Sequence[str], layout: Layout) -> list[tuple[int, str]]:
    found = []
    for index, line in enumerate(lines):
        is_aside = MARKUP.fullmatch(line) or REMARK.match(line) or line.strip() == layout.header
        if not (is_aside or is_blank(line, layout) or re.match(r"-DOCSTART-(\s+-|\s*$)", line)):
            found.append((index, line))
            if len(found) == _ROWS_SEEN:
                break
    return found


def _rows(lines: list[str], layout: Layout) -> Rows:
    rows = (split_row(line, layout) for _, line in word_lines(lines, layout))
    return [row for row in rows if len(row) == layout.width]


def _below_heading(
    layout: Layout, numbered: list[tuple[int, str]], rows: Rows, options: ReadOptions
) -> Layout:
    """Passes over comments at the top, and over a header in words that we do not know."""
    for index, line in numbered:
        cells = split_row(line, layout)
        fault = row_fault(cells, layout)
        is_odd = len(rows) > 2 and cells == rows[0] and _is_unlike_the_rest(rows, layout)
        if is_comment(line) and (is_odd or (fault and len(cells) > 1 and cells[1] != "#")):
            layout = layout._replace(first_line=index + 2)
        elif is_odd and (options.columns or not (options.format == "conll" or fault)):
            if options.columns or options.skip_bad:
                return layout._replace(header=line.strip(), first_line=index + 2)
            word, tag = cells[layout.word], cells[layout.tag]
            hint = f"if so, give --columns word={word},tag={tag}; if it is a word, --format conll"
            raise BadLineError(index, "this line looks like a title or a header", hint)
        else:
            break
    return layout


def _is_unlike_the_rest(rows: Rows, layout: Layout) -> bool:
    first, *rest = (row[layout.tag] for row in rows)
    if layout.chunk is not None and CHUNK_LABEL.fullmatch(rows[0][layout.chunk]):
        return False
    return first != first.upper() and all(tag == tag.upper() for tag in rest)


def _roles_by_values(rows: Rows, index: int) -> dict[str, int]:
    if not rows:
        return {"word": 0, "tag": 1}
    roles: dict[str, int] = {}
    free = list(range(len(rows[0])))
    labels = [n for n in free[2:] if _mostly(rows, n, CHUNK_LABEL.fullmatch)]
    if labels:
        roles["chunk"] = max(labels, key=lambda n: any(row[n][1:] == "-NP" for row in rows))
    free = [n for n in free if n not in labels]
    while len(free) > 2 and len(rows) > 1 and all(row[free[0]].isdecimal() for row in rows):
        role = (
            "id" if _counts_words(rows, free[0]) else "sentence" if _is_key(rows, free[0]) else ""
        )
        roles |= {role: free[0]} if role else {}
        free.pop(0)
    word = roles["word"] = free.pop(0)
    if len(free) > 1:
        free = [n for n in free if any(row[n] not in ("_", "-", "") for row in rows)] or free
    lemmas = [n for n in free if _are_lemmas(rows, word, n)]
    capitals = [n for n in free if _are_capitals(rows, n)]
    if not lemmas and len(free) == 2 and len(capitals) == 1:  # a few words, and irregular ones
        others = set(free) - set(capitals)
        lemmas = [n for n in others if any(row[n] == row[word] for row in rows)]
    if lemmas and len(free) > 1:
        roles["lemma"] = lemmas[-1]
        free.remove(lemmas[-1])
    tag = roles["tag"] = free[0]
    is_usual = tag == word + 1 and tag + 1 in (roles.get("lemma"), *labels)
    tags_first = _are_capitals(rows, word) and not _are_capitals(rows, tag)
    if len(rows[0]) > 2 and not labels and not any(_are_tags(rows, n) for n in [word, *free]):
        raise _no_tags(index)
    is_doubtful = not labels and (tags_first or _are_lemmas(rows, word, tag))
    if is_doubtful or (len(free) > 1 and not is_usual):
        raise BadLineError(index, "it is not clear which columns are word and tag", _NAME_THEM)
    return roles


def _no_tags(index: int) -> BadLineError:
    hint = "for plain text, use gramdev parse --text or gramdev tag; for columns, give --columns"
    return BadLineError(index, "this text has no tags", hint)


def _mostly(rows: Rows, column: int, test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(row[column])) for row in rows) >= len(rows)


def _are_capitals(rows: Rows, column: int) -> bool:
    values = [row[column] for row in rows if row[column].lower() != row[column].upper()]
    return bool(values) and 10 * sum(value[:2].isupper() for value in values) >= 9 * len(values)


def _are_tags(rows: Rows, column: int) -> bool:
    values = {row[column] for row in rows}
    return (
        _are_capitals(rows, column)
        or 2 * len(values) < len(rows)
        or (len(rows[0]) == 3 and any(_are_lemmas(rows, 0, n) for n in (1, 2)))
    )


def _are_lemmas(rows: Rows, word: int, column: int) -> bool:
    pairs = [(row[word], row[column]) for row in rows]
    pairs = [pair for pair in pairs if pair[0][:1].isalpha()] or pairs * (len(rows[0]) > 2)
    alike = sum(
        b == "<unknown>" or (a[:2].lower() == b[:2].lower() and not b.isupper()) for a, b in pairs
    )
    return 2 * alike > len(pairs) and (len(rows[0]) > 2 or len(pairs) > 4)


def _counts_words(rows: Rows, column: int) -> bool:
    """Goes 1, 2, 3 and begins again."""
    values = [row[column] for row in rows]
    numbers = [int(value) for value in values if value.isdecimal() and len(value) < 9]
    steps = sum(b == a + 1 for a, b in pairwise(numbers))
    return (
        3 * steps >= len(values)
        and numbers[1:].count(min(numbers, default=0)) > 0
        and not _is_key(rows, column)
    )


def _is_key(rows: Rows, column: int) -> bool:
    """Stays the same through a sentence."""
    values = [row[column] for row in rows]
    return 3 * sum(map(str.__eq__, values, values[1:])) >= len(values) > 1


def _refuse_labels_as_tags(layout: Layout, rows: Rows, index: int) -> None:
    tags = {row[layout.tag] for row in rows}
    if tags - {"O"} and all(map(CHUNK_LABEL.fullmatch, tags)):
        message = (
            f"column {layout.tag + 1} holds chunk labels such as {shortened(min(tags))}, not tags"
        )
        raise BadLineError(index, message, f"each word needs a part-of-speech tag; {_NAME_THEM}")


def _with_ends(layout: Layout, lines: list[str]) -> Layout:
    return layout._replace(ends=_ends(layout, lines[layout.first_line - 1 :]))


def _ends(layout: Layout, lines: list[str]) -> Ends:
    if layout.format == "vertical" and any(
        re.match(r"(?i)\s*</?s(entence)?[ >]", line) and MARKUP.fullmatch(line) for line in lines
    ):
        return "markup"
    if layout.sentence is not None and layout.format != "conll":
        return "sentence"
    filled = "".join("-" if is_blank(line, layout) else "w" for line in lines)
    parts = filled.replace("-", " ").split()
    if layout.format == "conll" and len(parts) > 1:
        return "blank"
    if layout.sentence is not None or layout.id is not None:
        return "id" if layout.sentence is None else "sentence"
    # Plain CoNLL may be one long sentence, but SENT is TreeTagger's only mark of an end.
    marks = {"SENT"} if layout.format == "conll" else STOP_TAGS
    tags = [row[layout.tag] for row in _rows(lines, layout)]
    stops = sum(tag in marks for tag in tags)
    parts_seen = bisect_left(list(accumulate(map(len, parts))), len(tags)) + 1
    is_too_few = stops >= 2 * parts_seen if len(parts) > 1 else not marks.isdisjoint(tags[:-1])
    return "stop" if is_too_few else "blank"
