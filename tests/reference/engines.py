"""The other side of the comparison: the real engines, by name."""

from gramdev.corpus.model import corpus_from_sentences
from gramdev.runtime import engines
from gramdev.runtime.driver import run_cascade

ENGINES = ("plain", "compiled")


def engine_parses(grammar, sentences, engine_name):
    """The parses that a compiled grammar gives, with all the sentences in one corpus."""
    engine = engines.PLAIN if engine_name == "plain" else engines.compiled_engine()
    return list(run_cascade(grammar.tables, corpus_from_sentences(sentences), engine))
