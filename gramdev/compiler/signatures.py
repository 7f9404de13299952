"""Which combinations of an attribute's tests one value can pass.

A signature is the set of atoms that a value matches. The lists here may hold a signature that
no value has, which costs a few states, but they never leave one out.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from gramdev.automata.bitsets import members, transpose
from gramdev.automata.effort import remembered, spend
from gramdev.automata.expressions import TooLargeError
from gramdev.automata.regexes import cased_characters, regexes_to_dfa
from gramdev.cancelling import checkpoint
from gramdev.runtime import conditions as c

MAX_CLASSES = 50_000
_LONG_LIST = 500


@remembered(2_000_000)
def text_signatures(attribute: str, atoms: tuple[c.TextAtom, ...]) -> tuple[int, ...]:
    """The first is 0, which is also that of a value that is missing."""
    lists = [(1 << n, atom) for n, atom in enumerate(atoms) if isinstance(atom, c.Texts)]
    regexes = [(1 << n, atom) for n, atom in enumerate(atoms) if isinstance(atom, c.Regex)]
    automaton = regexes_to_dfa(tuple((regex.pattern, regex.any_case) for _, regex in regexes))
    bits_of = {a: sum(regexes[n][0] for n in members(a)) for a in set(automaton.dfa.accepts)}

    # Long lists are gone through once, not on each edit, so their words may match any regex.
    long = [(bit, atom) for bit, atom in lists if len(atom.texts) > _LONG_LIST]
    long_bits = [bit for bit, _ in long]
    of_long = {
        sum(long_bits[n] for n in members(s)) for s in _overlaps(tuple(atom for _, atom in long))
    }
    spend(len(of_long) * len(bits_of))
    signatures = {own | bits for own in of_long for bits in bits_of.values()}

    exact, folded = _index((bit, atom) for bit, atom in lists if len(atom.texts) <= _LONG_LIST)
    for text, own in exact.items():
        spend(4 + len(atoms) // 256 + len(long) + 2 * len(text) * len(regexes))
        signatures.add(own | sum(bit for bit, atom in long + regexes if atom.matches(text)))
    in_some_spelling = {s & sum(bit for bit, atom in long if not atom.any_case) for s in of_long}
    for text, own in folded.items():
        spend(4 + len(atoms) // 256 + len(long) + len(in_some_spelling) * len(bits_of))
        own |= sum(bit for bit, atom in long if atom.any_case and text in atom.texts)
        matched = automaton.accepts_after(_in_any_case(text)) if regexes else {0}
        signatures |= {own | bits_of[a] | bits for a in matched for bits in in_some_spelling}
    if attribute != c.TAG and attribute not in c.TOKEN_ATTRIBUTES:
        return unions_of(signatures)  # a FEATS attribute may have several values
    return tuple(sorted(signatures))


@remembered(2_000_000)
def _overlaps(lists: tuple[c.Texts, ...]) -> set[int]:
    """The signatures over word lists alone."""
    if len(lists) == 1:
        return {0, 1}
    # Less than it takes: this is charged at each level that has these lists, but done once.
    spend(sum(len(atom.texts) for atom in lists) // 4)
    exact, folded = _index((1 << n, atom) for n, atom in enumerate(lists))
    return {0, *exact.values(), *folded.values()}


def _index(lists: Iterable[tuple[int, c.Texts]]) -> tuple[dict[str, int], dict[str, int]]:
    """The bits of the lists that match each exact word, and each word in any case."""
    exact: dict[str, int] = defaultdict(int)
    folded: dict[str, int] = defaultdict(int)
    for bit, atom in lists:
        checkpoint()
        for text in atom.texts:
            (folded if atom.any_case else exact)[text] |= bit
    for text in exact if folded else ():
        exact[text] |= folded.get(c.fold_case(text), 0)
    return exact, folded


def _in_any_case(folded: str) -> list[str]:
    return [character + _unfoldings().get(character, "") for character in folded]


@cache
def _unfoldings() -> dict[str, str]:
    found: dict[str, str] = defaultdict(str)
    for character in cased_characters():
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
        spend(len(closed))
        closed |= {signature | other for other in closed}
        if len(closed) > MAX_CLASSES:
            raise TooLargeError(f"more than {MAX_CLASSES:,} kinds of element told apart")
    return tuple(sorted(closed))
