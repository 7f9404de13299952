"""One-element expressions as tests."""

from gramdev.automata.bitsets import union
from gramdev.automata.effort import spend
from gramdev.compiler.feature_values import feature_options, find_feature
from gramdev.compiler.scope import Scope, fail, nearest
from gramdev.compiler.text_values import text_atoms
from gramdev.language import syntax as s
from gramdev.runtime import conditions as c
from gramdev.runtime.features import Feature
from gramdev.wording import shortened


def is_one_element(node: s.Expression, scope: Scope) -> bool:
    """True if it reads exactly one element and has no actions."""
    with scope.descending():
        return all(_is_single(option, scope) for option in scope.alternatives(node))


def _is_single(node: s.Expression, scope: Scope) -> bool:
    match node:
        case s.Name():
            return node.text not in ("START", "END")
        case s.Calculus(operator="&" | "-"):
            return all(operand and is_one_element(operand, scope) for operand in node.operands)
        case _:
            return isinstance(
                node, s.CategoryRegex | s.WordValue | s.Tested | s.Except | s.Combination
            )


def element_test(node: s.Expression, scope: Scope) -> c.ElementTest:
    options = scope.alternatives(node)
    words = [option for option in options if isinstance(option, s.WordValue)]
    tests: list[c.ElementTest] = []
    if words:
        tests.append(
            c.Conditions((c.WORDS_ONLY, c.TextCondition(c.WORD, text_atoms(words, c.WORD))))
        )
    with scope.descending():
        tests += [
            _single(option, scope) for option in options if not isinstance(option, s.WordValue)
        ]
    distinct = tuple(dict.fromkeys(tests))
    return distinct[0] if len(distinct) == 1 else c.AnyOf(distinct)


def _single(node: s.Expression, scope: Scope) -> c.ElementTest:
    match node:
        case s.Name(text="ANY"):
            return c.Conditions()
        case s.Name(text="START" | "END"):
            hint = "it is an edge, not an element; `unless` says that an edge is not there"
            fail(node.place, f"{node.text} cannot be tested or negated", hint)
        case s.Calculus(operator="&" | "-", operands=(left, right)) if left and right:
            first, second = element_test(left, scope), element_test(right, scope)
            return _both(first, second if node.operator == "&" else c.Not(second))
        case s.Name() | s.CategoryRegex():
            if isinstance(node, s.Name):
                scope.mentions[node] = None
            return c.Conditions((c.TextCondition(c.TAG, text_atoms([node], c.TAG)),))
        case s.Except():
            return _shallow(c.Not(element_test(node.body, scope)))
        case s.Tested():
            test = element_test(node.body, scope)
            for written in node.tests:
                with scope.collecting():
                    test = _both(test, _attribute_test(written, scope))
            return test
        case s.Combination():
            hint = f"a name has no dot in it; write <{node.place.text}> for a regular expression"
            fail(node.place, f"{node.place.text} is not a category", hint)
        case _ if isinstance(node, s.Action):
            hint = "put the action outside the test or the !, as in f=NN{word=/a.*/}:head"
            fail(node.place, "an action cannot stand here", hint)
        case _:
            hint = "this applies to one element, such as (NN | NNS); ~ negates a sequence"
            fail(node.place, f"{shortened(node.place.text)} is not a single element", hint)


def _both(first: c.ElementTest, second: c.ElementTest) -> c.ElementTest:
    """A chain of tests grows in length, not in depth."""
    spend(sum(10 + len(box.conditions) for test in (first, second) for box in c.boxes(test)))
    if isinstance(first, c.Not) and isinstance(first.test, c.AnyOf):
        return _shallow(c.Not(c.AnyOf((*first.test.tests, c.Not(second)))))
    return _shallow(c.both(first, second))


def _shallow(test: c.ElementTest) -> c.ElementTest:
    """Comparing tests recurses, and one operator may add several layers."""
    layer = [test]
    for _ in range(s.MAX_DEPTH):
        inner = (each for each in layer if not isinstance(each, c.Conditions))
        layer = [part for t in inner for part in (t.tests if isinstance(t, c.AnyOf) else [t.test])]
        if not layer:
            return test
        spend(len(layer))
    raise OverflowError(s.TOO_DEEP)


def _attribute_test(test: s.Test, scope: Scope) -> c.ElementTest:
    name = test.attribute.text
    if name in scope.features or name in scope.broken:
        return _feature_test(test, find_feature(test.attribute, scope), scope)
    is_feats = name != c.TAG and name not in c.TOKEN_ATTRIBUTES
    if is_feats and scope.feats.isdisjoint((name, name.partition("[")[0])):
        known = [c.TAG, *c.TOKEN_ATTRIBUTES, *scope.feats]
        declare = f"declare it above: feature {name} = (A B), or feats {name} if it is in FEATS"
        hint = nearest(name, [*known, *scope.features], declare)
        fail(test.attribute.place, f"there is no attribute {name}", hint)
    if test.operator == "==":
        fail(test.place, "== applies to declared features only", f"write {name}=…")
    values = _feats_values(test.value, scope) if is_feats else scope.alternatives(test.value)
    if name == c.TAG:
        scope.mentions.update((value, None) for value in values if isinstance(value, s.Name))
    return c.Conditions((c.TextCondition(name, text_atoms(values, name), test.operator == "!="),))


def _feats_values(value: s.Expression, scope: Scope) -> list[s.Expression]:
    """`Tense=Past` means the text, even where `Past` is also a macro for some categories."""

    def is_value(node: s.Located) -> bool:
        if isinstance(node, s.Name):
            return not (node.text.isupper() or node.text in scope.built)
        return isinstance(node, s.WordValue | s.Choice)

    values = []
    for option in value.options if isinstance(value, s.Choice) else (value,):
        macro = scope.macros.get(option.text) if isinstance(option, s.Name) else None
        spend(macro.place.end - macro.place.start if macro else 1)
        is_text = macro is not None and not all(map(is_value, s.walk(macro.body)))
        values += [option] if is_text else scope.alternatives(option)
    return values


def _feature_test(test: s.Test, feature: Feature, scope: Scope) -> c.ElementTest:
    vectors = feature_options(test.value, feature, scope)
    options: list[c.ElementTest] = []
    if bits := union(vectors):
        conditions = [c.BitsCondition(feature.name, bits)]
        if test.operator == "==":
            conditions.append(c.BitsCondition(feature.name, feature.all_ones & ~bits, negated=True))
        options.append(c.Conditions(tuple(conditions)))
    if 0 in vectors:
        options.append(
            c.Conditions((c.BitsCondition(feature.name, feature.all_ones, negated=True),))
        )
    either = options[0] if len(options) == 1 else c.AnyOf(tuple(options))
    return _negated(either) if test.operator == "!=" else either


def _negated(test: c.ElementTest) -> c.ElementTest:
    match test:
        case c.Conditions((c.BitsCondition(attribute, bits, negated),)):
            return c.Conditions((c.BitsCondition(attribute, bits, not negated),))
        case _:
            return c.Not(test)
