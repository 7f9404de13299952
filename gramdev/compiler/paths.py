"""Internal transducers as the tables that the kernels walk."""

from array import array

from gramdev.automata.effort import spend
from gramdev.automata.transducer import ACCEPT, Arc, Transducer
from gramdev.compiler.alphabet import TestTable
from gramdev.compiler.rules import Action, Gifts
from gramdev.runtime.kernels.arrays import HEAD, NONE, SET, Paths

_NO_GIFTS = Gifts()


def has_actions(transducer: Transducer) -> bool:
    arcs = (arc for row in transducer.arcs for arc in row)
    return any(arc.outputs or (arc.label and any(arc.label.gifts)) for arc in arcs)


class PathEncoder:
    def __init__(self, class_count: int, lane_ones: list[int]) -> None:
        self._tests, self._lane_ones = TestTable(class_count), lane_ones
        self.name_ids: dict[str, int] = {}
        self.paths = Paths(*(array("i") for _ in Paths._fields))._replace(passes=self._tests.passes)
        self.paths.first_arc.append(0)
        self.paths.first_action.append(0)

    def name_id(self, name: str | None) -> int:
        return NONE if name is None else self.name_ids.setdefault(name, len(self.name_ids))

    def add(self, transducer: Transducer | None) -> None:
        """None for a pattern that needs no path."""
        start = len(self.paths.first_arc) - 1
        self.paths.start.append(start if transducer else NONE)
        for row in transducer.arcs if transducer else ():
            for arc in row:
                self._add_arc(arc, start)
            self.paths.first_arc.append(len(self.paths.test))

    def _add_arc(self, arc: Arc, start: int) -> None:
        paths = self.paths
        for action in arc.outputs:
            paths.actions.extend((action.kind, self._argument(action), *self._encode(action.gifts)))
        paths.first_action.append(len(paths.actions))
        ends = arc.target == ACCEPT
        role, assigned = self._encode(_NO_GIFTS if ends else arc.label.gifts)
        paths.test.append(NONE if ends else self._tests.number(arc.label.classes))
        paths.target.append(NONE if ends else start + arc.target)
        paths.role.append(role)
        paths.assigned.append(assigned)

    def _argument(self, action: Action) -> int:
        if action.kind != SET:
            return self.name_id(action.category)
        index = len(self.paths.constants)
        spend(len(self._lane_ones) // 4)
        # Features that are declared further down have lanes too.
        self.paths.constants.extend([*action.lanes, *self._lane_ones[len(action.lanes) :]])
        return index

    def _encode(self, gifts: Gifts) -> tuple[int, int]:
        return HEAD if gifts.role == "head" else self.name_id(gifts.role), gifts.assigned
