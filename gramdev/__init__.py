"""Finite-state cascade grammars. The names in `__all__` are the whole public API."""

from gramdev.api import Cascade, compile, load, read_corpus
from gramdev.corpus.model import Corpus, Token
from gramdev.corpus.trees import Node, Parse
from gramdev.errors import CorpusError, GramdevError, GrammarError

__version__ = "0.1.0"

__all__ = [
    "Cascade",
    "Corpus",
    "CorpusError",
    "GramdevError",
    "GrammarError",
    "Node",
    "Parse",
    "Token",
    "compile",
    "load",
    "read_corpus",
]
