"""Trains a tagger, tries it on text that it has not seen, and saves it."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from gramdev.corpus.model import Corpus, Token
from gramdev.errors import CorpusError, GramdevError, Problem
from gramdev.tagging.counts import count
from gramdev.tagging.storage import SUFFIX, write_counts
from gramdev.tagging.tagger import Tagger
from gramdev.tagging.trained import TrainedTagger
from gramdev.tagging.words import Word
from gramdev.wording import counted

_MOST_TRIAL_SENTENCES = 300
_FEWEST_TRIAL_SENTENCES = 10


def retagged(tagger: Tagger, tokens: Iterable[Token]) -> list[Token]:
    return tagger.tag([Word(token.word) for token in tokens])


def train(corpora: Sequence[Corpus], path: Path) -> str:
    """Returns a report for the user."""
    if path.suffix != SUFFIX:
        hint = f"write {path.stem}{SUFFIX}"
        raise GramdevError(Problem(str(path), f"a tagger's name must end in {SUFFIX}", hint))
    for corpus in corpora:
        if not corpus.word_count:
            problem = Problem(corpus.name, "there is no word to learn from", "name a tagged corpus")
            raise CorpusError(problem)
    counts = count((corpus, range(len(corpus))) for corpus in corpora)
    trial = _trial(corpora)
    write_counts(path, counts)
    tags = counted(len({token.tag for token in counts.tokens}), "tag")
    learnt = [counted(counts.tokens.total(), "word"), tags]
    learnt += ["FEATS"] * any(token.feats for token in counts.tokens)
    learnt += ["lemmas"] * any(token.lemma for token in counts.tokens)
    return f"Wrote {path.name}: {', '.join(learnt)}.{trial}"


def _trial(corpora: Sequence[Corpus]) -> str:
    """The saved tagger learns from everything, so a second one is trained for this."""
    *others, last = corpora
    held = min(len(last) // 10, _MOST_TRIAL_SENTENCES)
    if held < _FEWEST_TRIAL_SENTENCES:
        return ""
    parts = [*((corpus, range(len(corpus))) for corpus in others), (last, range(len(last) - held))]
    tagger = TrainedTagger(count(parts), "trial")
    verdicts = [
        gold.tag == guess.tag
        for tokens in map(last.tokens, range(len(last) - held, len(last)))
        for gold, guess in zip(tokens, retagged(tagger, tokens), strict=True)
    ]
    share = sum(verdicts) / len(verdicts)
    return f" Trained without the last {held} sentences, it tags {share:.1%} of their words right."
