"""Plain text to sentences of tokens, with the tags in the form that a grammar expects."""

import re
from collections.abc import Iterable, Iterator, Sequence

from gramdev.corpus.model import Corpus, CorpusBuilder, Token
from gramdev.corpus.tagsets import UPOS
from gramdev.tagging.sentences import split_sentences
from gramdev.tagging.tagger import Tagger
from gramdev.tagging.tokenizer import tokenize, tokenize_lines
from gramdev.tagging.wanted import WantedTags
from gramdev.tagging.words import Word

# Treebanks differ in these. A grammar that knows only the second gets that one.
_VARIANTS = {"(": "-LRB-", ")": "-RRB-", "PROAV": "PAV"}
_LIKE_A_TAG = re.compile(r"[A-Z]{2}[A-Z$]*")


class TextReader:
    def __init__(self, tagger: Tagger, wanted: WantedTags) -> None:
        self.tagger, self._wanted = tagger, wanted
        self._variants = {a: b for a, b in _VARIANTS.items() if b in wanted and a not in wanted}

    @property
    def caveat(self) -> str:
        if self.tagger.tags and self._wanted.share(self.tagger.tags) < 0.6:
            return "its tags are not the ones that this grammar expects"
        return self.tagger.caveat

    def _is_tag(self, word: str, tag: str) -> bool:
        """A misspelt tag is a tag still, but and/or, 3/4 and TCP/IP are words."""
        is_known = tag in self.tagger.tags or tag in self._wanted
        return is_known or (word.islower() and bool(_LIKE_A_TAG.fullmatch(tag)))

    def split(
        self, text: str, *, with_tags: bool = False, by_line: bool = False
    ) -> Iterator[list[Word]]:
        """With `with_tags`, some words may be written word/TAG."""
        conventions = self.tagger.conventions
        if by_line:
            return map(self.tagger.respell, tokenize_lines(text, conventions))
        words = tokenize(text, conventions, self._is_tag if with_tags else None)
        return map(self.tagger.respell, split_sentences(text, words, conventions))

    def tag(self, words: list[Word]) -> list[Token]:
        tokens = []
        for word, token in zip(words, self.tagger.tag(words), strict=True):
            guess = (self._wanted.is_upos and token.upos) or token.tag
            tag = word.tag or self._variants.get(guess, guess)
            if word.tag and word.tag not in (token.tag, token.upos):
                token = Token(token.word, tag, token.lemma)  # the rest went with another tag
            tokens.append(token._replace(tag=tag, upos=tag if self._wanted.is_upos else token.upos))
        return tokens

    def corpus(self, name: str, text: str, sentences: Iterable[list[Word]]) -> Corpus:
        """Tags these sentences of the text."""
        builder = CorpusBuilder(name, "text")
        tags = self.tagger.tags
        has_xpos = not (self._wanted.is_upos or (tags and tags <= UPOS))
        for words in sentences:
            tokens = self.tag(words)
            builder.add_tokens(tokens)
            builder.end_sentence()
            builder.corpus.conllu_lines.append(list(_conllu_lines(text, words, tokens, has_xpos)))
        return builder.corpus


def _conllu_lines(
    text: str, words: Sequence[Word], tokens: Sequence[Token], has_xpos: bool
) -> Iterator[str]:
    yield "# text = " + " ".join(text[words[0].start : words[-1].end].split())
    last = 0
    for n, (word, token) in enumerate(zip(words, tokens, strict=True), 1):
        misc = "_"
        if n > last:
            last = n
            while last < len(words) and words[last].start == word.start:
                last += 1
            if last < len(words) and words[last].start == word.end:
                misc = "SpaceAfter=No"
            if last > n:
                yield "\t".join([f"{n}-{last}", text[word.start : word.end], *"_" * 7, misc])
                misc = "_"
        columns = (token.word, token.lemma, token.upos, token.tag * has_xpos, token.feats)
        yield "\t".join([str(n), *(column or "_" for column in columns), *"___", misc])
