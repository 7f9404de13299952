"""Learns on the first four fifths of the CoNLL-2000 training file, and scores on the last.

Usage: python benchmarks/suggestions.py FILE [--show] [PART …]
The parts are latency, improve, draft and nltk. `--show` prints the grammars.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

import gramdev
from gramdev.cli.learning import WORKERS
from gramdev.compiler.pipeline import analyze
from gramdev.evaluation.yardstick import Yardstick
from gramdev.learning.drafting import EDITS, drafter
from gramdev.learning.mending import Goal, mend
from gramdev.learning.search import Learner
from gramdev.learning.trials import Bench, Standing
from gramdev.learning.versions import version_of
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.warmup import engine_now
from gramdev.textfiles import read_source

HERE = Path(__file__).parent
STARTER = HERE / "starter.cascade"
GRAMMARS = (STARTER, *(HERE.parent / f"grammars/english{end}.cascade" for end in ("-basics", "")))
PARTS = ("latency", "improve", "draft", "nltk")
RULES, QUESTIONS = 30, 12


@contextmanager
def timed(label: str) -> Iterator[list[str]]:
    results: list[str] = []
    wall, cpu = time.perf_counter(), time.process_time()
    yield results
    seconds = f"{time.perf_counter() - wall:.0f} s ({time.process_time() - cpu:.0f} s of CPU)"
    print(f"{label}: {' '.join(results)} in {seconds}", flush=True)


def standing_of(grammar: Path, stick: Yardstick) -> Standing:
    bench = Bench(stick, engine_now(stick.corpus.word_count))
    return Standing(bench, version_of(analyze(read_source(grammar))))


def latency(stick: Yardstick) -> None:
    """From a question about a missed chunk to its first edit, with the corpus not yet parsed."""
    for grammar in GRAMMARS:
        first = standing_of(grammar, stick)
        missed = Random(0).sample(stick.decode(first.now.missed), QUESTIONS)
        walls, cpus = [], []
        for sentence, span in missed:
            wall, cpu = time.perf_counter(), time.process_time()
            goal = Goal(stick.excerpt(sentence), span, is_chunk=True)
            if any(step.found for step in mend(Standing(first.bench, first.version), goal)):
                walls.append(time.perf_counter() - wall)
                cpus.append(time.process_time() - cpu)
        print(
            f"first edit, {grammar.name}: found for {len(walls)} of {QUESTIONS} misses, median"
            f" {median(walls):.2f} s, slowest {max(walls):.2f} s"
            f" (CPU: {median(cpus):.2f} s, {max(cpus):.2f} s)",
            flush=True,
        )


def learn(learner: Learner, edits: int, test: Yardstick, show: bool) -> str:
    def f1() -> float:
        scores = test.measure(run_cascade(learner.standing.grammar.tables, test.corpus)).scores
        assert scores
        return scores.overall.f1

    before = f1()
    list(learner.learn(edits))
    if show:
        print(learner.standing.grammar.source.text)
    return f"F1 {before:.2f} -> {f1():.2f} with {learner.edits_taken} edits"


def brill(train: list[str], test: list[str]) -> str:
    """NLTK's Brill trainer, on chunk labels, from each tag's commonest label."""
    from nltk.chunk import ChunkScore, conlltags2tree
    from nltk.tag import BrillTaggerTrainer, UnigramTagger
    from nltk.tag.brill import Pos, Word
    from nltk.tbl import Template

    known, unseen = (
        [[tuple(line.split()) for line in text.splitlines()] for text in part]
        for part in (train, test)
    )
    # To the trainer, a tag is the word, and a chunk label is the tag.
    pairs = [[row[1:] for row in rows] for rows in known]
    neighbours = [(Word([-1]),), (Word([1]),), (Pos([-1]),), (Pos([1]),), (Word([-1]), Word([1]))]
    templates = [Template(Word([0]), *features) for features in neighbours]
    first = UnigramTagger(pairs)
    rates = []
    for tagger in (first, BrillTaggerTrainer(first, templates).train(pairs, RULES)):
        score = ChunkScore()
        for rows in unseen:
            labels = tagger.tag([row[1] for row in rows])
            found = [
                (row[0], tag, label or "O") for row, (tag, label) in zip(rows, labels, strict=True)
            ]
            score.score(conlltags2tree(rows), conlltags2tree(found))
        rates.append(100 * score.f_measure())
    return f"F1 {rates[0]:.2f} -> {rates[1]:.2f} with {RULES} rules"


def read(sentences: list[str]) -> Yardstick:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "conll2000.txt"
        path.write_text("\n\n".join(sentences), encoding="utf-8")
        return Yardstick(gramdev.read_corpus(path))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--show", action="store_true")
    options = parser.parse_intermixed_args()
    parts = options.parts or PARTS
    if not set(parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    try:
        sentences = read_source(options.file).text.strip().split("\n\n")
    except gramdev.GramdevError as error:
        print(error, file=sys.stderr)
        return 2
    cut = len(sentences) * 4 // 5
    train = read(sentences[:cut])
    scored = partial(learn, test=read(sentences[cut:]), show=options.show)
    engine = engine_now(train.corpus.word_count)
    if "latency" in parts:
        latency(read(sentences))
    if "improve" in parts:
        with timed(STARTER.name) as results:
            results.append(scored(Learner(standing_of(STARTER, train), WORKERS), RULES))
    if "draft" in parts:
        with timed("draft") as results:
            results.append(scored(drafter(Bench(train, engine), WORKERS), EDITS))
    if "nltk" in parts:
        with timed("NLTK's Brill trainer") as results:
            results.append(brill(sentences[:cut], sentences[cut:]))
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
