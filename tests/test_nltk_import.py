"""NLTK grammars as cascades, against NLTK itself."""

import io
from collections import Counter

import nltk
import pytest

import gramdev
from gramdev.errors import GrammarError, Source
from gramdev.importing.nltk import Surroundings, import_nltk
from gramdev.importing.pasting import find_pasted
from gramdev.lint.report import examine
from tests.helpers import ROOT, public_corpus, tokens
from tests.soak.nltk_import import compare, nltk_shape, our_shape, paste_damaged

PENN = (ROOT / "benchmarks" / "penn.nltk").read_text()
TEMPLATE = (ROOT / "gramdev" / "ide" / "static" / "new.cascade").read_text()
EVERY_KIND = r"""
NP: {<DT|PRP\$>?<JJ.*|CD>{,3}<N.*>+}
    {<N.*>|<CD>|<CD><CD>|<PRP>}
    <IN>{<VBG>}<IN|\.>
    }<CD><CD>{
    <NNP>}{<NN>
    <NNP>{}<CD|DT>
VP: {<MD>?<V.*>+<RB>??}
    }<VBG>{
PP: {<IN|TO><NP>(<,>|$)?}
NP: {<NP><PP>+?}
    <PP>{}<NP>
S:  {^<PP>*<NP><VP>|<NP><VP><NP|PP|S>*<\.>$}
"""


def imported(text, loop=None):
    return import_nltk(Source("g.nltk", text), loop)


def assert_same_trees(text, sentences, loop=1):
    parser = nltk.RegexpParser(text, loop=loop)
    parses = gramdev.compile(imported(text, loop).text).parse_corpus(sentences)
    for sentence, parse in zip(sentences, parses, strict=True):
        assert our_shape(parse) == nltk_shape(parser.parse(sentence))


def conll_sentences():
    text = public_corpus("conll2000-train.txt").read_text().strip()
    return [[tuple(row.split()[:2]) for row in rows.split("\n")] for rows in text.split("\n\n")]


@pytest.mark.parametrize(
    ("text", "loop", "step"), [(PENN, 1, 8), (EVERY_KIND, 2, 12)], ids=["penn", "every kind"]
)
def test_real_text(text, loop, step):
    assert_same_trees(text, conll_sentences()[::step], loop)


def test_random_grammars():
    seen = sum((compare(seed) for seed in range(30)), Counter())
    assert seen["same tree"] > 400
    assert all(seen[part] for part in ("first", "at-end", "-chink", "-split", "-merge", "retag"))


def test_damaged_grammars():
    seen = sum((compare(seed, damage=True) for seed in range(100, 130)), Counter())
    seen = sum(map(paste_damaged, range(30)), seen)
    assert all(seen[x] for x in ("both refuse", "same tree", "paste refused", "paste translated"))


@pytest.mark.parametrize(
    ("text", "tags"),
    [
        ("X: {<A>|<A><A>}", "A A A"),
        ("X: {<B><C>}\n{<A><B>}", "A B C A B"),
        ("X: <A>{<A>}<A>", "A A A A A A A"),
        ("X: {<A>}\n{<.*>+}", "B X A X"),
        ("X: {<A><B>}\nX: {<X><A><B>?<C>}\n}<A>{", "A B A C A B"),
        ("X: {<A>}\n<A>{}<A>", "A A X A"),
        ("X: {<.*>+}\n<A>*}{<A|B>", "C A A B A C B"),
        ("X: {<.*>+}\n<A>+?}{<A>", "A A A B"),
        ("X: {<C>(<A>?|<B>)*}", "C A B A C B"),
        ("X: {<C>(<A>?|<B>){1,3}<C>?}", "C A B C C B A C"),
        ("X: {(^|<B>)*<A>(<C>|$)+}", "A C B B A A"),
        ("X: {((?!<B>)<.*>)+(?=<B><B>)}", "A B A C B B"),
        ("X: {<A>*+<A>|<B>}", "A A B"),
        ("X: {<A|P$>+}", "A P P$"),
        ("mark: {<ANY|set><A|B>}\nY: {<mark>(<END>|<C>)}", "ANY A C B set B"),
        (r"X: {<:|\#|-LRB-|''>+} # a: b", ": # -LRB- '' A"),
    ],
)
def test_corners(text, tags):
    assert_same_trees(text, [[("w", tag) for tag in tags.split()]])


@pytest.mark.parametrize(
    ("text", "loop", "cascade"),
    [
        (
            "# Nouns\nNP: {<DT|PP\\$>?<JJ>{,2}<NN>} # common\n{<NNP>+}\nPP: {<IN><NP>$}\n# The end",
            1,
            "# Nouns\nlevel np\n  NP -> (DT | PP$)? JJ{0,2} NN  # common\n  NP -> NNP+\n\n"
            "level pp\n  PP -> IN NP  when _ END\n# The end\n",
        ),
        ("NP:\n {<.*>+}\n }<VBD|IN>+{", 1, "level np\n  NP -> !(VBD | IN)+\n"),
        ("NP: <DT>{<JJ>+}<NN>", 1, "level np\n  NP -> JJ+  when DT _ NN\n"),
        ("NP: {<NN>|<NN><NN>}", 3, "level np (first, repeat 3)\n  NP -> NN | NN NN\n"),
    ],
)
def test_a_simple_grammar_stays_simple(text, loop, cascade):
    assert imported(text, loop) == (cascade, ())


