"""gramdev explain"""

import json
import re
import sys
from argparse import ArgumentParser, Namespace
from functools import cache
from textwrap import indent
from typing import NoReturn

from gramdev.cli.arguments import add_grammar, add_switches
from gramdev.cli.plain_text import add_tagger, announced_reader, corpora_of
from gramdev.compiler.model import Grammar
from gramdev.compiler.pipeline import load_grammar
from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.model import Corpus, Dependency, corpus_from_sentences
from gramdev.debug.scenes import Scenery
from gramdev.errors import GramdevError, Problem
from gramdev.explain.dependencies import explain_dependency
from gramdev.explain.model import Finding, PuntReport
from gramdev.explain.phrases import Inquiry
from gramdev.explain.punts import explain_position
from gramdev.runtime.conditions import composed
from gramdev.runtime.driver import run_cascade
from gramdev.tagging.typed import NO_WORD, read_if_tagged
from gramdev.tagging.wanted import WantedTags
from gramdev.textfiles import decode
from gramdev.wording import shortened


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    parser.add_argument(
        "sentence", metavar="SENTENCE", help='"the/DT dog/NN" or plain text; - is standard input'
    )
    question = parser.add_mutually_exclusive_group(required=True)
    question.add_argument(
        "--at", type=int, metavar="I", help="why word I, from 0, is punted on --level"
    )
    question.add_argument(
        "--want", metavar="CAT:I:J", help="why words I to J, exclusive, are no CAT"
    )
    question.add_argument(
        "--relation", metavar="LABEL:DEP:HEAD", help="why there is no such dependency"
    )
    parser.add_argument("--level", metavar="NAME", help="the level for --at")
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")
    add_switches(parser)
    add_tagger(parser)


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar).switching_on(options.with_levels)
    text = (
        decode(sys.stdin.buffer.read(), "<stdin>") if options.sentence == "-" else options.sentence
    )
    sentence = _read(text, grammar, options.tagger)
    answer = _answer(Scenery(grammar, run_cascade(grammar.tables, sentence)), options)
    if options.json:
        print(json.dumps(answer.to_dict(), ensure_ascii=False, indent=2))
    elif isinstance(answer, PuntReport):
        print(
            answer.message,
            *(indent(_tell(attempt), "  ") for attempt in answer.attempts),
            sep="\n\n",
        )
    else:
        print("\n\nbecause ".join(map(_tell, answer.chain())))
        print(*(f"It beat: {rival.message}\n" for rival in answer.beaten), sep="", end="")
    return 0


def _read(text: str, grammar: Grammar, tagger: str | None) -> Corpus:
    """Guessed tags are shown with the words' numbers, which the questions go by."""
    tests = cache(lambda: corpora_of(grammar))
    if tagged := read_if_tagged(text, lambda: WantedTags(grammar, tests())):
        return tagged
    reader = announced_reader(grammar, tests(), tagger)
    sentences = list(reader.split(text, with_tags=True))
    if not sentences:
        raise GramdevError(NO_WORD)
    if len(sentences) > 1:
        first = shortened(text[: sentences[0][-1].end])
        _refuse("SENTENCE", f"these are {len(sentences)} sentences", f"give one: “{first}”")
    tokens = reader.tag(sentences[0])
    numbered = (f"{n}:{format_brackets([token[:2]], ())}" for n, token in enumerate(tokens))
    print(" ", *numbered, file=sys.stderr)
    return corpus_from_sentences([tokens])


def _answer(scenery: Scenery, options: Namespace) -> Finding | PuntReport:
    size = scenery.limit
    if (options.at is None) != (options.level is None):
        _refuse("--at", "--at and --level go together", "for example: --at 2 --level chunks")
    if options.at is not None:
        level = scenery.grammar.level_named(options.level)
        if level.options.is_relation:
            _refuse(
                "--level", f"{level.name} is a relation, which punts nothing", "ask with --relation"
            )
        _check_words("--at", size, options.at)
        return explain_position(scenery, level, options.at)
    if options.want is not None:
        if not (want := re.fullmatch(r"(.+):(\d{1,9}):(\d{1,9})", options.want)):
            _refuse(
                "--want",
                f"“{options.want}” is not CAT:I:J",
                "NP:0:2 is an NP of the first two words",
            )
        start, end = int(want[2]), int(want[3])
        if end <= start:
            _refuse(
                "--want",
                "the phrase has no words",
                f"the end is exclusive: word {start} alone is {want[1]}:{start}:{start + 1}",
            )
        _check_words("--want", size, end - 1)
        return Inquiry(scenery).phrase(composed(want[1]), start, end)
    if not (want := re.fullmatch(r"(.+):(\d{1,9}):(\d{1,9}|root)", options.relation)):
        hint = "nsubj:0:1 makes word 0 the subject of word 1; HEAD may be root"
        _refuse("--relation", f"“{options.relation}” is not LABEL:DEP:HEAD", hint)
    dep, head = int(want[2]), None if want[3] == "root" else int(want[3])
    if dep == head:
        _refuse("--relation", "a word cannot depend on itself", "HEAD is another word, or root")
    _check_words("--relation", size, max(dep, head or 0))
    return explain_dependency(Inquiry(scenery), Dependency(dep, head, composed(want[1])))


def _check_words(option: str, size: int, word: int) -> None:
    if not 0 <= word < size:
        _refuse(option, f"there is no word {word}", f"the words are numbered from 0 to {size - 1}")


def _refuse(option: str, message: str, hint: str) -> NoReturn:
    raise GramdevError(Problem(option, message, hint))


def _tell(finding: Finding) -> str:
    lines = [f"{finding.cause}: {finding.message}"]
    by_line = {(place.source, place.line): place for place in reversed(finding.places)}
    for place in reversed(by_line.values()):
        lines += [f"  {place.source.name}:{place.line}:{place.column}", place.excerpt()]
    for clash in finding.vectors:
        vectors = clash.to_dict()
        lines += [
            f"  {vectors['feature']} is {vectors['actual']}, and the test has {vectors['tested']}"
        ]
    return "\n".join(lines)
