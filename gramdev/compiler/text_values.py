"""Text values (`"of"i`, `/.*ing/`, `file(…)`) as the atoms that the runtime matches."""

from collections.abc import Iterable

from gramdev.automata.dfa import minimize
from gramdev.automata.effort import allowance, is_exhausted, remembered, unmetered
from gramdev.automata.expressions import TooLargeError
from gramdev.automata.regexes import CharacterDfa, RegexError, regexes_to_dfa
from gramdev.compiler import datafiles
from gramdev.compiler.scope import fail
from gramdev.language import syntax as s
from gramdev.language.summaries import summary_of
from gramdev.runtime.conditions import (
    TAG,
    Regex,
    TextAtom,
    Texts,
    composed,
    fold_case,
)
from gramdev.wording import shortened

_MAX_LISTED_TEXTS = 256
_MAX_REGEX_STEPS = 5_000_000


def text_atoms(values: Iterable[s.Expression], attribute: str) -> tuple[TextAtom, ...]:
    """However many words are listed, they make at most two atoms."""
    exact, folded = set(), set()
    atoms: list[TextAtom] = []
    for value in values:
        match value:
            case s.Text(text=""):
                fail(value.place, "no word is empty", "put a word between the quotes")
            case s.Text(any_case=True):
                folded.add(fold_case(composed(value.text)))
            case s.Text():
                exact.add(composed(value.text))
            case s.Name() if attribute not in ("word", "lemma"):
                exact.add(value.text)
            case s.TextFile():
                atoms.append(datafiles.load(value.path, datafiles.read_word_list, value.any_case))
            case s.TextRegex():
                atoms.append(_regex_atom(value, value.any_case))
            case s.CategoryRegex() if attribute in (TAG, "upos"):
                atoms.append(_regex_atom(value, False))
            case s.Name():
                fail(
                    value.place,
                    f"there is no macro {value.text}",
                    f'for the text, write "{value.text}"',
                )
            case _:
                hint = 'write "text", /regex/ or file("list.txt"), with , between tests'
                fail(value.place, f"{shortened(value.place.text)} is not a text value", hint)
    listed = [Texts(frozenset(exact)), Texts(frozenset(folded), any_case=True)]
    return (*(atom for atom in listed if atom.texts), *atoms)


def compile_regexes(statement: s.Statement, done: set[tuple[str, bool]]) -> None:
    """Spends the steps for each regular expression once, however often macros repeat it."""
    for regex in summary_of(statement).regexes:
        if regex not in done:
            _atom_or_refusal(*regex)
            done.add(regex)


def _regex_atom(value: s.TextRegex | s.CategoryRegex, any_case: bool) -> TextAtom:
    with unmetered():
        outcome = _atom_or_refusal(value.pattern, any_case)
    if isinstance(outcome, tuple):
        fail(value.place, *outcome)
    return outcome


@remembered(30_000_000)
def _atom_or_refusal(pattern: str, any_case: bool) -> TextAtom | tuple[str, str]:
    try:
        with allowance(_MAX_REGEX_STEPS):
            return _compile_regex(pattern, any_case)
    except RegexError as error:
        return str(error), error.hint
    except TooLargeError as error:
        if is_exhausted():
            raise
        return f"this regular expression needs {error}", "use smaller counts"


def _compile_regex(pattern: str, any_case: bool) -> TextAtom:
    rough = regexes_to_dfa(((pattern, any_case),))
    automaton = CharacterDfa(minimize(rough.dfa), rough.bounds, rough.symbols)
    # As a plain list, `<JJ[RS]?>` is known to be exactly three tags.
    if (texts := automaton.texts(_MAX_LISTED_TEXTS)) is not None:
        return Texts(frozenset(texts))
    moves = automaton.dfa.table(max(automaton.symbols) + 1)
    return Regex(pattern, any_case, rough.bounds, rough.symbols, moves, automaton.dfa.accepts)
