"""Runs the actions on a match's path. Each works on the top of the stack, innermost first."""

from gramdev.runtime.kernels.arrays import (
    ACTION_SIZE,
    BEGIN,
    DROP,
    HEAD,
    MARK,
    NONE,
    PHRASE,
    RETAG,
    SET,
    UNWRAP,
    Binding,
    Forest,
    Ints,
    Paths,
    Stack,
)
from gramdev.runtime.kernels.building import add_mark, add_retagged, push, wrap


def follow_path(
    paths: Paths,
    binding: Binding,
    forest: Forest,
    stack: Stack,
    path: Ints,
    nodes: Ints,
    start: int,
    pattern: int,
    height: int,
) -> int:
    """Pushes what the match at `nodes[start]` becomes, and returns the stack's new height."""
    nesting = step = 0
    position = forest.start[nodes[start]]
    while True:
        arc = path[step]
        for at in range(paths.first_action[arc], paths.first_action[arc + 1], ACTION_SIZE):
            kind, argument, assigned = (
                paths.actions[at],
                paths.actions[at + 1],
                paths.actions[at + 3],
            )
            role = bound_name(binding, paths.actions[at + 2])
            if kind == BEGIN:
                stack.opened[nesting] = height
                nesting += 1
            elif kind == SET:
                push(stack, height, NONE - argument, NONE, assigned)
                height += 1
            elif kind == MARK:
                mark = add_mark(forest, binding.name_ids[argument], pattern, position)
                push(stack, height, mark, NONE, assigned)
                height += 1
            else:
                nesting -= 1
                first, category = stack.opened[nesting], bound_name(binding, argument)
                if kind == PHRASE:
                    height = wrap(forest, stack, first, height, category, pattern)
                else:
                    height = revise(forest, stack, first, height, kind, category, pattern, role)
                give_actions(
                    forest, stack, first, height, NONE if kind == UNWRAP else role, assigned
                )
        if paths.test[arc] == NONE:
            return height
        node = nodes[start + step]
        push(stack, height, node, bound_name(binding, paths.role[arc]), paths.assigned[arc])
        position = forest.end[node]
        height += 1
        step += 1


def bound_name(binding: Binding, name: int) -> int:
    return binding.name_ids[name] if name >= 0 else name


def give_actions(
    forest: Forest, stack: Stack, first: int, last: int, role: int, assigned: int
) -> None:
    """Applies the actions on a group to its results. A role given further in stays."""
    for index in range(first, last):
        if stack.child[index] >= 0:
            stack.assigned[index] |= assigned
            if stack.role[index] == NONE:
                stack.role[index] = role


def revise(
    forest: Forest,
    stack: Stack,
    first: int,
    last: int,
    kind: int,
    category: int,
    pattern: int,
    outer_role: int,
) -> int:
    """Drops, opens or retags the stack's top, working in the free space above it."""
    top = last
    for index in range(first, last):
        node, role, assigned = stack.child[index], stack.role[index], stack.assigned[index]
        if node >= 0 and kind == UNWRAP:
            role = outer_role if role == NONE else role
            beside_head = NONE if outer_role == HEAD else outer_role
            if assigned and forest.edge_count[node]:
                push(stack, top, NONE - len(stack.constants) - node, NONE, assigned)
                top += 1
            for nth in range(forest.edge_count[node]):
                child = forest.child[forest.first_edge[node] + nth]
                takes_role = role != HEAD or forest.head[child] == forest.head[node]
                push(stack, top, child, role if takes_role else beside_head, 0)
                top += 1
            if forest.edge_count[node]:
                continue
        elif node >= 0 and kind == RETAG:
            node = add_retagged(forest, node, category, pattern)
        elif node >= 0 and kind == DROP and forest.head[node] == NONE:
            continue
        push(stack, top, node, role, assigned)
        top += 1
    for index in range(last, top):
        push(
            stack,
            first + index - last,
            stack.child[index],
            stack.role[index],
            stack.assigned[index],
        )
    return first + top - last
