"""Random grammars and sentences, over a vocabulary so small that patterns often match."""

from dataclasses import replace
from typing import NamedTuple

from gramdev import Token
from tests.reference import syntax as s
from tests.reference.printing import grammar_text

TAGS = ("A", "B", "C")
PHRASES = ("X", "Y")
MARKS = ("M", "N")
WORDS = ("a", "A", "ab", "b", "é", "É")
LABELS = ("r", "s", "s:t")
FEATS = ("", "", "Case=Nom", "Case=Acc,Nom|Number=Sing", "Case=Gen", "Case=Acc|Number=Plur")
COUNTS = [(0, 1), (0, None), (1, None)] * 3 + [(2, 2), (2, None), (0, 2), (1, 3)]

AGR = s.Feature("agr", (("Case", ("Nom", "Acc")), (None, ("Sg", "Pl"))))
# 70 bits, so that it needs three machine words of 31.
WIDE = s.Feature(
    "wide", ((None, tuple("cdefg")), (None, tuple("hijklmn")), ("Number", ("Sing", "Plur")))
)
FRAME = s.Feature("frame", ((None, ("u", "v", "w")),))


class Case(NamedTuple):
    """`text` is `grammar` printed, and `with_levels` are the optional levels to switch on."""

    text: str
    sentences: list
    grammar: s.Grammar
    with_levels: list


def random_case(rng, sentence_count=12, first=False):
    grammar = (FirstGenerator if first else Generator)(rng).grammar()
    sentences = [random_sentence(rng, rng.randint(1, 9)) for _ in range(sentence_count)]
    optional = [x.name for x in grammar.stages if isinstance(x, s.Level) and x.optional]
    switched_on = [name for name in optional if rng.random() < 0.6]
    return Case(grammar_text(grammar), sentences, grammar, switched_on)


def long_case(rng, backward, with_contexts):
    """Patterns that read far and often fail, on long sentences in which `C` is rare."""
    generator = Generator(rng)
    patterns = tuple(
        generator.far_pattern(backward, with_contexts) for _ in range(rng.randint(2, 3))
    )
    level = s.Level("far", patterns, shortest=rng.random() < 0.25, backward=backward)
    grammar = s.Grammar((level,))
    sentences = [
        [Token("a", tag) for tag in rng.choices(TAGS, (100, 30, 1), k=rng.randint(150, 300))]
        for _ in range(2)
    ]
    return Case(grammar_text(grammar), sentences, grammar, [])


def random_sentence(rng, length):
    lemmas, upos = ("", "a", "b"), ("", "NOUN", "VERB")
    columns = (WORDS, (*TAGS, "A"), lemmas, upos, FEATS)
    return [Token(*map(rng.choice, columns)) for _ in range(length)]


def category(name):
    return s.Text("bare", name)


