"""The options in a `level` line."""

from typing import Any

from gramdev.compiler.rules import LevelOptions
from gramdev.compiler.scope import Scope, fail, nearest
from gramdev.language import syntax as s
from gramdev.wording import did_you_mean

MAX_PASSES = 1000
FLAGS = ("first", "shortest", "backward", "optional")
VALUED = {"repeat": "repeat 3", "inside": "inside NP"}


def level_options(level: s.Level, scope: Scope) -> LevelOptions:
    values: dict[str, Any] = {}
    for option in level.options:
        with scope.collecting():
            if option.name.text in values:
                fail(option.place, f"{option.name.text} is given twice", "keep one of them")
            values[option.name.text] = _value(option, scope)
    for option in level.options:
        if "first" in values and option.name.text in ("shortest", "backward"):
            with scope.collecting():
                hint = "keep one of them; on a first level, A*? and A+? match as little as they can"
                fail(option.place, f"a first level cannot also be {option.name.text}", hint)
    return LevelOptions(**values)


def _value(option: s.Option, scope: Scope) -> bool | int | str:
    name, value = option.name.text, option.value
    if name in FLAGS:
        if value:
            fail(value.place, f"{name} takes no value", "put a comma between options")
        return True
    if name not in VALUED:
        known = "the options are first, shortest, backward, optional, repeat N and inside CAT"
        fail(
            option.name.place,
            f"there is no option {name}",
            did_you_mean(name, [*FLAGS, *VALUED], known),
        )
    if value is None:
        fail(option.place, f"{name} needs a value", f"for example: {VALUED[name]}")
    if name == "inside":
        if value.text not in scope.built:
            hint = nearest(value.text, scope.built, "name one category of phrase")
            scope.warn(value.place, f"no pattern builds {value.text}", hint, "unknown-category")
        return value.text
    if not (value.text.isdecimal() and len(value.text) < 9 and 1 <= int(value.text) <= MAX_PASSES):
        fail(
            value.place, f"repeat takes a number from 1 to {MAX_PASSES:,}", "for example: repeat 3"
        )
    return int(value.text)
