"""gramdev parse"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from gramdev.cli.arguments import add_grammar, add_switches
from gramdev.cli.corpora import add_corpus
from gramdev.cli.filtering import add_output, parse_arguments, print_batches
from gramdev.cli.plain_text import add_text, read_texts, wants_text
from gramdev.cli.table_cache import cached_tables
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.streaming import Batch
from gramdev.runtime.warmup import engine_now


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    add_corpus(parser, "corpus", "+", "tagged text")
    add_output(parser)
    add_switches(parser)
    add_text(parser)


def run(options: Namespace) -> int:
    if wants_text(options):
        batches = _parse_texts(options)
    else:
        batches = parse_arguments(cached_tables(options.grammar, options.with_levels), options)
    print_batches(batches, options.to)
    return 0


def _parse_texts(options: Namespace) -> Iterator[Batch]:
    from gramdev.compiler.pipeline import load_grammar

    grammar, words = load_grammar(options.grammar).switching_on(options.with_levels), 0
    for corpus in read_texts(options.corpus, grammar, options):
        words += corpus.word_count
        yield Batch(run_cascade(grammar.tables, corpus, engine_now(words)))