class Generator:
    def __init__(self, rng):
        self.rng = rng
        self.features = []
        self.frames = None
        self.categories = list(TAGS)
        self.macros = {"text": [], "element": [], "plain": [], "actions": []}
        self.macro_count = 0

    def chance(self, probability):
        return self.rng.random() < probability

    def one_of(self, *weighted):
        """Calls one of the functions in (weight, function) pairs."""
        weights, makers = zip(*weighted, strict=True)
        return self.rng.choices(makers, weights)[0]()

    def several(self, make, least, most):
        return tuple(make() for _ in range(self.rng.randint(least, most)))

    def grammar(self):
        # The lexicons come first, while there is no feature for their left sides to test.
        self.features = [self.with_lexicon(f) for f in (AGR, WIDE, FRAME) if self.chance(0.45)]
        if self.features and self.chance(0.6):
            feature = self.features[-1]
            entries = self.several(
                lambda: (self.value(feature), self.several(self.slot, 1, 3)), 1, 3
            )
            fallbacks = self.several(lambda: self.several(self.slot, 1, 3), 0, 2)
            self.frames = s.Frames("arg", feature, entries, fallbacks)
        stages = [self.level(0)]
        for number in range(1, self.rng.randint(1, 5)):
            stages.append(self.relation() if self.chance(0.25) else self.level(number))
        return s.Grammar(tuple(stages), tuple(self.features), self.frames)

    def with_lexicon(self, feature):
        lexicon = self.several(lambda: (self.element(1), self.value(feature)), 0, 3)
        return replace(feature, lexicon=lexicon)

    def value(self, feature):
        def members():
            dimensions = self.rng.sample(
                feature.dimensions, self.rng.randint(1, len(feature.dimensions))
            )
            return tuple(self.rng.choice(members) for _, members in dimensions)

        return self.several(members, 1, 2)

    def slot(self):
        element = s.AnyElement() if self.chance(0.5) else self.element(1)
        agreement = self.rng.choice(self.features) if self.chance(0.25) else None
        return s.Slot(
            element, self.rng.choice(("subj", "obj", "iobj")), self.chance(0.5), agreement
        )

    def level(self, number):
        repeat = self.rng.randint(1, 3) if self.chance(0.25) else None
        built = [name for name in self.categories if name in PHRASES]
        inside = self.rng.choice(built) if built and self.chance(0.35) else None
        if repeat:
            self.categories.append(self.rng.choice(PHRASES))
        patterns = self.several(lambda: self.pattern(0.5 if inside else 0.2), 1, 3)
        for part in s.walk(patterns):
            if isinstance(part, s.Pattern | s.Inner | s.Retag) and part.category != "_":
                self.categories.append(part.category)
            elif isinstance(part, s.Mark):
                self.categories.append(part.name)
        shortest, backward, optional = self.chance(0.2), self.chance(0.3), self.chance(0.12)
        return s.Level(f"level{number}", patterns, shortest, backward, repeat, inside, optional)

    def pattern(self, chance_of_no_phrase):
        name = "_" if self.chance(chance_of_no_phrase) else self.rng.choice(PHRASES)
        body = self.one_of(
            (1, lambda: self.plain(3)),
            (4, lambda: self.acting(3)),
            (2, lambda: s.Sequence(self.several(lambda: self.action(1), 2, 3))),
            (1, self.clause),
        )
        return s.Pattern(name, body, self.contexts())

    def clause(self):
        """Several dependents around a head, which random nesting seldom gives."""

        def dependents():
            return s.Repeat(self.role(self.broad_element()), *self.rng.choice(COUNTS))

        return s.Sequence((dependents(), s.Role(self.broad_element(), "head"), dependents()))

    def relation(self):
        labels = ("dep", "dep", "head", "r", *["arg", "head"] * (self.frames is not None))

        def argument(label):
            return s.Role(self.plain(1) if self.chance(0.4) else self.broad_element(), label)

        def part():
            return self.one_of(
                (3, lambda: argument(self.rng.choice(labels))),
                (1, lambda: self.plain(1)),
                (1, lambda: s.Repeat(part(), *self.rng.choice(COUNTS))),
                (1, lambda: s.Either((argument(self.rng.choice(labels)), part()))),
            )

        parts = [argument(self.rng.choice(labels)), *self.several(part, 0, 2)]
        if self.chance(0.5):
            parts.append(argument("head"))
        self.rng.shuffle(parts)
        return s.Relation(self.rng.choice(("R", "S")), s.Sequence(tuple(parts)), self.contexts())

    def far_pattern(self, backward, with_contexts):
        def run():
            round_ = self.one_of(
                (2, lambda: s.Not(category("C"))),
                (1, lambda: s.Repeat(s.Not(category("C")), *[self.rng.randint(2, 3)] * 2)),
                (1, lambda: s.Either((category("A"), s.Inner(category("B"), "Y")))),
                (1, s.AnyElement),
            )
            return s.Repeat(round_, 0, None)

        def tags():
            return self.several(lambda: category(self.rng.choice(TAGS[:2])), 0, 2)

        def context():
            left = s.Sequence((self.rng.choice([category("C"), s.Edge("START")]), *tags(), far))
            right = s.Sequence((far, *tags(), self.rng.choice([category("C"), s.Edge("END")])))
            near = category(self.rng.choice(TAGS))
            sides = self.rng.choice(
                [
                    (left, None),
                    (None, right),
                    (near, right),
                    (left, near),
                    (near, None),
                    (None, near),
                ]
            )
            return s.Context(self.rng.choice(("when", "unless")), *sides)

        far = s.Repeat(s.Repeat(s.Not(category("C")), 2, 2), 0, None)
        parts = (
            (*tags(), run(), *tags(), category("C"))
            if self.chance(0.75)
            else (category("B"), *tags())
        )
        body = s.Sequence(parts[::-1] if backward else parts)
        # What stands behind a scan decides whether an earlier scan's failure holds for it too.
        behind = (None, category("B")) if backward else (category("B"), None)
        first = s.Context("when", *behind) if self.chance(0.6) else context()
        contexts = (first, *self.several(context, 0, 1)) if with_contexts else ()
        return s.Pattern(self.rng.choice(PHRASES), body, contexts)

    def contexts(self):
        def context():
            return s.Context(self.rng.choice(("when", "unless")), *self.sides(2))

        return self.several(context, 1, 2) if self.chance(0.3) else ()

    def sides(self, depth):
        has_left, has_right = self.rng.choice([(True, False), (False, True), (True, True)])
        return (
            self.side(depth, "START") if has_left else None,
            self.side(depth, "END") if has_right else None,
        )

    def side(self, depth, edge_name):
        def shallower():
            return self.side(depth - 1, edge_name)

        def anchored():
            parts = (shallower(), self.plain(depth - 1))
            return s.Sequence(parts if edge_name == "START" else parts[::-1])

        def pair():
            return shallower(), shallower()

        deeper = depth > 0
        return self.one_of(
            (5, lambda: self.plain(self.rng.randint(0, depth))),
            (3, lambda: s.Edge(edge_name)),
            (3 * deeper, anchored),
            (2 * deeper, lambda: s.Either(pair())),
            (deeper, lambda: self.rng.choice((s.Both, s.Minus))(*pair())),
            (deeper, lambda: self.regular(shallower)),
            (deeper, lambda: self.rng.choice((s.Complement, s.Contains))(shallower())),
        )

    def macro(self, kind, make):
        if not self.macros[kind] or self.chance(0.5):
            body = make()
            self.macro_count += 1
            self.macros[kind].append(s.Macro(f"Macro{self.macro_count}", body))
        return self.rng.choice(self.macros[kind])

    def regular(self, part):
        return self.one_of(
            (4, lambda: s.Sequence(self.several(part, 2, 3))),
            (3, lambda: s.Either(self.several(part, 2, 3))),
            (4, lambda: s.Repeat(part(), *self.rng.choice(COUNTS))),
        )

    def plain(self, depth):
        """An expression without actions."""
        if depth == 0:
            return self.element(1)

        def part():
            return self.plain(depth - 1)

        return self.one_of(
            (5, lambda: self.element(2)),
            (12, lambda: self.regular(part)),
            (1, lambda: s.Both(part(), part())),
            (1, lambda: s.Minus(part(), part())),
            (1, lambda: s.Complement(part())),
            (1, lambda: s.Contains(part())),
            (1, lambda: s.Restrict(part(), *self.sides(depth - 1))),
            (1, lambda: self.macro("plain", part)),
        )

    def acting(self, depth):
        """An expression that may have actions."""
        if depth == 0:
            return self.broad_element()
        return self.one_of(
            (2, lambda: self.plain(min(depth, 2))),
            (8, lambda: self.regular(lambda: self.acting(depth - 1))),
            (8, lambda: self.action(depth - self.chance(0.6))),
            (0.5, lambda: self.macro("actions", lambda: self.acting(depth - 1))),
        )

    def action(self, depth):
        def part():
            return self.acting(depth)

        def set_():
            feature = self.rng.choice(self.features)
            return s.Set(feature, self.value(feature))

        has_features = bool(self.features)
        has_marks = any(name in self.categories for name in MARKS)
        has_phrases = any(name in self.categories for name in PHRASES)
        return self.one_of(
            (3, lambda: s.Inner(part(), self.rng.choice(PHRASES))),
            (5, lambda: self.role(part())),
            (4 * has_features, lambda: s.Assign(part(), self.rng.choice(self.features))),
            (1.5 * has_features, set_),
            (2, lambda: s.Mark(self.rng.choice(MARKS))),
            (0.5 + 1.5 * has_marks, lambda: s.Drop(part())),
            (1 + 3 * has_phrases, lambda: s.Open(part())),
            (1.5, lambda: s.Retag(part(), self.rng.choice(TAGS + PHRASES))),
        )

    def role(self, body):
        def choice():
            labels = self.rng.sample(LABELS, self.rng.randint(1, 3))
            to_siblings = [len(labels) == 1 or self.chance(0.6) for _ in labels]
            siblings = [self.broad_element() if wanted else None for wanted in to_siblings]
            return s.RoleChoice(body, tuple(zip(labels, siblings, strict=True)))

        return self.one_of(
            (3, lambda: s.Role(body, self.rng.choice(LABELS))),
            (3, lambda: s.Role(body, "head")),
            (5 * (self.frames is not None), lambda: s.Role(body, "arg")),
            (2, choice),
        )

    def broad_element(self):
        return s.AnyElement() if self.chance(0.3) else self.element(1)

    def element(self, depth):
        def part():
            return self.element(depth - 1)

        def tested():
            body = s.AnyElement() if self.chance(0.6) else part()
            return s.Tested(body, self.several(self.test, 1, 1 + self.chance(0.4)))

        deeper = depth > 0
        return self.one_of(
            (10, lambda: category(self.rng.choice(self.categories))),
            (2, self.category_regex),
            (1.5, self.text),
            (2, s.AnyElement),
            (3 * deeper, lambda: s.Not(part())),
            (5 * deeper, tested),
            (deeper, lambda: s.Either(self.several(part, 2, 3))),
            (0.5 * deeper, lambda: self.rng.choice((s.Both, s.Minus))(part(), part())),
            (0.5 * deeper, lambda: self.macro("element", part)),
        )

    def category_regex(self):
        return s.Text("angled", self.rng.choice(("A|X", "[AB]", "[^A]", ".", "[M-Y]", "B?C*")))

    def text(self):
        form, texts = self.rng.choice([("quoted", WORDS), ("slashed", ("a.*", ".", "[bé]", "a?b"))])
        return s.Text(form, self.rng.choice(texts), self.chance(0.4))

    def texts(self):
        return self.one_of(
            (4, self.text),
            (2, lambda: s.Either(self.several(self.text, 2, 3))),
            (1, lambda: self.macro("text", self.texts)),
        )

    def test(self):
        def names(*choices):
            def name():
                return s.Text(self.rng.choice(("bare", "bare", "quoted")), self.rng.choice(choices))

            return s.Either(self.several(name, 1, 2))

        def on(attribute, values):
            return s.TextTest(attribute, self.rng.choice(("=", "=", "!=")), values)

        return self.one_of(
            (2, lambda: on("word", self.texts())),
            (1, lambda: on("lemma", self.texts())),
            (1, lambda: on("tag", names(*self.categories))),
            (0.5, lambda: on("tag", self.category_regex())),
            (1, lambda: on("upos", names("NOUN", "VERB"))),
            (1, lambda: on("Case", names("Nom", "Acc", "Gen"))),
            (0.5, lambda: on("Number", s.Text("slashed", "s.*", any_case=True))),
            (8 * bool(self.features), self.feature_test),
        )

    def feature_test(self):
        feature = self.rng.choice(self.features)
        if self.chance(0.2):
            return s.FeatureTest(feature, self.rng.choice(("=", "!=")), None)
        return s.FeatureTest(feature, self.rng.choice(("=", "==", "!=")), self.value(feature))


class FirstGenerator(Generator):
    """Only `first` levels, since a macro with a lazy repetition means something else elsewhere."""

    def level(self, number):
        return replace(super().level(number), first=True, shortest=False, backward=False)

    def relation(self):
        return self.level(f"-{self.rng.getrandbits(32)}")

    def contexts(self):
        return ()

    def regular(self, part):
        made = super().regular(part)
        return replace(made, lazy=True) if isinstance(made, s.Repeat) and self.chance(0.5) else made
