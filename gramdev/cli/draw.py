"""gramdev draw"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramdev.cli.arguments import add_grammar
from gramdev.compiler.model import Grammar, Level
from gramdev.compiler.pipeline import load_grammar
from gramdev.corpus.reading import read_corpus_file
from gramdev.debug.dot import to_dot, whole
from gramdev.debug.graphs import Graph, pattern_graph, recognizer_graph, transducer_graph
from gramdev.debug.layout import to_svg
from gramdev.errors import GramdevError, Problem
from gramdev.export.att import to_att
from gramdev.saving import write_output
from gramdev.wording import listed

_LAYOUT_SECONDS = 30


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    parser.add_argument("--level", required=True, metavar="NAME", help="a level, or a relation")
    parser.add_argument("--pattern", metavar="CAT|LINE", help="draw one of its patterns alone")
    parser.add_argument("--transducer", action="store_true", help="show that pattern's actions")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="FILE.svg, FILE.dot, or FILE.att for foma and OpenFst (default: print DOT)",
    )
    parser.add_argument(
        "--tags",
        type=Path,
        metavar="CORPUS",
        help="for FILE.att: spell out <NN.*> with its tags (default: the test corpora's)",
    )


def run(options: Namespace) -> int:
    output = None if str(options.output) == "-" else options.output
    suffix = output.suffix.lower() if output else ".dot"
    if suffix not in (".svg", ".dot", ".gv", ".att"):
        raise GramdevError(
            Problem(str(output), "unknown kind of file", "end it in .svg, .dot or .att")
        )
    grammar = load_grammar(options.grammar)
    graph = _graph(grammar, options)
    if output and suffix == ".att":
        _write_att(grammar, graph, output, options)
        return 0
    text = to_dot(graph, whole(graph))
    if suffix == ".svg":
        text = to_svg(text, _LAYOUT_SECONDS)
    if output:
        write_output(output, text)
    else:
        sys.stdout.write(text)
    return 0


def _write_att(grammar: Grammar, graph: Graph, output: Path, options: Namespace) -> None:
    if options.transducer:
        message = "actions have no form in AT&T text"
        raise GramdevError(Problem(str(output), message, "leave out --transducer"))
    paths = [options.tags] if options.tags else [test.path for test in grammar.tests]
    corpora = map(read_corpus_file, paths)
    automaton, symbols = to_att(grammar, grammar.level_named(options.level), graph, corpora)
    write_output(output, automaton)
    write_output(output.with_suffix(".syms"), symbols)


def _graph(grammar: Grammar, options: Namespace) -> Graph:
    level = grammar.level_named(options.level)
    if options.pattern is None and not options.transducer:
        return recognizer_graph(grammar, level)
    build = transducer_graph if options.transducer else pattern_graph
    return build(grammar, level, _pattern_index(level, options.pattern))


def _pattern_index(level: Level, wanted: str | None) -> int:
    patterns = enumerate(level.patterns)
    found = [n for n, p in patterns if wanted in (None, p.category, str(p.place.line))]
    if len(found) == 1:
        return found[0]
    choices = [f"{pattern.place.line} ({pattern.category})" for pattern in level.patterns]
    hint = f"give --pattern a line number: {listed(choices)}" if choices else "add a pattern to it"
    amount = "several patterns" if found else "no pattern"
    message = f"level {level.name} has {amount} {wanted or ''}".strip()
    raise GramdevError(Problem(level.place, message, hint))
