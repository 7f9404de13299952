"""gramdev search"""

import json
import sys
from argparse import Namespace

from gramdev.cli.progress import announced_engine, read_with_bar
from gramdev.compiler.pipeline import load_grammar
from gramdev.survey.search import search
from gramdev.wording import counted


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar).switching_on(options.with_levels)
    level = grammar.level_named(options.level) if options.level else None
    corpus = read_with_bar(options.corpus, options.format)
    hits = search(grammar, corpus, options.expression, level, announced_engine(corpus.word_count))
    for line in hits.lines(0, len(hits) if options.limit is None else options.limit):
        if options.json:
            print(json.dumps(line._asdict() | {"sentence": line.sentence + 1}, ensure_ascii=False))
        else:
            context = f"{line.left} [{line.match}] {line.right}".strip()
            print(f"{corpus.name}:{corpus.lines[line.sentence]}: {context}")
    print(counted(len(hits), "match", "matches"), file=sys.stderr)
    return 0
