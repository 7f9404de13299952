"""Corpora in, parses out: what `gramdev parse` and an exported parser's command share."""

import gc
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path

from gramdev.cli.corpora import (
    add_corpus,
    stream_argument,
    warn_of_no_sentence,
    warn_of_unknown_tags,
)
from gramdev.cli.progress import byte_bar
from gramdev.cli.running import run_command
from gramdev.runtime.outputs import OUTPUTS
from gramdev.runtime.streaming import Batch, parse_stream
from gramdev.runtime.tables import CascadeTables

_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # readers make many tuples, and no cycles


def add_output(parser: ArgumentParser) -> None:
    parser.add_argument("--to", choices=OUTPUTS, default="brackets", help="default: brackets")


def parse_arguments(tables: CascadeTables, options: Namespace) -> Iterator[Batch]:
    for path in options.corpus or [Path("-")]:
        sentences = 0
        for stream in stream_argument(path, options):
            with byte_bar("parsing", stream.file.size) as advance_to:
                for batch in parse_stream(tables, stream, options.to):
                    if not sentences:
                        warn_of_unknown_tags(tables, batch.parses.corpus)
                    sentences += len(batch.parses)
                    yield batch
                    advance_to(stream.file.position)
        if not sentences:
            warn_of_no_sentence("<stdin>" if str(path) == "-" else str(path))


def print_batches(batches: Iterable[Batch], form: str) -> None:
    first_number, usual = 1, gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        for parses, text in batches:
            sys.stdout.buffer.write(text or "".join(OUTPUTS[form](parses, first_number)).encode())
            first_number += len(parses)
    finally:
        gc.set_threshold(*usual)


def run_standalone(tables: CascadeTables, arguments: list[str] | None) -> int:
    def command() -> int:
        parser = ArgumentParser(description="Parse tagged text with the grammar in this file.")
        add_corpus(parser, "corpus", "*", "tagged text (default: standard input)")
        add_output(parser)
        options = parser.parse_args(arguments)
        print_batches(parse_arguments(tables, options), options.to)
        return 0

    return run_command(command)
