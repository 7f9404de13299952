"""A bad grammar gets the place, a message and a hint for each thing wrong with it."""

import random
from contextlib import suppress

import pytest

import gramdev
from gramdev.compiler.pipeline import analyze
from gramdev.errors import Source
from tests.helpers import ROOT, tokens

PREAMBLE = "feature agr = (Sg Pl) * (Nom Acc)\nlet Noun = NN | NNS\nlevel one\n"
DOUBLING = "let M0 = A\n" + "".join(f"let M{n + 1} = M{n} M{n}\n" for n in range(40))

# What follows the preamble; the text that is blamed; a part of the message; a part of the hint.
MISTAKES = [
    ("NP -> (DT NN", "(", "never closed", "matching )"),
    ("NP -> DT NN)", ")", "closes nothing", "<\\)>"),
    ("NP -> [X DT)", ")", "closes a [", "use ]"),
    ('NP -> ("of NN)', '"', "never closed", "close the quote"),
    ("NP -> <NN.* VB", "<", "never closed", "with >"),
    ("NP -> DT |", "|", "stops short", "start of the next"),
    ("NP -> DT, NN", ",", "cannot stand here", "<,>"),
    ("NP -> NN.*", ".", "cannot stand here", "<NN.*>"),
    ("NP -> “of”", "“", "cannot stand here", "straight"),
    ("NP -> A -B", "-", "cannot stand here", "spaces around"),
    ("NP -> A VP -> B", "->", "cannot stand here", "line of its own"),
    ("NP: {<DT><NN>}", "NP: {<DT><NN>}", "not a statement", "NLTK"),
    ("NP: {<DT><NN>", "NP: {<DT><NN>", "NLTK's notation", "import nltk"),
    ("}<IN>+{", "}<IN>+{", "NLTK's notation", "import nltk"),
    ("<NN>{}<NN>", "<NN>{}<NN>", "NLTK's notation", "import nltk"),
    ('grammar = r"""', 'grammar = r"""', "Python", "import nltk"),
    ("NP -> {<DT><NN>}", "NP -> {<DT><NN>}", "no braces", "NLTK"),
    ("NP -> ^DT", "^", "cannot stand here", "when START _"),
    ("NP -> “(” A", "“", "quotation mark", "straight"),
    ('NP -> A{word="of”}', "”", "quotation mark", "straight"),
    ("test “a.txt”", "“", "quotation mark", "straight"),
    ("NP –> A", "–", "en dash", "hyphen"),
    ("NP -> A — B", "—", "em dash", "hyphen"),
    ("NP ⟶ A", "⟶", "arrow", "->"),
    ("NP -> A\u200bB", "\u200b", "zero width space", "invisible"),
    ("level two (first, backward)", "backward", "cannot also be", "keep one"),
    ("level two (first)\nNP -> A when _ B", "when _ B", "takes no context", "neighbours"),
    ("NP = DT NN", "NP = DT NN", "not a statement", "let NP"),
    ("levle two", "levle two", "not a statement", "did you mean level?"),
    ("NP -> DT\n  agr=NN", "agr=NN", "not a statement", "let agr"),
    ("NP -> DT\n        agr=NN", "agr=NN", "not a statement", "go on with the line above"),
    ("NP -> DT\n  set(agr=Sg)", "set(agr=Sg)", "not a statement", "go on with the line above"),
    ("NP -> A B:nmod@A", "@", "cannot stand here", "PP:(nmod@NP)"),
    ("NP -> A when B", "B", "stops short", "an _ stands"),
    ('NP -> NN{wrod="a"}', "wrod", "no attribute", "did you mean word?"),
    ("NP -> V{Verbform=Fin}", "Verbform", "no attribute", "did you mean VerbForm?"),
    ("NP -> NN{word=dog}", "dog", "no macro", '"dog"'),
    ('NP -> NN{word="a" tag=B}', '"a" tag=B', "not a text value", ", between tests"),
    ('NP -> NN{word=="a"}', 'word=="a"', "declared features only", "word="),
    ("NP -> NN{agr=Nomm}", "Nomm", "not a value of agr", "did you mean Nom?"),
    ("NP -> NN{agr=Nom.Acc}", "Nom.Acc", "nothing is", "|"),
    ("NP -> arg=NN", "arg", "no feature", "did you mean agr?"),
    ('NP -> (A B){word="a"}', "A B", "not a single element", "one element"),
    ("NP -> !(A*)", "A*", "not a single element", "~"),
    ("NP -> <NN(>", "<NN(>", "bad regular expression", "backslash"),
    ("NP -> <$,>", "<$,>", "anchor", "\\$"),
    ("NP -> A{word=/(?!un).*/}", "/(?!un).*/", "look-around", "word!="),
    ('NP -> ""', '""', "no word is empty", "between the quotes"),
    ("NP -> A{3,2}", "A{3,2}", "wrong order", "smaller"),
    ("NP -> A{1001}", "A{1001}", "at most 1,000", "*"),
    ("NP -> START A", "START", "only in a context", "<START>"),
    ("NP -> A when !END _", "END", "cannot be tested", "unless"),
    ("NP -> A when B:x _", "B:x", "inside a context", "around"),
    ("NP -> ~[X A]", "[X A]", "inside ~", "around"),
    ("NP -> A & agr=B", "agr=B", "inside &", "around"),
    ("NP -> A - mark(M)", "mark(M)", "inside -", "around"),
    ("NP -> contains(drop(M))", "drop(M)", "inside contains", "around"),
    ("NP -> restrict(A => _ open(B))", "open(B)", "inside restrict", "around"),
    ("NP -> !(A:x)", "A:x", "an action cannot stand", "outside"),
    ("let H = A:head\nNP -> B when H _", "H", "inside a context", "around"),
    ("let A = A B", "A", "uses itself", "<A>"),
    ("NP -> Adj\nlet Adj = JJ", "Adj", "before it is defined", "move line 5 up"),
    ("let Noun = N", "Noun", "already defined, in line 2", "another name"),
    ("level one", "one", "already a level", "own name"),
    ("level two (bakward)", "bakward", "no option", "did you mean backward?"),
    ("level two (repeat)", "repeat", "needs a value", "repeat 3"),
    ("level two (repeat 0)", "0", "from 1", "repeat 3"),
    ("level two (shortest backward)", "backward", "takes no value", "comma"),
    ("relation R -> A B", "R", "no roles", "NP:dep"),
    ("relation R -> A:dep [X B]", "[X B]", "cannot stand in a relation", "changes nothing"),
    ("relation R -> A:dep\nNP -> A", "NP", "in no level", "a relation ends"),
    ("NP -> A:(head | b)", "head", "head cannot be", "on its own"),
    ("frames arg by agr\nSg = NP", "NP", "not a slot", ":nsubj"),
    ("feature f = (a b) * (a c)", "a", "twice", "own name"),
    ("feature word = (a b)", "word", "already an attribute", "another name"),
    ("lexicon agr\nN{agr=Sg} = Pl", "N{agr=Sg}", "cannot test a feature", "lemma"),
    ("tags uppos", "uppos", "no tag column", "did you mean upos?"),
    ("test news.txt", "news.txt", "cannot stand here", "double quotes"),
    ('include "absent.cascade"', '"absent.cascade"', "no such file", "check the path"),
    ('NP -> A{word=file("absent")}', '"absent"', "no such file", "check the path"),
    (
        "NP -> A\nX -> (A | B)* A (A | B){40}",
        "X -> (A | B)* A (A | B){40}",
        "20,000 states",
        "smaller",
    ),
    ("NP -> " + "(" * 5000 + "A" + ")" * 5000, "(", "nest more than", "several levels"),
    ("NP -> " + "!" * 5000 + "A", "NP -> " + "!" * 5000 + "A", "nest more than", "simplify"),
]


