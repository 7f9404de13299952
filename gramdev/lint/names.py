"""Categories that a pattern asks for and can never be given."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gramdev.compiler.model import Outline
from gramdev.compiler.text_values import text_atoms
from gramdev.corpus.model import Corpus
from gramdev.corpus.tagsets import TAG_SETS
from gramdev.errors import GrammarError, Problem
from gramdev.language import syntax as s
from gramdev.language.reader import MAX_ERRORS
from gramdev.runtime.conditions import TAG, composed
from gramdev.runtime.vocabulary import vocabulary_of
from gramdev.wording import did_you_mean

_STANDARD_TAGS = frozenset[str]().union(*TAG_SETS.values())


class Tags(NamedTuple):
    """Those of the column that the grammar reads, and those of the other CoNLL-U column."""

    read: set[str]
    other: set[str]


def tags_of(outline: Outline, corpora: Iterable[Corpus]) -> Tags:
    tags, by_upos = Tags(set(), set()), outline.tag_column == "upos"
    for corpus in corpora:
        tags.read.update(map(composed, vocabulary_of(corpus, "upos" if by_upos else None).tag_ids))
        if corpus.format == "conllu":
            tags.other.update(vocabulary_of(corpus, None if by_upos else "upos").tag_ids)
    return tags


def matches_category(node: s.Located, category: str) -> bool:
    if isinstance(node, s.CategoryRegex):
        try:
            return any(atom.matches(category) for atom in text_atoms([node], TAG))
        except GrammarError:  # the compiler has reported it
            return True
    return isinstance(node, s.Name) and node.text == category


def check_names(outline: Outline, tags: Tags) -> Iterator[Problem]:
    known = tags.read | outline.categories
    strangers = [
        name
        for name in outline.mentions
        if name.text not in known and name.text not in outline.macros
    ][:MAX_ERRORS]  # each is compared with every known name
    yield from _too_early(outline, tags)
    if not tags.read:
        yield from _unlikely(outline, strangers)
        return
    for name in strangers:
        message = f"no word in the corpus is tagged {name.text}, and no pattern builds it"
        yield Problem(
            name.place, message, _hint(name.text, outline, tags), "warning", "unknown-category"
        )
    nodes = [node for statement in outline.statements for node in s.walk(statement)]
    on_upos = [n for n in nodes if isinstance(n, s.Test) and n.attribute.text == "upos"]
    exempt = {part.place for test in on_upos for part in s.walk(test)}
    for node in (n for n in nodes if isinstance(n, s.CategoryRegex) and n.place not in exempt):
        if not any(matches_category(node, name) for name in known):
            message = (
                f"{node.place.text} matches no tag of the corpus, and nothing that a pattern builds"
            )
            hint = "it must match the whole category, in the right case"
            if any(matches_category(node, name) for name in tags.other):
                hint = _other_column(outline)
            yield Problem(node.place, message, hint, "warning", "unknown-category")


def _is_standard(name: str, tags: Tags) -> bool:
    """True for a tag of the standard set that the corpus is mostly tagged with."""
    sets = TAG_SETS.values()
    return any(name in known and 2 * len(known & tags.read) > len(tags.read) for known in sets)


def _other_column(outline: Outline) -> str:
    column = "xpos" if outline.tag_column == "upos" else "upos"
    return f"the corpus has it as {column.upper()}: write tags {column} to read that column"


def _hint(name: str, outline: Outline, tags: Tags) -> str:
    if name in tags.other:
        return _other_column(outline)
    known = {*tags.read, *outline.categories, *outline.macros, "ANY"}
    near = did_you_mean(name, known, "check the spelling, or add a sentence that has it")
    if name.lower() in {other.lower() for other in known}:
        return f"{near} Letter case matters"
    if _is_standard(name, tags):
        return "if you mean the tag, add a sentence that has it to a test corpus"
    return near


def _unlikely(outline: Outline, strangers: list[s.Name]) -> Iterator[Problem]:
    """With no corpus, a name is suspect if it is odd among a standard tag set, or nearly ours."""
    names = {name.text for name in strangers}
    title, likeliest = max(TAG_SETS.items(), key=lambda entry: len(names & entry[1]))
    is_standard = len(names & likeliest) >= max(2, 0.6 * len(names))
    for name in strangers:
        ours = [*outline.categories, *(() if name.text.isupper() else outline.macros)]
        if is_standard and name.text not in likeliest:
            message = f"no pattern builds {name.text}, and it is no {title} tag"
            hint = did_you_mean(
                name.text, [*ours, *likeliest], "if it is a tag, name a test corpus that has it"
            )
            yield Problem(name.place, message, hint, "warning", "unknown-category")
        elif name.text not in _STANDARD_TAGS and (hint := did_you_mean(name.text, ours)):
            yield Problem(
                name.place,
                f"no pattern or macro provides {name.text}",
                hint,
                "warning",
                "unknown-category",
            )


def _too_early(outline: Outline, tags: Tags) -> Iterator[Problem]:
    for name, (stage, own_passes) in outline.readers.items():
        made = outline.first_made.get(name.text)
        if made is None or name.text in tags.read:
            continue
        # With no corpus to ask: a grammar may well make a category that words also come with.
        if not tags.read and (made.by_retag or name.text in _STANDARD_TAGS):
            continue
        if made.stage > stage or (made.stage == stage and not own_passes):
            who = "this level" if made.stage == stage else f"the later level {made.level}"
            hint = (
                "a level reads only what the levels above it made: reorder them, or use (repeat N)"
            )
            yield Problem(
                name.place, f"{name.text} is first made by {who}", hint, "warning", "made-too-late"
            )
