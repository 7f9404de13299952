"""A level's context sides as automata that run once over a sentence, left ones forward and
right ones backward. Sides share an automaton for as long as it stays small.
"""

from array import array
from collections.abc import Iterator

from gramdev.automata import calculus
from gramdev.automata import expressions as ex
from gramdev.automata.dfa import Dfa, determinize, minimize
from gramdev.automata.effort import remembered
from gramdev.automata.transducer import Transducer, build_transducer
from gramdev.compiler.alphabet import Alphabet
from gramdev.compiler.constraints import over_classes
from gramdev.compiler.rules import Clause
from gramdev.runtime.kernels.arrays import CLAUSE_SIZE, NONE, Contexts

_MAX_SIDES = 31
_SHARED_STATES = 500


@remembered(300_000)
def compile_contexts(by_rule: tuple[tuple[Clause, ...], ...], alphabet: Alphabet) -> Contexts:
    clauses = [clause for own in by_rule for clause in own]
    contexts = Contexts(*(array("i") for _ in Contexts._fields))
    found: dict[tuple[bool, ex.Expression | None], tuple[int, int]] = {}
    for backward in (False, True):
        written = [clause.right if backward else clause.left for clause in clauses]
        transducers = {side: _transducer(side, alphabet, backward) for side in written if side}
        address: dict[Transducer, tuple[int, int]] = {}
        for group, dfa in _grouped(list(dict.fromkeys(transducers.values()))):
            address |= {member: (len(contexts.backward), 1 << n) for n, member in enumerate(group)}
            contexts.backward.append(backward)
            contexts.first_state.append(len(contexts.holds))
            contexts.moves.extend(dfa.table(alphabet.size + 2))
            contexts.holds.extend(dfa.accepts)
        found |= {(backward, side): address[member] for side, member in transducers.items()}
    contexts.first_clause.append(0)
    for own in by_rule:
        for clause in own:
            left, right = found.get((False, clause.left)), found.get((True, clause.right))
            contexts.clauses.extend((*(left or (NONE, 0)), *(right or (NONE, 0)), clause.positive))
        contexts.first_clause.append(len(contexts.clauses) // CLAUSE_SIZE)
    return contexts


def _transducer(side: ex.Expression, alphabet: Alphabet, backward: bool) -> Transducer:
    anything, expression = calculus.star((4 << alphabet.size) - 1), over_classes(side, alphabet)
    if backward:
        return calculus.reverse(build_transducer(calculus.sequence(expression, anything)))
    return build_transducer(calculus.sequence(anything, expression))


def _grouped(sides: list[Transducer]) -> Iterator[tuple[list[Transducer], Dfa]]:
    if len(sides) == 1:
        yield sides, minimize(determinize(sides, int))
    elif sides:
        try:
            shared = determinize(sides, int, _SHARED_STATES) if len(sides) <= _MAX_SIDES else None
        except ex.TooLargeError:
            shared = None
        if shared:
            yield sides, minimize(shared)
        else:
            yield from _grouped(sides[: len(sides) // 2])
            yield from _grouped(sides[len(sides) // 2 :])
