"""A finite-state cascade parser, exported by gramdev. It needs only Python 3.11 or newer.

    parse([("the", "DT"), ("dog", "NN")])      one parse; str() of it is its brackets
    parse_corpus(read_corpus("train.txt"))     a sequence of parses, through Numba if it is there
    python THIS_FILE [CORPUS ...] [--to FORM]  a filter; --help has the options

INFO says which grammar this is and how its tests went. To change the parser, export it again.
The runtime at the end of this file is gramdev's own, under the MIT licence.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

__all__ = ["INFO", "GramdevError", "Token", "main", "parse", "parse_corpus", "read_corpus"]

INFO: dict[str, Any] = {}


class _Importer:
    """Imports the runtime's modules from the texts in this file."""

    def __init__(self, package: str, sources: dict[str, str]) -> None:
        self.package, self.sources = package, sources

    def find_spec(self, name: str, _path: object, _target: object = None) -> ModuleSpec | None:
        if name.partition(".")[0] != self.package:
            return None
        is_package = not self.get_source(name)
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def get_source(self, name: str) -> str:
        return self.sources.get(name.partition(".")[2], "")

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        # Numba keeps its cache beside the file that a function names.
        module.__file__ = __file__
        exec(compile(self.get_source(module.__name__), __file__, "exec"), vars(module))


def _in_place(source: str) -> str:
    """Pads a module's text, so that tracebacks name its lines in this file."""
    return "\n" * (sys._getframe(1).f_lineno - 1) + source


def _runtime(name: str) -> ModuleType:
    return import_module(f"{_PACKAGE}.{name}")


def main(arguments: list[str] | None = None) -> int:
    return int(_runtime("cli.filtering").run_standalone(_tables, arguments))


_TABLES: str = ""

_PACKAGE: str = ""

_SOURCES: dict[str, str] = {}

sys.meta_path.insert(0, _Importer(_PACKAGE, _SOURCES))
_tables = _runtime("runtime.storage").load_tables(_TABLES)
_cascade = _runtime("runtime.cascade").Cascade(_tables, INFO["grammar"])
parse, parse_corpus = _cascade.parse, _cascade.parse_corpus
read_corpus = _runtime("corpus.opening").read_corpus
Token = _runtime("corpus.model").Token
GramdevError = _runtime("errors").GramdevError

if __name__ == "__main__":
    sys.exit(main())
