"""The arrays that kernels work on, and the meaning of the numbers in them."""

from typing import Annotated, Any, NamedTuple

# An `array` or bytes under plain Python, and a NumPy array of the named type under Numba.
Ints = Annotated[Any, "int32"]
Bytes = Annotated[Any, "uint8", "read-only"]
Buffer = Annotated[Any, "uint8"]

NONE = -1
HEAD = -2  # the role `head`
ROOT = -2  # the governor of a word that attaches to the root

NODES, EDGES, MARKS, MATCHES = range(4)  # the counters in Forest.sizes
ASK_IS_WORD, ASK_HEAD, ASK_VECTOR = range(3)
BEGIN, PHRASE, DROP, UNWRAP, RETAG, MARK, SET, GROUP = range(8)
ACTION_SIZE = 4
CLAUSE_SIZE = 5
CHECKPOINT_GAP = 64


class Words(NamedTuple):
    """A corpus, and by distinct token its category and its vector lanes."""

    type_ids: Ints
    type_count: int
    categories: Ints
    vectors: Ints


class Forest(NamedTuple):
    """Every node made so far; the words come first, and a child comes before its parent.

    A revision makes a new node whose `origin` is the old one, so every level's output stays
    readable. Positions count words from the start of the corpus. A mark has no head. An edge
    joins a phrase to one child, with the child's role and the features that it was ANDed into.
    """

    sizes: Ints
    category: Ints
    start: Ints
    end: Ints
    head: Ints
    pattern: Ints
    origin: Ints
    first_edge: Ints
    edge_count: Ints
    own_features: Ints  # those that an action assigned, rather than the head
    vectors: Ints
    bases: Ints  # what the children's vectors were ANDed into
    lane_count: int
    lane_feature: Ints
    lane_ones: Ints
    child: Ints
    role: Ints
    assigned: Ints


class Row(NamedTuple):
    """What a level reads or writes: sequence `s` is `nodes[offsets[s] : offsets[s + 1]]`."""

    nodes: Ints
    offsets: Ints


class Spans(NamedTuple):
    """Phrases of a corpus: those of sentence `s` lie from `offsets[s]` to `offsets[s + 1]`."""

    category: Ints
    start: Ints
    end: Ints
    maker: Ints  # the node, or for a match its pattern
    offsets: Ints


class Binding(NamedTuple):
    """What ties a level's tables to one corpus."""

    roots: Ints  # by category
    decisions: Ints
    head_cells: Ints  # by partition, then by distinct token
    name_ids: Ints
    first_pattern: int


class Recognizer(NamedTuple):
    """A `winner` below NONE is NONE - 1 - index of a list in `candidates` that ends with NONE."""

    class_count: int
    backward: int
    shortest: int
    moves: Ints  # by state, then by class
    winner: Ints  # by state: the pattern that it is final for
    candidates: Ints
    category: Ints  # by pattern; NONE for `_`


class Contexts(NamedTuple):
    """Context sides, in groups that share an automaton. START and END follow the classes."""

    backward: Ints  # by group, like the next
    first_state: Ints
    moves: Ints
    holds: Ints  # by state: a bit for each side of the group
    first_clause: Ints  # by pattern
    clauses: Ints  # left group and bit, right group and bit, 1 for `when`; NONE for no side


class Paths(NamedTuple):
    """The internal transducers of a level. A state's arcs are in order of preference."""

    start: Ints  # by pattern: the first of its states, or NONE if it has no actions
    first_arc: Ints  # by state
    test: Ints  # by arc, like the next four; NONE on an arc that ends the path
    target: Ints
    role: Ints
    assigned: Ints
    first_action: Ints
    actions: Ints  # kind, category or index in `constants`, role, assigned features
    constants: Ints
    passes: Ints  # by test, then by class


class Search(NamedTuple):
    """Working memory for matching one sequence. Stamps stand in for clearing."""

    stride: int  # the longest sequence, plus one
    sides: Ints  # by context group, then by position
    has_sides: Ints  # one flag: most sequences never need them
    scanned: Ints
    scan_ways: int
    match_pattern: Ints
    match_end: Ints
    dead_ends: Ints
    path_states: int
    path_stamp: Ints
    path: Ints


class Stack(NamedTuple):
    """The elements waiting to become children.

    A negative child is only a vector to AND in: NONE - child is an index in `constants`, or past
    their end, the number of a phrase that was opened.
    """

    child: Ints
    role: Ints
    assigned: Ints
    opened: Ints
    constants: Ints


class Choices(NamedTuple):
    """How roles with several readings are resolved. Tables by name use this run's name ids."""

    dep_role: int
    class_count: int
    passes: Ints  # by test, then by class
    first_option: Ints  # by name
    options: Ints  # label, and the test for a sibling or NONE for the head
    first_frame: Ints  # by name
    frames: Ints  # index in `values`, first slot, end of slots, 1 for a fallback
    values: Ints
    slots: Ints  # label, test, 1 if optional, features that must agree
    most_rows: int  # that one set of frames can add to `Attachments.readings`


OPTION_SIZE = 2
FRAME_SIZE = 4
SLOT_SIZE = 4
MAX_SLOTS = 6


class Attachments(NamedTuple):
    """Each word's first dependency, and the readings of the choices left open."""

    governor: Ints  # by word, like the next three
    label: Ints
    decided_by: Ints  # a choice
    given_by: Ints  # a phrase or a tuple
    sizes: Ints  # cells in `readings`, choices, and the node at hand
    readings: Ints  # choice, 1 for frames, the clause's head, reading, dependent, governor, label
    arguments: Ints
    slot_of: Ints


READING_SIZE = 7


class Strings(NamedTuple):
    """String `n` is `data[start[n] : end[n]]`."""

    data: Bytes
    start: Ints
    end: Ints


class Scan(NamedTuple):
    """What is found in a block of text. Key `n` is `keys[key_ends[n] : key_ends[n + 1]]`."""

    sizes: Ints
    word_start: Ints  # by word, like the next two
    word_end: Ints
    type_ids: Ints
    offsets: Ints
    key_ends: Ints
    table: Ints  # by hash: a key's number plus one
    keys: Buffer
