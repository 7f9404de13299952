"""Worked cases of `gramdev explain`."""

import json

import pytest

BASIC = """\
# Chunks, then prepositional phrases, then clauses.

level chunks
  NP -> DT? JJ* NN+
  VP -> VBD RP?
level pps
  PP -> IN NP
level clauses
  S -> NP PP* VP
"""
AGREEMENT = """\
feature case = (Nom Dat Acc)
lexicon case
  "ihn" = Acc
level one
  Subj -> N{case=Nom}
"""
LINKS = """\
level chunks
  NP -> D:det? N:head
relation nsubj -> NP:dep V{word!="is"}:head  unless Q _
relation topic -> NP:dep V:head
relation root -> V:dep
"""
READINGS = """\
level pps
  PP -> P N:head
level clauses
  S -> V:head N:obj PP:(obl | nmod@N)
"""


def grammar(*lines):
    return "\n".join(line if "->" not in line else f"  {line}" for line in lines) + "\n"


@pytest.fixture
def explain(cli, write):
    def ask(text, sentence, *question):
        if "/" not in sentence:
            sentence = " ".join(f"{tag.lower()}/{tag}" for tag in sentence.split())
        command = "explain", write("g.cascade", text), sentence, *question
        status, output, errors = cli(*command, "--json")
        assert (status, errors) == (0, "")
        answer = json.loads(output)
        assert answer["message"] in cli(*command)[1]
        return answer

    return ask


def chain(answer):
    below = chain(answer["because"]) if "because" in answer else []
    return [(answer["cause"], answer["level"], answer["line"]), *below]


