"""gramdev eval"""

import json
from argparse import Namespace

from gramdev.cli.progress import announced_engine, read_with_bar
from gramdev.cli.tables import score_table
from gramdev.compiler.pipeline import load_grammar
from gramdev.errors import CorpusError, Problem
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.driver import run_cascade


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar)
    corpus = read_with_bar(options.gold, options.format)
    parses = run_cascade(grammar.tables, corpus, announced_engine(corpus.word_count))
    scores = Yardstick(corpus).measure(parses).scores
    if scores is None or not len(corpus):
        hint = "use a file with brackets, or with a column of chunk labels"
        raise CorpusError(
            Problem(corpus.name, "there is no gold annotation to score against", hint)
        )
    print(json.dumps(scores.to_dict(), indent=2) if options.json else score_table(scores))
    return 0
