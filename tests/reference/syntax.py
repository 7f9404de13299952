"""Grammars as small trees."""

from dataclasses import dataclass, fields, is_dataclass

# Compared by identity, which keeps the matcher's memo cheap.
tree = dataclass(frozen=True, eq=False)


@tree
class Text:
    """One text value. `form` is how it is written: quoted, slashed, angled or bare."""

    form: str
    text: str
    any_case: bool = False


@tree
class TextTest:
    """`values` is a `Text`, an `Either` of them, or a `Macro` of these."""

    attribute: str
    operator: str
    values: object


@tree
class Feature:
    """`dimensions` are (name or None, members); `lexicon` is (element, value) entries.

    A value is a tuple of alternatives, each a tuple of members.
    """

    name: str
    dimensions: tuple
    lexicon: tuple = ()


@tree
class FeatureTest:
    """A `value` of None is `none`."""

    feature: Feature
    operator: str
    value: tuple | None


@tree
class AnyElement:
    pass


@tree
class Not:
    body: object


@tree
class Tested:
    body: object
    tests: tuple


@tree
class Macro:
    name: str
    body: object


@tree
class Edge:
    name: str


@tree
class Sequence:
    parts: tuple


@tree
class Either:
    parts: tuple


@tree
class Both:
    left: object
    right: object


@tree
class Minus:
    left: object
    right: object


@tree
class Repeat:
    body: object
    least: int
    most: int | None
    lazy: bool = False


@tree
class Complement:
    body: object


@tree
class Contains:
    body: object


@tree
class Restrict:
    body: object
    left: object | None
    right: object | None


@tree
class Inner:
    body: object
    category: str


@tree
class Role:
    body: object
    label: str


@tree
class RoleChoice:
    """`options` are (label, the siblings to attach to or None)."""

    body: object
    options: tuple


@tree
class Assign:
    body: object
    feature: Feature


@tree
class Set:
    feature: Feature
    value: tuple


@tree
class Mark:
    name: str


@tree
class Drop:
    body: object


@tree
class Open:
    body: object


@tree
class Retag:
    body: object
    category: str


@tree
class Context:
    keyword: str
    left: object | None
    right: object | None


@tree
class Pattern:
    category: str
    body: object
    contexts: tuple = ()


@tree
class Level:
    name: str
    patterns: tuple
    shortest: bool = False
    backward: bool = False
    repeat: int | None = None
    inside: str | None = None
    optional: bool = False
    first: bool = False


@tree
class Relation:
    name: str
    body: object
    contexts: tuple = ()


@tree
class Slot:
    element: object
    label: str
    optional: bool = False
    agreement: Feature | None = None


@tree
class Frames:
    """`entries` are (value, slots), and `fallbacks` the slots of the `else` entries."""

    role: str
    feature: Feature
    entries: tuple
    fallbacks: tuple


@tree
class Grammar:
    stages: tuple
    features: tuple = ()
    frames: Frames | None = None


CONSTRAINTS = (Both, Minus, Complement, Contains, Restrict)
WRAPPING_ACTIONS = (Inner, Role, RoleChoice, Assign, Drop, Open, Retag)


def walk(part):
    """Every tree within `part`, the inner ones first."""
    if isinstance(part, tuple):
        for item in part:
            yield from walk(item)
    elif is_dataclass(part):
        for field in fields(part):
            yield from walk(getattr(part, field.name))
        yield part
