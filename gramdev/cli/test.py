"""gramdev test"""

import os
from argparse import ArgumentParser, Namespace
from textwrap import indent

from gramdev.cli.arguments import add_grammar, add_switches
from gramdev.cli.progress import reading_bar
from gramdev.cli.tables import score_table
from gramdev.compiler.pipeline import load_grammar
from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.model import Sentence, Span
from gramdev.errors import GrammarError, Problem
from gramdev.evaluation.baseline import baseline_path, write_baseline
from gramdev.evaluation.comparison import Comparison
from gramdev.evaluation.dependencies import as_dependency
from gramdev.evaluation.regression import Regression
from gramdev.runtime.warmup import engine_now
from gramdev.wording import counted

_SHOWN_SENTENCES = 10


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    parser.add_argument("--accept", action="store_true", help="make these results the baseline")
    add_switches(parser)


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar).switching_on(options.with_levels)
    if not grammar.tests:
        hint = 'add a line such as: test "examples.brackets"'
        raise GrammarError(Problem(grammar.source.name, "this grammar has no test corpus", hint))
    regression = Regression(reading_bar, engine_now)
    if options.accept:
        sticks = {test.name: regression.open_test(test) for test in grammar.tests}
        measurements = {name: regression.measure(grammar, stick) for name, stick in sticks.items()}
        write_baseline(baseline_path(options.grammar), measurements)
        for name, measurement in measurements.items():
            wrong = f", {measurement.wrong_sentences.sum():,} not met" if measurement.scores else ""
            print(f"{name}: {counted(len(measurement.yardstick.corpus), 'sentence')}{wrong}")
        print(f"Accepted as {baseline_path(options.grammar)}.")
        return 0

    results = {
        test.name: regression.check(grammar, options.grammar, test) for test in grammar.tests
    }
    for result in results.values():
        _report(os.path.normpath(result.now.yardstick.corpus.name), result)
    broken = sum(len(result.broken) for result in results.values())
    unmet = sum(len(result.unmet) for result in results.values())
    if not (broken or unmet):
        print("Passed.")
        return 0
    print(
        f"Failed: {counted(broken, 'sentence')} broken, {counted(unmet, 'expectation')} not met. "
        "If that is intended, run again with --accept."
    )
    return 1


def _report(name: str, result: Comparison) -> None:
    groups = {
        "broken": result.broken,
        "not met": result.unmet,
        "fixed": result.fixed,
        "changed": result.changed,
    }
    notes = [f"{len(sentences):,} {label}" for label, sentences in groups.items() if sentences]
    if not result.reference:
        notes.append("no baseline")
    size = counted(len(result.now.yardstick.corpus), "sentence")
    print(f"{name}: {', '.join([size, *(notes or ['no change'])])}")
    if result.now.scores:
        print(indent(score_table(result.now.scores, result.earlier_scores), "  "))
    for label, sentences in groups.items():
        for sentence in sentences[:_SHOWN_SENTENCES]:
            _show_sentence(result, sentence, label)
        if len(sentences) > _SHOWN_SENTENCES:
            print(f"  … and {len(sentences) - _SHOWN_SENTENCES:,} more {label}")
    print()


def _show_sentence(result: Comparison, sentence: int, label: str) -> None:
    corpus = result.now.yardstick.corpus
    print(f"\n{os.path.normpath(corpus.origin(sentence))}: {label}")
    versions = result.versions(sentence)
    for version, spans in versions.items():
        if result.now.yardstick.dependencies:
            differing = [span for span in spans if not all(span in v for v in versions.values())]
            text = "  ".join(_dependency(corpus[sentence], span) for span in differing) or "-"
        else:
            text = format_brackets(corpus[sentence], spans)
        print(f"  {version:6}  {text}")


def _dependency(words: Sentence, span: Span) -> str:
    dep, head, label = as_dependency(span)
    governor = "root" if head is None else f"{head}:{words[head][0]}"
    return f"{label}({dep}:{words[dep][0]} → {governor})"
