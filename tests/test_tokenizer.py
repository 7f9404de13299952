"""Plain text to words and sentences."""

import random

import pytest

from gramdev.tagging.conventions import ENGLISH, FRENCH, GERMAN, Conventions
from gramdev.tagging.sentences import split_sentences
from gramdev.tagging.tokenizer import tokenize, tokenize_lines
from gramdev.tagging.words import penn_spellings

# `·` stands between words and `¶` between sentences.
CASES = {
    ENGLISH: {
        "I can't, won’t and cannot.": "I·ca·n't·,·wo·n’t·and·can·not·.",
        "Ada's dogs' bowl isn't O'Neil's": "Ada·'s·dogs·'·bowl·is·n't·O'Neil·'s",
        "shouldn't've; John 's": "should·n't·'ve·;·John·'s",
        "$5,000.50 is 3/4 (75%) at 10:30": "$·5,000.50·is·3/4·(·75·%·)·at·10:30",
        "-5 or .5 in the '90s": "-5·or·.5·in·the·'90s",
        "well-known and/or AT&T--yes…no": "well-known·and/or·AT&T·--·yes·…·no",
        "See http://x.org/a_(b)?q=1. Or (www.x.org), a.b@x.org.": (
            "See·http://x.org/a_(b)?q=1·.¶Or·(·www.x.org·)·,·a.b@x.org·."
        ),
        "Mr. J. R. Smith, e.g. No. 5, left.": "Mr.·J.·R.·Smith·,·e.g.·No.·5·,·left·.",
        "The U.S. Army left the U.S. It said no. So do I. Tom too.": (
            "The·U.S.·Army·left·the·U.S.¶It·said·no·.¶So·do·I·.¶Tom·too·."
        ),
        '"Why?" he asked. “Go.” She went!? Yes': '"·Why·?·"·he·asked·.¶“·Go·.·”¶She·went·!?¶Yes',
        'It ran. "Stop," I said.': 'It·ran·.¶"·Stop·,·"·I·said·.',
        "it ran. it hid.The end": "it·ran·.¶it·hid·.¶The·end",
        "A line that was wrapped by\nhand in a story in\nThe Times.\n\nNext": (
            "A·line·that·was·wrapped·by·hand·in·a·story·in·The·Times·.¶Next"
        ),
        "a well-\nknown pre-\nand post-war": "a·well-known·pre-·and·post-war",
        "Results\nDogs chased many more cats than we had expected.\n- one\n- two": (
            "Results¶Dogs·chased·many·more·cats·than·we·had·expected·.¶-·one¶-·two"
        ),
        "1. Go home.": "1·.·Go·home·.",
        "cafe\u0301 👍🏽 :-) C++": "cafe\u0301·👍🏽·:-)·C++",
    },
    GERMAN: {
        "Am 3. Mai kam z.B. Dr. Roth bzw. er. Es waren 12. Dann ging er.": (
            "Am·3.·Mai·kam·z.B.·Dr.·Roth·bzw.·er·.¶Es·waren·12·.¶Dann·ging·er·."
        ),
        "„Geht’s?“, fragte sie. »Ja.« Gut": "„·Geht·’s·?·“·,·fragte·sie·.¶»·Ja·.·«¶Gut",
        "z. B. Äpfel u. a. Obst": "z.·B.·Äpfel·u.·a.·Obst",
        "Ein- und/oder": "Ein-·und·/·oder",
        "1.000,50 Euro usw. Das reicht.": "1.000,50·Euro·usw.¶Das·reicht·.",
    },
    FRENCH: {
        "L’homme qu'il voit aujourd'hui": "L’·homme·qu'·il·voit·aujourd'hui",
        "Viendra-t-il ? Donne-le-moi, c'est-à-dire au rendez-vous.": (
            "Viendra·-t-il·?¶Donne·-le·-moi·,·c'est-à-dire·au·rendez-vous·."
        ),
        "« Oui. » M. Roy a 10 000,5 € d'« aide ».": "«·Oui·.·»¶M.·Roy·a·10 000,5·€·d'·«·aide·»·.",
        "Qu'est-ce": "Qu'·est·-ce",
    },
    Conventions(): {"यह किताब है। ठीक": "यह·किताब·है·।¶ठीक"},
}


def cut(text, conventions):
    sentences = split_sentences(text, tokenize(text, conventions), conventions)
    return "¶".join("·".join(word.form for word in words) for words in sentences)


@pytest.mark.parametrize(
    ("conventions", "text"), [(key, text) for key, cases in CASES.items() for text in cases]
)
def test_case(conventions, text):
    assert cut(text, conventions) == CASES[conventions][text]


def test_one_sentence_a_line():
    lines = tokenize_lines("It ran. So\nwell-\nknown\n \nd", ENGLISH)
    assert ["·".join(w.form for w in line) for line in lines] == [
        "It·ran·.·So",
        "well·-",
        "known",
        "d",
    ]


def test_quotes_open_and_close():
    text = 'done," he said, "a" and " b " (“c”) ‘d’'
    assert " ".join(penn_spellings(list(tokenize(text, ENGLISH)))) == (
        "done , '' he said , `` a '' and `` b '' ( `` c '' ) ` d '"
    )


@pytest.mark.parametrize("conventions", CASES)
def test_no_character_is_lost_or_moved(conventions):
    rng = random.Random(0)
    parts = [*"aZé1.,'’\"-/:@&()?\n  \xa0\u0301\u200d$_", "l'", "n't", "www.", "Mr", "-il", "😀"]
    for _ in range(1500):
        text = "".join(rng.choices(parts, k=rng.randrange(14)))
        words = [
            w for s in split_sentences(text, tokenize(text, conventions), conventions) for w in s
        ]
        assert "".join("".join(w.form.split()) for w in words) == "".join(text.split()), text
        assert all(w.form.strip() and "\n" not in w.form for w in words), text
        assert all("".join(text[w.start : w.end].split()) == "".join(w.form.split()) for w in words)


def test_a_paragraph_of_any_length():
    assert cut("It ran far. " * 3000, ENGLISH) == "¶".join(["It·ran·far·."] * 3000)
