"""gramdev tag"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramdev.cli.plain_text import add_lines, add_tagger, read_texts
from gramdev.compiler.pipeline import load_grammar
from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.conllu import format_conllu
from gramdev.errors import GramdevError, Problem


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "texts", type=Path, nargs="+", metavar="TEXT", help="plain text; - is standard input"
    )
    parser.add_argument(
        "--for", dest="grammar", type=Path, metavar="GRAMMAR", help="tag as this grammar expects"
    )
    add_tagger(parser)
    add_lines(parser)
    parser.add_argument("--encoding", help="such as cp1250 (default: detected)")
    parser.add_argument(
        "--to",
        choices=("tagged", "conllu"),
        help="default: word/TAG lines, or CoNLL-U if there are FEATS",
    )


def run(options: Namespace) -> int:
    for path in options.texts:
        if path.suffix == ".cascade":
            raise GramdevError(Problem(str(path), "this is a grammar", f"write --for {path}"))
    grammar = options.grammar and load_grammar(options.grammar)
    output = options.to
    for corpus in read_texts(options.texts, grammar, options):
        output = output or ("conllu" if any(token.feats for token in corpus.types) else "tagged")
        for index, sentence in enumerate(corpus):
            is_conllu = output == "conllu"
            text = format_conllu(corpus, index, ()) if is_conllu else format_brackets(sentence, ())
            sys.stdout.write(text + "\n")
    return 0
