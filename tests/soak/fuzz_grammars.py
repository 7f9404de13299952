"""Fuzzes the grammar parser, the compiler, lint and explain: python -m tests.soak.fuzz_grammars [S]

Each seed is a grammar and a few edits in a row. Whatever compiles is run, stepped through, drawn
and questioned. Nothing but our own errors may come out, and the caches must give what a compile
without them gives.
"""

import re
import sys
import time
import traceback
from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import count
from random import Random
from unittest.mock import patch

from gramdev.compiler import levels
from gramdev.corpus.model import Dependency, corpus_from_sentences
from gramdev.debug.chart import bands
from gramdev.debug.narration import narrate
from gramdev.debug.trace import Trace
from gramdev.errors import GramdevError, Source
from gramdev.explain.dependencies import explain_dependency
from gramdev.explain.phrases import Inquiry
from gramdev.explain.punts import explain_position
from gramdev.language import syntax as s
from gramdev.language.recent import Recent
from gramdev.language.statements import KEYWORDS
from gramdev.lint.report import all_problems, examine
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN
from gramdev.runtime.storage import dump_tables
from gramdev.survey.search import search
from gramdev.textfiles import read_source
from tests.helpers import ROOT
from tests.reference import random_case
from tests.soak.oversized import draw

SLOW_SECONDS = 10
TOKEN = re.compile(r'"[^"\n]*"i?|/[^/\n]*/i?|<[^>\n]*>|->|[\w$]+|\s+|.')
WORDS = r"""-> => != == when unless from by else none ANY START END first shortest backward optional
repeat inside head dep word lemma tag upos Case {0} {2} {1,3} {,2} {3,1} {40} {1000} *? :head :dep
contains( restrict( set( mark( drop( open( retag( file( "" "a"i // /a*/ /(?i)ß/ /[^\s\S]/ /\b/
/(?a)\w/i /(?x)a#/ /a{0}/ /\N{x}/ /\ud800/ /^$/ /(?P<a>a)(?(a)b)/ <> <.*> <|> <[A-Z]+>"""
MARKS = "()[]{}|&~!?*+=:@,._\"/<>#\\\n\t\0'$^é\u0301\u2028\x85\udc80→😀"
SIGNS = [*MARKS, *KEYWORDS, *WORDS.split(), " - "]
PHRASES = [
    *(" when START _", " unless _ END", " when _", "{word=/.*e/}", '{lemma!="a"|"b"}', "{tag=ANY}"),
    *("{Case=Nom}", ":(a | b@ANY)", ":head", ":arg", " mark(M) ", " drop(ANY?) ", " open(ANY) "),
    *(" retag(ANY*, R) ", " [I ANY?] ", " ~ANY ", " (ANY - ANY) ", " contains(ANY) ", " ANY* "),
    *(' file("english/states.txt") ', ' file("") ', ' file("\0") ', " restrict(ANY => _ END) "),
]
STATEMENTS = [
    *("level {0} (repeat 3)", "level {0} (inside {1})", "level {0} (first)", "{0} -> {1}+ {0}?"),
    *("level {0} (backward, shortest)", "let {0} = {1}", "let {0} = {1} | {0}", "_ -> {0}:{1}"),
    *("let {0} = {1} ANY", "feature {0} = ({1} x)", "feats {0}", "lexicon {0}", "{0} = {1}"),
    *("frames {0} by {1}", "relation {0} -> {1}:dep ANY:head", "chunks {0}", "tags upos"),
    *('include "abney.cascade"', 'include "{0}"', 'lexicon {0} from "english/states.txt"'),
    *('test "{0}"', 'include "."', 'include "\0"', "# {0}", ""),
]


@cache
def shipped(whole):
    """The grammars of one file, or with `whole` the files of the others too."""
    paths = sorted((ROOT / "grammars").rglob("*.cascade"))
    sources = [read_source(path) for path in paths]
    alone = [x for x in sources if x.folder.name == "grammars" and "include " not in x.text]
    return sources if whole else [x for x in alone if len(x.text) < 3000]


def edited(text, rng):
    tokens, lines = TOKEN.findall(text) or [""], text.split("\n")
    code = TOKEN.findall(re.sub("#.*", "", text))
    names = [token for token in code if token.isidentifier() and token not in KEYWORDS] or ["A"]
    at, line = rng.randrange(len(tokens)), rng.randrange(len(lines))
    named = rng.choice([n for n, token in enumerate(tokens) if token in names] or [0])
    match rng.randrange(12):
        case 0:
            tokens[at : at + rng.choice([0, 1])] = [rng.choice(SIGNS)]
        case 1:
            del tokens[at : at + rng.choice([1, 1, 2, 9])]
        case 2:
            tokens[at:at] = tokens[at : at + rng.randint(1, 4)] * rng.choice([1, 2, 30, 300])
        case 3 | 4:
            tokens[named] = rng.choice([*names, "ANY"])
        case 5 | 6:
            tokens[named] += rng.choice([*PHRASES, *"?*+", "{2}", "{0}", "  "])
        case 7:
            tokens[named] = rng.choice(["!{}", "~{}", "({})", "[I {}]"]).format(tokens[named])
        case 8 | 9:
            lines.insert(line, rng.choice(STATEMENTS).format(*rng.choices(names, k=2)))
            return "\n".join(lines)
        case _:
            lines[rng.randint(0, len(lines)) : 0] = [lines.pop(line)] * rng.choice([0, 1, 1, 2])
            return "\n".join(lines)
    return "".join(tokens)


