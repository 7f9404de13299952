"""gramdev search"""

import json
import sys
from argparse import ArgumentParser, Namespace

from gramdev.cli.arguments import add_grammar, add_switches, amount
from gramdev.cli.corpora import add_corpus, read_argument
from gramdev.compiler.pipeline import load_grammar
from gramdev.runtime.warmup import engine_now
from gramdev.survey.search import search
from gramdev.wording import counted


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    parser.add_argument("expression", metavar="EXPRESSION", help="the right side of a pattern")
    add_corpus(parser, "corpus", None, "tagged text")
    parser.add_argument(
        "--level", metavar="NAME", help="search what it reads (default: the finished parse)"
    )
    parser.add_argument("--limit", type=amount, metavar="N", help="print the first N only")
    parser.add_argument("--json", action="store_true", help="print each match as a line of JSON")
    add_switches(parser)


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar).switching_on(options.with_levels)
    level = grammar.level_named(options.level) if options.level else None
    corpus = read_argument(options.corpus, options)
    hits = search(grammar, corpus, options.expression, level, engine_now(corpus.word_count))
    for line in hits.lines(0, len(hits) if options.limit is None else options.limit):
        if options.json:
            print(json.dumps(line._asdict() | {"sentence": line.sentence + 1}, ensure_ascii=False))
        else:
            context = f"{line.left} [{line.match}] {line.right}".strip()
            print(f"{corpus.origin(line.sentence)}: {context}")
    print(counted(len(hits), "match", "matches"), file=sys.stderr)
    return 0
