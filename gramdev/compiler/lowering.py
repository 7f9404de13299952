"""A pattern's syntax as a regular expression over element tests, with macros written out."""

from gramdev.automata import expressions as ex
from gramdev.compiler.element_tests import element_test, is_one_element
from gramdev.compiler.feature_values import find_feature
from gramdev.compiler.model import Actions, Close, Open, Pattern, Piece, Rule, Take
from gramdev.compiler.scope import Scope, fail
from gramdev.errors import Place
from gramdev.language import syntax as s

MAX_COUNT = 1000
_NOTHING = ex.Choice(())


def lower_pattern(pattern: s.Pattern, scope: Scope) -> Pattern:
    lowering = _Lowering(scope)
    expression = lowering.lower(pattern.body, Actions(), None)
    return Pattern(pattern.place, Rule(pattern.category.text, expression), tuple(lowering.pieces))


class _Lowering:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self.pieces: list[Piece] = []

    def lower(self, node: s.Expression, actions: Actions, use: Place | None) -> ex.Expression:
        """`actions` go to each element of `node`. After an error the result matches nothing."""
        with self._scope.collecting(), self._scope.descending():
            return self._lower(node, actions, use)
        return _NOTHING

    def _lower(self, node: s.Expression, actions: Actions, use: Place | None) -> ex.Expression:
        scope = self._scope
        match node:
            case s.Sequence():
                return ex.Sequence(tuple(self.lower(part, actions, use) for part in node.parts))
            case s.Choice() if not all(isinstance(o, s.WordValue) for o in node.options):
                return ex.Choice(tuple(self.lower(option, actions, use) for option in node.options))
            case s.Repeat():
                body = self.lower(node.body, actions, use)
                self._check_repeat(node)
                return ex.Repeat(body, node.least, node.most)
            case s.Role():
                return self.lower(node.body, actions._replace(role=node.role), use)
            case s.Assignment():
                with scope.collecting():
                    bit = 1 << list(scope.features).index(find_feature(node.feature, scope).name)
                    actions = actions._replace(assigned=actions.assigned | bit)
                return self.lower(node.body, actions, use)
            case s.InnerPhrase():
                category, body = node.category.text, self.lower(node.body, Actions(), use)
                opening, closing = Open(category, actions), Close(category, actions)
                return ex.Sequence((ex.Emit(opening), body, ex.Emit(closing)))
        macro = scope.macro(node)
        if macro and not is_one_element(node, scope):
            return self.lower(macro.body, actions, use or node.place)
        self.pieces.append(Piece(element_test(node, scope), node.place, use or node.place))
        return ex.Symbol(Take(self.pieces[-1].test, len(self.pieces) - 1, actions))

    def _check_repeat(self, node: s.Repeat) -> None:
        if max(node.least, node.most or 0) > MAX_COUNT:
            fail(node.place, f"a count is at most {MAX_COUNT:,}", "use * or + for no limit")
        if node.most is not None and node.most < node.least:
            fail(node.place, "the counts are in the wrong order", "put the smaller one first")
        if node.place.text.endswith(("*?", "+?", "??")):
            hint = "the longest match always wins; here the ? only makes it optional"
            self._scope.warn(node.place, "there is no lazy repetition", hint)
