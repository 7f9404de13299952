"""gramdev parse"""

import sys
from argparse import Namespace

from gramdev.cli.progress import announced_engine, read_with_bar, with_bar
from gramdev.compiler.pipeline import load_grammar
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.outputs import OUTPUTS


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar).switching_on(options.with_levels)
    first_number = 1
    for path in options.corpus:
        corpus = read_with_bar(path, options.format)
        parses = run_cascade(grammar.tables, corpus, announced_engine(corpus.word_count))
        texts = OUTPUTS[options.to](parses, first_number)
        first_number += len(corpus)
        sys.stdout.writelines(with_bar(texts, len(corpus), "parsing", "sentences"))
    return 0
