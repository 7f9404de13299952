"""Once a level's alphabet is known: tests become sets of classes, and constraints automata."""

from gramdev.automata import calculus
from gramdev.automata import expressions as ex
from gramdev.automata.effort import remembered
from gramdev.automata.transducer import Arc, Transducer, build_transducer
from gramdev.compiler.alphabet import Alphabet
from gramdev.compiler.rules import Constraint, Edge, Read, Rule, Take


def over_classes(expression: ex.Expression, alphabet: Alphabet) -> ex.Expression:
    """With sets of classes as labels. START and END are the two symbols after the classes."""

    def replace(label: Take | Edge | Constraint) -> ex.Expression:
        if isinstance(label, Take):
            return ex.Symbol(alphabet.classes_of[label.test])
        if isinstance(label, Edge):
            return ex.Symbol(1 << alphabet.size + label.value)
        return _automaton(label, alphabet)

    return ex.substitute(expression, replace)


def transducer_of(rule: Rule, alphabet: Alphabet) -> Transducer:
    """Without constraints its shape does not depend on the alphabet, and outlasts an edit."""
    if any(isinstance(leaf, Constraint) for leaf in rule.leaves):
        return build_transducer(_over_reads(rule.expression, alphabet))
    reads: dict[int, Read] = {}
    for test, takes in rule.takes.items():
        classes = alphabet.classes_of[test]
        reads |= {take.piece: Read(classes, take.piece, take.gifts) for take in takes}
    return Transducer(
        tuple(
            tuple([Arc(outputs, take and reads[take.piece], to) for outputs, take, to in row])
            for row in _shape(rule).arcs
        )
    )


@remembered(1_000_000)
def _shape(rule: Rule) -> Transducer:
    return build_transducer(rule.expression)


def _over_reads(expression: ex.Expression, alphabet: Alphabet) -> ex.Expression:
    """With `Read` labels, which keep their piece and their gifts."""

    def replace(label: Take | Constraint) -> ex.Expression:
        if isinstance(label, Take):
            return ex.Symbol(Read(alphabet.classes_of[label.test], label.piece, label.gifts))
        automaton = _automaton(label, alphabet)
        arcs = tuple(
            tuple((Read(classes, label.piece, label.gifts), target) for classes, target in row)
            for row in automaton.arcs
        )
        return ex.Automaton(arcs, automaton.finals)

    return ex.substitute(expression, replace)


def _automaton(constraint: Constraint, alphabet: Alphabet) -> ex.Automaton:
    first, second, *rest = (over_classes(operand, alphabet) for operand in constraint.operands)
    if constraint.operator == "restrict":
        return calculus.restriction(first, second, rest[0], alphabet.size)
    return (calculus.intersection if constraint.operator == "&" else calculus.difference)(
        first, second
    )
