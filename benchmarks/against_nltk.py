"""Times penn.cascade beside the same rules in NLTK's RegexpParser, and compares their trees.

Usage: python benchmarks/against_nltk.py conll2000-train.txt
"""

import argparse
import platform
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

import nltk

import gramdev

HERE = Path(__file__).parent
ROUNDS, OUR_RUNS_PER_ROUND = 3, 9


def nltk_parser() -> Any:
    return nltk.RegexpParser((HERE / "penn.nltk").read_text(encoding="utf-8"))


def as_nltk(node: gramdev.Node) -> Any:
    if node.word is not None:
        return (node.word, node.cat)
    return nltk.Tree(node.cat, list(map(as_nltk, node.children)))


def disagreements(parses: Sequence[gramdev.Parse], trees: Sequence[Any]) -> list[int]:
    pairs = enumerate(zip(parses, trees, strict=True))
    return [n for n, (parse, tree) in pairs if list(map(as_nltk, parse.children)) != list(tree)]


def seconds(work: Callable[[], object]) -> float:
    start = perf_counter()
    work()
    return perf_counter() - start


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", help="a corpus with Penn tags")
    try:
        corpus = gramdev.read_corpus(arguments.parse_args().corpus)
    except gramdev.GramdevError as error:
        print(error, file=sys.stderr)
        return 2
    pairs = [list(sentence) for sentence in corpus]
    cascade, peer = gramdev.load(HERE / "penn.cascade"), nltk_parser()
    differing = disagreements(cascade.parse_corpus(corpus), list(map(peer.parse, pairs)))

    contenders: dict[str, tuple[int, Callable[[], object]]] = {
        f"NLTK {nltk.__version__} RegexpParser": (1, lambda: list(map(peer.parse, pairs))),
        "parse_corpus(corpus)": (OUR_RUNS_PER_ROUND, lambda: cascade.parse_corpus(corpus)),
        "the same from lists of pairs": (1, lambda: cascade.parse_corpus(pairs)),
        "the same, building every tree": (1, lambda: list(cascade.parse_corpus(corpus))),
    }
    # Taking turns spreads a noisy machine's slow moments over all of them.
    timings: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(ROUNDS):
        for name, (runs, work) in contenders.items():
            timings[name] += [seconds(work) for _ in range(runs)]

    print(f"{corpus.word_count:,} words, Python {platform.python_version()}, {platform.machine()}")
    peer_time = median(next(iter(timings.values())))
    for name, times in timings.items():
        time = median(times)
        rate = corpus.word_count / time / 1e6
        print(f"{name:32} {time * 1000:8.1f} ms {rate:7.2f} M words/s {peer_time / time:6.1f} x")
    print(f"{len(corpus) - len(differing):,} of {len(corpus):,} sentences have the same tree")
    return 1 if differing else 0


if __name__ == "__main__":
    raise SystemExit(main())
