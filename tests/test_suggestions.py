"""Suggested edits: what they say, that their figures are true, and that the text stays tidy."""

import json
from pathlib import Path

import pytest

import gramdev
from gramdev.compiler.pipeline import analyze
from gramdev.corpus.model import Span
from gramdev.corpus.reading import read_sentence
from gramdev.errors import Source
from gramdev.evaluation.yardstick import Yardstick
from gramdev.learning.layout import folded
from gramdev.learning.mending import Goal, mend
from gramdev.learning.output import texts_to_write
from gramdev.learning.trials import Bench, Standing
from gramdev.learning.versions import version_of
from gramdev.runtime.engines import PLAIN
from gramdev.textfiles import read_source
from tests.helpers import ROOT
from tests.soak.suggestions import check_one

GRAMMAR = """\
# Nouns first.
level chunks
  NP -> D? A* N  # the core
  VP -> V

level rest
  # bare prepositions
  PP -> P
  X -> Q
"""
CORPUS = 6 * [
    "[NP the/D old/A dog/N] [VP slept/V] [PP in/P] [NP a/D box/N] ./.",
    "[NP my/Poss cat/N] [VP left/V] [SBAR because/P] [NP it/Pro] [VP rained/V] ./.",
    "[NP the/D tea/N pot/N] [VP fell/V] [PP on/P] [NP her/Poss foot/N] ./.",
    "[NP dogs/N] [VP will/M bark/V] [PP at/P] [NP cats/N] ./.",
    "[NP we/Pro] [VP ran/V] [SBAR if/P] [NP the/D old/A man/N] [VP came/V] ./.",
    "[NP they/Pro] [VP sat/V] [PP by/P] [NP the/D fire/N] [PP in/P] [NP winter/N] ./.",
    "[NP birds/N] [VP sing/V] [PP in/P] [NP spring/N] ./.",
]


def edits_for(text, gold, span, is_wanted=True, others=()):
    """The grammar after each edit that is offered for the first sentence."""
    Path("c.brackets").write_text("\n".join([gold, *others]), encoding="utf-8")
    stick = Yardstick(gramdev.read_corpus("c.brackets"))
    standing = Standing(Bench(stick, PLAIN), version_of(analyze(Source("g.cascade", text))))
    goal = Goal(stick.excerpt(0), span, is_wanted)
    *_, last = mend(standing, goal)
    for one in last.found:
        assert goal.is_met(standing.version.with_texts({None: one.changes[0].after}))
    changes = [one.f1_change for one in last.found]
    assert [round(c, 2) for c in changes] == sorted((round(c, 2) for c in changes), reverse=True)
    return [one.changes[0].after for one in last.found]


@pytest.mark.parametrize(
    ("old", "gold", "others", "new"),
    [
        ("NP -> D? N", "[NP my/P dog/N]", [], "NP -> (D | P)? N"),
        ("NP -> (D | Q):det N", "[NP my/P dog/N]", [], "NP -> (D | Q | P):det N"),
        ("NP -> D N  # a note", "[NP dog/N]", [], "NP -> D? N  # a note"),
        ("NP -> D (N | M):head", "[NP a/D tea/N pot/N]", [], "NP -> D (N | M):head+"),
        ("NP -> D N", "[NP a/D big/A dog/N]", [], "NP -> D A? N"),
        ("NP -> D A* N", "[NP a/D too/R big/A dog/N]", ["a/D too/R dog/N"], "NP -> D (R? A)* N"),
        ("NP -> D N", "[NP x/$( y/-LRB-]", [], r"NP -> D N | <\$\(> <-LRB->"),
        ("NP -> N when D _", "p/P [NP dog/N]", ["v/V dog/N"], "NP -> N when D | P _"),
        ("NP -> N unless P _", "p/P [NP dog/N]", [], "NP -> N"),
        ('NP -> N{word="a"}', "[NP b/N]", ["c/N"], 'NP -> N{word="a" | "b"}'),
        ("X -> N\n  NP -> N", "[NP dog/N]", ["[X a/N] v/V"], "NP -> N  when _ END\n  X -> N"),
    ],
)
def test_the_smallest_edit_for_a_wanted_phrase(write, old, gold, others, new):
    (span,) = read_sentence(gold).gold[0]
    found = edits_for(f"level a\n  {old}\n", gold, span, others=others)
    assert any(text.startswith(f"level a\n  {new}") for text in found), found


