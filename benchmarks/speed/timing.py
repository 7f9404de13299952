"""What the parts of the benchmark share: the corpus, NLTK's time on it, and a stopwatch."""

import gc
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

import nltk

import gramdev
from gramdev.runtime.native import compile_all

BENCHMARKS = Path(__file__).parent.parent
PENN = BENCHMARKS / "penn.cascade"
ENGLISH = BENCHMARKS.parent / "grammars" / "english.cascade"
_SECONDS_A_TURN = 0.3


def seconds(work: Callable[[], object]) -> float:
    start = perf_counter()
    work()
    return perf_counter() - start


def medians(contenders: Mapping[str, Callable[[], object]], rounds: int = 3) -> dict[str, float]:
    """Taking turns spreads the machine's slow moments over all. A quick one repeats its turn."""
    timings: dict[str, list[float]] = {name: [] for name in contenders}
    # Otherwise the collector's walks over the corpus would count against whoever allocates most.
    gc.collect()
    gc.freeze()
    for _ in range(rounds):
        for name, work in contenders.items():
            turn = [seconds(work)]
            while sum(turn) < _SECONDS_A_TURN:
                turn.append(seconds(work))
            timings[name].append(median(turn))
    return {name: median(times) for name, times in timings.items()}


class Bench:
    def __init__(self, path: Path, folder: Path) -> None:
        self.path, self.folder, self.disagreed = path, folder, False
        self.corpus = gramdev.read_corpus(path)
        self.pairs = [list(sentence) for sentence in self.corpus]
        self.penn = gramdev.load(PENN)
        self._nltk = nltk.RegexpParser(PENN.with_suffix(".nltk").read_text(encoding="utf-8"))
        compile_all()

    def run_nltk(self) -> list[Any]:
        return list(map(self._nltk.parse, self.pairs))

    @cached_property
    def nltk_seconds(self) -> float:
        time = medians({"": self.run_nltk})[""]
        print(f"  {'NLTK RegexpParser, in memory':58} {time * 1000:9.1f} ms")
        return time

    def report(self, name: str, time: float, peer: str = "NLTK", peer_time: float = 0) -> None:
        ratio = (peer_time or self.nltk_seconds) / time
        print(f"  {name:58} {time * 1000:9.1f} ms {ratio:7.2f} times as fast as {peer}", flush=True)

    def compare(self, what: str, ours: list[Any], theirs: list[Any]) -> None:
        same = sum(a == b for a, b in zip(ours, theirs, strict=False))
        self.disagreed |= not ours or ours != theirs
        print(f"  {what}: the same in {same:,} of {max(len(ours), len(theirs)):,} sentences")
