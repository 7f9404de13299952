"""Suggests edits for random grammars, and works out each figure again from the parses.

Usage: python -m tests.soak.suggestions [COUNT [FIRST_SEED]]
"""

import sys
from itertools import islice
from random import Random

from gramdev.compiler.pipeline import analyze
from gramdev.corpus.model import Span, corpus_from_sentences
from gramdev.errors import Source
from gramdev.evaluation.scores import Score
from gramdev.evaluation.yardstick import Yardstick
from gramdev.learning.mending import Goal, mend
from gramdev.learning.search import Learner
from gramdev.learning.trials import Bench, Standing
from gramdev.learning.versions import version_of
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN
from tests.reference import random_case


def chunks_of(version, corpus):
    parses = run_cascade(version.grammar.tables, corpus, PLAIN)
    chunks = parses.chunks()
    return {(n, span) for n in range(len(corpus)) for span in parses.in_sentence(chunks, n)}


def disturbed(rng, found, sentence, length):
    """The grammar's own chunks, with some dropped, renamed or made longer."""
    names = sorted({span.cat for _, span in found}) or ["X"]
    spans = sorted((span for n, span in found if n == sentence), key=lambda span: span.start)
    gold, done = [], 0
    for cat, start, end in spans or [Span(names[0], 0, 1)][:length]:
        cat = rng.choice(names) if rng.random() < 0.15 else cat
        start, end = (
            max(done, start - (rng.random() < 0.2)),
            min(length, end + (rng.random() < 0.2)),
        )
        if start < end and rng.random() < 0.9:
            gold.append(Span(cat, start, end))
            done = end
    return tuple(gold)


def overlaps(one, others):
    n, span = one
    return any(n == m and span.start < o.end and o.start < span.end for m, o in others)


def check_one(seed, steps=10):
    """Returns how many suggestions it checked."""
    rng = Random(seed)
    case = random_case(rng)
    version = version_of(analyze(Source("g.cascade", case.text)), case.with_levels)
    corpus = corpus_from_sentences(filter(None, case.sentences))
    before = chunks_of(version, corpus)
    corpus.gold = [disturbed(rng, before, n, len(words)) for n, words in enumerate(corpus)]
    corpus.annotation = "chunks"
    scored = version.grammar.tables.chunks
    gold = {
        (n, s) for n, spans in enumerate(corpus.gold) for s in spans if s.cat in (scored or [s.cat])
    }
    stick = Yardstick(corpus)
    standing = Standing(Bench(stick, PLAIN), version)
    goals = [
        Goal(stick.excerpt(n), span, is_wanted, is_chunk=True)
        for is_wanted, errors in ((True, gold - before), (False, before - gold))
        for n, span in sorted(errors)[:1]
    ]
    searches = [Learner(standing).suggestions(), *(mend(standing, goal) for goal in goals)]
    found = {one for search in searches for step in islice(search, steps) for one in step.found}
    for one in found:
        edited = version.with_texts({None: one.changes[0].after})
        after = chunks_of(edited, corpus)
        come, gone = after - before, before - after
        fixes = len(come & gold) + sum(not overlaps(span, come) for span in gone - gold)
        breaks = len(gone & gold) + sum(not overlaps(span, gone) for span in come - gold)
        right = Score(len(after & gold), len(after), len(gold))
        assert (one.after, one.tally) == (right, (fixes, breaks)), (seed, one.edit.title)
        assert len(edited.warnings) <= len(version.warnings), (seed, one.edit.title)
    return len(found)


if __name__ == "__main__":
    count, first = (*map(int, sys.argv[1:]), *(200, 0)[len(sys.argv) - 1 :])
    checked = sum(check_one(seed, steps=100) for seed in range(first, first + count))
    print(f"{checked} suggestions for {count} grammars had the right figures")