def test_a_macro_is_widened_where_it_is_defined(write):
    text = "let Det = D | Q\nlevel a\n  NP -> Det N\n  AP -> Det A\n"
    found = edits_for(text, "[NP my/P dog/N]", Span("NP", 0, 2), others=["[AP my/P best/A]"])
    assert found[0] == text.replace("D | Q", "D | Q | P")


def test_a_tag_is_corrected_in_context(write):
    text = "# Mine.\nlevel a\n  NP -> D? N+\n  VP -> V\n"
    others = ["[NP the/D walk/V home/N]", "[NP dogs/N] [VP walk/V]", "[VP walk/V] [NP dogs/N]"]
    found = edits_for(text, "[NP the/D rise/V]", Span("NP", 0, 2), others=others)
    repairs = "level repairs\n  _ -> retag(V, N)  when D _\n\nlevel a"
    assert found[0] == text.replace("level a", repairs)


def test_a_pattern_moves_with_its_comment(write):
    text = "level a\n  N1 -> N\nlevel b\n  P1 -> P\n  # pairs\n  Two -> N N\n"
    found = edits_for(text, "[Two a/N b/N]", Span("Two", 0, 2))
    assert "level a\n  # pairs\n  Two -> N N\n  N1 -> N\nlevel b\n  P1 -> P\n" in found


def test_an_unwanted_phrase_gets_a_word_test_or_a_context(write):
    text = "level a\n  ADVP -> R+\n"
    others = ["v/V [ADVP now/R] ./.", "v/V not/R ./.", "n/N not/R v/V", "n/N [ADVP so/R] v/V"]
    found = edits_for(text, "m/M not/R v/V", Span("ADVP", 1, 2), False, 3 * others)
    assert found[0] == 'level a\n  ADVP -> R{word!="not"}+\n'
    assert any("unless" in one for one in found)


def test_long_lines_fold_where_a_statement_may_go_on():
    words = " | ".join(f'"word{n} | x"' for n in range(9))
    text = folded(f"  NP -> D N{{word={words}}} | P  when {words} _  # a remark")
    assert max(len(line.partition("#")[0]) for line in text.split("\n")) <= 74
    assert str(
        gramdev.compile(f"level a\n{text}").parse([("word8 | x", "W"), ("p", "P")])
    ).endswith("[NP p/P]")


def scores(cli, grammar, gold="gold.brackets"):
    status, out, _ = cli("eval", grammar, gold, "--json")
    assert status == 0
    return {name: value for name, value in json.loads(out).items() if name != "categories"}


def patched(text, changes):
    lines = text.split("\n")
    for change in reversed(changes):
        old, new = ([row[1:] for row in change["diff"] if row[0] == sign] for sign in "-+")
        at = change["line"] - 1
        assert lines[at : at + len(old)] == old
        lines[at : at + len(old)] = new
    return "\n".join(lines)


def test_every_figure_is_what_eval_gives_once_the_diff_is_applied(write, cli):
    write("g.cascade", GRAMMAR), write("gold.brackets", "\n".join(CORPUS))
    report = json.loads(cli("suggest", "g.cascade", "gold.brackets", "--json")[1])
    before = scores(cli, "g.cascade")
    assert report["before"] == before
    assert len(report["suggestions"]) >= 5
    assert [one["title"] for one in report["removable"]] == ["Remove X -> Q"]
    for one in report["suggestions"] + report["removable"]:
        after = scores(cli, write("edited.cascade", patched(GRAMMAR, one["changes"])))
        assert one["after"] == after
        assert one["f1_change"] == after["f1"] - before["f1"]
    listing = cli("suggest", "g.cascade", "gold.brackets", "--top", "1")[1]
    assert "1. Accept Poss beside D in NP\n   fixes 12, breaks 0, F1 +6.45 (held out: " in listing
    assert "   g.cascade:3\n   -  NP -> D? A* N  # the core\n" in listing
    assert "\n2. " not in listing


def test_applying_keeps_comments_and_layout(write, cli):
    write("g.cascade", GRAMMAR), write("gold.brackets", "\n".join(CORPUS))
    status, out, progress = cli(
        "suggest", "g.cascade", "gold.brackets", "--apply", 9, "-o", "b.cascade"
    )
    assert (status, out) == (0, "F1 74.19 -> 100.00 with 5 edits; wrote b.cascade\n")
    assert "5/9 F1 100.00" in progress
    assert scores(cli, "b.cascade")["f1"] == 100
    expected = (
        GRAMMAR.replace("D? A* N ", "(D | Poss)? A* N+ | Pro ")
        .replace("-> V", "-> M? V")
        .replace("  # bare", "  SBAR -> P  when _ NP VP\n  # bare")
    )
    assert Path("b.cascade").read_text() == expected


