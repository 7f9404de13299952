"""Notices when a corpus is tagged otherwise than the grammar expects, and says how."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache

from gramdev.corpus.model import Corpus, Token
from gramdev.corpus.tagsets import tag_set_of
from gramdev.errors import Problem
from gramdev.runtime.conditions import TextAtom, Texts, composed
from gramdev.runtime.tables import CascadeTables
from gramdev.wording import listed, shortened

_WORDS_SEEN = 4000
_ENOUGH = 0.4


def unknown_tags(tables: CascadeTables, corpus: Corpus) -> Problem | None:
    """A grammar may well be about a few tags. Then it is silent, if nothing looks mistaken."""
    atoms = _wanted(tables)
    sample = Counter(corpus.type_ids[:: corpus.word_count // _WORDS_SEEN + 1])
    by_upos = tables.tag_column == "upos"

    def tag_of(token: Token) -> str:
        return (token.upos or token.tag) if by_upos else token.tag

    def counts(value_of: Callable[[Token], str]) -> Counter[str]:
        found: Counter[str] = Counter()
        for type_id, count in sample.items():
            if _is_name(tag_of(corpus.types[type_id])):
                found[composed(value_of(corpus.types[type_id]))] += count
        return found

    def share(values: Counter[str]) -> float:
        known = (count for tag, count in values.items() if any(a.matches(tag) for a in atoms))
        return sum(known) / values.total()

    tags = counts(tag_of)
    # What `retag` gives is among the names that a grammar makes, and a tag all the same.
    retagged = {name for stage in tables.stages for name in stage.tables.names} & tags.keys()
    atoms += [Texts(frozenset([name])) for name in retagged]
    if not (atoms and tags) or (known := share(tags)) >= _ENOUGH:
        return None
    shares = {hint: share(counts(value_of)) for hint, value_of in _mistakes(tag_of, by_upos)}
    hint = max(shares, key=shares.__getitem__)
    if shares[hint] < 2 * known + 0.05:
        hint = _other_tag_set(atoms, tags)
    if not hint:
        return None
    strange = [tag for tag, _ in tags.most_common() if not any(a.matches(tag) for a in atoms)]
    amount = f"only {known:.0%}" if known >= 0.005 else "hardly any" if known else "none"
    examples = listed(map(shortened, strange[:3]))
    message = f"{amount} of the words have a tag that the grammar knows; it never names {examples}"
    return Problem(corpus.name, message, hint, "warning", "unknown-tags")


@lru_cache(maxsize=1024)
def _is_name(tag: str) -> bool:
    """Punctuation is tagged alike in many tag sets, and so tells nothing."""
    return any(map(str.isalnum, tag))


def _wanted(tables: CascadeTables) -> list[TextAtom]:
    """The grammar's tests on categories, less those for phrases that it builds."""
    built = {name for stage in tables.stages for name in stage.tables.names}
    atoms: dict[TextAtom, None] = {}
    for stage in tables.stages:
        for atom in stage.tables.classifier.categories.atoms:
            if isinstance(atom, Texts):
                names = filter(_is_name, sorted(atom.texts - built))
                atoms |= {Texts(frozenset([name]), atom.any_case): None for name in names}
            elif not any(map(atom.matches, built)):
                atoms[atom] = None
    return list(atoms)


def _mistakes(
    tag_of: Callable[[Token], str], by_upos: bool
) -> Iterable[tuple[str, Callable[[Token], str]]]:
    """Each likely cause, and where the tag would be if it were the cause."""
    column = "xpos" if by_upos else "upos"
    yield (
        f"the corpus has the grammar's tags as {column.upper()}: write tags {column}",
        lambda token: token.tag if by_upos else token.upos,
    )
    yield (
        "the corpus's tags are in lower case, as Brown's are, and the grammar's in upper case: "
        "letter case matters, so write them as the corpus does",
        lambda token: tag_of(token).upper(),
    )
    yield (
        "the corpus's tags are in upper case and the grammar's in lower case: letter case matters",
        lambda token: tag_of(token).lower(),
    )
    yield (
        "the words look like the tags: name the columns, as in --columns tag,word",
        lambda token: token.word,
    )
    yield (
        "the column read as the lemma holds the tags: name the columns, as in --columns word,_,tag",
        lambda token: token.lemma,
    )
    yield (
        "the corpus's tags have more after them: write <NN.*> for NN with any ending",
        lambda token: re.split(r"(?<=\w)[-+.:|_ ]", tag_of(token))[0],
    )


def _other_tag_set(atoms: list[TextAtom], tags: Counter[str]) -> str:
    found = sum(any(map(atom.matches, tags)) for atom in atoms)
    ours = tag_set_of(text for atom in atoms if isinstance(atom, Texts) for text in atom.texts)
    theirs = tag_set_of(tags)
    if 2 * found >= len(atoms) or (ours and ours == theirs):
        return ""
    if theirs:
        wanted = f"is written for {ours} tags" if ours else "names others"
        return f"the corpus has {theirs} tags, but the grammar {wanted}: use a grammar for them"
    if len(tags) > min(1000, max(60, tags.total() // 4)):
        return "these are too many to be tags: name the columns, as in --columns word,_,tag"
    wanted = f"{ours} tags" if ours else "other tags"
    return f"the corpus has another tag set, and the grammar is written for {wanted}"
