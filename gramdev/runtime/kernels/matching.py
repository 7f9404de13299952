"""Finds matches, and the path through a match. The sequence at hand is `first` to `last`."""

from gramdev.runtime.kernels.arrays import (
    CHECKPOINT_GAP,
    CLAUSE_SIZE,
    NONE,
    Contexts,
    Ints,
    Paths,
    Recognizer,
    Search,
)


def scan_contexts(
    contexts: Contexts, class_count: int, classes: Ints, first: int, last: int, search: Search
) -> None:
    """One pass for each group leaves in `search.sides` which sides hold at each position."""
    width, length = class_count + 2, last - first
    search.has_sides[0] = 1
    for group in range(len(contexts.backward)):
        backward, base = contexts.backward[group], contexts.first_state[group]
        state = contexts.moves[base * width + class_count + backward]
        for done in range(length + 1):
            position = length - done if backward else done
            holds = contexts.holds[base + state] if state >= 0 else 0
            search.sides[group * search.stride + position] = holds
            if state >= 0 and done < length:
                state = contexts.moves[
                    (base + state) * width + classes[first + position - backward]
                ]


def side_holds(contexts: Contexts, search: Search, at: int, position: int) -> bool:
    group = contexts.clauses[at]
    if group == NONE:
        return True
    return bool(search.sides[group * search.stride + position] & contexts.clauses[at + 1])


def failing_clause(contexts: Contexts, search: Search, pattern: int, start: int, end: int) -> int:
    """Which of a pattern's contexts refuses a match, or NONE. Positions are in the sequence."""
    first: int = contexts.first_clause[pattern]
    last: int = contexts.first_clause[pattern + 1]
    for clause in range(first, last):
        at = clause * CLAUSE_SIZE
        holds = side_holds(contexts, search, at, start) and side_holds(
            contexts, search, at + 2, end
        )
        if holds != (contexts.clauses[at + 4] == 1):
            return clause - first
    return NONE


def winner_at(
    recognizer: Recognizer, contexts: Contexts, search: Search, state: int, start: int, end: int
) -> int:
    """The first pattern that is final in a state and whose contexts hold, or NONE."""
    pattern: int = recognizer.winner[state]
    if pattern >= NONE:
        return pattern
    at = NONE - 1 - pattern
    while True:
        candidate: int = recognizer.candidates[at]
        if candidate == NONE or failing_clause(contexts, search, candidate, start, end) == NONE:
            return candidate
        at += 1


def best_match(
    recognizer: Recognizer,
    contexts: Contexts,
    classes: Ints,
    first: int,
    last: int,
    origin: int,
    search: Search,
) -> tuple[int, int]:
    """The winning pattern from `origin` in the level's direction, and how far it reaches."""
    moves, width, backward = recognizer.moves, recognizer.class_count, recognizer.backward
    step, limit = (-1, first) if backward else (1, last)
    pattern, reach, position, state = NONE, origin, origin, 0
    while position != limit:
        state = moves[state * width + classes[position - backward]]
        if state < 0:
            break
        position += step
        found = recognizer.winner[state]
        is_checkpoint = (position - first) & (CHECKPOINT_GAP - 1) == CHECKPOINT_GAP - 1
        if (found < NONE or is_checkpoint) and not search.has_sides[0]:
            scan_contexts(contexts, width, classes, first, last, search)
        if found < NONE:
            start, end = min(origin, position) - first, max(origin, position) - first
            found = winner_at(recognizer, contexts, search, state, start, end)
        if found != NONE:
            pattern, reach = found, position
            if recognizer.shortest:
                break
        if is_checkpoint:
            slot = (position - first) // CHECKPOINT_GAP * len(recognizer.winner) + state
            if is_hopeless(contexts, backward, search, slot, first, origin):
                break
    return pattern, reach


def is_hopeless(
    contexts: Contexts, backward: int, search: Search, slot: int, first: int, origin: int
) -> bool:
    """Notes that a scan passed a checkpoint in some state, and tells if one did before.

    That scan found no match beyond the checkpoint, or this one would have begun further on. So
    this one will not either, provided the same contexts hold behind both. Stopping here keeps
    the time linear (Reps, "Maximal-munch tokenization in linear time").
    """
    at = slot * search.scan_ways
    while True:
        earlier = search.scanned[at] - 1 - backward
        if earlier < first:
            break
        alike = True
        for group in range(len(contexts.backward)):
            here = group * search.stride - first
            if contexts.backward[group] == backward:
                alike = (
                    alike and search.sides[here + earlier + backward] == search.sides[here + origin]
                )
        if alike:
            return True
        if (at + 1) % search.scan_ways == 0:
            break
        at += 1
    search.scanned[at] = origin + 1
    return False


def find_path(
    paths: Paths, width: int, pattern: int, classes: Ints, start: int, end: int, search: Search
) -> None:
    """Leaves the arcs of the preferred path through a match in `search.path`.

    This is Abney's backtracking search, made linear by remembering dead ends. The recognizer
    has accepted the match, so there is a path.
    """
    search.path_stamp[0] += 1
    path, stamp, length = search.path, search.path_stamp[0], end - start
    depth = 0
    state = entry = paths.start[pattern]
    arc = paths.first_arc[state]
    while True:
        if arc == paths.first_arc[state + 1]:
            search.dead_ends[depth * search.path_states + state - entry] = stamp
            depth -= 1
            state = paths.target[path[depth - 1]] if depth else entry
            arc = path[depth] + 1
        elif paths.test[arc] == NONE:
            if depth == length:
                path[depth] = arc
                return
            arc += 1
        elif (
            depth < length
            and paths.passes[paths.test[arc] * width + classes[start + depth]]
            and search.dead_ends[(depth + 1) * search.path_states + paths.target[arc] - entry]
            != stamp
        ):
            path[depth] = arc
            depth += 1
            state = paths.target[arc]
            arc = paths.first_arc[state]
        else:
            arc += 1
