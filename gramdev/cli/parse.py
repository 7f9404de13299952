"""gramdev parse"""

import sys
from argparse import ArgumentParser, Namespace

from gramdev.cli.arguments import add_grammar, add_switches
from gramdev.cli.corpora import add_corpus, read_argument
from gramdev.cli.progress import announced_engine, with_bar
from gramdev.compiler.pipeline import load_grammar
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.outputs import OUTPUTS


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    add_corpus(parser, "corpus", "+", "tagged text")
    parser.add_argument("--to", choices=OUTPUTS, default="brackets", help="default: brackets")
    add_switches(parser)


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar).switching_on(options.with_levels)
    first_number = 1
    for path in options.corpus:
        corpus = read_argument(path, options)
        parses = run_cascade(grammar.tables, corpus, announced_engine(corpus.word_count))
        texts = OUTPUTS[options.to](parses, first_number)
        first_number += len(corpus)
        sys.stdout.writelines(with_bar(texts, len(corpus), "parsing", "sentences"))
    return 0
