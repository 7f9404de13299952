"""Parsing a corpus that has been read."""

from dataclasses import replace
from functools import partial
from typing import Any

import gramdev
from benchmarks.speed.timing import ENGLISH, PENN, Bench, medians
from gramdev.corpus.model import corpus_from_sentences


def _tags(*names: str, times: str = "{1}") -> dict[str, Any]:
    return {"TAG": {"IN": list(names)}, "OP": times}


_SPACY_LEVELS = {
    "NP": [
        [
            _tags("PDT", times="?"),
            _tags("DT", "PRP$", times="?"),
            _tags("JJ", "JJR", "JJS", "CD", "$", times="*"),
            _tags("NN", "NNS", "NNP", "NNPS", "CD", times="+"),
        ],
        [_tags("PRP", "EX", "WP", "WDT")],
    ],
    "VP": [
        [
            _tags("MD", "TO", times="?"),
            _tags("RB", times="*"),
            _tags("VB", "VBD", "VBG", "VBN", "VBP", "VBZ", times="+"),
        ]
    ],
}


class _Spacy:
    """The first two levels, which read only words: the Matcher cannot match over phrases."""

    def __init__(self, sentences: list[list[tuple[str, str]]]) -> None:
        from spacy.matcher import Matcher
        from spacy.tokens import Doc
        from spacy.vocab import Vocab

        self._vocab = vocab = Vocab()
        self._matcher = Matcher(vocab)
        for category, patterns in _SPACY_LEVELS.items():
            self._matcher.add(category, patterns, greedy="FIRST")
        self._docs = [Doc(vocab, [w for w, _ in s], tags=[t for _, t in s]) for s in sentences]

    def match(self) -> list[Any]:
        return list(map(self._matcher, self._docs))

    def chunks(self) -> list[Any]:
        names = self._vocab.strings
        return [sorted((i, j, names[key]) for key, i, j in found) for found in self.match()]


def against_peers(bench: Bench) -> None:
    """In memory"""
    corpus, penn, english = bench.corpus, bench.penn, gramdev.load(ENGLISH)
    two_levels = gramdev.compile(PENN.read_text(encoding="utf-8").partition("level pps")[0])
    spacy = _Spacy(bench.pairs)
    trees = [parse.to_nltk() for parse in penn.parse_corpus(corpus)]
    bench.compare("Trees, with NLTK", trees, bench.run_nltk())
    chunks = [
        [(node.start, node.end, node.cat) for node in parse.children if node.children]
        for parse in two_levels.parse_corpus(corpus)
    ]
    bench.compare("NPs and VPs, with spaCy", chunks, spacy.chunks())
    del trees, chunks
    english.parse_corpus(corpus)
    times = medians(
        {
            "NLTK RegexpParser": bench.run_nltk,
            "penn.cascade": lambda: penn.parse_corpus(corpus),
            "  on a corpus that it has not seen": lambda: penn.parse_corpus(replace(corpus)),
            "  from lists of pairs": lambda: penn.parse_corpus(bench.pairs),
            "  and every tree as Python objects": lambda: list(penn.parse_corpus(corpus)),
            "english.cascade": lambda: english.parse_corpus(corpus),
            "  on a corpus that it has not seen ": lambda: english.parse_corpus(replace(corpus)),
            "spaCy Matcher, two levels": spacy.match,
            "two levels": lambda: two_levels.parse_corpus(corpus),
        }
    )
    bench.nltk_seconds, ours = times["NLTK RegexpParser"], times.pop("two levels")
    for name, time in times.items():
        bench.report(name, time)
    bench.report("penn.cascade, two levels", ours, "spaCy", times["spaCy Matcher, two levels"])


def scaling(bench: Bench) -> None:
    """Ten times the size"""
    pairs = bench.pairs[: len(bench.pairs) // 10 * 10]
    joined = [[pair for s in pairs[at : at + 10] for pair in s] for at in range(0, len(pairs), 10)]
    corpora = {
        "once": corpus_from_sentences(pairs),
        "ten times the sentences": corpus_from_sentences(pairs * 10),
        "as many sentences, each ten times as long": corpus_from_sentences(joined * 10),
    }
    for path in (PENN, ENGLISH):
        cascade = gramdev.load(path)
        runs = {name: partial(cascade.parse_corpus, corpus) for name, corpus in corpora.items()}
        for run in runs.values():
            run()
        times = medians(runs)
        once = times.pop("once")
        for name, time in times.items():
            label = f"{path.name}, {name}"
            print(f"  {label:58} {time * 1000:9.1f} ms {time / once:7.2f} times as long")
