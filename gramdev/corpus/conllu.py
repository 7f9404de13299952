"""CoNLL-U. The words are the lines with a whole-number ID."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from gramdev.corpus.lines import Lines, refuse
from gramdev.corpus.model import Corpus, CorpusBuilder, Dependency
from gramdev.errors import Source
from gramdev.wording import counted, shortened

ID = re.compile(r"[0-9]{1,9}([-.][0-9]+)?")
_FEATS = re.compile(r"[^=|]+=[^=|]+(\|[^=|]+=[^=|]+)*")
_COLUMNS = "the columns are ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC, with tabs between"


def read_conllu(source: Source, lines: Lines) -> Corpus:
    builder = CorpusBuilder(source.name, "conllu")
    corpus = builder.corpus
    block: list[str] = []
    words: list[tuple[int, list[str]]] = []
    for number, line in chain(lines, [(0, "")]):
        line = line.strip()
        if line.startswith("#"):
            block.append(line)
        elif line:
            fields = _fields(source, number, line)
            block.append("\t".join(fields))
            if fields[0].isdigit():
                _add_word(builder, source, number, fields)
                words.append((number, fields))
        elif words:
            builder.end_sentence(words[0][0])
            corpus.gold_dependencies.append(tuple(_dependencies(source, words)))
            corpus.conllu_lines.append(block)
            block, words = [], []
    if any(corpus.gold_dependencies):
        corpus.annotation = "dependencies"
    if all(token.tag == "_" for token in corpus.types):
        corpus.lacks_xpos = True
        corpus.types = [token._replace(tag=token.upos) for token in corpus.types]
    return corpus


def _fields(source: Source, number: int, line: str) -> list[str]:
    fields = [field.strip(" ") for field in line.split("\t")] if "\t" in line else line.split()
    if len(fields) != 10:
        refuse(source, number, None, f"{counted(len(fields), 'column')} here, not 10", _COLUMNS)
    if not ID.fullmatch(fields[0]):
        refuse(source, number, None, f"“{shortened(fields[0])}” is not a word number", _COLUMNS)
    if "" in fields:
        refuse(source, number, None, "a column is empty", "write _ where a value is not known")
    return fields


def _add_word(builder: CorpusBuilder, source: Source, number: int, fields: list[str]) -> None:
    word, lemma, upos, xpos, feats = fields[1:6]
    if int(fields[0]) != builder.position + 1:
        message = f"word {fields[0]} stands where word {builder.position + 1} is due"
        refuse(
            source, number, None, message, "words count from 1, and a blank line ends each sentence"
        )
    if upos == xpos == "_":
        refuse(source, number, None, f"“{shortened(word)}” has no tag", "fill in UPOS or XPOS")
    if feats != "_" and not _FEATS.fullmatch(feats):
        message = f"“{shortened(feats)}” is not a list of features"
        refuse(source, number, None, message, "write FEATS as Case=Nom|Number=Sing, or _")
    lemma = "" if lemma == "_" and word != "_" else lemma
    builder.add_token(
        (word, xpos, lemma, "" if upos == "_" else upos, "" if feats == "_" else feats)
    )


def _dependencies(source: Source, words: list[tuple[int, list[str]]]) -> Iterator[Dependency]:
    for position, (number, fields) in enumerate(words):
        head, label = fields[6:8]
        if head == "_":
            continue
        if not (ID.fullmatch(head) and head.isdigit() and int(head) <= len(words)):
            message = (
                f"HEAD is “{shortened(head)}”, but the sentence has {counted(len(words), 'word')}"
            )
            refuse(source, number, None, message, "write a word's number, 0 for the root, or _")
        yield Dependency(position, int(head) - 1 if int(head) else None, label)


def format_conllu(corpus: Corpus, sentence: int, dependencies: Iterable[Dependency]) -> str:
    """The sentence as it was read, with these dependencies and no others."""
    if corpus.conllu_lines:
        lines = corpus.conllu_lines[sentence]
    else:
        words = enumerate(corpus.tokens(sentence), 1)
        lines = [f"{n}\t{token.word}\t_\t_\t{token.tag}\t_\t_\t_\t_\t_" for n, token in words]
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
