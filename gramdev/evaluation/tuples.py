"""A corpus's relation tuples and dependencies, counted."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass

from gramdev.runtime.conditions import fold_case
from gramdev.runtime.parses import Parses

_Arguments = tuple[tuple[str, str], ...]


@dataclass
class Tally:
    """`arguments` are (role, word) pairs; `sentence` is the first one that has the tuple."""

    name: str
    arguments: _Arguments
    sentence: int
    count: int = 0

    def fits(self, terms: list[str]) -> bool:
        """Each term is the name, a word, or `role=word`."""
        pairs = (text for role, word in self.arguments for text in (word, f"{role}={word}"))
        return set(map(fold_case, terms)) <= {*map(fold_case, (self.name, *pairs))}


def count_tuples(parses: Parses) -> list[Tally]:
    """Commonest first. Words count by lemma where the corpus has one, else in lower case."""
    tallies: dict[tuple[str, _Arguments], Tally] = {}
    forms = [token.lemma or token.word.lower() for token in parses.corpus.types]
    for sentence, base in enumerate(parses.corpus.offsets[:-1]):
        for name, places in set(_tuples(parses, sentence)):
            arguments = tuple(
                (role, forms[parses.corpus.type_ids[base + at]]) for role, at in places
            )
            tallies.setdefault((name, arguments), Tally(name, arguments, sentence)).count += 1
    return sorted(tallies.values(), key=lambda tally: (-tally.count, tally.name, tally.arguments))


def _tuples(parses: Parses, sentence: int) -> Iterator[tuple[str, tuple[tuple[str, int], ...]]]:
    """In order of role, so that word order does not split a count."""
    for name, arguments in parses.links.relations(sentence):
        yield name, tuple(sorted((role, position) for role, position, _ in arguments))
    for dep, head, label in parses.links.dependencies(sentence):
        yield label, (("dep", dep),) if head is None else (("dep", dep), ("head", head))


def to_csv(tallies: list[Tally]) -> str:
    """A column for each role. Several words with one role share its cell."""
    roles = sorted({role for tally in tallies for role, _ in tally.arguments})
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_inert, ["count", "relation", *roles]))
    for tally in tallies:
        cells = [" ".join(word for r, word in tally.arguments if r == role) for role in roles]
        writer.writerow([tally.count, *map(_inert, [tally.name, *cells])])
    return text.getvalue()


def _inert(cell: str) -> str:
    """Spreadsheets run a cell that begins like a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
