"""Kills forked processes that do nothing but save: python -m tests.soak.killed_savers FOLDER N"""

import os
import random
import signal
import sys
import time
from itertools import count
from pathlib import Path

from gramdev.saving import clear_litter, write_texts

NAMES = ("g.cascade", "g.brackets", "g.baseline")


def text_of(number):
    return f"{number}\n" * (2000 + number % 7 * 500)


def save_forever(paths, first, ready):
    os.write(ready, b".")
    for number in count(first):
        write_texts(dict.fromkeys(paths, text_of(number)))


def main(folder, kills):
    paths, chance, seen, signals = [folder / name for name in NAMES], random.Random(0), set(), set()
    for path in paths:
        path.write_bytes(text_of(0).replace("\n", "\r\n").encode())
    began = time.monotonic()
    write_texts(dict.fromkeys(paths, text_of(1)))
    one_save = time.monotonic() - began
    reading, ready = os.pipe()
    for nth in range(1, kills + 1):
        if (saver := os.fork()) == 0:
            save_forever(paths, nth * 1000, ready)
        os.read(reading, 1)
        time.sleep(chance.uniform(0, 3 * min(one_save, 0.03)))
        os.kill(saver, signal.SIGKILL)
        signals.add(os.WTERMSIG(os.waitpid(saver, 0)[1]))
        for path in paths:
            seen.add(number := int((data := path.read_bytes()).split()[0]))
            assert data == text_of(number).replace("\n", "\r\n").encode(), f"{path} is torn"
        clear_litter(folder)
        assert sorted(folder.iterdir()) == sorted(paths)
    assert len(seen) > 1, "no saver got as far as a save"
    print(
        f"{kills} savers ended by signal {', '.join(map(str, signals))}; {len(seen)} versions seen"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
