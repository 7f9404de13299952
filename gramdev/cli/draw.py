"""gramdev draw"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramdev.cli.arguments import add_grammar
from gramdev.compiler.model import Grammar, Level
from gramdev.compiler.pipeline import load_grammar
from gramdev.debug.dot import to_dot, whole
from gramdev.debug.graphs import Graph, pattern_graph, recognizer_graph, transducer_graph
from gramdev.debug.layout import to_svg
from gramdev.errors import GramdevError, Problem
from gramdev.saving import write_text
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
        help="FILE.svg or FILE.dot (default: print DOT)",
    )


def run(options: Namespace) -> int:
    output = None if str(options.output) == "-" else options.output
    suffix = output.suffix.lower() if output else ".dot"
    if suffix not in (".svg", ".dot", ".gv"):
        raise GramdevError(Problem(str(output), "unknown kind of file", "end it in .svg or .dot"))
    graph = _graph(load_grammar(options.grammar), options)
    text = to_dot(graph, whole(graph))
    if suffix == ".svg":
        text = to_svg(text, _LAYOUT_SECONDS)
    if output:
        write_text(output, text)
    else:
        sys.stdout.write(text)
    return 0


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
