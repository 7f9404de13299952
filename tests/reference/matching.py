"""What an expression matches, as sets of end positions, and the preferred path through it."""

from functools import cache
from typing import NamedTuple

from tests.reference import syntax as s
from tests.reference.elements import is_a


class Applied(NamedTuple):
    """An action on a path. `steps` are what it encloses: element indexes and other actions."""

    action: object
    steps: list


class Matcher:
    """Matches on one sequence. `START` stands at index -1 and `END` at `len(elements)`."""

    def __init__(self, elements):
        self.elements = elements
        self.ends = cache(self._ends)
        self._ends_anywhere = cache(self._ends_anywhere)
        self._after_rounds = cache(self._after_rounds)
        self._restricted = cache(lambda start, end: Matcher(elements[start:end]))

    def matches(self, rule, start, end):
        """Whether a pattern or a relation matches this stretch, in its contexts."""
        return end in self.ends(rule.body, start) and all(
            self._stands_between(clause, start, end) == (clause.keyword == "when")
            for clause in rule.contexts
        )

    def _stands_between(self, sides, start, end):
        left = sides.left is None or start in self._ends_anywhere(sides.left)
        return left and (sides.right is None or bool(self.ends(sides.right, end)))

    def _ends_anywhere(self, expression):
        return self._after(expression, range(-1, len(self.elements) + 1))

    def _after(self, expression, starts):
        return set().union(*(self.ends(expression, start) for start in starts))

    def _any_ends(self, start):
        """The ends of `ANY*`, which does not cross an edge."""
        return {start, *range(start, len(self.elements) + 1)} if start >= 0 else {start}

    def _ends(self, expression, start):
        match expression:
            case s.Text() | s.AnyElement() | s.Not() | s.Tested():
                is_element = 0 <= start < len(self.elements)
                return (
                    {start + 1} if is_element and is_a(self.elements[start], expression) else set()
                )
            case s.Edge(name):
                at = -1 if name == "START" else len(self.elements)
                return {start + 1} if start == at else set()
            case s.Sequence(parts):
                return self._after_all(parts, start)
            case s.Either(parts):
                return set().union(*(self.ends(part, start) for part in parts))
            case s.Repeat(body, least, most):
                return self._after_rounds(body, least, most, start)
            case s.Both(left, right):
                return self.ends(left, start) & self.ends(right, start)
            case s.Minus(left, right):
                return self.ends(left, start) - self.ends(right, start)
            case s.Complement(body):
                return self._any_ends(start) - self.ends(body, start)
            case s.Contains(body):
                ends = self._after(body, self._any_ends(start))
                return set().union(*map(self._any_ends, ends))
            case s.Restrict():
                ends = self._any_ends(start)
                return {end for end in ends if self._restricted(start, end)._obeys(expression)}
            case s.Set() | s.Mark():
                return {start}
        return self.ends(expression.body, start)

    def _after_all(self, parts, start):
        reached = {start}
        for part in parts:
            reached = self._after(part, reached)
        return reached

    def _after_rounds(self, body, least, most, start):
        reached = newest = self._after_all([body] * least, start)
        rounds = least
        while newest and rounds != most:
            newest = self._after(body, newest) - reached
            reached = reached | newest
            rounds += 1
        return reached

    def _obeys(self, restriction):
        return all(
            self._stands_between(restriction, start, end)
            for start in range(len(self.elements) + 1)
            for end in self.ends(restriction.body, start)
        )

    def path(self, expression, start, end):
        """The steps of the preferred path over a stretch that the expression matches."""
        return self._best(expression, start, {end})[0]

    def first_end(self, expression, start):
        """Where the most preferred path that is not empty ends, or None."""
        goals = self.ends(expression, start) - {start}
        return self._best(expression, start, goals)[1] if goals else None

    def _best(self, expression, start, goals):
        """The steps and the end of the first path, by preference, that ends in one of `goals`."""
        match expression:
            case s.Macro(_, body):
                return self._best(body, start, goals)
            case s.Either(parts):
                first = next(part for part in parts if self.ends(part, start) & goals)
                return self._best(first, start, goals)
            case s.Sequence(parts):
                return self._best_of_sequence(parts, start, goals)
            case s.Repeat():
                return self._best_of_rounds(expression, start, goals)
            case s.Set() | s.Mark():
                return [Applied(expression, [])], start
        if isinstance(expression, s.WRAPPING_ACTIONS):
            steps, end = self._best(expression.body, start, goals)
            return [Applied(expression, steps)], end
        end = max(self.ends(expression, start) & goals)
        return list(range(start, end)), end

    def _best_of_sequence(self, parts, at, goals):
        steps = []
        for index, part in enumerate(parts):
            rest = parts[index + 1 :]
            viable = {end for end in self.ends(part, at) if self._after_all(rest, end) & goals}
            taken, at = self._best(part, at, viable)
            steps += taken
        return steps, at

    def _best_of_rounds(self, repeat, at, goals):
        steps, least, most = [], repeat.least, repeat.most
        while most != 0 and not (repeat.lazy and least == 0 and at in goals):
            must_advance = least == 0 and most is None
            least, most = max(least - 1, 0), most and most - 1
            viable = {
                end
                for end in self.ends(repeat.body, at)
                if (end > at or not must_advance)
                and self._after_rounds(repeat.body, least, most, end) & goals
            }
            if not viable:
                break
            taken, at = self._best(repeat.body, at, viable)
            steps += taken
        return steps, at
