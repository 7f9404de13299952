"""Ideas that move a pattern."""

from gramdev.compiler.model import Grammar, Level, Pattern
from gramdev.learning import layout
from gramdev.learning.anatomy import Anatomy
from gramdev.learning.ideas import Idea
from gramdev.learning.versions import Edit, Splice


def taken_from_level(anatomy: Anatomy, pattern: Splice) -> tuple[Splice, ...]:
    """A level goes along with its only pattern."""
    level = anatomy.level
    if len(level.patterns) > 1 or level.options.is_relation:
        return (pattern,)
    return layout.without_level(level.place, pattern)


def _moving(anatomy: Anatomy, where: str, arrival: Splice) -> Idea:
    departure = taken_from_level(anatomy, layout.cut_out(anatomy.pattern.place))
    name = anatomy.pattern.category
    edit = Edit("move", f"Move {name} {where}", (*departure, arrival))
    return Idea((anatomy.key, "move", where), lambda _: edit)


def _lines(anatomy: Anatomy) -> str:
    return layout.with_comments(anatomy.pattern.place).text


def moving_above(anatomy: Anatomy, rival: Pattern) -> Idea:
    arrival = layout.put_above(rival.place, _lines(anatomy))
    return _moving(anatomy, f"above {rival.category}", arrival)


def moving_to(anatomy: Anatomy, grammar: Grammar, level: Level, own_level: bool = False) -> Idea:
    """To the top of a level, or to a level of its own above that."""
    if own_level:
        arrival = layout.new_level(grammar, level, "islands", _lines(anatomy))
        return _moving(anatomy, f"to a level of its own above {level.name}", arrival)
    return _moving(
        anatomy, f"to level {level.name}", layout.put_below(level.place, _lines(anatomy))
    )
