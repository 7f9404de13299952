"""Scores the shipped grammars on public corpora, on the tuning part and on the held-out fifth.

Usage: python benchmarks/accuracy.py FOLDER, where FOLDER has the files named below.
"""

import argparse
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import gramdev
from gramdev.compiler.pipeline import load_grammar
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.driver import run_cascade

GRAMMARS = Path(__file__).parent.parent / "grammars"
RESAMPLES = 2000
Counts = NDArray[np.int64]


def words_and_tags(token: gramdev.Token) -> gramdev.Token:
    return gramdev.Token(token.word, token.tag)


def unchanged(token: gramdev.Token) -> gramdev.Token:
    return token


class Task(NamedTuple):
    """`label` is None for all of them. `visible` is what the grammar may see of a token."""

    grammar: str
    files: tuple[str, ...]
    label: str | None
    visible: Callable[[gramdev.Token], gramdev.Token] = words_and_tags


SEQUOIA = ("fr_sequoia-ud-train.conllu", "fr_sequoia-ud-dev.conllu")
TASKS = (
    Task("english-basics", ("conll2000-train.txt",), None),
    Task("english", ("conll2000-train.txt",), None),
    Task("english", ("en_ewt-ud-dev.conllu",), "nsubj"),
    Task("english", ("en_ewt-ud-dev.conllu",), "obj"),
    Task("german", ("de_gsd-ud-dev.conllu",), None),
    Task("french", SEQUOIA, "nsubj", unchanged),
    Task("french", SEQUOIA, "obj", unchanged),
)


def counts_by_sentence(task: Task, path: Path) -> Counts:
    """Right, found and gold. All gold counts, also in categories that `chunks` leaves out."""
    stick = Yardstick(gramdev.read_corpus(path))
    seen = replace(stick.corpus, types=list(map(task.visible, stick.corpus.types)))
    now = stick.measure(
        run_cascade(load_grammar(GRAMMARS / f"{task.grammar}.cascade").tables, seen)
    )
    labels = frozenset({task.label}) if task.label else None
    columns = (
        stick.sentence_of(stick.only(keys, labels)) for keys in (now.right, now.found, stick.gold)
    )
    return np.stack([np.bincount(column, minlength=len(seen)) for column in columns], axis=1)


def rates(totals: Counts) -> NDArray[np.float64]:
    right, found, gold = totals.T
    shares = np.stack([right / found, right / gold, 2 * right / (found + gold)], axis=-1)
    return np.asarray(100 * shares, np.float64)


def with_intervals(counts: Counts) -> list[str]:
    """Precision, recall and F1, each with a 95% percentile bootstrap interval over sentences."""
    rng = np.random.default_rng(0)
    draws = (counts[rng.integers(len(counts), size=len(counts))] for _ in range(RESAMPLES))
    low, high = np.percentile(rates(np.array([draw.sum(0) for draw in draws])), [2.5, 97.5], axis=0)
    return [
        f"{x:.1f} ({a:.1f}–{b:.1f})"
        for x, a, b in zip(rates(counts.sum(0)), low, high, strict=True)
    ]


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("folder", type=Path)
    folder = arguments.parse_args().folder
    print("| Grammar | Corpus | Scored | Part | Precision | Recall | F1 |\n" + "| --- " * 7 + "|")
    for task in TASKS:
        try:
            files = [counts_by_sentence(task, folder / name) for name in task.files]
        except gramdev.GramdevError as error:
            print(error, file=sys.stderr)
            return 2
        halves = zip(*(np.split(counts, [len(counts) * 4 // 5]) for counts in files), strict=True)
        for part, pieces in zip(("tuned on", "held out"), halves, strict=True):
            cells = [task.grammar, task.files[0].split("-")[0], task.label or "all", part]
            print("|", " | ".join(cells + with_intervals(np.concatenate(pieces))), "|")
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
