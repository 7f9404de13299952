"""gramdev test"""

from argparse import Namespace
from textwrap import indent

from gramdev.cli.progress import announced_engine, reading_bar
from gramdev.cli.tables import score_table
from gramdev.compiler.pipeline import load_grammar
from gramdev.corpus.brackets import format_brackets
from gramdev.errors import GrammarError, Problem
from gramdev.evaluation.baseline import baseline_path, write_baseline
from gramdev.evaluation.comparison import Comparison
from gramdev.evaluation.regression import Regression
from gramdev.wording import counted

_SHOWN_SENTENCES = 10


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar)
    if not grammar.tests:
        hint = 'add a line such as: test "examples.brackets"'
        raise GrammarError(Problem(grammar.source.name, "this grammar has no test corpus", hint))
    regression = Regression(reading_bar, announced_engine)
    if options.accept:
        sticks = {test.name: regression.open_test(test) for test in grammar.tests}
        measurements = {name: regression.measure(grammar, stick) for name, stick in sticks.items()}
        write_baseline(baseline_path(options.grammar), measurements)
        for name, measurement in measurements.items():
            wrong = f", {measurement.wrong_sentences.sum():,} wrong" if measurement.scores else ""
            print(f"{name}: {counted(len(measurement.yardstick.corpus), 'sentence')}{wrong}")
        print(f"Accepted as {baseline_path(options.grammar)}.")
        return 0

    results = {
        test.name: regression.check(grammar, options.grammar, test) for test in grammar.tests
    }
    for name, result in results.items():
        _report(name, result)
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
        print(
            indent(
                score_table(result.now.scores, result.reference and result.reference.scores), "  "
            )
        )
    for label, sentences in groups.items():
        for sentence in sentences[:_SHOWN_SENTENCES]:
            _show_sentence(result, sentence, label)
        if len(sentences) > _SHOWN_SENTENCES:
            print(f"  … and {len(sentences) - _SHOWN_SENTENCES:,} more {label}")
    print()


def _show_sentence(result: Comparison, sentence: int, label: str) -> None:
    corpus = result.now.yardstick.corpus
    print(f"\n{corpus.name}:{corpus.lines[sentence]}: {label}")
    for version, spans in result.versions(sentence).items():
        print(f"  {version:6}  {format_brackets(corpus[sentence], spans)}")
