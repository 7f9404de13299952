"""Lemmas: looked up, or made by the change of ending that words with the same ending undergo."""

from collections import Counter, defaultdict

from gramdev.corpus.model import Token
from gramdev.tagging.words import shared_start

_LONGEST_ENDING = 6
# Whether the word goes into lower case, the ending that it loses, and the one that it gets.
_Rule = tuple[bool, str, str]


class Lemmatizer:
    def __init__(self, tokens: Counter[Token]) -> None:
        self._known: dict[tuple[str, ...], str] = {}
        self._rules: dict[tuple[str, ...], Counter[_Rule]] = defaultdict(Counter)
        for token, _ in reversed(tokens.most_common()):
            if not token.lemma:
                continue
            for word in (token.word, token.word.lower()):
                self._known[word, token.tag] = token.lemma
            self._known[token.word, token.tag, token.feats] = token.lemma
            lowers = token.lemma.islower()
            word = token.word.lower() if lowers else token.word
            stem = shared_start(word, token.lemma)
            for key in _keys(token):
                if stem and len(key[-1]) >= len(word) - stem:
                    self._rules[key][lowers, word[stem:], token.lemma[stem:]] += 1

    def lemma(self, token: Token) -> str:
        """Empty if the corpus had no lemmas."""
        word, tag = token.word, token.tag
        for entry in ((word, tag, token.feats), (word, tag), (word.lower(), tag)):
            if entry in self._known:
                return self._known[entry]
        for key in _keys(token):
            if key in self._rules:
                rules = self._rules[key]
                lowers, old, new = max(sorted(rules), key=rules.__getitem__)
                return (word.lower() if lowers else word).removesuffix(old) + new
        return word if self._known else ""


def _keys(token: Token) -> list[tuple[str, ...]]:
    """From the most exact to the vaguest."""
    word = token.word.lower()
    sizes = range(min(len(word) - 1, _LONGEST_ENDING), -1, -1)
    endings = [word[len(word) - size :] for size in sizes]
    return [(token.tag, *feats, ending) for feats in ([token.feats], []) for ending in endings]
