"""Running the actions on a path, and making and regrouping phrases."""

from dataclasses import replace
from typing import NamedTuple

from tests.reference import syntax as s
from tests.reference.elements import (
    Child,
    Marker,
    Phrase,
    head_index,
    head_word,
    vector,
    vector_of_value,
    words_of,
)


class Item(NamedTuple):
    """An element on its way into a phrase, with its role and the features that it assigns."""

    element: object
    role: object = None
    assigns: frozenset = frozenset()
    may_be_head: bool = True


def run_actions(steps, items, constants, links):
    """The items that a path leaves. What it sets in the phrase around it goes to `constants`."""
    results = []
    for step in steps:
        if isinstance(step, int):
            results.append(items[step])
        elif isinstance(step.action, s.Inner):
            results += phrase_from(step.action.category, step.steps, items, links)
        elif isinstance(step.action, s.Set):
            feature = step.action.feature
            constants.append((feature, vector_of_value(feature, step.action.value)))
        else:
            inner = run_actions(step.steps, items, constants, links)
            if isinstance(step.action, s.Open):
                opened = (item for item in inner if isinstance(item.element, Phrase))
                constants += [(f, vector(i.element, f)) for i in opened for f in i.assigns]
            results += _apply(step.action, inner)
    return results


def _apply(action, items):
    match action:
        case s.Role(_, label):
            return [_with_role(item, label) for item in items]
        case s.RoleChoice():
            return [_with_role(item, action) for item in items]
        case s.Assign(_, feature):
            return [item._replace(assigns=item.assigns | {feature}) for item in items]
        case s.Mark(name):
            return [Item(Marker(name))]
    # Only a `head` right on an `open` passes over the other children.
    items = [item._replace(may_be_head=True) for item in items]
    match action:
        case s.Drop():
            return [item for item in items if not isinstance(item.element, Marker)]
        case s.Open():
            return [child for item in items for child in _opened(item)]
        case s.Retag(_, category):
            return [i._replace(element=replace(i.element, category=category)) for i in items]
    raise TypeError(action)


def _with_role(item, role):
    if item.role or isinstance(item.element, Marker) or (role == "head" and not item.may_be_head):
        return item
    return item._replace(role=role)


def _opened(item):
    if not isinstance(item.element, Phrase):
        return [item]
    children = item.element.children
    return [
        _with_role(Item(child.element, None, frozenset(), i == head_index(children)), item.role)
        for i, child in enumerate(children)
    ]


def _as_child(item):
    return Child(item.element, item.role, item.assigns)


def phrase_from(category, steps, items, links):
    """The phrase that a path makes, or only its marks if it has no word."""
    constants = []
    results = run_actions(steps, items, constants, links)
    if all(isinstance(item.element, Marker) for item in results):
        return [Item(item.element) for item in results]
    phrase = Phrase(category, tuple(map(_as_child, results)), tuple(constants))
    return [Item(links.attach_children(phrase))]


def regrouped(phrase, items, constants):
    """A phrase with the children that a pass of an `inside` level left it."""
    former = {child.element.identity: child for child in phrase.children}
    was_named = any(child.role == "head" for child in phrase.children)
    is_named_anew = any(item.role == "head" for item in items)
    children = []
    for item in items:
        _, old_role, assigned = former.pop(item.element.identity, Child(None))
        role = item.role or (None if old_role == "head" and is_named_anew else old_role)
        positions = [word.position for word in words_of(item.element)]
        if was_named and not is_named_anew and head_word(phrase).position in positions:
            role = "head"
        children.append(Child(item.element, role, item.assigns | assigned))
    from_the_departed = [(f, vector(x, f)) for x, _, assigned in former.values() for f in assigned]
    constants = (*phrase.constants, *constants, *from_the_departed)
    return replace(phrase, children=tuple(children), constants=constants)