def test_an_edit_must_hold_on_sentences_that_it_did_not_learn_from(write, cli):
    """Every fifth sentence of so small a corpus is held out."""
    write("g.cascade", "level a\n  NP -> N\n")
    learned, contrary = "[NP a/D b/N] v/V", "a/D [NP b/N] v/V"
    for fifth, count in ((learned, 1), (contrary, 0)):
        write("gold.brackets", "\n".join(6 * [*4 * [learned], fifth]))
        report = json.loads(cli("suggest", "g.cascade", "gold.brackets", "--json")[1])
        assert [one["held_out"] for one in report["suggestions"]] == count * [
            {"fixes": 6, "breaks": 0}
        ]


PARTS = {
    "g/main.cascade": 'test "../gold.brackets"\ninclude "parts/nouns.cascade"  # nouns\n'
    'include "parts/verbs.cascade"\n',
    "g/parts/nouns.cascade": 'level nouns\n  NP -> D? N{word!=file("stop.txt")}\n',
    "g/parts/verbs.cascade": "level verbs\n  VP -> V\n",
    "g/parts/stop.txt": "zzz\n",
    "gold.brackets": "[NP my/P dog/N] [VP ran/V]\n[NP a/D cat/N] zzz/N\n",
}


def test_included_files_stay_whole_unless_the_grammar_itself_is_the_output(write, cli):
    for name, text in PARTS.items():
        write(name, text)
    command = "suggest", "g/main.cascade", "gold.brackets", "--apply", 1, "-o"
    assert cli(*command, "far/away/b.cascade")[0] == 0
    assert {name: Path(name).read_text() for name in PARTS} == PARTS
    assert scores(cli, "far/away/b.cascade")["f1"] == 100
    assert 'include "../../g/parts/verbs.cascade"' in Path("far/away/b.cascade").read_text()
    assert cli("check", "far/away/b.cascade")[0] == 0

    for needed in ("g/parts/nouns.cascade", "g/parts/stop.txt", "gold.brackets"):
        status, _, error = cli(*command, needed)
        assert (status, "needed as it is" in error) == (2, True)
    assert cli(*command, "g/main.cascade")[0] == 0
    assert [name for name in PARTS if Path(name).read_text() != PARTS[name]] == [
        "g/parts/nouns.cascade"
    ]
    assert scores(cli, "g/main.cascade")["f1"] == 100


def test_relations_are_learned_from_dependencies(write, cli):
    write("g.cascade", "level a\n  NP -> N\nrelation nsubj -> NP:dep V:head\n")
    rows = ["1 dogs _ X N _ 3 nsubj", "2 often _ X R _ 3 advmod", "3 bark _ X V _ 0 root"]
    write(
        "gold.conllu", 2 * "".join(["\t".join([*row.split(), "_", "_\n"]) for row in rows] + ["\n"])
    )
    assert cli("suggest", "g.cascade", "gold.conllu", "--apply", 5, "-o", "b.cascade")[0] == 0
    assert scores(cli, "b.cascade", "gold.conllu")["f1"] == 100
    assert "relation nsubj -> NP:dep R? V:head\n" in Path("b.cascade").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("suggest", "g.cascade", "plain.txt"), "no gold annotation"),
        (("suggest", "g.cascade", "gold.brackets", "--apply", 2), "go together"),
        (("suggest", "g.cascade", "gold.brackets", "--with", "x"), "no optional level x"),
        (("suggest", "bad.cascade", "gold.brackets"), "bad.cascade:1"),
        (("draft", "gold.brackets", "-o", "plain.txt/g"), "cannot be written"),
        (("draft", "plain.txt"), "no gold annotation"),
        (("draft", ROOT / "sample_corpora/schiehlen.conllu"), "no chunks to learn from"),
        (("draft", "gold.brackets", "-o", "gold.brackets"), "needed as it is"),
    ],
)
def test_bad_input(write, cli, arguments, message):
    write("g.cascade", GRAMMAR), write("bad.cascade", "NP ->")
    write("gold.brackets", CORPUS[0]), write("plain.txt", "a/D dog/N")
    status, _, error = cli(*arguments)
    assert (status, message in error) == (2, True), error


