"""Which combinations of an attribute's tests one value can pass.

A signature is the set of atoms that a value matches. The lists here may hold a signature that
no value has, which costs a few states, but they never leave one out.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache

from gramdev.automata.bitsets import from_members, members, transpose
from gramdev.automata.expressions import TooLargeError
from gramdev.automata.regexes import regexes_to_dfa
from gramdev.runtime import conditions as c

MAX_CLASSES = 50_000
_MAX_EXACT_WORDS = 2000


@lru_cache(maxsize=256)
def text_signatures(attribute: str, atoms: tuple[c.TextAtom, ...]) -> tuple[int, ...]:
    """The first is 0, which is also that of a value that is missing."""
    exact: dict[str, int] = defaultdict(int)
    folded: dict[str, int] = defaultdict(int)
    regexes = []
    for index, atom in enumerate(atoms):
        if isinstance(atom, c.Regex):
            regexes.append((index, atom))
        else:
            for text in atom.texts:
                (folded if atom.any_case else exact)[text] |= 1 << index
    if folded:
        for text in exact:
            exact[text] |= folded.get(c.fold_case(text), 0)
    signatures = {0, *exact.values(), *folded.values()}
    if regexes:
        signatures = _with_regexes(exact, folded, regexes)
    if attribute != c.TAG and attribute not in c.TOKEN_ATTRIBUTES:
        return unions_of(signatures)  # a FEATS attribute may have several values
    return tuple(sorted(signatures))


def _with_regexes(
    exact: dict[str, int], folded: dict[str, int], regexes: list[tuple[int, c.Regex]]
) -> set[int]:
    automaton = regexes_to_dfa(tuple((regex.pattern, regex.any_case) for _, regex in regexes))
    bits_of = {
        accepts: from_members(regexes[nth][0] for nth in members(accepts))
        for accepts in set(automaton.dfa.accepts)
    }
    signatures = set(bits_of.values())
    for listed, spellings in ((exact, list), (folded, _in_any_case)):
        if len(listed) > _MAX_EXACT_WORDS:
            signatures |= {own | bits for own in set(listed.values()) for bits in bits_of.values()}
        else:
            for text, own in listed.items():
                signatures |= {own | bits_of[a] for a in automaton.accepts_after(spellings(text))}
    return signatures


def _in_any_case(folded: str) -> list[str]:
    return [character + _unfoldings().get(character, "") for character in folded]


@cache
def _unfoldings() -> dict[str, str]:
    found: dict[str, str] = defaultdict(str)
    # No letter beyond the second plane has a case.
    for character in map(chr, range(0x20000)):
        if character.casefold() != character:
            found[c.fold_case(character)] += character
    return dict(found)


def bit_signatures(masks: list[int], width: int) -> dict[int, int]:
    """Groups a vector's bits by the masks that have them: from a signature to those bits."""
    bits_of: dict[int, int] = defaultdict(int)
    for bit, signature in enumerate(transpose(masks, width)):
        bits_of[signature] |= 1 << bit
    bits_of.pop(0, None)
    return dict(bits_of)


def unions_of(signatures: Iterable[int]) -> tuple[int, ...]:
    closed = {0}
    for signature in signatures:
        closed |= {signature | other for other in closed}
        if len(closed) > MAX_CLASSES:
            raise TooLargeError(f"more than {MAX_CLASSES:,} kinds of element told apart")
    return tuple(sorted(closed))
