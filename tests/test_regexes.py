"""Regular expressions, which run as automata, against Python's `re.fullmatch`."""

import re
from itertools import product
from random import Random

import pytest

import gramdev
from gramdev.automata.regexes import regexes_to_dfa
from tests.helpers import grammar_of
from tests.reference.engines import engine_parses

LETTERS = "abAéÉж1.-"
# Letters whose case is irregular (sharp s, long s, Turkish i, sigma), a digit and a space from
# outside ASCII, and a character from outside the basic plane.
ODD_LETTERS = "ßẞſsıİσςΣ٣\u00a0_😀"
CLASSES = (".", r"\w", r"\W", r"\d", r"\D", r"\s", r"\S")
CLASS_PARTS = ("a-z", "A-Z", "à-ÿ", "а-я", "0-9", r"\d", r"\W", r"\x41", r"\u0436")
COUNTS = ("?", "*", "+", "{2}", "{1,2}", "{,2}", "{2,}", "*?", "+?", "??")


def random_letter(rng):
    return rng.choice(LETTERS if rng.random() < 0.75 else ODD_LETTERS.replace("\u00a0", ""))


def random_class(rng):
    parts = [rng.choice([re.escape(random_letter(rng)), rng.choice(CLASS_PARTS)]) for _ in range(2)]
    return f"[{rng.choice(['', '', '^'])}{''.join(parts)}]"


def random_regex(rng, depth):
    if depth == 0:
        return rng.choice([re.escape(random_letter(rng)), rng.choice(CLASSES), random_class(rng)])
    first, second = (random_regex(rng, rng.randrange(depth)) for _ in range(2))
    group = rng.choice(["(", "(", "(?:", "(?i:", "(?-i:"])
    return rng.choice(
        [first + second, f"{group}{first}|{second})", f"{group}{first}){rng.choice(COUNTS)}"]
    )


def random_test(rng):
    """An element, and a function that says whether it matches a (word, tag) pair."""
    any_case = rng.choice(["", "i"])
    if rng.random() < 0.3:
        text = "".join(rng.choices(LETTERS, k=rng.randint(1, 2)))
        regex, forms = re.escape(text), [f'"{text}"{any_case}', f'ANY{{tag="{text}"{any_case}}}']
    else:
        regex = random_regex(rng, 3)
        regex = rng.choice(["", "", "^", r"\A"]) + regex + rng.choice(["", "", "$", r"\Z"])
        forms = [f"/{regex}/{any_case}", f"ANY{{tag=/{regex}/i}}" if any_case else f"<{regex}>"]
    column, flags = rng.randrange(2), re.IGNORECASE if any_case else 0
    return forms[column], lambda token: re.fullmatch(regex, token[column], flags) is not None


def random_tokens(rng):
    texts = [*LETTERS, *ODD_LETTERS, *map("".join, product(LETTERS, repeat=2))]
    texts += ["".join(random_letter(rng) for _ in range(rng.randint(2, 4))) for _ in range(60)]
    return list(zip(texts, rng.sample(texts, len(texts)), strict=True))


@pytest.mark.parametrize("seed", range(5))
def test_one_level_tells_apart_what_re_does(seed):
    """Each set of tests that a token can pass has a pattern, so the category shows them all."""
    rng, outcomes = Random(seed), set()
    for _ in range(10):
        elements, checks = zip(*(random_test(rng) for _ in range(4)), strict=True)
        lines = ["level one"]
        for bits in product("01", repeat=len(elements)):
            parts = [x if bit == "1" else f"!{x}" for bit, x in zip(bits, elements, strict=True)]
            lines.append(f"  P{''.join(bits)} -> {' & '.join(parts)}")
        tokens = random_tokens(rng)
        [parse] = engine_parses(grammar_of("\n".join(lines)), [tokens], "plain")
        for token, node in zip(tokens, parse.children, strict=True):
            expected = "P" + "".join("01"[check(token)] for check in checks)
            assert node.cat == expected, (elements, token)
            outcomes.add(expected)
    assert len(outcomes) > 6


def test_long_word_lists_beside_other_tests(write):
    """Long lists take a short cut through the compiler, which must lose no combination."""
    rng = Random(4)

    def words(count):
        return {"".join(rng.choices("abcAB", k=rng.randint(1, 7))) for _ in range(count)}

    exact, other, folded = words(3000), words(3000), words(9000)
    lower = {word.lower() for word in folded}
    for name, listed in (("exact", exact), ("other", other), ("folded", folded)):
        write(name, "\n".join(listed))
    tests = {
        'file("exact")': exact.__contains__,
        'file("other")': other.__contains__,
        'file("folded")i': lambda word: word.lower() in lower,
        '"abcab"i': lambda word: word.lower() == "abcab",
        '"aB"': "aB".__eq__,
        "/.*B/": re.compile(".*B").fullmatch,
    }
    spellings = map("".join, product("aA", "bB", "cC", "aA", "bB"))
    sentence = [(word, "N") for word in sorted({*words(600), *spellings, "aB"})]
    for first in tests:
        rules = "\n".join(f"X{n} -> {test}" for n, test in enumerate([first, *tests]))
        parse = gramdev.compile(f"level a\n{rules}").parse(sentence)
        assert [node.cat == "X0" for node in parse.children] == [
            bool(tests[first](w)) for w, _ in sentence
        ]


@pytest.mark.parametrize("item", ["k", "s", "ß", "İ", "[^k]", "[a-zäö]", "[^Α-ω]", "[ǅ𐐀]", "[ÿ-ſ]"])
@pytest.mark.parametrize("any_case", [False, True])
def test_a_class_has_the_characters_that_python_gives_it(item, any_case):
    automaton = regexes_to_dfa(((item, any_case),))
    matches = re.compile(item, re.IGNORECASE if any_case else 0).fullmatch
    for character in map(chr, [*range(0x2200), *range(0x10400, 0x10450), 0x10FFFF]):
        assert (automaton.accepts_after([character]) != {0}) == bool(matches(character))
