"""Sets of small numbers as Python ints."""

from collections.abc import Iterable

from gramdev.automata.effort import spend

_BYTE_OF_DIGIT = bytes.maketrans(b"01", b"\0\1")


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


def as_bytes(bits: int, width: int) -> bytes:
    """
    >>> list(as_bytes(0b110, 4))
    [0, 1, 1, 0]
    """
    return f"{bits:0{width}b}"[::-1].encode().translate(_BYTE_OF_DIGIT)


def transpose(rows: list[int], width: int) -> list[int]:
    """For each of `width` columns, the set of the rows that have it."""
    cells, ones = len(rows) * width, sum(map(int.bit_count, rows))
    spend(len(rows) + width + min(cells // 16, cells // 128 + 2 * ones))
    if 0 < cells < 32 * ones + 10_000:
        digits = "".join([f"{row:0{width}b}" for row in reversed(rows)])
        return [int(digits[start::width], 2) for start in reversed(range(width))]
    columns = [bytearray(len(rows) // 8 + 1) for _ in range(width)]
    for index, row in enumerate(rows):
        for column in members(row):
            columns[column][index >> 3] |= 1 << (index & 7)
    return [int.from_bytes(column, "little") for column in columns]
