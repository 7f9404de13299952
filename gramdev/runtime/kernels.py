"""The hot loops, written once in the subset of Python that Numba compiles.

They use nothing but flat arrays of 32-bit integers and never allocate. Numba runs them for
corpora and plain Python runs them for small input. They stay in one file because Numba checks
its cache against the file of the entry function alone.
"""

from typing import Any, NamedTuple

Ints = Any  # array("i") under plain Python, a NumPy array under Numba

NONE = -1
HEAD = -2  # the role `head`
ASK_IS_WORD, ASK_HEAD, ASK_VECTOR = range(3)
OPEN, CLOSE = range(2)
ACTION_SIZE = 4
CHECKPOINT_GAP = 64


class Words(NamedTuple):
    """A corpus, and by distinct token its category and its `lane_count` vector lanes."""

    type_ids: Ints
    type_count: int
    categories: Ints
    vectors: Ints


class Forest(NamedTuple):
    """Every node made so far; the words come first. A node never changes once it is made.

    Positions count words from the start of the corpus. An edge joins a phrase to one child, and
    has the child's role and the set of features that the child was ANDed into.
    """

    sizes: Ints  # nodes, edges
    category: Ints
    start: Ints
    end: Ints
    head: Ints
    pattern: Ints
    first_edge: Ints
    edge_count: Ints
    vectors: Ints
    lane_count: int
    lane_feature: Ints
    child: Ints
    role: Ints
    assigned: Ints


class Row(NamedTuple):
    """What a level reads or writes: sentence `s` is `nodes[offsets[s] : offsets[s + 1]]`."""

    nodes: Ints
    offsets: Ints


class Spans(NamedTuple):
    """Phrases of a corpus: those of sentence `s` lie from `offsets[s]` to `offsets[s + 1]`."""

    category: Ints
    start: Ints
    end: Ints
    offsets: Ints


class Binding(NamedTuple):
    """What ties a level's tables to one corpus."""

    roots: Ints  # by category
    decisions: Ints
    head_cells: Ints  # by partition, then by distinct token
    name_ids: Ints
    first_pattern: int


class Recognizer(NamedTuple):
    class_count: int
    moves: Ints  # by state, then by class
    winner: Ints  # by state: the pattern that it is final for
    category: Ints  # by pattern


class Paths(NamedTuple):
    """The internal transducers of a level. A state's arcs are in order of preference."""

    start: Ints  # by pattern: the first of its states, or NONE if it has no actions
    first_arc: Ints  # by state
    test: Ints  # by arc, like the next four; NONE on an arc that ends the path
    target: Ints
    role: Ints
    assigned: Ints
    first_action: Ints
    actions: Ints  # OPEN or CLOSE, category, role, assigned features
    passes: Ints  # by test, then by class


class Scratch(NamedTuple):
    """Working memory. Stamps stand in for clearing."""

    scanned: Ints
    dead_ends: Ints
    path_states: int
    path: Ints
    child: Ints
    role: Ints
    assigned: Ints
    opened: Ints


def add_words(words: Words, forest: Forest, row: Row) -> None:
    lanes = forest.lane_count
    for word in range(len(words.type_ids)):
        type_id = words.type_ids[word]
        forest.category[word] = words.categories[type_id]
        forest.start[word] = word
        forest.end[word] = word + 1
        forest.head[word] = word
        forest.pattern[word] = NONE
        forest.first_edge[word] = 0
        forest.edge_count[word] = 0
        for lane in range(lanes):
            forest.vectors[word * lanes + lane] = words.vectors[type_id * lanes + lane]
        row.nodes[word] = word
    forest.sizes[0] = len(words.type_ids)


def classify(binding: Binding, words: Words, forest: Forest, row: Row, classes: Ints) -> None:
    """Walks the decision diagram for each element. A negative entry is a class, inverted.

    A decision is `ASK_IS_WORD no yes`, `ASK_HEAD partition cell…` or
    `ASK_VECTOR lane bits no yes`.
    """
    decisions = binding.decisions
    for index in range(row.offsets[len(row.offsets) - 1]):
        node = row.nodes[index]
        at = binding.roots[forest.category[node]]
        while at >= 0:
            if decisions[at] == ASK_HEAD:
                type_id = words.type_ids[forest.head[node]]
                cell = binding.head_cells[decisions[at + 1] * words.type_count + type_id]
                at = decisions[at + 2 + cell]
            elif decisions[at] == ASK_IS_WORD:
                at = decisions[at + 2] if forest.edge_count[node] == 0 else decisions[at + 1]
            elif forest.vectors[node * forest.lane_count + decisions[at + 1]] & decisions[at + 2]:
                at = decisions[at + 4]
            else:
                at = decisions[at + 3]
        classes[index] = ~at


