"""Random NLTK grammars, whole and damaged, against NLTK itself.

python -m tests.soak.nltk_import [FIRST_SEED [COUNT]]
"""

import sys
from collections import Counter
from random import Random

import nltk
from nltk.chunk.regexp import ChunkString

import gramdev
from gramdev.errors import GrammarError, Source
from gramdev.importing.nltk import Surroundings, import_nltk
from gramdev.importing.pasting import find_pasted

TAGS = ["A", "A", "A", "B", "B", "AB", "C", "P$", ".", "X"]
LABELS = ["X", "X", "Y", "AX"]
ELEMENTS = [
    *["<A>", "<B>", "<A>", "<B>", "<C>", "<X>", "<Y>", "<A|B>", "<A.*>", "<.*>", "<X|Y|C>"],
    *["<.>", r"<\.>", r"<P\$>", "<B|P$>", "<[^A].*>", "<A B?>", "<(?!A).*>", "<[.C]|A>"],
]
QUANTIFIERS = ["?", "*", "+", "?", "*", "+", "??", "*?", "+?"]
COUNTS = ["{2}", "{1,2}", "{,2}", "{2,}", "{1,3}?"]
DAMAGE = [*"{}<>()[]|?*+^$\\.:#,\"' \n\t0é“\0", "(?", "{2}", '"""', "{99999}", "\\x", "X:"]


def random_pattern(rng, depth, counts=True):
    def part():
        chance = rng.random()
        if chance < 0.025:
            return rng.choice("^$")
        if chance < 0.035:
            return f"(?{rng.choice('=!')}{random_pattern(rng, 0, counts)})"
        is_group = depth and chance < 0.3
        text = f"({random_pattern(rng, depth - 1, counts)})" if is_group else rng.choice(ELEMENTS)
        quantifiers = QUANTIFIERS + COUNTS * counts + ["++"] * (not is_group)
        return text + (rng.choice(quantifiers) if rng.random() < 0.45 else "")

    def option():
        parts = "".join(part() for _ in range(rng.choice((1, 1, 2, 2, 3))))
        return "^" * (rng.random() < 0.05) + parts + "$" * (rng.random() < 0.05)

    return "|".join(option() for _ in range(rng.choice((1, 1, 1, 2, 2, 3))))


def random_rule(rng, is_first):
    def side(counts=True):
        return "" if rng.random() < 0.15 else random_pattern(rng, rng.randint(0, 1), counts)

    kind = rng.choice("cccx" if is_first else "ccxkksm")
    if kind == "c":
        is_broad = is_first and rng.random() < 0.35
        broad = rng.choice(["<.*>+", "<A|B>+", "<.*>", "<.*>{2}"])
        return f"{{{broad if is_broad else random_pattern(rng, 2)}}}"
    if kind == "k":
        return f"}}{random_pattern(rng, rng.randint(0, 1))}{{"
    if kind == "x":
        return f"{side(False)}{{{random_pattern(rng, 1, False)}}}{side(False)}"
    return side() + ("}{" if kind == "s" else "{}") + side()


def random_grammar(rng):
    lines = []
    for _ in range(rng.choice((1, 1, 2, 3))):
        lines.append(f"{rng.choice(LABELS)}: {random_rule(rng, True)}")
        lines += [f"  {random_rule(rng, False)} # why" for _ in range(rng.choice((0, 1, 1, 2)))]
    return "\n".join(lines)


def damaged(rng, text):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(["", rng.choice(DAMAGE)]) + text[at + rng.randint(0, 2) :]
    return text


def nltk_shape(node):
    return [(x.label(), nltk_shape(x)) if isinstance(x, nltk.Tree) else x for x in node]


def our_shape(node):
    return [(x.cat, our_shape(x)) if x.children else (x.word, x.cat) for x in node.children]


def nltk_parse(parser, sentence, loop):
    """None if a rule leaves NLTK's braces in disorder, which it notices only at a stage's end."""
    tree = nltk.Tree("S", sentence)
    try:
        for stage in parser._stages * loop:
            chunks = ChunkString(tree, debug_level=3)
            for rule in stage.rules():
                rule.apply(chunks)
            tree = stage.parse(tree)
    except (ValueError, TimeoutError):
        return None
    return nltk_shape(tree)


def compare(seed, damage=False):
    """Counts what happened. Only a `GrammarError` may come of a grammar, and no other tree."""
    rng = Random(seed)
    text, loop = random_grammar(rng), rng.choice((1, 1, 1, 2, 3))
    text = damaged(rng, text) if damage else text
    try:
        parser = nltk.RegexpParser(text, loop=loop)
    except ValueError:
        parser = None
    try:
        cascade = import_nltk(Source("g.nltk", text), loop).text
    except GrammarError as error:
        assert all(problem.line and problem.hint for problem in error.problems), text
        reason = ascii(error.problems[0].message[:45])
        return Counter([f"only we refuse: {reason}" if parser else "both refuse"])
    if parser is None:
        return Counter({"only NLTK refuses": 1})
    sentences = [
        [(f"w{n}", tag) for n, tag in enumerate(rng.choices(TAGS, k=rng.randint(1, 9)))]
        for _ in range(25)
    ]
    seen = Counter(["translated", *(word for word in ("first", "at-end") if word in cascade)])
    seen.update(
        step for step in ("-chink", "-split", "-merge", "retag", "ahead") if step in cascade
    )
    for sentence, parse in zip(
        sentences, gramdev.compile(cascade).parse_corpus(sentences), strict=True
    ):
        expected = nltk_parse(parser, sentence, loop)
        seen["NLTK fails" if expected is None else "same tree"] += 1
        story = f"seed {seed}, loop {loop}\n{text}\n\n{cascade}\n{parse}\n{expected}"
        assert expected in (None, our_shape(parse)), story
    return seen


def paste_damaged(seed):
    """A damaged paste into a cascade is translated or refused, and nothing else."""
    rng = Random(seed)
    wrapper = rng.choice(["{}", 'g = r"""\n{}\n"""', "p = RegexpParser('''{}''', loop=2)"])
    lines = ["let M = A", "level one", "  X -> (A", "  B)", "level two", "  Y -> X", ""]
    lines.insert(rng.randint(0, len(lines)), wrapper.format(random_grammar(rng)))
    pasted = find_pasted(Source("g", damaged(rng, "\n".join(lines))))
    if pasted is None:
        return Counter(["paste not found"])
    try:
        pasted.translated(1, rng.random() < 0.5, Surroundings())
    except GrammarError as error:
        assert all(problem.line for problem in error.problems)
        return Counter(["paste refused"])
    return Counter(["paste translated"])


def main(first=0, count=5000):
    seen = Counter()
    for seed in range(first, first + count):
        try:
            seen += compare(seed, damage=seed % 3 == 2) + paste_damaged(seed)
        except KeyboardInterrupt:
            print(f"stopped at seed {seed}")
            break
        except Exception as error:
            seen["FAILED"] += 1
            print(f"--- {seed}: {type(error).__name__}: {error}", flush=True)
    for what, times in sorted(seen.items()):
        print(f"{times:8} {what}")
    return int("FAILED" in seen)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
