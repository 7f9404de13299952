"""Warnings about a grammar that compiles, or nearly."""

from collections.abc import Collection, Iterable

from gramdev.compiler.model import Outline
from gramdev.compiler.pipeline import Analysis, in_file_order
from gramdev.corpus.model import Corpus
from gramdev.errors import Problem
from gramdev.runtime.conditions import composed
from gramdev.runtime.vocabulary import vocabulary_of
from gramdev.wording import did_you_mean


def corpus_tags(outline: Outline, corpora: Iterable[Corpus]) -> set[str]:
    column = "upos" if outline.tag_column == "upos" else None
    vocabularies = [vocabulary_of(corpus, column) for corpus in corpora]  # type: ignore[arg-type]
    return {composed(tag) for vocabulary in vocabularies for tag in vocabulary.tag_ids}


def all_problems(analysis: Analysis, tags: Collection[str]) -> tuple[Problem, ...]:
    """The compiler's problems and ours. `tags` are those of the corpora, if there are any."""
    return in_file_order([*analysis.problems, *_unknown_names(analysis.outline, tags)])


def _unknown_names(outline: Outline, tags: Collection[str]) -> list[Problem]:
    problems = []
    known = {*tags, *outline.categories, *outline.macros, "ANY"}
    for name in outline.mentions:
        if name.text in known:
            continue
        if tags:
            message = f"no word in the corpus is tagged {name.text}, and no pattern builds it"
            hint = did_you_mean(
                name.text, known, "check the spelling, or add a sentence that has it"
            )
            problems.append(Problem(name.place, message, hint, "warning"))
        elif not name.text.isupper() and (hint := did_you_mean(name.text, outline.macros)):
            problems.append(Problem(name.place, f"there is no macro {name.text}", hint, "warning"))
    return problems
