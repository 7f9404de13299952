"""The kernels that Python calls. Their annotations tell Numba what to compile them for."""

from gramdev.runtime.kernels.attachment import attach, copy_attachments
from gramdev.runtime.kernels.bare import run_bare_level
from gramdev.runtime.kernels.classification import add_words, classify
from gramdev.runtime.kernels.inside import (
    begin_round,
    gather_children,
    look_up,
    measure_heights,
    store,
)
from gramdev.runtime.kernels.levels import list_matches, run_level, run_relation
from gramdev.runtime.kernels.listing import cut_chunks, list_phrases
from gramdev.runtime.kernels.printing import print_brackets, print_iob
from gramdev.runtime.kernels.scanning import scan_columns, scan_tagged
from gramdev.runtime.kernels.texts import match_texts


def last_entry(number: int) -> int:
    """Compiled last: if Numba's cache has this, it has them all."""
    return number


ENTRIES = (
    *(add_words, match_texts, classify, run_bare_level, run_level, run_relation),
    *(measure_heights, begin_round, gather_children, look_up, store, attach, copy_attachments),
    *(list_matches, list_phrases, cut_chunks, scan_columns, scan_tagged, print_iob, print_brackets),
    last_entry,
)
