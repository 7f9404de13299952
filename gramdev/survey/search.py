"""Finds an expression in a corpus, as a level would see it."""

from dataclasses import replace

from gramdev.compiler.model import Grammar, Level
from gramdev.compiler.queries import compile_query
from gramdev.corpus.model import Corpus
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import Engine
from gramdev.survey.hits import Hits, hits_by_pattern


def search(
    grammar: Grammar, corpus: Corpus, text: str, level: Level | None, engine: Engine
) -> Hits:
    """Longest matches from left to right, in what `level` reads or else in the finished parse."""
    below = grammar.tables.stages[: grammar.stages.index(level) if level else None]
    query = replace(compile_query(grammar, text), inside=level.options.inside if level else None)
    parses = run_cascade(
        replace(grammar.tables, stages=(*below, query), choices=None), corpus, engine
    )
    return hits_by_pattern(parses, parses.records[-1])[0]