def run_level(
    recognizer: Recognizer,
    paths: Paths,
    binding: Binding,
    forest: Forest,
    source: Row,
    classes: Ints,
    target: Row,
    scratch: Scratch,
) -> None:
    """Takes the longest match at each position, and punts one element where there is none."""
    written = 0
    for sentence in range(len(source.offsets) - 1):
        target.offsets[sentence] = written
        first, last = source.offsets[sentence], source.offsets[sentence + 1]
        start = first
        while start < last:
            pattern, end = longest_match(recognizer, classes, first, start, last, scratch.scanned)
            if pattern == NONE:
                target.nodes[written] = source.nodes[start]
                start += 1
            else:
                made_by = binding.first_pattern + pattern
                if paths.start[pattern] == NONE:
                    count = end - start
                    for index in range(count):
                        push_child(scratch, index, source.nodes[start + index], NONE, 0)
                else:
                    find_path(paths, recognizer.class_count, pattern, classes, start, end, scratch)
                    count = follow_path(paths, binding, forest, source, start, made_by, scratch)
                category = binding.name_ids[recognizer.category[pattern]]
                target.nodes[written] = add_phrase(forest, scratch, 0, count, category, made_by)
                start = end
            written += 1
    target.offsets[len(source.offsets) - 1] = written


def longest_match(
    recognizer: Recognizer, classes: Ints, first: int, start: int, last: int, scanned: Ints
) -> tuple[int, int]:
    """The winning pattern and its end, in the sentence that lies from `first` to `last`.

    An earlier scan that passed a checkpoint in the same state found no match beyond it, or this
    one would have started there. Stopping at that point keeps the time linear (after Reps 1998).
    """
    moves, winner, width = recognizer.moves, recognizer.winner, recognizer.class_count
    pattern, end, state = NONE, start, 0
    for position in range(start, last):
        state = moves[state * width + classes[position]]
        if state < 0:
            break
        if winner[state] >= 0:
            pattern, end = winner[state], position + 1
        if (position - first) % CHECKPOINT_GAP == CHECKPOINT_GAP - 1:
            slot = (position - first) // CHECKPOINT_GAP * len(winner) + state
            if scanned[slot] == first + 1:
                break
            scanned[slot] = first + 1
    return pattern, end


def find_path(
    paths: Paths, width: int, pattern: int, classes: Ints, start: int, end: int, scratch: Scratch
) -> None:
    """Leaves the arcs of the preferred path through a match in `scratch.path`.

    This is Abney's backtracking search, made linear by remembering dead ends. The recognizer
    has accepted the match, so there is a path.
    """
    path, stamp, length = scratch.path, start + 1, end - start
    depth = 0
    state = entry = paths.start[pattern]
    arc = paths.first_arc[state]
    while True:
        if arc == paths.first_arc[state + 1]:
            slot = depth * scratch.path_states + state - entry
            scratch.dead_ends[slot] = stamp
            depth -= 1
            state = paths.target[path[depth - 1]] if depth else entry
            arc = path[depth] + 1
        elif paths.test[arc] == NONE:
            if depth == length:
                path[depth] = arc
                return
            arc += 1
        else:
            slot = (depth + 1) * scratch.path_states + paths.target[arc] - entry
            if (
                depth < length
                and paths.passes[paths.test[arc] * width + classes[start + depth]]
                and scratch.dead_ends[slot] != stamp
            ):
                path[depth] = arc
                depth += 1
                state = paths.target[arc]
                arc = paths.first_arc[state]
            else:
                arc += 1


