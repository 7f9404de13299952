"""The worked cases in data/language-cases.toml, on both engines."""

import tomllib

import pytest

from tests.helpers import ROOT, grammar_of, tokens
from tests.reference.engines import ENGINES, engine_parses

CASES = tomllib.loads((ROOT / "tests/data/language-cases.toml").read_text(encoding="utf-8"))["case"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_case(case, engine):
    assert case.keys() <= {"name", "grammar", "input", "brackets", "features", "relations"}
    [parse] = engine_parses(grammar_of(case["grammar"]), [tokens(case["input"])], engine)
    assert str(parse) == case["brackets"]
    assert sorted(map(str, parse.relations)) == sorted(case.get("relations", []))
    if "features" in case:
        assert [node.features["agr"] for node in parse.children] == case["features"]
