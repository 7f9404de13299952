"""`nlp.add_pipe("gramdev", config={"grammar": …})`, which spaCy finds through an entry point."""

from collections.abc import Iterable, Iterator
from typing import Any

from spacy.language import Language
from spacy.tokens import Span
from spacy.util import minibatch

from gramdev.api import load
from gramdev.corpus.model import Token
from gramdev.errors import CorpusError, Problem
from gramdev.runtime.cascade import Cascade


class CascadeComponent:
    """Puts every phrase into `doc.spans[spans_key]`, an outer one before those inside it."""

    def __init__(self, cascade: Cascade, spans_key: str) -> None:
        self._cascade, self._spans_key = cascade, spans_key

    def __call__(self, doc: Any) -> Any:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Any], batch_size: int = 1000) -> Iterator[Any]:
        for batch in minibatch(docs, batch_size):
            sentences = [(doc, words) for doc in batch for words in _sentences(doc)]
            parses = self._cascade.parse_corpus([list(map(_token, s)) for _, s in sentences])
            found: dict[int, list[Any]] = {id(doc): [] for doc in batch}
            for (doc, words), parse in zip(sentences, parses, strict=True):
                found[id(doc)] += [
                    Span(doc, words[node.start].i, words[node.end - 1].i + 1, node.cat)
                    for node in parse.walk()
                    if node.children
                ]
            for doc in batch:
                doc.spans[self._spans_key] = found[id(doc)]
                yield doc


def _sentences(doc: Any) -> Iterator[list[Any]]:
    """spaCy makes tokens of line breaks and extra spaces, which would cut phrases in two."""
    for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc]:
        yield [word for word in sentence if not word.is_space]


def _token(word: Any) -> Token:
    if not (word.tag_ or word.pos_):
        hint = "add the gramdev component after one that sets token.tag_ or token.pos_"
        raise CorpusError(Problem("<doc>", f"token {word.i}, “{word.text}”, has no tag", hint))
    return Token(word.text, word.tag_ or word.pos_, word.lemma_, word.pos_, str(word.morph))


@Language.factory(
    "gramdev", default_config={"spans_key": "gramdev", "with_levels": []}, assigns=["doc.spans"]
)
def make_component(
    nlp: Language, name: str, grammar: str, spans_key: str, with_levels: list[str]
) -> CascadeComponent:
    return CascadeComponent(load(grammar, with_levels=with_levels), spans_key)
