"""Finds the words in a block of clean text, and numbers its distinct tokens.

A token's *key* is its text with a stand-in for whatever the grammar does not read. The general
reader judges each distinct key, and takes over the whole block if anything here is unusual.
"""

from gramdev.runtime.kernels.arrays import Buffer, Bytes, Ints, Scan

WORDS, SENTENCES, KEYS = range(3)  # the counters in Scan.sizes
TAB, NEWLINE, SPACE, DASH, SLASH, OPENER, BACKSLASH, CLOSER, STAND_IN = b"\t\n -/[\\]w"


def scan_columns(data: Bytes, is_read: Ints, word_column: int, scan: Scan) -> bool:
    """For a word a line, with one space or one tab between columns. `is_read` is by column."""
    at = 0
    while at < len(data):
        if data[at] == NEWLINE:
            end_sentence(scan)
            at += 1
            continue
        written, separator = scan.key_ends[scan.sizes[KEYS]], 0
        for column in range(len(is_read)):
            end = field_end(data, at)
            separator = separator or data[end]
            is_last = column == len(is_read) - 1
            if end == at or data[end] != (NEWLINE if is_last else separator):
                return False
            if column == word_column:
                add_word(scan, at, end)
            # -DOCSTART- means something to the general reader.
            keeps_text = is_read[column] or data[at] == DASH
            written = add_field(data, at, end if keeps_text else at, scan.keys, written)
            scan.keys[written] = NEWLINE if is_last else SPACE
            written += 1
            at = end + 1
        if (separator != SPACE and separator != TAB) or not add_key(scan, written):
            return False
    end_sentence(scan)
    return True


def scan_tagged(data: Bytes, reads_words: int, scan: Scan) -> bool:
    """For word/TAG lines."""
    at = 0
    while at < len(data):
        if data[at] == NEWLINE:
            end_sentence(scan)
        elif data[at] != SPACE and data[at] != TAB:
            end, slash = field_end(data, at), at
            for index in range(at, end):
                # Of the marks of the brackets format, only Penn's `3\/4` is ordinary text.
                is_penn = data[index] == BACKSLASH and data[index + 1] == SLASH
                if OPENER <= data[index] <= CLOSER and not is_penn:
                    return False
                if data[index] == SLASH:
                    slash = index
            if slash == at or data[slash - 1] == BACKSLASH:
                return False
            add_word(scan, at, slash)
            written = scan.key_ends[scan.sizes[KEYS]]
            written = add_field(data, at, slash if reads_words else at, scan.keys, written)
            written = add_field(data, slash, end, scan.keys, written)
            scan.keys[written] = NEWLINE
            if not add_key(scan, written + 1):
                return False
            at = end - 1
        at += 1
    return True


def field_end(data: Bytes, at: int) -> int:
    """Where the next control character or white space of any kind begins. The last byte is one."""
    while data[at] > SPACE and (data[at] < 0xC2 or not is_wide_space(data, at)):
        at += 1
    return at


def is_wide_space(data: Bytes, at: int) -> bool:
    code: int = data[at] << 8 | data[at + 1]
    if code == 0xC285 or code == 0xC2A0:
        return True
    code = code << 8 | data[at + 2]
    is_general = 0xE28080 <= code <= 0xE2808A or 0xE280A8 <= code <= 0xE280AF
    return bool(is_general or code == 0xE19A80 or code == 0xE2819F or code == 0xE38080)


def add_field(data: Bytes, start: int, end: int, keys: Buffer, written: int) -> int:
    """An empty stretch gives the stand-in."""
    keys[written] = STAND_IN
    for index in range(end - start):
        keys[written + index] = data[start + index]
    return written + max(1, end - start)


def add_word(scan: Scan, start: int, end: int) -> None:
    scan.word_start[scan.sizes[WORDS]] = start
    scan.word_end[scan.sizes[WORDS]] = end


def add_key(scan: Scan, end: int) -> bool:
    """Gives the word the key that ends at `end`. False if the hash table is too full for it."""
    keys, number = scan.keys, scan.sizes[KEYS]
    start, slot = scan.key_ends[number], 0
    for index in range(start, end):
        slot = (slot * 1_000_003 + keys[index]) & 0xFFFFFFF
    slot ^= slot >> 11
    while True:
        slot &= len(scan.table) - 1
        known = scan.table[slot] - 1
        if known < 0:
            scan.table[slot] = scan.sizes[KEYS] = number + 1
            scan.key_ends[number + 1] = end
            break
        other, alike = scan.key_ends[known], 0
        while start + alike < end and keys[other + alike] == keys[start + alike]:
            alike += 1
        if start + alike == end:
            number = known
            break
        slot += 1
    scan.type_ids[scan.sizes[WORDS]] = number
    scan.sizes[WORDS] += 1
    return bool(2 * scan.sizes[KEYS] < len(scan.table))


def end_sentence(scan: Scan) -> None:
    if scan.offsets[scan.sizes[SENTENCES]] < scan.sizes[WORDS]:
        scan.sizes[SENTENCES] += 1
        scan.offsets[scan.sizes[SENTENCES]] = scan.sizes[WORDS]
