"""Writes a grammar and the runtime as one Python file.

Whatever comes from the grammar enters the file through `ascii`, as a literal and nothing else.
"""

import os
import re
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any

from gramdev import __version__
from gramdev.compiler.sources import load_with_sources
from gramdev.errors import GramdevError, GrammarError, Problem
from gramdev.evaluation.regression import Regression
from gramdev.export.bundle import runtime_sources
from gramdev.export.gate import run_tests
from gramdev.runtime.storage import dump_tables
from gramdev.textfiles import read_source

FORMAT_VERSION = 1
_TEMPLATE = Path(__file__).with_name("template.py")
_BLANK = re.compile(r'(?m)^(\w+)(: .* = )(?:\{\}|"")$')
_PIECE = 90


class UntestedError(GramdevError):
    """The grammar's tests fail, or it has none."""


def export_parser(
    path: Path, with_levels: Sequence[str], force: bool, regression: Regression
) -> tuple[str, dict[str, Any]]:
    """The file's text, and its INFO."""
    grammar, files = load_with_sources(path)
    grammar = grammar.switching_on(with_levels)
    scores, faults = run_tests(grammar, path, regression)
    if faults and not force:
        raise UntestedError(*(Problem(str(path), f"not exported: {f}", hint) for f, hint in faults))
    texts = [read_source(file, GrammarError).text.encode() for file in files]
    info = {
        "format": FORMAT_VERSION,
        "gramdev": __version__,
        "grammar": path.name,
        "source_sha256": sha256(b"".join(texts)).hexdigest(),
        "files": {
            Path(os.path.relpath(file, path.parent)).as_posix(): sha256(text).hexdigest()
            for file, text in zip(files, texts, strict=True)
        },
        "with_levels": sorted(set(with_levels)),
        "scores": scores,
        "forced": bool(faults),
        "forced_despite": [fault for fault, _ in faults],
    }
    return _fill_template(info, dump_tables(grammar.tables)), info


def _fill_template(info: dict[str, Any], tables: str) -> str:
    package, sources = runtime_sources()
    pieces = (ascii(tables[at : at + _PIECE]) for at in range(0, len(tables), _PIECE))
    modules = (f"{name!a}: _in_place({_readable(source)}),\n\n" for name, source in sources.items())
    values = {
        "INFO": _literal(info, ""),
        "_TABLES": "(\n" + "\n".join(pieces) + "\n)",
        "_PACKAGE": ascii(package),
        "_SOURCES": "{\n" + "".join(modules) + "}",
    }
    template = _TEMPLATE.read_text(encoding="utf-8")
    return _BLANK.sub(lambda blank: blank[1] + blank[2] + values[blank[1]], template)


def _literal(value: object, indent: str) -> str:
    if not (isinstance(value, dict) and value):
        return ascii(value)
    inner = indent + "    "
    lines = (f"{inner}{key!a}: {_literal(part, inner)},\n" for key, part in value.items())
    return "{\n" + "".join(lines) + indent + "}"


def _readable(source: str) -> str:
    return repr(source) if "'''" in source else f"r'''{source}'''"
