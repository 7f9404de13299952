"""What several test modules share."""

from pathlib import Path

import pytest

from gramdev.compiler.pipeline import compile_grammar
from gramdev.errors import Source

ROOT = Path(__file__).parent.parent


def tokens(sentence):
    """`the/DT dog/NN` as (word, tag) pairs."""
    return [tuple(token.rsplit("/", 1)) for token in sentence.split()]


def grammar_of(text):
    return compile_grammar(Source("g.cascade", text))


def public_corpus(name):
    """The path of a real corpus. These are not part of the project; see docs/development.md."""
    path = ROOT.parent / "shared" / "corpora" / name
    if not path.exists():
        pytest.skip(f"{name} is not in ../shared/corpora")
    return path
