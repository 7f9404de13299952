"""What training learns from a corpus: counts, from which every probability follows."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from gramdev.corpus.model import Corpus, Token
from gramdev.tagging.words import plain


class Analysis(NamedTuple):
    tag: str
    upos: str = ""
    feats: str = ""


EDGE = Analysis("")


@dataclass
class Counts:
    """`trigrams` are padded with `EDGE`. `contractions` are CoNLL-U's multiword tokens."""

    sources: list[str] = field(default_factory=list)
    tokens: Counter[Token] = field(default_factory=Counter)
    trigrams: Counter[tuple[Analysis, Analysis, Analysis]] = field(default_factory=Counter)
    contractions: dict[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def word_count(self) -> int:
        return sum(frequency for trigram, frequency in self.trigrams.items() if trigram[2] != EDGE)

    def frequencies(self) -> Counter[str]:
        """Of words in lower case."""
        found: Counter[str] = Counter()
        for token, frequency in self.tokens.items():
            found[token.word.lower()] += frequency
        return found


def analysis_of(token: Token) -> Analysis:
    return Analysis(token.tag, token.upos, token.feats)


def count(parts: Iterable[tuple[Corpus, range]]) -> Counts:
    """Each part is a corpus and the sentences to learn from."""
    counts = Counts()
    contractions: Counter[tuple[str, tuple[str, ...]]] = Counter()
    for corpus, sentences in parts:
        counts.sources.append(corpus.name.replace("\\", "/").rpartition("/")[2])
        analyses = list(map(analysis_of, corpus.types))
        frequencies: Counter[int] = Counter()
        for index in sentences:
            ids = corpus.type_ids[corpus.offsets[index] : corpus.offsets[index + 1]]
            frequencies.update(ids)
            padded = [EDGE, EDGE, *map(analyses.__getitem__, ids), EDGE]
            counts.trigrams.update(zip(padded, padded[1:], padded[2:], strict=False))
            if corpus.conllu_lines:
                contractions.update(_contractions(corpus.conllu_lines[index], corpus.tokens(index)))
        for type_id, frequency in frequencies.items():
            token = corpus.types[type_id]
            counts.tokens[token._replace(word=plain(token.word))] += frequency
    counts.contractions = dict(entry for entry, _ in reversed(contractions.most_common()))
    return counts


def _contractions(lines: list[str], tokens: list[Token]) -> Iterator[tuple[str, tuple[str, ...]]]:
    for line in lines:
        numbers, _, rest = line.partition("\t")
        first, _, last = numbers.partition("-")
        if first.isdecimal() and last.isdecimal():
            parts = tuple(plain(t.word).lower() for t in tokens[int(first) - 1 : int(last)])
            if len(parts) > 1:
                yield plain(rest.partition("\t")[0]).lower(), parts
