"""Measures the taggers, and the grammars on guessed tags, on the last fifth of public corpora.

Usage: python benchmarks/taggers.py FOLDER [--peer]. The words are the corpus's own, but for
"cut alike": the share of sentences whose raw text is cut into exactly those words.
"""

import argparse
import random
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from time import process_time

import gramdev
from gramdev.compiler.model import Grammar
from gramdev.compiler.pipeline import load_grammar
from gramdev.corpus.model import Corpus, Token, corpus_from_sentences
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.driver import run_cascade
from gramdev.tagging.choice import named_tagger
from gramdev.tagging.counts import count
from gramdev.tagging.reader import TextReader
from gramdev.tagging.trained import TrainedTagger
from gramdev.tagging.wanted import WantedTags
from gramdev.tagging.words import Word

GRAMMARS = Path(__file__).parent.parent / "grammars"
HMM = "HMM"
# Grammar, files, the label to score or None for all, and taggers.
TASKS = (
    ("english", ["conll2000-train.txt"], None, ["textblob", HMM]),
    ("english", ["en_ewt-ud-dev.conllu"], "nsubj", ["textblob"]),
    ("german", ["de_gsd-ud-dev.conllu"], None, ["hanta"]),
    ("french", ["fr_sequoia-ud-train.conllu", "fr_sequoia-ud-dev.conllu"], "nsubj", ["tests", HMM]),
)


def training_part(corpus: Corpus) -> range:
    return range(len(corpus) * 4 // 5)


def held_out(corpus: Corpus) -> range:
    return range(len(training_part(corpus)), len(corpus))


def percent(verdicts: Iterable[bool]) -> str:
    found = list(verdicts)
    return f"{100 * sum(found) / len(found):.1f}" if found else ""


def f1(grammar: Grammar, golds: list[Corpus], seen: list[list[Token]], label: str | None) -> str:
    """`seen` stands in for the held-out sentences."""
    right = either = 0
    sentences = iter(seen)
    for gold in golds:
        guessed = corpus_from_sentences(
            [*map(gold.tokens, training_part(gold)), *(next(sentences) for _ in held_out(gold))]
        )
        stick = Yardstick(gold)
        corpus = replace(gold, types=guessed.types, type_ids=guessed.type_ids)
        now = stick.measure(run_cascade(grammar.tables, corpus))
        labels = frozenset({label}) if label else None
        counts = [
            int((stick.sentence_of(stick.only(keys, labels)) >= held_out(gold).start).sum())
            for keys in (now.right, now.found, stick.gold)
        ]
        right, either = right + counts[0], either + counts[1] + counts[2]
    return f"{200 * right / either:.1f}"


def cut_alike(reader: TextReader, golds: list[Corpus]) -> str:
    return percent(
        [word.form for words in reader.split(line.removeprefix("# text = ")) for word in words]
        == [word for word, _ in gold[index]]
        for gold in golds
        for index in held_out(gold)
        for line in (gold.conllu_lines[index] if gold.conllu_lines else ())
        if line.startswith("# text = ")
    )


def measure(grammar: Grammar, golds: list[Corpus], label: str | None, name: str) -> list[str]:
    tests = [gramdev.read_corpus(test.path) for test in grammar.tests]
    start = process_time()
    tagger = (
        TrainedTagger(count((gold, training_part(gold)) for gold in golds), name)
        if name == HMM
        else named_tagger(name, Path(), tests)
    )
    ready = process_time()
    reader = TextReader(tagger, WantedTags(grammar, golds))
    wanted = [gold.tokens(index) for gold in golds for index in held_out(gold)]
    found = [reader.tag([Word(token.word) for token in tokens]) for tokens in wanted]
    pairs = [pair for both in zip(wanted, found, strict=True) for pair in zip(*both, strict=True)]
    speed = len(pairs) / (process_time() - ready)
    on_guesses, on_gold = (f1(grammar, golds, seen, label) for seen in (found, wanted))
    return [
        percent(a.tag == b.tag for a, b in pairs),
        percent(a.lemma == b.lemma for a, b in pairs if a.lemma and b.lemma),
        percent(a.feats == b.feats for a, b in pairs) if any(b.feats for _, b in pairs) else "",
        cut_alike(reader, golds),
        f"{label or 'all'}: {on_guesses} ({on_gold})",
        f"{ready - start:.1f}",
        f"{speed:,.0f}",
    ]


def peer(gold: Corpus) -> list[str]:
    from nltk.tag import PerceptronTagger

    random.seed(0)
    start, tagger = process_time(), PerceptronTagger(load=False)
    tagger.train([list(gold[index]) for index in training_part(gold)])
    ready = process_time()
    verdicts = [
        pair == guess
        for sentence in map(gold.__getitem__, held_out(gold))
        for pair, guess in zip(sentence, tagger.tag([word for word, _ in sentence]), strict=True)
    ]
    speed = len(verdicts) / (process_time() - ready)
    return [percent(verdicts), "", "", "", "", f"{ready - start:.1f}", f"{speed:,.0f}"]


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("folder", type=Path)
    arguments.add_argument("--peer", action="store_true", help="also train NLTK's perceptron")
    options = arguments.parse_args()
    print(
        "| Corpus | Tagger | Tags | Lemmas | FEATS | Cut alike | F1 (on gold tags) "
        "| CPU s to train or load | Words a second |\n" + "| --- " * 9 + "|"
    )
    for grammar_name, files, label, taggers in TASKS:
        grammar = load_grammar(GRAMMARS / f"{grammar_name}.cascade")
        try:
            golds = [gramdev.read_corpus(options.folder / name) for name in files]
        except gramdev.GramdevError as error:
            print(error, file=sys.stderr)
            return 2
        rows = {name: measure(grammar, golds, label, name) for name in taggers}
        if options.peer and HMM in taggers and not golds[0].conllu_lines:
            rows["NLTK perceptron"] = peer(golds[0])
        for name, cells in rows.items():
            print("|", " | ".join([files[0].split("-")[0], name, *cells]), "|", flush=True)
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
