"""The accepted results of a grammar's regression corpora, and their file. See docs/formats.md."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from gramdev.corpus.model import Dependency, Span
from gramdev.errors import GramdevError, Problem, Source
from gramdev.evaluation.dependencies import as_dependency, as_span
from gramdev.evaluation.scores import Score, Scores
from gramdev.evaluation.yardstick import Categories, Measurement
from gramdev.saving import write_text
from gramdev.textfiles import file_version, read_source
from gramdev.wording import shortened

VERSION = 1
_HEADER = f"gramdev baseline {VERSION}"
_LEGEND = """\
# Written by `gramdev test --accept`. A score is: right, found, gold. A sentence is a hash,
# then `ok`, or what the parse lacked (-) and had too much (+). Words count from 0."""
# A large corpus is likely someone else's text, which should not end up in a repository.
_LABELLED_SENTENCES = 500
_DIFFERENCE = re.compile(r"([-+])(\S+):(\d{1,7})(?:-(\d{1,7})|>(\d{1,7}|root))")
_SENTENCE = re.compile(r"([0-9a-f]{12}) +([^#]*[^#\s])(?: +#.*)?")
_SCORE = re.compile(r"score (\S+) (\d{1,12}) (\d{1,12}) (\d{1,12})")


@dataclass(eq=False)
class CorpusBaseline:
    """`sentences` maps a fingerprint to the missed and the spurious phrases."""

    checked: Categories = None
    scores: Scores = field(default_factory=lambda: Scores({}))
    sentences: dict[str, tuple[list[Span], list[Span]]] = field(default_factory=dict)


Baseline = dict[str, CorpusBaseline]


def baseline_path(grammar_path: Path) -> Path:
    return grammar_path.with_name(grammar_path.name.removesuffix(".cascade") + ".baseline")


def write_baseline(path: Path, measurements: dict[str, Measurement]) -> None:
    lines = [_HEADER, _LEGEND]
    for name, measurement in measurements.items():
        lines += ["", f"corpus {name}", *_corpus_lines(measurement)]
    write_text(path, "\n".join(lines) + "\n")


def copy_baseline(old: Path, new: Path, new_names: dict[str, str]) -> None:
    """For a grammar that has moved, and so names its corpora by other paths."""
    if file_version(old):
        headings = {f"corpus {before}": f"corpus {after}" for before, after in new_names.items()}
        write_text(new, "\n".join(headings.get(line, line) for line in read_source(old).lines))


def _corpus_lines(measurement: Measurement) -> list[str]:
    stick, lines = measurement.yardstick, []
    if measurement.checked is not None:
        lines.append(" ".join(["checks", *map(_quote, sorted(measurement.checked))]))
    for name, score in sorted(measurement.scores.categories.items() if measurement.scores else ()):
        lines.append(f"score {_quote(name)} {score.right} {score.found} {score.gold}")
    differing = stick.sentences_with(measurement.missed) | stick.sentences_with(
        measurement.spurious
    )
    for fingerprint, sentence in {f: n for n, f in enumerate(stick.fingerprints)}.items():
        if not differing[sentence]:
            lines.append(f"{fingerprint} ok")
            continue
        differences = [
            sign + _format_span(span, is_dependency=stick.dependencies is not None)
            for sign, keys in (("-", measurement.missed), ("+", measurement.spurious))
            for span in stick.spans(keys, sentence)
        ]
        words = " ".join(token.word for token in stick.corpus.tokens(sentence)[:8])
        label = f"  # {shortened(words, 28)}" if len(stick.corpus) <= _LABELLED_SENTENCES else ""
        lines.append(f"{fingerprint} {' '.join(differences)}{label}")
    return lines


def _format_span(span: Span, is_dependency: bool) -> str:
    if not is_dependency:
        return f"{_quote(span.cat)}:{span.start}-{span.end}"
    dep, head, label = as_dependency(span)
    return f"{_quote(label)}:{dep}>{'root' if head is None else head}"


def _quote(category: str) -> str:
    return re.sub(r"[%#\s]", lambda found: "%" + found[0].encode().hex("%"), category)


def read_baseline(path: Path) -> Baseline:
    """Empty if there is no such file."""
    if file_version(path) is None:
        return {}
    source = read_source(path)
    _check_header(source)
    baseline: Baseline = {}
    corpus = None
    for number, line in enumerate(map(str.strip, source.lines[1:]), 2):
        if line.startswith("corpus "):
            corpus = baseline[line.removeprefix("corpus ")] = CorpusBaseline()
        elif line and not line.startswith("#") and not (corpus and _read_line(line, corpus)):
            hint = "restore the file from version control, or write a new one with --accept"
            raise GramdevError(Problem(source.place_in_line(number), "this line is damaged", hint))
    return baseline


def _check_header(source: Source) -> None:
    header = source.lines[0].strip()
    if header == _HEADER:
        return
    message, hint = "this is not a baseline", "move the file away, or replace it with --accept"
    if re.fullmatch(r"gramdev baseline \d+", header):
        message, hint = "a newer gramdev wrote this baseline", "upgrade gramdev"
    raise GramdevError(Problem(source.place_in_line(1), message, hint))


def _read_line(line: str, corpus: CorpusBaseline) -> bool:
    if sentence := _SENTENCE.fullmatch(line):
        missed, spurious = corpus.sentences[sentence[1]] = ([], [])
        for item in [] if sentence[2] == "ok" else sentence[2].split():
            if not (difference := _DIFFERENCE.fullmatch(item)):
                return False
            sign, cat, start, end, head = difference.groups()
            span = Span(unquote(cat), int(start), int(end or 0))
            if head not in (None, "root"):
                span = as_span(Dependency(span.start, int(head), span.cat))
            (missed if sign == "-" else spurious).append(span)
    elif score := _SCORE.fullmatch(line):
        corpus.scores.categories[unquote(score[1])] = Score(*map(int, score.groups()[1:]))
    elif line.startswith("checks "):
        corpus.checked = frozenset(map(unquote, line.split()[1:]))
    else:
        return False
    return True
