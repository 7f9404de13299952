"""Imports point one way, as docs/architecture.md says."""

import re

from tests.helpers import ROOT

LAYERS = [
    "wording errors caches cancelling access textfiles saving",
    "corpus",
    "runtime automata language",
    "compiler",
    "debug evaluation api",
    "explain lint export importing tagging",
    "survey",
    "learning integrations",
    "ide",
    "cli __main__ __init__",
]
HEIGHT = {part: height for height, layer in enumerate(LAYERS) for part in layer.split()}


def test_no_part_imports_one_above_it():
    imports = {
        (path.relative_to(ROOT / "gramdev").parts[0].removesuffix(".py"), imported)
        for path in (ROOT / "gramdev").rglob("*.py")
        for imported in re.findall(r"from gramdev\.(\w+)", path.read_text(encoding="utf-8"))
    }
    assert ("compiler", "language") in imports
    assert {(part, other) for part, other in imports if HEIGHT[other] > HEIGHT[part]} == set()


def test_the_ide_s_state_knows_no_widgets():
    texts = [path.read_text(encoding="utf-8") for path in (ROOT / "gramdev/ide/state").glob("*.py")]
    assert len(texts) > 5
    assert not any(
        re.search(r"(from|import) (panel|bokeh|gramdev\.ide\.views)", text) for text in texts
    )
