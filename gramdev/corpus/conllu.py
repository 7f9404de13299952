"""CoNLL-U. The words are the lines with a whole-number ID."""

import re
from itertools import chain

from gramdev.corpus.lines import Lines, refuse
from gramdev.corpus.model import Corpus, CorpusBuilder
from gramdev.errors import Source
from gramdev.wording import counted, shortened

ID = re.compile(r"[0-9]{1,9}(?P<not_a_word>[-.][0-9]+)?")
_FEATS = re.compile(r"[^=|]+=[^=|]+(\|[^=|]+=[^=|]+)*")
_COLUMNS = "the columns are ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC, with tabs between"


def read_conllu(source: Source, lines: Lines) -> Corpus:
    builder = CorpusBuilder(source.name, "conllu")
    first_line = 0
    for number, line in chain(lines, [(0, "")]):
        line = line.strip()
        if not line:
            if builder.position:
                builder.end_sentence(first_line)
        elif not line.startswith("#") and (fields := _word_fields(source, number, line)):
            if int(fields[0]) != builder.position + 1:
                message = f"word {fields[0]} stands where word {builder.position + 1} is due"
                hint = "words count from 1, and a blank line ends each sentence"
                refuse(source, number, None, message, hint)
            if not builder.position:
                first_line = number
            word, lemma, upos, xpos, feats = fields[1:6]
            lemma = "" if lemma == "_" and word != "_" else lemma
            upos, feats = ("" if value == "_" else value for value in (upos, feats))
            builder.add_token((word, xpos, lemma, upos, feats))
    corpus = builder.corpus
    if all(token.tag == "_" for token in corpus.types):
        corpus.lacks_xpos = True
        corpus.types = [token._replace(tag=token.upos) for token in corpus.types]
    return corpus


def _word_fields(source: Source, number: int, line: str) -> list[str] | None:
    """None for a multiword token or an empty node."""
    fields = [field.strip(" ") for field in line.split("\t")] if "\t" in line else line.split()
    if len(fields) != 10:
        refuse(source, number, None, f"{counted(len(fields), 'column')} here, not 10", _COLUMNS)
    identifier = ID.fullmatch(fields[0])
    if identifier is None:
        refuse(source, number, None, f"“{shortened(fields[0])}” is not a word number", _COLUMNS)
    if identifier["not_a_word"]:
        return None
    if "" in fields[:6]:
        refuse(source, number, None, "a column is empty", "write _ where a value is not known")
    if fields[3] == fields[4] == "_":
        message = f"“{shortened(fields[1])}” has no tag"
        refuse(source, number, None, message, "fill in UPOS or XPOS")
    if fields[5] != "_" and not _FEATS.fullmatch(fields[5]):
        message = f"“{shortened(fields[5])}” is not a list of features"
        refuse(source, number, None, message, "write FEATS as Case=Nom|Number=Sing, or _")
    return fields
