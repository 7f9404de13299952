"""What the line-based readers share."""

import re
from collections.abc import Iterable
from typing import NoReturn

from gramdev.errors import CorpusError, Problem, Source
from gramdev.wording import shortened

Lines = Iterable[tuple[int, str]]


def is_comment(line: str) -> bool:
    """For one-sentence-a-line formats, where a lone `#` cannot be a token: it has no tag."""
    return line.lstrip()[:2] in ("#", "# ", "#\t")


def refuse(
    source: Source, line: int, columns: tuple[int, int] | None, message: str, hint: str
) -> NoReturn:
    raise CorpusError(Problem(source.place_in_line(line, *columns or ()), message, hint))


def untagged_word(source: Source, line: int, token: re.Match[str]) -> NoReturn:
    missing = "word" if token[0].startswith("/") and token[0].count("/") == 1 else "tag"
    message = f"“{shortened(token[0])}” has no {missing}"
    refuse(source, line, token.span(), message, "write each word with its tag: the/DT dog/NN")
