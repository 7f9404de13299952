"""One pass of a level, and one relation, over every sequence of a row."""

from gramdev.runtime.kernels.actions import bound_name, follow_path
from gramdev.runtime.kernels.arrays import (
    EDGES,
    MATCHES,
    NODES,
    NONE,
    Binding,
    Contexts,
    Forest,
    Ints,
    Paths,
    Recognizer,
    Row,
    Search,
    Spans,
    Stack,
)
from gramdev.runtime.kernels.building import add_revision, push, wrap
from gramdev.runtime.kernels.matching import best_match, find_path, scan_contexts, winner_at


def run_level(
    recognizer: Recognizer,
    contexts: Contexts,
    paths: Paths,
    binding: Binding,
    forest: Forest,
    source: Row,
    classes: Ints,
    owners: Ints,
    target: Row,
    search: Search,
    stack: Stack,
) -> None:
    """Rewrites each match, and punts each element that no match takes.

    With `owners`, the sequences are the children of those phrases, and each phrase is replaced
    there by its revision. Otherwise the results go to `target`.
    """
    written, nodes, on_top = 0, source.nodes, len(owners) == 0
    for sequence in range(len(source.offsets) - 1):
        first, last = source.offsets[sequence], source.offsets[sequence + 1]
        matches = choose_matches(recognizer, contexts, classes, first, last, search)
        forest.sizes[MATCHES] += matches
        target.offsets[sequence] = written
        start, height, made_by = first, 0, NONE
        while matches:
            pattern, end = search.match_pattern[start - first], search.match_end[start - first]
            if pattern == NONE and on_top:
                target.nodes[written] = nodes[start]
                written += 1
                start = end
                continue
            below = height
            if pattern == NONE or paths.start[pattern] == NONE:
                for index in range(start, end):
                    push(stack, height, nodes[index], NONE, 0)
                    height += 1
            if pattern != NONE:
                made_by = binding.first_pattern + pattern
                matches -= 1
                if paths.start[pattern] != NONE:
                    find_path(paths, recognizer.class_count, pattern, classes, start, end, search)
                    height = follow_path(
                        paths, binding, forest, stack, search.path, nodes, start, made_by, height
                    )
                category = bound_name(binding, recognizer.category[pattern])
                if category != NONE:
                    height = wrap(forest, stack, below, height, category, made_by)
            if on_top:
                for index in range(height):
                    if stack.child[index] >= 0:
                        target.nodes[written] = stack.child[index]
                        written += 1
                height = 0
            start = end
        if on_top:
            for index in range(start, last):
                target.nodes[written + index - start] = nodes[index]
            written += last - start
        elif made_by != NONE:
            for index in range(start, last):
                push(stack, height, nodes[index], NONE, 0)
                height += 1
            owners[sequence] = add_revision(forest, stack, height, owners[sequence], made_by)
    target.offsets[len(target.offsets) - 1] = written


def choose_matches(
    recognizer: Recognizer, contexts: Contexts, classes: Ints, first: int, last: int, search: Search
) -> int:
    """Cuts a sequence into matches and punts, noting each one's pattern and end at its start.

    Returns the number of matches.
    """
    search.has_sides[0] = matches = 0
    step, origin, limit = (-1, last, first) if recognizer.backward else (1, first, last)
    while origin != limit:
        pattern, reach = NONE, origin
        if recognizer.moves[classes[origin - recognizer.backward]] >= 0:
            pattern, reach = best_match(recognizer, contexts, classes, first, last, origin, search)
        if pattern == NONE:
            reach = origin + step
        else:
            matches += 1
        search.match_pattern[min(origin, reach) - first] = pattern
        search.match_end[min(origin, reach) - first] = max(origin, reach)
        origin = reach
    return matches


def list_matches(
    recognizer: Recognizer,
    contexts: Contexts,
    forest: Forest,
    source: Row,
    classes: Ints,
    search: Search,
    found: Spans,
) -> int:
    """Makes a pass's decisions again, to list its matches. Returns how many there are."""
    count = 0
    for sequence in range(len(source.offsets) - 1):
        first, last = source.offsets[sequence], source.offsets[sequence + 1]
        choose_matches(recognizer, contexts, classes, first, last, search)
        start = first
        while start < last:
            end = search.match_end[start - first]
            if search.match_pattern[start - first] != NONE:
                found.start[count] = forest.start[source.nodes[start]]
                found.end[count] = forest.end[source.nodes[end - 1]]
                found.maker[count] = search.match_pattern[start - first]
                count += 1
            start = end
    return count


def run_relation(
    recognizer: Recognizer,
    contexts: Contexts,
    paths: Paths,
    binding: Binding,
    forest: Forest,
    source: Row,
    classes: Ints,
    search: Search,
    stack: Stack,
    resume: int,
) -> int:
    """Adds a node for each matching stretch, with the elements that have roles as its children.

    These nodes are in no row. Returns NONE, or the sentence for which there was no room.
    """
    width, name = recognizer.class_count, binding.name_ids[recognizer.category[0]]
    for sentence in range(resume, len(source.offsets) - 1):
        first, last = source.offsets[sentence], source.offsets[sentence + 1]
        nodes, edges = forest.sizes[NODES], forest.sizes[EDGES]
        search.has_sides[0] = 0
        for start in range(first, last):
            state = 0
            for end in range(start + 1, last + 1):
                state = recognizer.moves[state * width + classes[end - 1]]
                if state < 0:
                    break
                if recognizer.winner[state] == NONE:
                    continue
                if not search.has_sides[0]:
                    scan_contexts(contexts, width, classes, first, last, search)
                if (
                    winner_at(recognizer, contexts, search, state, start - first, end - first)
                    == NONE
                ):
                    continue
                if max(forest.sizes[NODES], forest.sizes[EDGES]) + end - start >= len(forest.child):
                    forest.sizes[NODES], forest.sizes[EDGES] = nodes, edges
                    return sentence
                find_path(paths, width, 0, classes, start, end, search)
                height = 0
                for index in range(start, end):
                    role, node = paths.role[search.path[index - start]], source.nodes[index]
                    if role != NONE and forest.head[node] != NONE:
                        push(stack, height, node, bound_name(binding, role), 0)
                        height += 1
                wrap(forest, stack, 0, height, name, binding.first_pattern)
    return NONE
