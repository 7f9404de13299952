"""What the user says about a corpus file, and what is known of it once its start has been seen."""

from typing import Literal, NamedTuple

from gramdev.wording import counted

FORMATS = {
    "tagged": "word/TAG lines",
    "underscore": "word_TAG lines",
    "brackets": "brackets",
    "chunked": "Penn chunks",
    "trees": "Penn Treebank trees",
    "conll": "CoNLL columns",
    "vertical": "vertical text",
    "conllu": "CoNLL-U",
    "csv": "CSV",
    "tsv": "TSV",
    "json": "JSON lines",
}
COLUMN_FORMATS = ("conll", "vertical", "csv", "tsv")
ROLES = ("word", "tag", "lemma", "chunk", "upos", "feats", "sentence", "id")

Ends = Literal["line", "blank", "markup", "sentence", "id", "stop", "indent"]


class ReadOptions(NamedTuple):
    """What is None is detected. `columns` is like `word,_,tag` or `word=2,tag=POS`."""

    format: str | None = None
    columns: str | None = None
    encoding: str | None = None
    skip_bad: bool = False


class Layout(NamedTuple):
    """All that a reader needs besides its lines.

    A sentence `ends` with its line, at a blank line, at `<s>` markup, where the sentence column
    changes, where the id column begins again, after a full stop, or before the next tree that has
    this `indent`. The `separator` " " stands for tabs in a line that has some, else for spaces.
    Columns count from 0. The lines before `first_line` are a title and the `header`.
    """

    format: str
    ends: Ends = "line"
    separator: str = " "
    width: int = 0
    word: int = 0
    tag: int = 1
    lemma: int | None = None
    chunk: int | None = None
    upos: int | None = None
    feats: int | None = None
    sentence: int | None = None
    id: int | None = None
    header: str = ""
    first_line: int = 1
    indent: int = 0
    lacks_xpos: bool = False
    may_have_brackets: bool = False

    def __str__(self) -> str:
        details = []
        if self.format in COLUMN_FORMATS:
            roles = {getattr(self, role): role for role in reversed(ROLES)}
            details.append(",".join(roles.get(column, "_") for column in range(self.width)))
        if self.header:
            details.append(f"header in line {self.first_line - 1}")
        elif self.first_line > 1:
            details.append(f"{counted(self.first_line - 1, 'line')} of heading")
        if self.ends == "stop":
            details.append("sentences end at full stops")
        if self.lacks_xpos:
            details.append("UPOS tags")
        return FORMATS[self.format] + (f" ({'; '.join(details)})" if details else "")
