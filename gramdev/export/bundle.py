"""Gathers the source of the runtime, under a package name of its own, for an exported parser."""

import re
from functools import cache
from hashlib import blake2b
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_ROOTS = ("cli.filtering", "runtime.cascade", "corpus.opening")
_IMPORT = re.compile(r"(?m)^( *from )gramdev\.([\w.]+) import (\w*)")


@cache
def runtime_sources() -> tuple[str, dict[str, str]]:
    """The package's name, which tells versions apart, and its modules by their names in it."""
    sources: dict[str, str] = {}
    waiting = list(_ROOTS)
    while waiting:
        name = waiting.pop()
        file = _PACKAGE.joinpath(*name.split(".")).with_suffix(".py")
        if name not in sources and file.is_file():
            sources[name] = file.read_text(encoding="utf-8")
            for _, module, member in _IMPORT.findall(sources[name]):
                waiting += [module, f"{module}.{member}"]
    ordered = sorted(sources.items())
    package = "_gramdev_" + blake2b(repr(ordered).encode(), digest_size=6).hexdigest()
    return package, {name: _IMPORT.sub(rf"\1{package}.\2 import \3", s) for name, s in ordered}
