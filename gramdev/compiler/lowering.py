"""A pattern's syntax as a regular expression over element tests, with macros written out."""

from __future__ import annotations

from dataclasses import dataclass, replace

from gramdev.automata import expressions as ex
from gramdev.automata.effort import spend
from gramdev.compiler.element_tests import element_test, is_one_element
from gramdev.compiler.feature_values import feature_value, find_feature
from gramdev.compiler.model import Piece
from gramdev.compiler.readings import role_name
from gramdev.compiler.rules import Action, Clause, Constraint, Edge, Gifts, Rule, Take
from gramdev.compiler.scope import Scope, fail
from gramdev.errors import Place
from gramdev.language import syntax as s
from gramdev.runtime import conditions as c
from gramdev.runtime.features import all_lanes
from gramdev.runtime.kernels import arrays as k

MAX_COUNT = 1000
_NOTHING = ex.Choice(())
_REVISIONS = {"drop": k.DROP, "open": k.UNWRAP, "retag": k.RETAG}


@dataclass(frozen=True)
class _Setting:
    """`gifts` go to each element. `no_actions` names the construct that forbids actions here.

    `beside_head` is the nearest role other than `head`, for the other children of an `open`.
    """

    gifts: Gifts = Gifts()  # noqa: RUF009 (it is immutable)
    beside_head: str | None = None
    use: Place | None = None
    no_actions: str = ""
    roles_only: bool = False
    edges: bool = False


def lower_pattern(
    pattern: s.Pattern, scope: Scope, on_first_level: bool = False
) -> tuple[Rule, list[Piece]]:
    lowering = _Lowering(scope, has_lazy_repeats=on_first_level)
    if on_first_level and pattern.contexts:
        with scope.collecting():
            hint = (
                "match the neighbours too, as in _ -> DT [N NN+] VB, or use a level without first"
            )
            fail(pattern.contexts[0].place, "a pattern of a first level takes no context", hint)
    expression = lowering.lower(pattern.body, _Setting(roles_only=pattern.is_relation))
    setting = _Setting(no_actions="a context", edges=True)
    clauses = tuple(
        Clause(
            lowering.lower(context.left, setting) if context.left else None,
            lowering.lower(context.right, setting) if context.right else None,
            context.positive,
        )
        for context in pattern.contexts
    )
    return Rule(pattern.category.text, expression, clauses), lowering.pieces


def check_macro(macro: s.Macro, scope: Scope) -> None:
    """Reports what would be wrong wherever it was used."""
    _Lowering(scope, has_lazy_repeats=True).lower(macro.body, _Setting(edges=True))


def _enclosed(opening: str, body: ex.Expression, end: Action) -> ex.Expression:
    return ex.Sequence(
        (ex.Emit(Action(k.BEGIN, opening, end.category, end.gifts)), body, ex.Emit(end))
    )