def test_the_machinery_draws_no_warnings():
    assert examine(Source("g", imported(EVERY_KIND, 2).text)).problems == ()


@pytest.mark.parametrize(
    "python",
    [
        'grammar = r"""\n  NP: {<PRP\\$><NN>}\n  S: {<NP>}\n"""\n',
        "r'''NP: {<PRP\\$><NN>}\nS: {<NP>}'''",
        'import nltk  # "x\ng = "NP: {<PRP\\\\$><NN>}\\nS: {<NP>}"\nprint("a: b")',
        'p = RegexpParser("NP: {<PRP\\$>\\\n<NN>}\\n"  # one\n  "S: {<NP>}")',
        "NP:\u00a0{<PRP\\$>\u00a0<NN>}\nS: {<NP>}",
    ],
)
def test_as_people_have_it(python):
    assert imported(python).text == "level np\n  NP -> PRP$ NN\n\nlevel s\n  S -> NP\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("{<DT><NN>", "is not a rule"),
        ("{<DT><NN}", "no partner"),
        ("{(<DT>}", "never closed"),
        ("{<(>}", "round bracket"),
        ("{*<DT>}", "nothing to repeat"),
        ("{<A>{2000}}", "at most"),
        ("{(<A>?|<B>){,30}}", "needs"),
        ("END: {<A>}", "cannot be a category"),
        ("<A>{<B>{2}}<C>", "no counts"),
        ("{<:>}", "colon"),
        ("# VP: {<VB>}", "runs this as a stage"),
        ("{<NN>} # nouns:", "loses this rule"),
        ("# verbs:\n{<VB>}", "calls the next rule's chunks"),
        ("Noun Phrase: {<NN>}", "name of a category"),
        ("{<[^V]+>}", "several tags"),
        ("{[<A><B>]}", "between tags"),
        (r"{(<A>)\1}", "between tags"),
        ("{“<A>”}", "quotation mark"),
    ],
)
def test_refusals_name_their_line(line, message):
    for text in (f"\nNP: {{<A>}}\n{line}", f'g = r"""\nNP: {{<A>}}\n{line}\n"""'):
        with pytest.raises(GrammarError) as caught:
            imported(text)
        (problem,) = caught.value.problems
        assert problem.line == 3 and message in problem.message and problem.hint


def test_the_command(cli, write, monkeypatch):
    path = write("g.py", 'p = RegexpParser(r"X: {<X|P$><A>}", loop=2)')
    status, output, errors = cli("import", "nltk", path)
    assert status == 0 and "(repeat 2)" in output and "# Note:" in output
    assert f"{path}:1:20: warning:" in errors
    assert "(repeat 3)" in cli("import", "nltk", path, "--loop", "3")[1]
    assert cli("import", "nltk", path, "--loop", "0")[:2] == (2, "")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"X: {<A>}\r\n")))
    assert cli("import", "nltk", "-")[1] == "level x\n  X -> A\n"
    for text in ("", "X: {<A>\nY: {<B>", 'f"X: {{<{tag}>}}"', 'a = "X: {<A>}"\nb = "Y: {<A>}"'):
        status, output, errors = cli("import", "nltk", write("bad.nltk", text))
        assert (status, output) == (2, "") and "hint:" in errors


def pasted(text, keep_levels):
    return find_pasted(Source("g", text)).translated(1, keep_levels, Surroundings()).text


@pytest.mark.parametrize(
    "paste",
    [
        "PP:\n  # any\n  {<IN><JJ>}\n",
        'import nltk\ng = r"""\nPP: {<IN><JJ>}\n"""\np = nltk.RegexpParser(\n  g,\n  loop=1,\n)\n',
    ],
    ids=["bare", "python"],
)
def test_pasting_at_each_line_of_a_cascade(paste):
    lines, sentence = TEMPLATE.splitlines(keepends=True), tokens("a/NN is/VBZ at/IN best/JJ")
    for at in range(len(lines) + 1):
        text = "".join([*lines[:at], paste, *lines[at:]])
        kept, alone = (
            gramdev.compile(pasted(text, keep)).parse(sentence) for keep in (True, False)
        )
        assert str(kept) == "[NP a/NN] [VP is/VBZ] [PP at/IN best/JJ]"
        assert str(alone) == "a/NN is/VBZ [PP at/IN best/JJ]"


def test_a_pasted_grammar_respects_the_names_around_it():
    text = pasted("let C = B\nlevel x\n  X -> A B\nX: {<X><A><C>}\n  }<A>{", keep_levels=True)
    parse = gramdev.compile(text).parse(tokens("a/A b/B a/A c/C"))
    assert str(parse) == "[X [X a/A b/B]] a/A [X c/C]"


@pytest.mark.parametrize("text", ["# Y: {<B>}\nX: {<A>}", "X: {<A>}\n\n# Y: {<B>}"])
def test_a_pasted_stage_that_is_commented_out_is_not_passed_over(text):
    with pytest.raises(GrammarError, match="runs this as a stage"):
        pasted(text, keep_levels=True)


def test_no_cascade_is_taken_for_nltk():
    texts = [path.read_text(encoding="utf-8") for path in ROOT.glob("grammars/*.cascade")]
    texts.append('level a\n X -> (\n<A>{2} <B>{word="a"} <C>{tag=<D>}:r\n) # NP: {<A>}')
    assert [find_pasted(Source("g", text)) for text in texts] == [None] * len(texts)
