"""The classes that a search has read, in a form that grows without being copied."""

# The last item, and the trail before it.
Trail = tuple[()] | tuple[int, "Trail"]


def unwound(trail: Trail) -> tuple[int, ...]:
    """
    >>> unwound((2, (1, ())))
    (1, 2)
    """
    items = []
    while trail:
        item, trail = trail
        items.append(item)
    return tuple(reversed(items))