WANTED = {
    "built": (BASIC, "DT NN", "NP:0:2", [("built", "chunks", 4)]),
    "a missing phrase, one of whose words another pattern took": (
        BASIC,
        "IN DT VBD NN",
        "PP:0:4",
        [("missing-phrase", "pps", 7), ("no-match", "chunks", 4)],
    ),
    "built, deep in the tree": (BASIC, "NN IN NN VBD", "NP:2:3", [("built", "chunks", 4)]),
    "no match": (BASIC, "DT VBG NN", "NP:0:3", [("no-match", "chunks", 4)]),
    "no match names the nearest pattern": (
        grammar("level a", "X -> A D", "X -> A B D", "X -> E"),
        "A B C",
        "X:0:3",
        [("no-match", "a", 3)],
    ),
    "a far-fetched phrase is not blamed": (
        grammar("level a", "T -> W", "level b", "NP -> D? T", "NP -> D A N"),
        "D A V",
        "NP:0:3",
        [("no-match", "b", 5)],
    ),
    "a pattern that extends the phrase is not the nearest": (
        grammar("level a", "NP -> D N?", "level b", "NP -> NP Q NP"),
        "D D",
        "NP:0:2",
        [("no-match", "a", 2)],
    ),
    "no such category": (BASIC, "DT NN", "AP:0:2", [("no-match", None, None)]),
    "word test": (
        grammar("level a", "X -> B", 'X -> A{word="z"} B'),
        "A B",
        "X:0:2",
        [("test-failed", "a", 3)],
    ),
    "lemma test": (
        grammar("level a", 'X -> A{lemma="z"}'),
        "A",
        "X:0:1",
        [("test-failed", "a", 2)],
    ),
    "bare word": (grammar("level a", 'X -> A "of"'), "A B", "X:0:2", [("test-failed", "a", 2)]),
    "two bare words": (
        grammar("level a", 'X -> "as" "well" "as"'),
        "as/A far/B as/A",
        "X:0:3",
        [("test-failed", "a", 2)],
    ),
    "test in a constraint": (
        grammar("level a", 'X -> A+ - contains("z")'),
        "a/A z/A",
        "X:0:2",
        [("test-failed", "a", 2)],
    ),
    "a category is no test": (
        grammar("level a", "X -> A{tag=B} | C"),
        "A",
        "X:0:1",
        [("no-match", "a", 2)],
    ),
    "feature test": (AGREEMENT, "ihn/N", "Subj:0:1", [("test-failed", "one", 5)]),
    "when": (grammar("level a", "X -> A when _ B"), "A C", "X:0:1", [("context", "a", 2)]),
    "unless": (grammar("level a", "X -> A unless START _"), "A", "X:0:1", [("context", "a", 2)]),
    "own longer match": (BASIC, "DT NN NN", "NP:0:2", [("longer-match", "chunks", 4)]),
    "longer rival": (
        grammar("level a", "X -> A", "Y -> A B"),
        "A B",
        "X:0:1",
        [("longer-match", "a", 3)],
    ),
    "shorter rival": (
        grammar("level a (shortest)", "X -> A B", "Y -> A"),
        "A B",
        "X:0:2",
        [("longer-match", "a", 3)],
    ),
    "tie": (grammar("level a", "Y -> A B", "X -> A B"), "A B", "X:0:2", [("tie", "a", 2)]),
    "overlap": (
        grammar("level a", "X -> B C", "Y -> A B"),
        "A B C",
        "X:1:3",
        [("overlap", "a", 3)],
    ),
    "backward overlap": (
        grammar("level a (backward)", "X -> A B", "Y -> B C"),
        "A B C",
        "X:0:2",
        [("overlap", "a", 3)],
    ),
    "backward longer match": (
        grammar("level a (backward)", "X -> B", "Y -> A B"),
        "A B",
        "X:1:2",
        [("longer-match", "a", 3)],
    ),
    "earlier level, across the edge": (
        grammar("level a", "Y -> B C", "level b", "X -> A B"),
        "A B C",
        "X:0:2",
        [("earlier-level", "a", 2)],
    ),
    "earlier level, within": (
        grammar("level a", "Y -> B", "level b", "X -> A B"),
        "A B",
        "X:0:2",
        [("earlier-level", "a", 2)],
    ),
    "earlier level names the phrase on top": (
        grammar("level a", "Y -> B", "level b", "Z -> Y C", "level c", "X -> A Y"),
        "A B C",
        "X:0:2",
        [("earlier-level", "b", 4)],
    ),
    "earlier retag": (
        grammar("level a", "_ -> retag(B, C)", "level b", "X -> A B"),
        "A B",
        "X:0:2",
        [("earlier-level", "a", 2)],
    ),
    "mark in the way": (
        grammar("level a", "_ -> A mark(M)", "level b", "X -> A B"),
        "A B",
        "X:0:2",
        [("earlier-level", "a", 2)],
    ),
    "mark needed": (
        grammar("level a", "_ -> C mark(M)", "level b", "X -> A M B"),
        "A B",
        "X:0:2",
        [("no-match", "b", 4)],
    ),
    "mark read": (
        grammar("level a", "_ -> mark(M) A", "level b", "X -> M A B"),
        "A B",
        "X:0:2",
        [("built", "b", 4)],
    ),
    "missing phrase": (
        BASIC,
        "IN DT VBG",
        "PP:0:3",
        [("missing-phrase", "pps", 7), ("no-match", "chunks", 4)],
    ),
    "missing phrase around a built one": (
        BASIC,
        "IN DT VBG NN",
        "PP:0:4",
        [("missing-phrase", "pps", 7), ("no-match", "chunks", 4)],
    ),
    "missing phrase that cannot even begin": (
        BASIC,
        "IN PRP",
        "PP:0:2",
        [("missing-phrase", "pps", 7), ("no-match", "chunks", 4)],
    ),
    "missing optional phrase": (
        BASIC.replace("IN NP", "IN NP?"),
        "IN DT VBG",
        "PP:0:3",
        [("missing-phrase", "pps", 7), ("no-match", "chunks", 4)],
    ),
    "missing first phrase": (
        BASIC,
        "PRP VBD",
        "S:0:2",
        [("missing-phrase", "clauses", 9), ("no-match", "chunks", 4)],
    ),
    "a stray word beside the phrase": (BASIC, "NN UH VBD", "S:0:3", [("no-match", "clauses", 9)]),
    "chain of three": (
        BASIC,
        "NN IN DT JJ VBD",
        "S:0:5",
        [("missing-phrase", "clauses", 9), ("missing-phrase", "pps", 7), ("no-match", "chunks", 4)],
    ),
    "chain to a tie": (
        grammar("level a", "Y -> B", "Z -> B", "level b", "X -> A Z"),
        "A B",
        "X:0:2",
        [("missing-phrase", "b", 5), ("tie", "a", 2)],
    ),
    "chain to a context": (
        grammar("level a", "Z -> B when _ C", "level b", "X -> A Z"),
        "A B",
        "X:0:2",
        [("missing-phrase", "b", 4), ("context", "a", 2)],
    ),
    "later pass": (
        grammar("level a (repeat 3)", "X -> A (B | X)"),
        "A A B",
        "X:0:3",
        [("built", "a", 2)],
    ),
    "tie in a later pass": (
        grammar("level a (repeat 3)", "Y -> B", "Z -> A Y", "X -> A Y"),
        "A B",
        "X:0:2",
        [("tie", "a", 3)],
    ),
    "too few passes": (
        grammar("level a (repeat 2)", "X -> A (B | X)"),
        "A A A B",
        "X:0:4",
        [("no-match", "a", 2)],
    ),
    "inside": (
        grammar("level a", "P -> A B", "level b (inside P)", "X -> B"),
        "A B",
        "X:1:2",
        [("built", "b", 4)],
    ),
    "inside, refused": (
        grammar("level a", "P -> A B", "level b (inside P)", "X -> B when START _"),
        "A B",
        "X:1:2",
        [("context", "b", 4)],
    ),
    "inside nothing": (
        grammar("level a", "P -> A B", "level b (inside P)", "X -> B"),
        "C B",
        "X:1:2",
        [("missing-phrase", "b", 4), ("no-match", "a", 2)],
    ),
    "inner phrase": (
        grammar("level a", "X -> A [Y B+] C"),
        "A B B C",
        "Y:1:3",
        [("built", "a", 2)],
    ),
    "inner phrase, no match": (
        grammar("level a", "X -> A [Y B+] C"),
        "A B D",
        "Y:1:2",
        [("no-match", "a", 2)],
    ),
    "inner phrase, beaten": (
        grammar("level a", "Z -> A B", "X -> A [Y B]"),
        "A B",
        "Y:1:2",
        [("tie", "a", 2)],
    ),
    "inner phrase, other path": (
        grammar("level a", "X -> B* [Y B*]"),
        "B B",
        "Y:1:2",
        [("tie", "a", 2)],
    ),
    "opened": (
        grammar("level a", "X -> A", "level b", "Y -> open(X) B"),
        "A B",
        "X:0:1",
        [("revised", "b", 4)],
    ),
    "opened with its parent": (
        grammar("level a", "P -> [X A] B", "level b", "_ -> open(open(P))"),
        "A B",
        "X:0:1",
        [("revised", "b", 4)],
    ),
    "retagged": (
        grammar("level a", "X -> A", "level b", "_ -> retag(X, Y)"),
        "A",
        "X:0:1",
        [("revised", "b", 4)],
    ),
    "switched off": (
        grammar("level a (optional)", "X -> A"),
        "A",
        "X:0:1",
        [("switched-off", "a", 2)],
    ),
    "switched off, beside a pattern that does not match": (
        grammar("level a (optional)", "X -> A", "level b", "X -> B"),
        "A",
        "X:0:1",
        [("switched-off", "a", 2)],
    ),
}
LINKED = {
    "role": (LINKS, "D N V", "det:0:1", [("built", "chunks", 2)]),
    "relation": (LINKS, "D N V", "nsubj:1:2", [("built", "nsubj", 3)]),
    "root": (LINKS, "N V", "root:1:root", [("built", "root", 5)]),
    "gap": (LINKS, "N A V", "nsubj:0:2", [("no-match", "nsubj", 3)]),
    "test": (LINKS, "it/N is/V", "nsubj:0:1", [("test-failed", "nsubj", 3)]),
    "context": (LINKS, "Q N V", "nsubj:1:2", [("context", "nsubj", 3)]),
    "first dependency stays": (LINKS, "N V", "topic:0:1", [("tie", "nsubj", 3)]),
    "missing phrase": (
        LINKS,
        "D A V",
        "nsubj:1:2",
        [("missing-phrase", "nsubj", 3), ("no-match", "chunks", 2)],
    ),
    "not the head": (LINKS, "D N V", "nsubj:0:2", [("earlier-level", "chunks", 2)]),
    "role, no match": (LINKS, "D A N", "det:0:2", [("no-match", "chunks", 2)]),
    "unknown label": (LINKS, "N V", "obj:0:1", [("no-match", None, None)]),
    "first reading": (READINGS, "V N P N", "obl:3:0", [("built", "clauses", 4)]),
    "kept reading": (READINGS, "V N P N", "nmod:3:1", [("tie", "clauses", 4)]),
}


