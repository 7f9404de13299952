"""All of a grammar's problems, the compiler's and ours."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from gramdev.compiler.pipeline import Analysis, analyze, in_file_order
from gramdev.corpus.model import Corpus
from gramdev.errors import Problem, Source
from gramdev.lint.names import check_names, tags_of
from gramdev.lint.patterns import check_level
from gramdev.lint.usage import check_usage


def examine(source: Source, drafts: Mapping[Path, str] | None = None) -> Analysis:
    return linted(analyze(source, drafts))


def linted(analysis: Analysis) -> Analysis:
    """Adds the warnings that need no corpus."""
    found = [*analysis.problems, *check_usage(analysis)]
    if grammar := analysis.grammar:
        found += [problem for level in grammar.stages for problem in check_level(grammar, level)]
    return replace(analysis, problems=in_file_order(found))


def all_problems(analysis: Analysis, corpora: Iterable[Corpus]) -> tuple[Problem, ...]:
    """Those of `examine`, and the names that neither the grammar nor the corpora provide."""
    tags = tags_of(analysis.outline, corpora)
    return in_file_order([*analysis.problems, *check_names(analysis.outline, tags)])
