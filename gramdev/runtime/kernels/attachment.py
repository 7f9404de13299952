"""Turns the roles in new phrases and relation tuples into dependencies and open choices."""

from gramdev.runtime.kernels.arrays import (
    FRAME_SIZE,
    HEAD,
    MAX_SLOTS,
    NODES,
    NONE,
    OPTION_SIZE,
    READING_SIZE,
    ROOT,
    SLOT_SIZE,
    Attachments,
    Binding,
    Choices,
    Forest,
    Words,
)
from gramdev.runtime.kernels.classification import class_of


def attach(
    choices: Choices,
    binding: Binding,
    words: Words,
    forest: Forest,
    out: Attachments,
    are_tuples: int,
    resume: int,
) -> int:
    """Works from node `resume` on. Returns NONE, or the node for which there was no room.

    Doing a node twice is harmless, since a word keeps the first dependency that it gets.
    """
    for node in range(resume, forest.sizes[NODES]):
        count = forest.edge_count[node]
        if count == 0 or is_retagged(forest, node):
            continue
        first, out.sizes[2] = forest.first_edge[node], node
        governor = tuple_governor(choices, forest, node) if are_tuples else forest.head[node]
        for edge in range(first, first + count):
            role, word = forest.role[edge], forest.head[forest.child[edge]]
            if role < 0 or word == NONE or governor == NONE:
                continue
            if word == governor:
                continue
            options = choices.first_option[role + 1] - choices.first_option[role]
            if out.sizes[0] + (options * count + choices.most_rows) * READING_SIZE > len(
                out.readings
            ):
                return node
            if are_tuples and role == choices.dep_role:
                depend(out, word, governor, forest.category[node], NONE)
            elif choices.first_frame[role] < choices.first_frame[role + 1]:
                fill_frames(choices, binding, words, forest, out, node, role)
            elif options:
                list_options(choices, binding, words, forest, out, node, edge)
            elif not are_tuples:
                depend(out, word, governor, role, NONE)
    return NONE


def copy_attachments(old: Attachments, out: Attachments, node_count: int) -> None:
    """Keeps the dependencies that the first nodes gave."""
    for word in range(len(old.governor)):
        if old.governor[word] != NONE and old.given_by[word] < node_count:
            out.governor[word] = old.governor[word]
            out.label[word] = old.label[word]
            out.decided_by[word] = old.decided_by[word]
            out.given_by[word] = old.given_by[word]


def is_retagged(forest: Forest, node: int) -> bool:
    """Such a phrase shares the edges of its origin, whose roles have been seen to."""
    origin = forest.origin[node]
    return bool(origin != NONE and forest.first_edge[origin] == forest.first_edge[node])


def tuple_governor(choices: Choices, forest: Forest, node: int) -> int:
    """Its head word; ROOT if it has only `dep` roles; otherwise NONE."""
    governor = ROOT
    for edge in range(forest.first_edge[node], forest.first_edge[node] + forest.edge_count[node]):
        if forest.role[edge] == HEAD:
            return forest.head[node]  # type: ignore[no-any-return]
        if forest.role[edge] != choices.dep_role:
            governor = NONE
    return governor


def depend(out: Attachments, word: int, governor: int, label: int, choice: int) -> None:
    if out.governor[word] == NONE:
        out.governor[word] = governor
        out.label[word] = label
        out.decided_by[word] = choice
        out.given_by[word] = out.sizes[2]


def passes(
    choices: Choices, binding: Binding, words: Words, forest: Forest, test: int, node: int
) -> bool:
    return bool(choices.passes[test * choices.class_count + class_of(binding, words, forest, node)])


def add_row(
    out: Attachments, by_frame: int, clause: int, reading: int, word: int, governor: int, label: int
) -> None:
    at = out.sizes[0]
    out.readings[at] = out.sizes[1]
    out.readings[at + 1] = by_frame
    out.readings[at + 2] = clause
    out.readings[at + 3] = reading
    out.readings[at + 4] = word
    out.readings[at + 5] = governor
    out.readings[at + 6] = label
    out.sizes[0] = at + READING_SIZE