@pytest.mark.parametrize("name", WANTED)
def test_why_not_this_phrase(explain, name):
    text, sentence, wanted, causes = WANTED[name]
    answer = explain(text, sentence, "--want", wanted)
    assert chain(answer) == causes, answer["message"]


@pytest.mark.parametrize("name", LINKED)
def test_why_not_this_dependency(explain, name):
    text, sentence, wanted, causes = LINKED[name]
    answer = explain(text, sentence, "--relation", wanted)
    assert chain(answer) == causes, answer["message"]


def test_a_long_chain_ends(explain):
    text = grammar("level a (repeat 50)", "X -> A (B | X)")
    assert chain(explain(text, "A " * 40 + "C", "--want", "X:0:41"))[-1] == ("no-match", "a", 2)


def test_attempts_come_furthest_first(explain):
    text = BASIC.replace("# Chunks", "#").replace("\n\nlevel chunks", "\nlevel chunks\n  Q -> CD")
    answer = explain(text, "the/DT big/JJ running/VBG", "--at", 0, "--level", "chunks")
    keys = ("pattern", "line", "reached", "found", "expected", "cause")
    assert [[attempt[key] for key in keys] for attempt in answer["attempts"]] == [
        ["NP", 4, 2, "VBG", ["JJ", "NN"], "no-match"],
        ["Q", 3, 0, "DT", ["CD"], "no-match"],
        ["VP", 5, 0, "DT", ["VBD"], "no-match"],
    ]
    assert answer["attempts"][0]["message"] == (
        "NP (line 4) read “the big” and then needed JJ or NN, but “running” is VBG."
    )