def test_a_draft_for_awkward_tags_and_categories(write, cli):
    sentences = [
        "这 $( B-名词\n书 a>b I-名词\n了 END B-level\n。 \\ O",
        "那 set B-名词\n新 -LRB- I-名词\n笔 a>b I-名词\n在 名词 B-when-not\n。 \\ O",
        "书 a>b B-名词\n走 * B-level\n了 END I-level\n啊 _x B-A.B",
    ]
    write("gold.conll", "\n\n".join(3 * sentences) + "\n")
    status, _, notes = cli("draft", "gold.conll", "-o", "g.cascade")
    assert (status, "No pattern can build A.B" in notes) == (0, True), notes
    result = scores(cli, "g.cascade", "gold.conll")
    assert (result["precision"], result["gold"] - result["right"]) == (100, 3)
    assert analyze(Source("g", Path("g.cascade").read_text(encoding="utf-8"))).problems == ()


def test_a_draft_reads_like_a_grammar(write, cli):
    write("gold.brackets", "\n".join(CORPUS))
    status, text, _ = cli("draft", "gold.brackets")
    assert status == 0
    assert "level np\n  NP -> (D | Poss)? A* N+ | Pro\n" in text
    assert scores(cli, write("g.cascade", f'test "gold.brackets"\n{text}'))["f1"] == 100
    assert "warning:" not in "".join(cli("check", "g.cascade")[1:])


def test_figures_for_random_grammars():
    assert sum(map(check_one, range(2))) > 5


def test_a_long_list_of_words_becomes_a_macro(write, cli):
    write("g.cascade", "level nps\n  NP -> A* N\n")
    inside = [f"[NP {word}/G costs/N]" for word in ("operating", "existing", "continuing")]
    write(
        "gold.brackets",
        "\n".join(2 * [*inside, *(f"{word}/G [NP costs/N]" for word in "abcdefghi")]),
    )
    cli("suggest", "g.cascade", "gold.brackets", "--apply", 1, "-o", "g.cascade")
    assert Path("g.cascade").read_text() == (
        'let G-in-NP = "operating" | "existing" | "continuing"\n'
        "level nps\n  NP -> (A | G{word=G-in-NP})* N\n"
    )


@pytest.mark.parametrize("text", ["", "# Nothing yet.", "level a", "level a (inside X)\nY -> N\n"])
def test_a_grammar_that_builds_nothing_yet(write, cli, text):
    write("g.cascade", text), write("gold.brackets", "[NP a/D dog/N] [VP ran/V]")
    cli("suggest", "g.cascade", "gold.brackets", "--apply", 3, "-o", "g.cascade")
    assert scores(cli, "g.cascade")["f1"] == 100
    assert Path("g.cascade").read_text().startswith(text.rstrip())


def test_a_draft_from_trees_goes_on_to_the_higher_phrases(write, cli):
    write("gold.brackets", "[S [NP a/D dog/N] [VP sat/V [PP on/P [NP it/Pro]]]] ./.\n" * 2)
    cli("draft", "gold.brackets", "-o", "g.cascade")
    assert scores(cli, "g.cascade")["f1"] == 100


def test_a_file_that_is_included_twice_or_changes_meanwhile(write):
    write("part.cascade", "let Det = D\n")
    main = Path(write("g.cascade", 'include "part.cascade"\n' * 2 + "level a\nNP -> Det N\n"))
    original = version_of(analyze(read_source(main)))
    edited = original.with_texts({Path("part.cascade").resolve(): "let Det = D | Q\n"})
    (text,) = texts_to_write(original, edited, Path("b.cascade")).values()
    assert str(gramdev.compile(text).parse([("my", "Q"), ("dog", "N")])) == "[NP my/Q dog/N]"
    write("part.cascade", "let Det = D  # mine\n")
    with pytest.raises(gramdev.GramdevError, match="changed meanwhile"):
        texts_to_write(original, edited, main)


def test_a_choice_is_named_rather_than_written_twice(write):
    found = edits_for("level a\n  NP -> D (N | M)+\n", "[NP a/D b/N or/C c/N]", Span("NP", 0, 4))
    assert "let NP-head = N | M\nlevel a\n  NP -> D NP-head+ (C NP-head+)?\n" in found
