"""CoNLL-U. The words are the lines with a whole-number ID."""

import re
from collections.abc import Iterable, Iterator

from gramdev.corpus.layout import Layout
from gramdev.corpus.lines import BadLineError, Entry, refuse_unwritable
from gramdev.corpus.model import Corpus, Dependency
from gramdev.wording import counted, shortened

ID = re.compile(r"[0-9]{1,9}([-.][0-9]+)?")
_FEATS = re.compile(r"[^=|]+=[^=|]+(\|[^=|]+=[^=|]+)*")
_COLUMNS = "the columns are ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC, with tabs between"


def conllu_starts(lines: list[str]) -> Iterator[int]:
    """Comments belong to the sentence below, even across a blank line."""
    for index, line in enumerate(lines[1:]):
        if not line.strip() and lines[index].lstrip()[:1] not in ("", "#"):
            yield index + 2


def read_conllu(lines: list[str], layout: Layout) -> Iterator[Entry]:
    kept: list[str] = []
    words: list[tuple[int, list[str]]] = []
    tokens: list[tuple[str, ...]] = []
    for index, line in enumerate(lines):
        line = line.strip()
        if line.startswith("#"):
            kept.append(line)
        elif line:
            fields = _fields(index, line)
            kept.append("\t".join(fields))
            if fields[0].isdigit():
                tokens.append(_token(index, fields, len(words) + 1, layout.lacks_xpos))
                words.append((index, fields))
    if words:
        found = tuple(_dependencies(words))
        yield Entry(words[0][0], tokens, (), "dependencies" if found else None, found, kept)


def split_conllu(line: str) -> list[str]:
    fields = line.split("\t") if "\t" in line else line.split()
    return [field.strip(" ") for field in fields] if " " in line else fields


def _fields(index: int, line: str) -> list[str]:
    fields = split_conllu(line)
    if len(fields) != 10:
        raise BadLineError(index, f"{counted(len(fields), 'column')} here, not 10", _COLUMNS)
    if not ID.fullmatch(fields[0]):
        raise BadLineError(index, f"“{shortened(fields[0])}” is not a word number", _COLUMNS)
    if "" in fields:
        raise BadLineError(index, "a column is empty", "write _ where a value is not known")
    return fields


def _token(index: int, fields: list[str], due: int, lacks_xpos: bool) -> tuple[str, ...]:
    word, lemma, upos, xpos, feats = fields[1:6]
    if int(fields[0]) != due:
        hint = "words count from 1, and a blank line ends each sentence"
        raise BadLineError(index, f"word {fields[0]} stands where word {due} is due", hint)
    if upos == "_" and (lacks_xpos or xpos == "_"):
        hint = "fill in UPOS" if lacks_xpos and xpos != "_" else "fill in UPOS or XPOS"
        raise BadLineError(index, f"“{shortened(word)}” has no tag", hint)
    if feats != "_" and not _FEATS.fullmatch(feats):
        message = f"“{shortened(feats)}” is not a list of features"
        raise BadLineError(index, message, "write FEATS as Case=Nom|Number=Sing, or _")
    lemma = "" if lemma == "_" and word != "_" else lemma
    tag = upos if lacks_xpos else xpos
    return word, tag, lemma, "" if upos == "_" else upos, "" if feats == "_" else feats


def _dependencies(words: list[tuple[int, list[str]]]) -> Iterator[Dependency]:
    for position, (index, fields) in enumerate(words):
        head, label = fields[6:8]
        if head == "_":
            continue
        if not (ID.fullmatch(head) and head.isdigit() and int(head) <= len(words)):
            message = (
                f"HEAD is “{shortened(head)}”, but the sentence has {counted(len(words), 'word')}"
            )
            raise BadLineError(index, message, "write a word's number, 0 for the root, or _")
        yield Dependency(position, int(head) - 1 if int(head) else None, label)


def format_conllu(corpus: Corpus, sentence: int, dependencies: Iterable[Dependency]) -> str:
    """The sentence as it was read, with these dependencies and no others."""
    if corpus.conllu_lines:
        lines = corpus.conllu_lines[sentence]
    else:
        tokens = corpus.tokens(sentence)
        refuse_unwritable(tokens)
        lines = [
            f"{n}\t{word}\t{lemma or '_'}\t{upos or '_'}\t{tag}\t{feats or '_'}\t_\t_\t_\t_"
            for n, (word, tag, lemma, upos, feats) in enumerate(tokens, 1)
        ]
    columns = {
        str(dep + 1): ["0" if head is None else str(head + 1), label]
        for dep, head, label in dependencies
    }
    written = []
    for line in lines:
        fields = line.split("\t")
        if fields[0].isdigit():
            fields[6:8] = columns.get(fields[0].lstrip("0"), ["_", "_"])
        written.append("\t".join(fields) + "\n")
    return "".join(written)