def test_reached_counts_words_and_not_elements(explain):
    attempt = explain(BASIC, "CC DT JJ NN CC", "--at", 2, "--level", "clauses")["attempts"][0]
    assert (attempt["reached"], attempt["found"], attempt["expected"]) == (4, "CC", ["PP", "VP"])


def test_an_attempt_at_the_end_of_the_sentence_finds_nothing(explain):
    attempt = explain(BASIC, "DT", "--at", 0, "--level", "chunks")["attempts"][0]
    assert (attempt["reached"], attempt["found"]) == (1, None)
    assert "the sentence ends" in attempt["message"]


def test_a_backward_level_reads_leftwards(explain):
    text = grammar("level a (backward)", "X -> A B C")
    attempt = explain(text, "D B C", "--at", 2, "--level", "a")["attempts"][0]
    assert (attempt["reached"], attempt["found"], attempt["expected"]) == (1, "D", ["A"])
    assert "before it" in attempt["message"]
    attempt = explain(text, "B", "--at", 0, "--level", "a")["attempts"][0]
    assert "ends with C" in attempt["message"]


def test_no_pattern_can_start_and_a_later_level_takes_it(explain):
    answer = explain(BASIC, "IN NN", "--at", 0, "--level", "chunks")
    assert answer["punted"] and "no pattern of level chunks can start" in answer["message"]
    assert (answer["taken_by"]["level"], answer["taken_by"]["line"]) == ("pps", 7)
    assert explain(BASIC, "IN", "--at", 0, "--level", "chunks")["taken_by"] is None


def test_a_word_that_is_taken_is_no_punt(explain):
    answer = explain(BASIC, "DT NN", "--at", 0, "--level", "chunks")
    assert not answer["punted"] and answer["attempts"][0]["cause"] == "built"


def test_a_word_among_other_choices_is_no_failed_test(explain):
    text = grammar("level a", 'X -> A (B | "and")')
    assert explain(text, "A C", "--at", 0, "--level", "a")["attempts"][0]["cause"] == "no-match"


def test_a_failed_feature_test_shows_both_vectors(explain):
    punt = explain(AGREEMENT, "ihn/N", "--at", 0, "--level", "one")["attempts"][0]
    for answer in (punt, explain(AGREEMENT, "ihn/N", "--want", "Subj:0:1")):
        assert answer["cause"] == "test-failed"
        assert answer["vectors"] == [{"feature": "case", "actual": "001", "tested": "100"}]


@pytest.mark.parametrize(
    ("context", "side"),
    [
        ("when L _ Z", "right"),
        ("when Z _ R", "left"),
        ("when Z _ Z", "both"),
        ("unless _ R", "right"),
    ],
)
def test_a_failed_context_shows_its_side(explain, context, side):
    text = grammar("level a", f"X -> A {context}")
    punt = explain(text, "L A R", "--at", 1, "--level", "a")["attempts"][0]
    for answer in (punt, explain(text, "L A R", "--want", "X:1:2")):
        assert (answer["cause"], answer["side"]) == ("context", side)


def test_a_built_phrase_tells_what_it_beat(explain):
    text = grammar("level a", "R -> A B when _ Z", "X -> A B", "T -> A B", "S -> A", "N -> C")
    beaten = explain(text, "A B", "--want", "X:0:2")["beaten"]
    causes = {(rival["pattern"], rival["cause"]) for rival in beaten}
    assert causes == {("R", "context"), ("T", "tie"), ("S", "longer-match")}


@pytest.mark.parametrize(
    "question",
    [
        "",
        "--at 0",
        "--at 2 --level chunks",
        "--at -1 --level chunks",
        "--at 0 --level chunk",
        "--at 0 --level nsubj",
        "--want NP",
        "--want=",
        "--want NP:1:1",
        "--want NP:0:3",
        "--want NP:0:1 --level chunks",
        "--relation=",
        "--relation nsubj:0",
        "--relation nsubj:0:0",
        "--relation nsubj:0:00",
        "--relation nsubj:0:2",
    ],
)
def test_a_bad_question_is_refused(cli, write, question):
    status, output, errors = cli("explain", write("g.cascade", LINKS), "a/N b/V", *question.split())
    assert (status, output) == (2, "") and errors and "Traceback" not in errors


def test_no_tag_is_supposed_over_several_words(explain):
    grammar = "level a\n _ -> retag(A, N) when C _\nlevel b\n Q -> B N | N B"
    answer = explain(grammar, "A A A B", "--want", "Q:0:4")
    assert answer["cause"] == "no-match"
    assert explain(grammar, "A B", "--want", "Q:0:2")["because"]["cause"] == "context"
