"""Makes nodes out of the elements on the stack."""

from gramdev.runtime.kernels.arrays import EDGES, HEAD, MARKS, NODES, NONE, Forest, Stack


def push(stack: Stack, index: int, child: int, role: int, assigned: int) -> None:
    stack.child[index] = child
    stack.role[index] = role
    stack.assigned[index] = assigned


def add_node(forest: Forest, category: int, pattern: int, origin: int) -> int:
    node: int = forest.sizes[NODES]
    forest.sizes[NODES] = node + 1
    forest.category[node] = category
    forest.pattern[node] = pattern
    forest.origin[node] = origin
    return node


def add_mark(forest: Forest, category: int, pattern: int, position: int) -> int:
    node = add_node(forest, category, pattern, NONE)
    forest.sizes[MARKS] += 1
    forest.start[node] = forest.end[node] = position
    forest.head[node] = NONE
    forest.edge_count[node] = 0
    for lane in range(forest.lane_count):
        forest.vectors[node * forest.lane_count + lane] = forest.lane_ones[lane]
    return node


def add_retagged(forest: Forest, old: int, category: int, pattern: int) -> int:
    node = add_node(forest, category, pattern, old)
    forest.start[node] = forest.start[old]
    forest.end[node] = forest.end[old]
    forest.head[node] = forest.head[old]
    forest.first_edge[node] = forest.first_edge[old]
    forest.edge_count[node] = forest.edge_count[old]
    forest.own_features[node] = forest.own_features[old]
    lanes = forest.lane_count
    for lane in range(lanes):
        forest.vectors[node * lanes + lane] = forest.vectors[old * lanes + lane]
        forest.bases[node * lanes + lane] = forest.bases[old * lanes + lane]
    return node


def wrap(forest: Forest, stack: Stack, first: int, last: int, category: int, pattern: int) -> int:
    """Replaces the stack's top, from `first`, by one phrase, and returns the new height.

    Without a word there is no phrase: the marks stay, and the actions are void.
    """
    height = first
    for index in range(first, last):
        child = stack.child[index]
        if child >= 0 and forest.head[child] != NONE:
            node = add_node(forest, category, pattern, NONE)
            clear_vectors(forest, node)
            adopt_children(forest, stack, first, last, node)
            push(stack, first, node, NONE, 0)
            return first + 1
    for index in range(first, last):
        if stack.child[index] >= 0:
            push(stack, height, stack.child[index], NONE, 0)
            height += 1
    return height


def clear_vectors(forest: Forest, node: int) -> None:
    forest.own_features[node] = 0
    for lane in range(forest.lane_count):
        forest.bases[node * forest.lane_count + lane] = forest.lane_ones[lane]


def add_constant(forest: Forest, stack: Stack, index: int, node: int) -> None:
    lanes, at = forest.lane_count, NONE - stack.child[index]
    opened = at - len(stack.constants)
    for lane in range(lanes):
        if opened < 0:
            forest.bases[node * lanes + lane] &= stack.constants[at + lane]
        elif stack.assigned[index] & forest.lane_feature[lane]:
            forest.bases[node * lanes + lane] &= forest.vectors[opened * lanes + lane]


def adopt_children(forest: Forest, stack: Stack, first: int, last: int, node: int) -> None:
    """Gives a new node its edges, extent, head and vectors."""
    lanes = forest.lane_count
    first_edge = edge = forest.sizes[EDGES]
    own = forest.own_features[node]
    last_child = named_head = NONE
    for index in range(first, last):
        child = stack.child[index]
        own |= stack.assigned[index]
        if child < 0:
            add_constant(forest, stack, index, node)
            continue
        forest.child[edge] = child
        forest.role[edge] = stack.role[index]
        forest.assigned[edge] = stack.assigned[index]
        edge += 1
        if forest.head[child] != NONE:
            last_child = child
            if stack.role[index] == HEAD:
                named_head = child
    head_child = last_child if named_head == NONE else named_head
    forest.sizes[EDGES] = edge
    forest.start[node] = forest.start[forest.child[first_edge]]
    forest.end[node] = forest.end[last_child]
    forest.head[node] = forest.head[head_child]
    forest.first_edge[node] = first_edge
    forest.edge_count[node] = edge - first_edge
    forest.own_features[node] = own
    for lane in range(lanes):
        feature = forest.lane_feature[lane]
        bits = forest.vectors[head_child * lanes + lane]
        if own & feature:
            bits = forest.bases[node * lanes + lane]
            for other in range(first_edge, edge):
                if forest.assigned[other] & feature:
                    bits &= forest.vectors[forest.child[other] * lanes + lane]
        forest.vectors[node * lanes + lane] = bits


def add_revision(forest: Forest, stack: Stack, height: int, old: int, pattern: int) -> int:
    """A phrase like `old` with the stack as its children.

    Children that are still there keep their roles and assignments. The head stays with the
    child that now holds the old head word, unless an action has named another.
    """
    node = add_node(forest, forest.category[old], pattern, old)
    lanes = forest.lane_count
    forest.own_features[node] = forest.own_features[old]
    for lane in range(lanes):
        forest.bases[node * lanes + lane] = forest.bases[old * lanes + lane]
    needs_head = True
    for index in range(height):
        if stack.role[index] == HEAD and forest.head[stack.child[index]] != NONE:
            needs_head = False

    index = 0
    for edge in range(forest.first_edge[old], forest.first_edge[old] + forest.edge_count[old]):
        child = forest.child[edge]
        if forest.head[child] == NONE:
            continue
        while stack.child[index] < 0 or forest.end[stack.child[index]] <= forest.head[child]:
            index += 1
        successor = stack.child[index]
        while successor > child:
            successor = forest.origin[successor]
        role = forest.role[edge] if needs_head or forest.role[edge] != HEAD else NONE
        holds_head = role == HEAD and forest.head[child] == forest.head[old]
        if holds_head or (stack.role[index] == NONE and successor == child):
            stack.role[index] = role
        if successor == child:
            stack.assigned[index] |= forest.assigned[edge]
        else:
            for lane in range(lanes):
                if forest.assigned[edge] & forest.lane_feature[lane]:
                    forest.bases[node * lanes + lane] &= forest.vectors[child * lanes + lane]
    adopt_children(forest, stack, 0, height, node)
    return node