@pytest.mark.parametrize(
    ("text", "blamed", "message", "hint"), MISTAKES, ids=[m[0][:40] for m in MISTAKES]
)
def test_mistake(text, blamed, message, hint):
    with pytest.raises(gramdev.GrammarError) as caught:
        gramdev.compile(PREAMBLE + text)
    (problem,) = caught.value.problems
    assert problem.where.text == blamed
    assert message in problem.message
    assert hint in problem.hint


def test_macros_that_double_are_refused_once():
    with pytest.raises(gramdev.GrammarError) as caught:
        gramdev.compile(DOUBLING + "level one\nX -> M40")
    assert ["macros are written out" in p.message for p in caught.value.problems] == [True]


def test_the_form_of_an_error():
    with pytest.raises(gramdev.GramdevError) as caught:
        gramdev.compile('level one\n\tNP -> NN{lemna="a"}')
    assert str(caught.value).split("\n") == [
        "<grammar>:2:11: there is no attribute lemna",
        '     NP -> NN{lemna="a"}',
        "              ^^^^^",
        "  hint: did you mean lemma?",
    ]


def test_every_error_is_reported_and_none_causes_another():
    text = """let Adj = (JJ
        feature agr = (Sg Pl
        level one two
        NP -> Adj agr=NN{agr=Sg}
        VP -> V{a=b, c=d} <(>
        level two
        PP -> [X IN
        level three
        S -> A ,
    """
    assert [p.line for p in analyze(Source("g", text)).problems] == [1, 2, 3, 5, 5, 5, 7, 9]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("NP -> A+?", "no lazy repetition"),
        ("_ -> A:x B", "no effect"),
        ("chunks NPP\nNP -> A", "no pattern builds NPP"),
        ("NP -> A\nlevel two (inside PN)", "no pattern builds PN"),
    ],
)
def test_warning(text, message):
    analysis = analyze(Source("g", PREAMBLE + text))
    assert analysis.grammar
    assert [message in problem.message for problem in analysis.problems] == [True]


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        (
            "level level\ntest → chunks\nlet -> tags",
            "a/chunks b/tags",
            "[test a/chunks] [let b/tags]",
        ),
        ("level a\nसंज्ञा -> विशेषण N", "a/विशेषण b/N", "[संज्ञा a/विशेषण b/N]"),
        ("level a\nX->V-tns $ 1", "a/V-tns b/$ c/1", "[X a/V-tns b/$ c/1]"),
        ('level a\nX -> "#" <#> A{word=/#/} # <', "#/A b/# #/A", "[X #/A b/# #/A]"),
        ("level a\nX -> (A # (\n B)\n\n # c\n | C", "a/A b/B c/C", "[X a/A b/B] [X c/C]"),
        ('level a\nX -> "\\"" "\\\\"', '"/A \\/A', '[X "/A \\\\/A]'),
        ("level a\nX -> A:mark (B | C):set", "a/A b/B", "[X a/A b/B]"),
        (
            "level a\nX -> whenever unless-a ANYONE",
            "a/whenever b/unless-a c/ANYONE",
            "[X a/whenever b/unless-a c/ANYONE]",
        ),
        ("level a\nX -> < NN | NNS >", "a/NNS", "[X a/NNS]"),
        (
            '\ufefflevel a\r\nX -> "caf\u00e9" "E\u0301T\u00c9"i\r\n',
            "cafe\u0301/A \u00e9t\u00e9/A",
            "[X cafe\u0301/A \u00e9t\u00e9/A]",
        ),
        ('level a\nX -> "Maße"i', "MAßE/A Masse/A", "[X MAßE/A] Masse/A"),
        (
            "level a\nNP -> N\nlevel b\nPP -> P NP\nlet NP = V\nVP -> NP",
            "p/P n/N v/V",
            "[PP p/P [NP n/N]] [VP v/V]",
        ),
        ("", "a/A", "a/A"),
    ],
)
def test_text_that_is_no_mistake(text, sentence, expected):
    assert str(gramdev.compile(text).parse(tokens(sentence))) == expected


def test_damaged_grammars_raise_nothing_but_our_own_errors(monkeypatch):
    monkeypatch.chdir(ROOT / "grammars")
    rng = random.Random(1)
    texts = [(ROOT / "grammars" / f"{name}.cascade").read_text() for name in ("schiehlen", "abney")]
    splinters = [
        *'()[]{}<>"/\\|&-~!_:=@,.*?#\n',
        " when ",
        "->",
        "set(",
        "\nlevel ",
        "\nlet ",
        "{0}",
    ]
    survivors = 0
    for _ in range(120):
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(splinters) + text[at + rng.randint(0, 3) :]
        with suppress(gramdev.GrammarError):
            gramdev.compile(text).parse(tokens("Udo/NE hat/VAFIN Rio/NE"))
            survivors += 1
    assert 5 < survivors < 115
