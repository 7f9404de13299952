"""Lines of `word/TAG` tokens, one sentence a line, with no escapes."""

import re

from gramdev.corpus.lines import Lines, is_comment, untagged_word
from gramdev.corpus.model import Corpus, CorpusBuilder
from gramdev.errors import Source


def read_tagged(source: Source, lines: Lines) -> Corpus:
    builder = CorpusBuilder(source.name, "tagged")
    for number, line in lines:
        if is_comment(line) or not line.strip():
            continue
        for token in re.finditer(r"\S+", line):
            word, _, tag = token[0].rpartition("/")
            if not (word and tag):
                untagged_word(source, number, token)
            builder.add_token((word, tag))
        builder.end_sentence(number)
    return builder.corpus
