"""How often each pattern wins, and how often what it makes is right."""

from typing import NamedTuple

import numpy as np

from gramdev.compiler.model import Grammar, Level, Pattern
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.parses import Parses
from gramdev.survey.hits import Hits, Positions, hits_by_pattern


class PatternProfile(NamedTuple):
    """Of its phrases or dependencies that reach the output and are scored, `wrong` are not gold."""

    level: Level
    pattern: Pattern
    won: Hits
    scored: int
    wrong: Hits

    @property
    def precision(self) -> float | None:
        return 100 * (1 - len(self.wrong) / self.scored) if self.scored else None


def profile_patterns(grammar: Grammar, parses: Parses, stick: Yardstick) -> list[PatternProfile]:
    nodes, starts, ends, is_right = stick.judge(parses)
    makers = _builders(parses, nodes, are_dependencies=stick.dependencies is not None)
    won = [hits for record in parses.records for hits in hits_by_pattern(parses, record)]
    profiles = []
    for number, pattern in enumerate(grammar.patterns):
        own = makers == number
        wrong = Hits(parses.corpus, starts[own & ~is_right], ends[own & ~is_right])
        profiles.append(
            PatternProfile(grammar.level_of(pattern), pattern, won[number], int(own.sum()), wrong)
        )
    return profiles


def _builders(parses: Parses, nodes: Positions, are_dependencies: bool) -> Positions:
    """The patterns that gave these phrases their categories, or these dependencies."""
    origin, category, pattern = map(
        np.asarray, (parses.arrays.origin, parses.arrays.category, parses.arrays.pattern)
    )
    while True:
        earlier = origin[nodes]
        is_copy = (
            pattern[nodes] == NONE if are_dependencies else category[earlier] == category[nodes]
        )
        is_copy &= earlier != NONE
        if not is_copy.any():
            return pattern[nodes].astype(np.int64)
        nodes = np.where(is_copy, earlier, nodes)
