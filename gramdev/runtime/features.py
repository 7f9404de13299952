"""Features and their lexicons. A vector is an int whose lowest bit is the first combination."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import ceil

from gramdev.runtime.conditions import ElementTest

LANE_BITS = 31
MAX_FEATURES = 31


@dataclass(frozen=True)
class Dimension:
    name: str | None
    members: tuple[str, ...]


@dataclass(frozen=True)
class LexiconEntry:
    test: ElementTest
    vector: int


@dataclass(frozen=True, eq=False)
class LexiconFile:
    """The vector and the line of each form in a file."""

    name: str
    entries: dict[str, tuple[int, int]]


Lexicon = tuple[LexiconEntry | LexiconFile, ...]


@dataclass(frozen=True)
class Feature:
    """In arrays a vector is cut into lanes of LANE_BITS bits, starting at `first_lane`."""

    name: str
    dimensions: tuple[Dimension, ...]
    first_lane: int

    @cached_property
    def combinations(self) -> list[tuple[str, ...]]:
        return list(product(*(dimension.members for dimension in self.dimensions)))

    @cached_property
    def bits_of_member(self) -> dict[str, int]:
        bits: dict[str, int] = {}
        for index, combination in enumerate(self.combinations):
            for member in combination:
                bits[member] = bits.get(member, 0) | 1 << index
        return bits

    @property
    def all_ones(self) -> int:
        return (1 << len(self.combinations)) - 1

    @cached_property
    def lanes(self) -> range:
        return range(self.first_lane, self.first_lane + ceil(len(self.combinations) / LANE_BITS))

    def split(self, vector: int) -> list[int]:
        return [vector >> LANE_BITS * n & (1 << LANE_BITS) - 1 for n in range(len(self.lanes))]

    def format(self, vector: int) -> str:
        return f"{vector:0{len(self.combinations)}b}"[::-1]


def all_lanes(features: Iterable[Feature], chosen: Feature, vector: int, others: bool) -> list[int]:
    """`vector` in the lanes of one feature, and all ones or all zeros in the others'."""
    vectors = ((f, vector if f == chosen else f.all_ones * others) for f in features)
    return [lane for feature, bits in vectors for lane in feature.split(bits)]
