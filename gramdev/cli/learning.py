"""What `suggest` and `draft` share."""

import os
import sys
from argparse import Namespace

from gramdev.cli.corpora import read_argument
from gramdev.errors import CorpusError, Problem
from gramdev.evaluation.yardstick import Yardstick
from gramdev.learning.search import Learner
from gramdev.learning.trials import FEWEST_TO_SPLIT, Bench, Suggestion
from gramdev.runtime.warmup import engine_now

# Compiling an edit holds the GIL, so more threads would only wait.
WORKERS = min(2, os.cpu_count() or 1)


def read_bench(options: Namespace) -> Bench:
    corpus = read_argument(options.gold, options)
    if corpus.annotation is None or not len(corpus):
        hint = "use a file with brackets, or with a column of chunk labels such as B-NP"
        raise CorpusError(Problem(corpus.name, "there is no gold annotation to learn from", hint))
    if len(corpus) < FEWEST_TO_SPLIT:
        note(f"note: with fewer than {FEWEST_TO_SPLIT} sentences, none is held out to check edits")
    return Bench(Yardstick(corpus), engine_now(corpus.word_count))


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def learn(learner: Learner, most: int) -> list[Suggestion]:
    """Tells of each edit as it is taken. Ctrl+C keeps those so far."""
    taken: list[Suggestion] = []
    assert learner.standing.score
    note(f"{'':7} F1 {learner.standing.score.f1:6.2f}")
    try:
        for one in learner.learn(most):
            assert one.after
            taken.append(one)
            step = f"{len(taken)}/{most}" if len(taken) == learner.edits_taken else "tidy"
            note(f"{step:>7} F1 {one.after.f1:6.2f}  {one.edit.title}: {one.effect}")
    except KeyboardInterrupt:
        if not taken:
            raise
        note("stopped; the edits so far are kept")
    return taken
