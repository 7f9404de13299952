"""Times the compiler and lint after one small edit in each level of the English grammar."""

import re
import time
from pathlib import Path
from statistics import median

from gramdev.compiler.pipeline import analyze
from gramdev.lint.report import linted
from gramdev.textfiles import read_source

ENGLISH = Path(__file__).parent.parent / "grammars" / "english.cascade"
ROUNDS = 7


def main() -> None:
    source, start = read_source(ENGLISH), time.process_time()
    analysis = analyze(source)
    print(f"{'first compile':16} {(time.process_time() - start) * 1000:6.0f} ms of CPU")
    grammar = linted(analysis).grammar
    assert grammar
    for level in grammar.levels:
        compiling, linting = [], []
        for number in range(ROUNDS):
            place = level.patterns[number % len(level.patterns)].place
            head, tail = place.source.text[: place.start], place.source.text[place.start :]
            # A category that no earlier round had, so that the level is never in a cache.
            text = head + re.sub("->", f"-> New{number}?", tail, count=1)
            start = time.process_time()
            edited = analyze(source, {Path(place.source.name).resolve(): text})
            compiled = time.process_time()
            assert linted(edited).grammar
            compiling.append(1000 * (compiled - start))
            linting.append(1000 * (time.process_time() - compiled))
        print(f"{level.name:16} {median(compiling):6.0f} ms, then lint {median(linting):4.0f} ms")


if __name__ == "__main__":
    main()
