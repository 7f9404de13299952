"""gramdev check"""

import json
import sys
from argparse import ArgumentParser, Namespace

from gramdev.cli.arguments import add_grammar
from gramdev.cli.corpora import add_corpus, read_argument
from gramdev.cli.progress import reading_bar
from gramdev.errors import CorpusError, GrammarError, Problem, Source
from gramdev.evaluation.regression import Regression
from gramdev.lint.report import all_problems, examine
from gramdev.runtime.coverage import unknown_tags
from gramdev.textfiles import UTF8, decode_with_form, read_bytes
from gramdev.wording import counted


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    add_corpus(parser, "corpus", "?", "check tags against it (default: the grammar's test corpora)")
    parser.add_argument("--json", action="store_true", help="print the problems as JSON")


def run(options: Namespace) -> int:
    name = str(options.grammar)
    text, form = decode_with_form(read_bytes(options.grammar, GrammarError), name, GrammarError)
    if form.encoding != UTF8:
        print(f"{name}: read as {form.encoding}", file=sys.stderr)
    analysis = examine(Source(name, text, options.grammar.parent))
    problems: list[Problem] = []
    corpora = []
    if options.corpus:
        corpora.append(read_argument(options.corpus, options))
    else:
        regression = Regression(reading_bar)
        for test in analysis.outline.tests:
            try:
                corpora.append(regression.open_test(test).corpus)
            except CorpusError as error:
                problems += error.problems
        for corpus in (corpus for corpus in corpora if corpus.encoding != UTF8):
            print(f"{corpus.name}: read as {corpus.description}", file=sys.stderr)
    grammar, found = analysis.grammar, all_problems(analysis, corpora)
    # Many unknown names may have one cause.
    if grammar and sum(problem.kind == "unknown-category" for problem in found) > 1:
        problems += filter(None, (unknown_tags(grammar.tables, corpus) for corpus in corpora))
    problems += found
    errors = [problem for problem in problems if problem.severity == "error"]
    warnings = [problem for problem in problems if problem.severity == "warning"]

    if options.json:
        report = {"errors": list(map(_to_dict, errors)), "warnings": list(map(_to_dict, warnings))}
        print(json.dumps(report, ensure_ascii=False, indent=2))
    else:
        for problem in problems:
            print(problem, file=sys.stderr)
        counts = [counted(len(errors), "error"), counted(len(warnings), "warning")]
        if grammar:
            counts += [counted(len(grammar.levels), "level"), counted(grammar.state_count, "state")]
        print(f"{options.grammar}: {', '.join(counts)}")
    return 1 if errors else 0


def _to_dict(problem: Problem) -> dict[str, object]:
    return {
        name: getattr(problem, name)
        for name in ("file", "line", "column", "message", "hint", "kind", "example")
    }
