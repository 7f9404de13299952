"""The examples in docs/language.md."""

import re
from collections import defaultdict

import pytest

import gramdev
from tests.helpers import ROOT, tokens

MANUAL = (ROOT / "docs" / "language.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```cascade\n([^`]*)```\n```text\n([^`]*)```", MANUAL)
CASES = [(grammar, case) for grammar, cases in EXAMPLES for case in cases.strip().split("\n\n")]


def arc(dependency):
    return (
        f"{dependency.dep} {dependency.label} {'-' if dependency.head is None else dependency.head}"
    )


def test_every_grammar_in_the_manual_has_a_result():
    assert len(EXAMPLES) == MANUAL.count("```cascade") > 10


@pytest.mark.parametrize(("grammar", "case"), CASES, ids=[case[5:35] for _, case in CASES])
def test_example(grammar, case):
    shown = defaultdict(list)
    for line in case.split("\n"):
        key, value = line.split(None, 1)
        shown[key].append(value)
    parse = gramdev.compile(grammar).parse(tokens(shown.pop("in")[0]))

    actual = {"out": [str(parse)]}
    if parse.relations:
        actual["rel"] = [str(relation).replace("\t", " ") for relation in parse.relations]
    if parse.dependencies and not parse.choices:
        actual["dep"] = list(map(arc, parse.dependencies))
    for name in parse.children[0].features.keys() & shown.keys():
        actual[name] = [" ".join(node.features[name] for node in parse.children)]
    for reading in (reading for choice in parse.choices for reading in choice.readings):
        actual[reading.name] = [", ".join(map(arc, reading.dependencies))]
    assert actual == shown
