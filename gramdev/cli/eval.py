"""gramdev eval"""

import json
import sys
from argparse import ArgumentParser, Namespace

from gramdev.cli.arguments import add_grammar, add_switches
from gramdev.cli.corpora import add_corpus, read_argument, warn_of_unknown_tags
from gramdev.cli.tables import score_table
from gramdev.compiler.pipeline import load_grammar
from gramdev.errors import CorpusError, Problem
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.warmup import engine_now
from gramdev.wording import listed


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    add_corpus(parser, "gold", None, "an annotated corpus")
    parser.add_argument("--json", action="store_true", help="print the scores as JSON")
    add_switches(parser)


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar).switching_on(options.with_levels)
    corpus = read_argument(options.gold, options)
    warn_of_unknown_tags(grammar.tables, corpus)
    parses = run_cascade(grammar.tables, corpus, engine_now(corpus.word_count))
    stick = Yardstick(corpus)
    scores = stick.measure(parses).scores
    if scores is None or not len(corpus):
        hint = "use a file with brackets, a column of chunk labels, or CoNLL-U heads"
        raise CorpusError(
            Problem(corpus.name, "there is no gold annotation to score against", hint)
        )
    if ignored := sorted(stick.gold_categories - scores.categories.keys()):
        print(
            f"note: `chunks` leaves gold {listed(ignored, 'and')} out of the scores",
            file=sys.stderr,
        )
    print(json.dumps(scores.to_dict(), indent=2) if options.json else score_table(scores))
    return 0
