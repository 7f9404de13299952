"""`gramdev test` and its baseline."""

from pathlib import Path

import pytest

GOLD = "[NP the/DT dog/NN] [VP ran/VBD] ./.\n[NP big/JJ old/JJ cats/NN] [VP sat/VBD]\n"
RULES = "NP -> DT? NN\nVP -> VBD"
BASELINE = """\
gramdev baseline 1
# Written by `gramdev test --accept`. A score is: right, found, gold. A sentence is a hash,
# then `ok`, or what the parse lacked (-) and had too much (+). Words count from 0.

corpus c.txt
score NP 1 2 2
score VP 2 2 2
a50bb3d3512b ok
4652ff72e0a2 -NP:0-3 +NP:2-3  # big old cats sat
"""


@pytest.fixture
def run(cli, write):
    write("c.txt", GOLD)

    def run_test(rules, *options):
        write("g.cascade", f'test "c.txt"\nlevel a\n{rules}')
        status, output, errors = cli("test", "g.cascade", *options)
        return status, (output or errors).split("\n")[0].removeprefix("c.txt: ")

    return run_test


def test_without_a_baseline_every_expectation_must_hold(run):
    assert run(RULES) == (1, "2 sentences, 1 not met, no baseline")
    assert run(RULES + "\nNP -> JJ+ NN") == (0, "2 sentences, no baseline")
    assert not Path("g.baseline").exists()


def test_the_format_of_version_1_is_written_and_read(run, write):
    assert run(RULES, "--accept") == (0, "2 sentences, 1 not met")
    assert Path("g.baseline").read_text() == BASELINE
    write("g.baseline", BASELINE.replace("\n", "\r\n"))
    assert run(RULES) == (0, "2 sentences, no change")


@pytest.mark.parametrize(
    ("rules", "status", "summary"),
    [
        (RULES + "\nNP -> JJ+ NN", 0, "1 fixed"),
        (RULES + "\nNP -> JJ NN", 0, "1 changed"),
        ("NP -> NN\nVP -> VBD", 1, "1 broken"),
        (RULES + "\nNP -> <\\.>", 1, "1 broken"),
        ("NP -> DT? JJ* NN\nVP -> VBD when _ ANY", 1, "1 broken"),
        ("NP -> JJ* NN\nVP -> VBD", 1, "1 broken, 1 fixed"),
        (RULES + "\nlevel b\nS -> NP VP", 0, "no change"),
    ],
)
def test_changes_since_the_baseline(run, rules, status, summary):
    run(RULES, "--accept")
    assert run(rules) == (status, f"2 sentences, {summary}")
    run(rules, "--accept")
    assert run(rules) == (0, "2 sentences, no change")


def test_a_break_is_shown_with_its_line(run, cli):
    run(RULES, "--accept")
    run("NP -> NN\nVP -> VBD")
    assert (
        "c.txt:1: broken\n"
        "  before  [NP the/DT dog/NN] [VP ran/VBD] ./.\n"
        "  now     the/DT [NP dog/NN] [VP ran/VBD] ./.\n"
        "  gold    [NP the/DT dog/NN] [VP ran/VBD] ./.\n"
    ) in cli("test", "g.cascade")[1]


def test_sentences_may_move_but_new_and_edited_ones_must_hold(run, write):
    run(RULES, "--accept")
    write("c.txt", "[NP it/NN]\n" + "".join(reversed(GOLD.splitlines(keepends=True))))
    assert run(RULES) == (0, "3 sentences, no change")
    write("c.txt", GOLD.replace("[VP sat", "[XP sat") + "[NP it/PRP]")
    assert run(RULES) == (1, "3 sentences, 2 not met")


def test_a_corpus_without_annotation_shows_changes_and_never_fails(run, write):
    write("c.txt", "the/DT dog/NN\nran/VBD\n")
    assert run(RULES) == (0, "2 sentences, no baseline")
    run(RULES, "--accept")
    assert run("NP -> NN\nVP -> VBD") == (0, "2 sentences, 1 changed")


def test_a_written_tree_must_hold_beyond_the_scored_categories(run, write):
    write("c.txt", "[S [NP dog/NN] [VP ran/VBD]]")
    assert run(f"{RULES}\nchunks NP\nlevel b\nS -> NP VP")[0] == 0
    assert run(f"{RULES}\nchunks NP")[0] == 1


def test_dependencies(run, write, cli):
    write("c.txt", "1\tI\t_\tN\t_\t_\t2\tnsubj\t_\t_\n2\tran\t_\tV\t_\t_\t0\troot\t_\t_\n")
    subject, root = "relation nsubj -> N:dep V:head\n", "relation root -> V:dep\n"
    run(subject, "--accept")
    assert "-root:1>root" in Path("g.baseline").read_text()
    assert run(subject + root) == (0, "1 sentence, 1 fixed")
    assert run(subject.replace("nsubj", "obj")) == (1, "1 sentence, 1 broken")
    assert "before  nsubj(0:I → 1:ran)\n  now     obj(0:I → 1:ran)" in cli("test", "g.cascade")[1]


def test_odd_categories_survive_the_baseline(run, write):
    write("c.txt", "[A\\ B#%20:1-2 x/Z]")
    run(RULES, "--accept")
    assert run(RULES) == (0, "1 sentence, no change")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            BASELINE.replace("baseline 1", "baseline 2"),
            "g.baseline:1:1: a newer gramdev wrote this baseline",
        ),
        (BASELINE + "<<<<<<< HEAD\n", "g.baseline:10:1: this line is damaged"),
        (BASELINE.replace("+NP:2-3", "+NP:2"), "g.baseline:9:1: this line is damaged"),
        ("", "g.baseline:1:1: this is not a baseline"),
    ],
)
def test_a_damaged_baseline(run, write, text, message):
    write("g.baseline", text)
    assert run(RULES) == (2, message)


def test_an_emptied_corpus_does_not_pass(run, write):
    run(RULES, "--accept")
    write("c.txt", "\n")
    assert run(RULES) == (2, "g.cascade:1:6: c.txt is empty")
