"""Explanations on random grammars: each is answered, and goes away with the cause that it names.

For a longer hunt, set GRAMDEV_RANDOM_CASES to a few thousand.
"""

import os
import re
from collections import Counter
from dataclasses import replace
from itertools import combinations, permutations
from random import Random
from typing import NamedTuple

from gramdev import Token
from gramdev.corpus.model import Dependency, corpus_from_sentences
from gramdev.debug.scenes import Scenery
from gramdev.explain.dependencies import explain_dependency
from gramdev.explain.phrases import Inquiry
from gramdev.explain.punts import explain_position
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN
from tests.helpers import grammar_of
from tests.reference import random_case
from tests.reference import syntax as s
from tests.reference.elements import new_word
from tests.reference.matching import Matcher
from tests.reference.printing import expression_text, grammar_text

SEEDS = range(int(os.environ.get("GRAMDEV_RANDOM_CASES", 60)))
CAUSES = {"built", "no-match", "test-failed", "context", "longer-match", "tie", "overlap"}
CAUSES |= {"earlier-level", "missing-phrase"}


def run(grammar, sentences):
    return run_cascade(grammar.tables, corpus_from_sentences(sentences), PLAIN)


def phrases_in(nodes):
    for node in nodes:
        yield node.cat, node.start, node.end
        yield from phrases_in(node.children)


def is_revising(case, line):
    return bool(re.search(r"open\(|retag\(|Macro", case.text.splitlines()[line - 1]))


def test_every_question_is_answered_and_agrees_with_the_parse():
    seen = set()
    for seed in SEEDS:
        case = random_case(Random(seed), 2, first=seed % 10 == 9)
        grammar = grammar_of(case.text).switching_on(case.with_levels)
        sentences = [sentence[:5] for sentence in case.sentences]
        parses = run(grammar, sentences)
        # The second sentence shows up any mixing of positions in the corpus and in the sentence.
        inquiry, parse, size = Inquiry(Scenery(grammar, parses, 1)), parses[1], len(sentences[1])
        there, story = set(phrases_in(parse.children)), f"{seed}\n{case.text}{parse}"
        for start, end in combinations(range(size + 1), 2):
            for category in "XY":
                found = inquiry.phrase(category, start, end)
                assert (found.cause == "built") == ((category, start, end) in there), story
                for link in found.chain():
                    assert 0 <= link.words[0] <= link.words[1] <= size, story
                    assert (link.cause == "missing-phrase") == bool(link.because), story
                    assert link.to_dict()["message"].endswith((".", "?")), story
                    assert link is found or link.cause != "built", story
                    if link.cause == "revised":
                        assert is_revising(case, link.pattern.place.line), story
                seen.add(found.cause)
        for level in grammar.levels:
            for word in range(size):
                report = explain_position(inquiry.scenery, level, word)
                causes = {attempt.cause for attempt in report.attempts}
                assert not report.punted or causes <= {"no-match", "test-failed", "context"}, story
        for dep, head in permutations(range(min(size, 3)), 2):
            for wanted in (Dependency(dep, head, "r"), Dependency(dep, head, "R")):
                found = explain_dependency(inquiry, wanted)
                assert (found.cause == "built") == (wanted in parse.dependencies), story
    assert seen >= CAUSES


def plain_grammar(rng):
    """Two levels, with one pattern for `W` on the second, so that no rival can take its blame."""

    def element(names):
        bare = s.Text("bare", rng.choice(names))
        tested = s.Tested(bare, (s.TextTest("word", "=", s.Text("quoted", rng.choice("ab"))),))
        chosen = tested if rng.random() < 0.2 else bare
        return s.Repeat(chosen, 1, None) if rng.random() < 0.3 else chosen

    def pattern(category, names):
        body = s.Sequence(tuple(element(names) for _ in range(rng.randint(1, 2))))
        sides = rng.sample([s.Text("bare", rng.choice("AB")), None], 2)
        context = s.Context(rng.choice(("when", "unless")), *sides)
        return s.Pattern(category, body, (context,) * (rng.random() < 0.25))

    def level(name, categories, names):
        patterns = tuple(pattern(category, names) for category in categories)
        return s.Level(name, patterns, shortest=rng.random() < 0.2, backward=rng.random() < 0.3)

    return s.Grammar((level("low", "X", "AB"), level("high", rng.sample("WYZ", 3), "AAABBX")))