def add_option(
    out: Attachments, first_row: int, clause: int, word: int, governor: int, label: int
) -> int:
    """Returns the number of readings added: none if the choice has this one already."""
    for at in range(first_row, out.sizes[0], READING_SIZE):
        if out.readings[at + 5] == governor and out.readings[at + 6] == label:
            return 0
    add_row(out, 0, clause, (out.sizes[0] - first_row) // READING_SIZE, word, governor, label)
    return 1


def close_choice(out: Attachments, first_row: int, readings: int) -> None:
    """Applies the first reading. The rows stay only if there is a choice and it decides a word."""
    is_open = False
    for at in range(first_row, out.sizes[0], READING_SIZE):
        word = out.readings[at + 4]
        if out.readings[at + 3] == 0 and out.governor[word] == NONE:
            is_open = readings > 1
            choice = out.sizes[1] if is_open else NONE
            depend(out, word, out.readings[at + 5], out.readings[at + 6], choice)
    if is_open:
        out.sizes[1] += 1
    else:
        out.sizes[0] = first_row


def list_options(
    choices: Choices,
    binding: Binding,
    words: Words,
    forest: Forest,
    out: Attachments,
    node: int,
    edge: int,
) -> None:
    """`X:(obl | nmod@NP)`: the head, or any of the unbroken run of such siblings before X."""
    role, word, head = forest.role[edge], forest.head[forest.child[edge]], forest.head[node]
    first_row, readings = out.sizes[0], 0
    for option in range(choices.first_option[role], choices.first_option[role + 1]):
        label, test = (
            choices.options[option * OPTION_SIZE],
            choices.options[option * OPTION_SIZE + 1],
        )
        if test == NONE:
            readings += add_option(out, first_row, head, word, head, label)
            continue
        for before in range(edge - 1, forest.first_edge[node] - 1, -1):
            sibling = forest.child[before]
            if forest.head[sibling] != NONE:
                if not passes(choices, binding, words, forest, test, sibling):
                    break
                readings += add_option(out, first_row, head, word, forest.head[sibling], label)
    forest.role[edge] = out.readings[first_row + 6] if readings else NONE
    close_choice(out, first_row, readings)


def fill_frames(
    choices: Choices,
    binding: Binding,
    words: Words,
    forest: Forest,
    out: Attachments,
    node: int,
    role: int,
) -> None:
    """Tries every way to seat the children with `role` in the slots of the phrase's frames.

    If there is none, the role itself is their label (Schiehlen, section 4.1).
    """
    head, count = forest.head[node], 0
    edges = range(forest.first_edge[node], forest.first_edge[node] + forest.edge_count[node])
    for edge in edges:
        word = forest.head[forest.child[edge]]
        if forest.role[edge] == role and word != NONE and word != head:
            out.arguments[min(count, MAX_SLOTS)] = edge
            count += 1
    first_row, readings, is_settled = out.sizes[0], 0, False
    for frame in range(choices.first_frame[role], choices.first_frame[role + 1]):
        value = choices.frames[frame * FRAME_SIZE]
        first, last = choices.frames[frame * FRAME_SIZE + 1], choices.frames[frame * FRAME_SIZE + 2]
        is_fallback = choices.frames[frame * FRAME_SIZE + 3]
        if is_fallback and is_settled:
            break
        allowed = is_fallback
        for lane in range(forest.lane_count):
            allowed |= (
                choices.values[value + lane] & forest.vectors[node * forest.lane_count + lane]
            )
        if allowed == 0 or count > last - first:
            continue
        seated, slot = 0, first
        while seated > 0 or slot < last:
            if slot == last:
                seated -= 1
                slot = out.slot_of[seated] + 1
            elif not fits(choices, binding, words, forest, out, node, seated, slot):
                slot += 1
            else:
                out.slot_of[seated] = slot
                if seated + 1 < count:
                    seated, slot = seated + 1, first
                    continue
                if is_new_reading(choices, out, first, last, count, first_row):
                    for nth in range(count):
                        word = forest.head[forest.child[out.arguments[nth]]]
                        label = choices.slots[out.slot_of[nth] * SLOT_SIZE]
                        add_row(out, 1, head, readings, word, head, label)
                    readings, is_settled = readings + 1, not is_fallback
                slot += 1
    if readings:
        for nth in range(count):
            forest.role[out.arguments[nth]] = out.readings[first_row + nth * READING_SIZE + 6]
        close_choice(out, first_row, readings)
        return
    for edge in edges:
        word = forest.head[forest.child[edge]]
        if forest.role[edge] == role and word != NONE and word != head:
            depend(out, word, head, role, NONE)


def fits(
    choices: Choices,
    binding: Binding,
    words: Words,
    forest: Forest,
    out: Attachments,
    node: int,
    argument: int,
    slot: int,
) -> bool:
    for earlier in range(argument):
        if out.slot_of[earlier] == slot:
            return False
    child, lanes = forest.child[out.arguments[argument]], forest.lane_count
    must_agree = choices.slots[slot * SLOT_SIZE + 3]
    for lane in range(lanes):
        if forest.vectors[child * lanes + lane] & forest.vectors[node * lanes + lane]:
            must_agree &= ~forest.lane_feature[lane]
    test = choices.slots[slot * SLOT_SIZE + 1]
    return must_agree == 0 and passes(choices, binding, words, forest, test, child)


def is_new_reading(
    choices: Choices, out: Attachments, first: int, last: int, count: int, first_row: int
) -> bool:
    """True if the seating fills every required slot, and no earlier reading has its labels."""
    unfilled = 0
    for slot in range(first, last):
        unfilled += 1 - choices.slots[slot * SLOT_SIZE + 2]
    for nth in range(count):
        unfilled -= 1 - choices.slots[out.slot_of[nth] * SLOT_SIZE + 2]
    if unfilled:
        return False
    for at in range(first_row, out.sizes[0], count * READING_SIZE):
        same = True
        for nth in range(count):
            label = choices.slots[out.slot_of[nth] * SLOT_SIZE]
            same = same and out.readings[at + nth * READING_SIZE + 6] == label
        if same:
            return False
    return True