def follow_path(
    paths: Paths,
    binding: Binding,
    forest: Forest,
    source: Row,
    start: int,
    made_by: int,
    scratch: Scratch,
) -> int:
    """Runs the path's actions, innermost phrase first, and counts the children that remain."""
    count = nesting = step = 0
    while True:
        arc = scratch.path[step]
        for at in range(paths.first_action[arc], paths.first_action[arc + 1], ACTION_SIZE):
            if paths.actions[at] == OPEN:
                scratch.opened[nesting] = count
                nesting += 1
                continue
            nesting -= 1
            first = scratch.opened[nesting]
            if first < count:
                category = binding.name_ids[paths.actions[at + 1]]
                phrase = add_phrase(forest, scratch, first, count, category, made_by)
                role = bound_role(binding, paths.actions[at + 2])
                push_child(scratch, first, phrase, role, paths.actions[at + 3])
                count = first + 1
        if paths.test[arc] == NONE:
            return count
        role = bound_role(binding, paths.role[arc])
        push_child(scratch, count, source.nodes[start + step], role, paths.assigned[arc])
        count += 1
        step += 1


def bound_role(binding: Binding, role: int) -> int:
    return binding.name_ids[role] if role >= 0 else role  # type: ignore[no-any-return]


def push_child(scratch: Scratch, index: int, node: int, role: int, assigned: int) -> None:
    scratch.child[index] = node
    scratch.role[index] = role
    scratch.assigned[index] = assigned


def add_phrase(
    forest: Forest, scratch: Scratch, first: int, last: int, category: int, made_by: int
) -> int:
    """Makes a phrase of the pushed children from `first` up to `last`."""
    node: int = forest.sizes[0]
    edge = forest.sizes[1]
    head_child, assigned = scratch.child[last - 1], 0
    for index in range(first, last):
        forest.child[edge + index - first] = scratch.child[index]
        forest.role[edge + index - first] = scratch.role[index]
        forest.assigned[edge + index - first] = scratch.assigned[index]
        assigned |= scratch.assigned[index]
        if scratch.role[index] == HEAD:
            head_child = scratch.child[index]
    forest.category[node] = category
    forest.start[node] = forest.start[scratch.child[first]]
    forest.end[node] = forest.end[scratch.child[last - 1]]
    forest.head[node] = forest.head[head_child]
    forest.pattern[node] = made_by
    forest.first_edge[node] = edge
    forest.edge_count[node] = last - first
    lanes = forest.lane_count
    for lane in range(lanes):
        feature = forest.lane_feature[lane]
        bits = forest.vectors[head_child * lanes + lane]
        if assigned & feature:
            bits = -1
            for index in range(first, last):
                if scratch.assigned[index] & feature:
                    bits &= forest.vectors[scratch.child[index] * lanes + lane]
        forest.vectors[node * lanes + lane] = bits
    forest.sizes[0] = node + 1
    forest.sizes[1] = edge + last - first
    return node


def list_phrases(forest: Forest, top: Row, wanted: Ints, stack: Ints, found: Spans) -> None:
    """Lists the phrases whose category is wanted, each before those inside it."""
    count = 0
    for sentence in range(len(top.offsets) - 1):
        found.offsets[sentence] = count
        for index in range(top.offsets[sentence], top.offsets[sentence + 1]):
            stack[0] = top.nodes[index]
            height = 1
            while height:
                height -= 1
                node = stack[height]
                children = forest.edge_count[node]
                if children and wanted[forest.category[node]]:
                    found.category[count] = forest.category[node]
                    found.start[count] = forest.start[node]
                    found.end[count] = forest.end[node]
                    count += 1
                for nth in range(children):
                    stack[height] = forest.child[forest.first_edge[node] + children - 1 - nth]
                    height += 1
    found.offsets[len(top.offsets) - 1] = count


def cut_chunks(phrases: Spans, word_offsets: Ints, owner: Ints, chunks: Spans) -> None:
    """Gives each word to the lowest phrase above it. A phrase that resumes is a new chunk."""
    count = 0
    for sentence in range(len(word_offsets) - 1):
        chunks.offsets[sentence] = count
        first, last = word_offsets[sentence], word_offsets[sentence + 1]
        for word in range(first, last):
            owner[word] = NONE
        for phrase in range(phrases.offsets[sentence], phrases.offsets[sentence + 1]):
            for word in range(phrases.start[phrase], phrases.end[phrase]):
                owner[word] = phrase
        for word in range(first, last):
            if owner[word] != NONE:
                if word == first or owner[word - 1] != owner[word]:
                    chunks.category[count] = phrases.category[owner[word]]
                    chunks.start[count] = word
                    count += 1
                chunks.end[count - 1] = word + 1
    chunks.offsets[len(word_offsets) - 1] = count


ENTRY_POINTS = (add_words, classify, run_level, list_phrases, cut_chunks)
HELPERS = (longest_match, find_path, follow_path, bound_role, push_child, add_phrase)