def first_text(rng, whole):
    """A main file, the file to edit if that is another one, and its text."""
    kind = rng.random()
    if kind < 0.35:
        source = rng.choice(shipped(whole))
        if source.folder.name == "grammars":
            return source, None, source.text
        main = read_source(source.folder.with_suffix(".cascade"))
        return main, (ROOT / source.name).resolve(), source.text
    if kind < 0.45:
        text = "level a\nX -> " + " ".join(rng.choices([*SIGNS, *PHRASES, *"ABC" * 20], k=5))
    else:
        text = random_case(rng, 1, first=kind > 0.9).text
    return Source("g.cascade", text, ROOT / "grammars"), None, text


def where(place):
    return place.source.name, hash(place.source.text), place.start, place.end


def everything_in(analysis):
    """The tables, the problems, and each position that an analysis has."""
    outline, grammar = analysis.outline, analysis.grammar
    found = {
        "problems": [(str(p), p.line and where(p.where)) for p in analysis.problems],
        "nodes": [(type(n), where(n.place)) for each in outline.statements for n in s.walk(each)],
        "mentions": [(name.text, where(name.place)) for name in outline.mentions],
        "readers": {where(name.place): reader for name, reader in outline.readers.items()},
        "paths": [where(path.place) for path in outline.paths],
        "made": (outline.categories, outline.first_made),
    }
    if grammar:
        pieces = [piece for pattern in grammar.patterns for piece in pattern.pieces]
        found["pieces"] = [(p.test, where(p.place), where(p.use), p.options) for p in pieces]
        found["tables"] = dump_tables(grammar.tables)
        found["macros"] = grammar.element_macros
        found["steps"] = [level.automata.steps for level in grammar.stages]
    return found


def assert_as_without_caches(analysis, drafts):
    with patch.object(Recent, "get", lambda *_: None), patch.object(levels, "_alive", {}):
        cold = everything_in(examine(analysis.source, drafts))
    for name, value in everything_in(analysis).items():
        assert value == cold[name], f"the caches changed the {name}"


def use(analysis, rng):
    grammar, outline = analysis.grammar, analysis.outline
    tags = sorted({name.text for name in outline.mentions} | {"A"})
    words = [(rng.choice(["a", "b", "the", "der"]), rng.choice(tags)) for _ in range(6)]
    corpus = corpus_from_sentences([words])
    all_problems(analysis, [corpus])
    if grammar is None:
        return
    draw(grammar)
    with suppress(GramdevError):
        search(grammar, corpus, edited(f"{tags[0]} {tags[-1]}*", rng), None, PLAIN)
    with suppress(GramdevError):  # a run that makes too many marks is refused
        trace = Trace(grammar, run_cascade(grammar.tables, corpus, PLAIN))
        assert str(trace.parses[0])
        assert all(narrate(trace, step) for step in trace.steps[:200])
        list(bands(trace))
        start, end = sorted(rng.sample(range(6), 2))
        category, inquiry = rng.choice(sorted(outline.categories) or tags), Inquiry(trace)
        assert inquiry.phrase(category, start, end).message
        label = rng.choice([stage.name for stage in grammar.stages] + ["arg", "a"])
        assert explain_dependency(inquiry, Dependency(start, end, label)).message
        assert all(explain_position(trace, level, start).message for level in grammar.levels[:3])


def try_one(seed, whole=False, compared=1.0):
    """Counts the inputs that compiled and those that were refused."""
    rng, outcomes = Random(seed), Counter()
    main, path, text = first_text(rng, whole)
    for turn in range(6):
        started, changed = time.process_time(), edited(text, rng) if turn else text
        source = main if path else Source(main.name, changed, main.folder)
        drafts = {path: changed} if path else {}
        analysis = examine(source, drafts)
        assert all(problem.hint and problem.message for problem in analysis.problems)
        use(analysis, rng)
        outcomes["slow"] += time.process_time() - started > SLOW_SECONDS
        if rng.random() < compared:
            assert_as_without_caches(analysis, drafts)
        outcomes["compiled" if analysis.grammar else "refused"] += 1
        text = changed if analysis.grammar or rng.random() < 0.3 else text
    return outcomes


def fuzz(seconds, first_seed):
    deadline, outcomes = time.monotonic() + seconds, Counter()
    for seed in count(first_seed):
        arguments = seed, seed % 20 == 0, 0.2
        try:
            outcomes += (found := try_one(*arguments))
            assert not found["slow"]
        except Exception:
            outcomes["failures"] += 1
            print(f"try_one{arguments}\n{traceback.format_exc(-3)[-1500:]}", flush=True)
        if time.monotonic() > deadline:
            print(
                f"seeds {first_seed} to {seed}: {dict(outcomes)}, {time.process_time():.0f} CPU s"
            )
            return outcomes["failures"]


if __name__ == "__main__":
    seconds, first_seed = map(int, [*sys.argv[1:], *["600", "0"][len(sys.argv) - 1 :]])
    sys.exit(bool(fuzz(seconds, first_seed)))
