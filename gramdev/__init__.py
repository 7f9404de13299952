"""Finite-state cascade grammars. The names in `__all__` are the whole public API."""

from gramdev.api import compile, load
from gramdev.corpus.model import Corpus, Token
from gramdev.corpus.opening import read_corpus
from gramdev.corpus.trees import Node, Parse
from gramdev.errors import CorpusError, GramdevError, GrammarError
from gramdev.integrations.dask_files import parse_files
from gramdev.runtime.cascade import Cascade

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
    "parse_files",
    "read_corpus",
]
