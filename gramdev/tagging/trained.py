"""A tagger learnt from a corpus: one HMM picks the tags, and a second their FEATS."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cache

from gramdev.corpus.model import Token
from gramdev.tagging.counts import EDGE, Analysis, Counts, analysis_of
from gramdev.tagging.habits import conventions_of
from gramdev.tagging.hmm import Hmm
from gramdev.tagging.lemmas import Lemmatizer
from gramdev.tagging.tagger import Tagger, expanded
from gramdev.tagging.words import Word, penn_spellings, plain
from gramdev.wording import counted

_SMALL = 10_000
_WINDOW = 3
_BRACKETS = {"(": "-LRB-", ")": "-RRB-", "{": "-LCB-", "}": "-RCB-", "[": "-LSB-", "]": "-RSB-"}


class _Layer:
    """An HMM whose states are what `view` keeps of an analysis."""

    def __init__(self, counts: Counts, view: Callable[[Analysis], Analysis]) -> None:
        analyses = {EDGE, *map(analysis_of, counts.tokens)}
        self.states = sorted(set(map(view, analyses)))
        number = {analysis: bisect_left(self.states, view(analysis)) for analysis in analyses}
        lexicon: dict[str, Counter[int]] = defaultdict(Counter)
        for token, frequency in counts.tokens.items():
            lexicon[token.word][number[analysis_of(token)]] += frequency
        trigrams: Counter[tuple[int, ...]] = Counter()
        for trigram, frequency in counts.trigrams.items():
            trigrams[tuple(map(number.__getitem__, trigram))] += frequency
        self._hmm = Hmm(len(self.states), lexicon, trigrams)
        self._allowed = cache(self._states_with)

    def _states_with(self, tags: tuple[str, ...]) -> frozenset[int] | None:
        """None, for any state, if there are no tags or no state has them."""
        fitting = (n for n, state in enumerate(self.states) if {*tags} <= {*state[:2]})
        return (frozenset(fitting) or None) if tags else None

    def decode(self, forms: list[str], tags: list[tuple[str, ...]]) -> tuple[list[Analysis], float]:
        first = next((n for n, form in enumerate(forms) if form[0].isalnum()), 0)
        path, score = self._hmm.best_path(
            [
                self._hmm.emissions(form, n == first, self._allowed(tags[n]))
                for n, form in enumerate(forms)
            ]
        )
        return [self.states[state] for state in path], score


class TrainedTagger(Tagger):
    def __init__(self, counts: Counts, name: str) -> None:
        size = counts.word_count
        self.name = f"{name} ({counted(size, 'word')})"
        if size < _SMALL:
            self.caveat = "it has seen little text, so expect mistakes"
        self._frequency = counts.frequencies()
        self._tags = _Layer(counts, lambda analysis: analysis._replace(feats=""))
        has_feats = any(token.feats for token in counts.tokens)
        self._feats = _Layer(counts, lambda analysis: analysis) if has_feats else None
        self._lemmatizer = Lemmatizer(counts.tokens)
        self.tags = frozenset(tag for state in self._tags.states for tag in state[:2] if tag)
        self.conventions = conventions_of(counts)

    def _spellings(self, words: Sequence[Word]) -> list[str]:
        """As the corpus has them: it may write a quote as `` and a bracket as -LRB-."""
        forms = []
        for word, penn in zip(words, penn_spellings(words), strict=True):
            form = plain(word.form)
            others = [penn, _BRACKETS.get(form, form), *['"'] * (penn in ("``", "''"))]
            forms.append(next((f for f in (form, *others) if f.lower() in self._frequency), form))
        return forms

    def _decode(self, words: Sequence[Word]) -> tuple[list[Analysis], float]:
        return self._tags.decode(self._spellings(words), [(w.tag,) * bool(w.tag) for w in words])

    def respell(self, words: list[Word]) -> list[Word]:
        """`des` is `de les` or an article, whichever is likelier among its neighbours."""
        done: list[Word] = []
        for n, word in enumerate(words):
            key = plain(word.form).lower()
            if "’" in word.form[1:] and (
                key in self._frequency or key in self.conventions.prefixes
            ):
                word = word._replace(form=plain(word.form))
            choices = [[word]]
            if not word.tag and (parts := self.conventions.contractions.get(key)):
                choices = [expanded(word, parts), *choices * (key in self._frequency)]
            if len(choices) > 1:
                before, after = done[-_WINDOW:], words[n + 1 : n + 1 + _WINDOW]
                choices.sort(key=lambda choice: -self._decode([*before, *choice, *after])[1])
            done += choices[0]
        return done

    def tag(self, words: Sequence[Word]) -> list[Token]:
        analyses, _ = self._decode(words)
        if self._feats:
            analyses, _ = self._feats.decode(self._spellings(words), [a[:2] for a in analyses])
        tokens = []
        for word, (tag, upos, feats) in zip(words, analyses, strict=True):
            lemma = self._lemmatizer.lemma(Token(plain(word.form), tag, "", upos, feats))
            tokens.append(Token(word.form, tag, lemma, upos, feats))
        return tokens