class _Lowering:
    def __init__(self, scope: Scope, has_lazy_repeats: bool) -> None:
        self._scope, self._has_lazy_repeats = scope, has_lazy_repeats
        self.pieces: list[Piece] = []

    def lower(self, node: s.Expression, setting: _Setting) -> ex.Expression:
        """After an error the result matches nothing."""
        with self._scope.collecting(), self._scope.descending():
            if isinstance(node, s.Action):
                return self._action(node, setting)
            return self._structure(node, setting)
        return _NOTHING

    def _structure(self, node: s.Expression, setting: _Setting) -> ex.Expression:
        scope = self._scope
        match node:
            case s.Sequence():
                return ex.Sequence(tuple(self.lower(part, setting) for part in node.parts))
            case s.Choice() if not all(isinstance(o, s.WordValue) for o in node.options):
                return ex.Choice(tuple(self.lower(option, setting) for option in node.options))
            case s.Repeat(body=s.Repeat() as inner) if self._is_lazy(node):
                self._check_repeat(inner)
                return ex.Repeat(self.lower(inner.body, setting), inner.least, inner.most, True)
            case s.Repeat():
                body = self.lower(node.body, setting)
                self._check_repeat(node)
                return ex.Repeat(body, node.least, node.most)
            case s.Name(text="START" | "END"):
                if not setting.edges:
                    hint = f"use it after when or unless, or write <{node.text}> for a category"
                    fail(setting.use or node.place, f"{node.text} stands only in a context", hint)
                return ex.Symbol(Edge[node.text])
        if is_one_element(node, scope):
            return self._take(element_test(node, scope), node, setting)
        if macro := scope.macro(node):
            return self.lower(macro.body, replace(setting, use=setting.use or node.place))
        assert isinstance(node, s.Calculus)
        with scope.descending():  # once more, as it is twice as deep in a rule
            return self._constraint(node, setting)

    def _piece(self, test: c.ElementTest | None, node: s.Expression, setting: _Setting) -> int:
        options = tuple(" ".join(o.place.text.split()) for o in self._scope.alternatives(node))
        spend(40 + sum(map(len, options)) // 4)
        self.pieces.append(Piece(test, node.place, setting.use or node.place, options))
        return len(self.pieces) - 1

    def _take(self, test: c.ElementTest, node: s.Expression, setting: _Setting) -> ex.Expression:
        return ex.Symbol(Take(test, self._piece(test, node, setting), setting.gifts))

    def _constraint(self, node: s.Calculus, setting: _Setting) -> ex.Expression:
        piece = self._piece(None, node, setting)
        anything = ex.Repeat(ex.Symbol(Take(c.Conditions(), piece, setting.gifts)), 0, None)

        def operand(part: s.Expression | None, edges: bool = setting.edges) -> ex.Expression:
            inner = replace(setting, no_actions=node.operator, edges=edges)
            return self.lower(part, inner) if part else ex.Sequence(())

        first, *others = node.operands
        match node.operator:
            case "contains":
                return ex.Sequence((anything, operand(first), anything))
            case "~":
                return ex.Symbol(Constraint("-", (anything, operand(first)), piece, setting.gifts))
            case "restrict":
                operands = (operand(first, False), *(operand(side, True) for side in others))
                return ex.Symbol(Constraint("restrict", operands, piece, setting.gifts))
            case "&" | "-":
                operands = tuple(map(operand, node.operands))
                return ex.Symbol(Constraint(node.operator, operands, piece, setting.gifts))

    def _action(self, node: s.Action, setting: _Setting) -> ex.Expression:
        scope, gifts = self._scope, setting.gifts
        if setting.no_actions:
            hint = "an action goes around the whole expression, or on the elements beside it"
            fail(
                setting.use or node.place,
                f"an action cannot stand inside {setting.no_actions}",
                hint,
            )
        if setting.roles_only and not (isinstance(node, s.Role) and node.is_plain):
            hint = "a relation changes nothing; its elements take plain roles, as in NP:dep"
            fail(setting.use or node.place, "this action cannot stand in a relation", hint)
        match node:
            case s.Role():
                gifts = gifts._replace(role=role_name(node, scope))
                beside = setting.beside_head if gifts.role == "head" else gifts.role
                return self.lower(node.body, replace(setting, gifts=gifts, beside_head=beside))
            case s.Assignment():
                with scope.collecting():
                    bit = scope.feature_bit(find_feature(node.feature, scope))
                    gifts = gifts._replace(assigned=gifts.assigned | bit)
                return self.lower(node.body, replace(setting, gifts=gifts))
            case s.SetValue():
                feature = find_feature(node.feature, scope)
                vector = feature_value(node.value, feature, scope)
                spend(10 * sum(len(each.lanes) for each in scope.features.values()))
                lanes = tuple(all_lanes(scope.features.values(), feature, vector, others=True))
                gifts = Gifts(assigned=scope.feature_bit(feature))
                return ex.Emit(Action(k.SET, " ".join(node.place.text.split()), None, gifts, lanes))
            case s.Mark():
                name = node.category.text
                return ex.Emit(Action(k.MARK, f"mark({name})", name, gifts._replace(role=None)))
            case s.InnerPhrase():
                kind, opening, closing = k.PHRASE, f"[{node.category.text}", "]"
            case s.Revision():
                kind, opening = _REVISIONS[node.operator], f"{node.operator}("
                closing = f", {node.category.text})" if node.category else ")"
        body = self.lower(node.body, replace(setting, gifts=Gifts(), beside_head=None))
        end = Action(kind, closing, node.category.text if node.category else None, gifts)
        enclosed = _enclosed(opening, body, end)
        if kind == k.UNWRAP and gifts.role == "head" and setting.beside_head:
            return _enclosed("(", enclosed, Action(k.GROUP, ")", None, Gifts(setting.beside_head)))
        return enclosed

    def _is_lazy(self, node: s.Repeat) -> bool:
        return self._has_lazy_repeats and node.place.text.endswith(("*?", "+?", "??", "}?"))

    def _check_repeat(self, node: s.Repeat) -> None:
        if max(node.least, node.most or 0) > MAX_COUNT:
            fail(node.place, f"a count is at most {MAX_COUNT:,}", "use * or + for no limit")
        if node.most is not None and node.most < node.least:
            fail(node.place, "the counts are in the wrong order", "put the smaller one first")
        if node.place.text.endswith(("*?", "+?", "??")):
            hint = "here the ? only makes it optional; use a (first) or a (shortest) level"
            self._scope.warn(node.place, "there is no lazy repetition here", hint, "lazy-repeat")
