"""Sets of small numbers as Python ints."""

from collections.abc import Iterable


def members(bits: int) -> list[int]:
    """
    >>> members(0b1010)
    [1, 3]
    """
    digits = bin(bits)[:1:-1]
    found = []
    index = digits.find("1")
    while index >= 0:
        found.append(index)
        index = digits.find("1", index + 1)
    return found


def lowest(bits: int) -> int:
    """The smallest member, or -1 for the empty set."""
    return (bits & -bits).bit_length() - 1


def from_members(numbers: Iterable[int]) -> int:
    return union(1 << number for number in numbers)


def union(sets: Iterable[int]) -> int:
    result = 0
    for bits in sets:
        result |= bits
    return result


def transpose(rows: list[int], width: int) -> list[int]:
    """For each of `width` columns, the set of the rows that have it."""
    columns = [bytearray(len(rows) // 8 + 1) for _ in range(width)]
    for index, row in enumerate(rows):
        for column in members(row):
            columns[column][index >> 3] |= 1 << (index & 7)
    return [int.from_bytes(column, "little") for column in columns]