class Setting(NamedTuple):
    grammar: s.Grammar
    sentence: list

    def ask(self, start, end):
        """The finding for `W`, and the pattern that it names."""
        text = grammar_text(self.grammar)
        grammar = grammar_of(text)
        found = Inquiry(Scenery(grammar, run(grammar, [self.sentence]))).phrase("W", start, end)
        return found, self.patterns[grammar.patterns.index(found.pattern)]

    @property
    def patterns(self):
        return [pattern for level in self.grammar.stages for pattern in level.patterns]

    def replacing(self, old, *new):
        levels = [
            replace(x, patterns=tuple(q for p in x.patterns for q in (new if p is old else [p])))
            for x in self.grammar.stages
        ]
        return self._replace(grammar=s.Grammar(tuple(x for x in levels if x.patterns)))


def without_test(pattern, found):
    """Pieces are printed in order and without spaces, so the column tells which one is meant."""
    place = found.places[0]
    before = place.source.text.splitlines()[place.line - 1][: place.column - 1]
    parts, index = list(pattern.body.parts), len(re.findall(r"\S+ ", before.partition("-> ")[2]))
    part = parts[index]
    parts[index] = replace(part, body=part.body.body) if isinstance(part, s.Repeat) else part.body
    return replace(pattern, body=s.Sequence(tuple(parts)))


def check_remedy(setting, start, end, found, named):
    wanted = next(pattern for pattern in setting.patterns if pattern.category == "W")
    if found.cause in ("tie", "longer-match", "overlap") and named is not wanted:
        after, _ = setting.replacing(named).ask(start, end)
        assert after.cause in ("built", "tie", "longer-match", "overlap")
        if found.cause == "tie":
            assert after.cause in ("built", "tie", "overlap")
    elif found.cause == "context":
        after, _ = setting.replacing(named, replace(named, contexts=())).ask(start, end)
        assert after.cause in ("built", "tie", "longer-match", "overlap")
    elif found.cause == "test-failed":
        after, _ = setting.replacing(named, without_test(named, found)).ask(start, end)
        assert after.cause not in ("no-match", "missing-phrase")
        assert (after.cause, after.words) != ("test-failed", found.words) or (
            after.places[0].column != found.places[0].column
        )
    elif found.cause == "earlier-level":
        after, _ = setting.replacing(named).ask(start, end)
        assert named.category == "X" and after.cause != "earlier-level"
        if "would match" in found.message and "X" not in expression_text(wanted.body):
            assert after.cause != "no-match"
    elif found.cause == "missing-phrase":
        first, last = found.words
        assert start <= first < last <= end and found.because.cause != "built"
        supplied = [*setting.sentence[:first], Token("a", "X"), *setting.sentence[last:]]
        after, _ = setting._replace(sentence=supplied).ask(start, end - (last - first) + 1)
        assert after.cause != "missing-phrase" or after.words != (first, first + 1)
    elif found.cause == "no-match":
        words = [new_word(token, n, ()) for n, token in enumerate(setting.sentence)]
        assert end not in Matcher(words).ends(wanted.body, start)
    else:
        return False
    return True


def test_a_cause_goes_when_what_it_names_is_removed():
    checked = Counter()
    for seed in range(3 * len(SEEDS)):
        rng = Random(seed)
        sentence = [Token(rng.choice("ab"), rng.choice("AAB")) for _ in range(5)]
        setting, done = Setting(plain_grammar(rng), sentence), set()
        grammar = grammar_of(grammar_text(setting.grammar))
        inquiry = Inquiry(Scenery(grammar, run(grammar, [sentence])))
        for start, end in rng.sample(list(combinations(range(6), 2)), 15):
            found = inquiry.phrase("W", start, end)
            if found.cause == "no-match" or found.cause not in done:
                named = setting.patterns[grammar.patterns.index(found.pattern)]
                checked[found.cause] += check_remedy(setting, start, end, found, named)
                done.add(found.cause)
    assert set(+checked) == CAUSES - {"built"}
