"""Times gramdev beside NLTK, spaCy's Matcher and foma, checks that they agree, and prints ratios.

Usage: python -m benchmarks.speed conll2000-train.txt
"""

import argparse
import os
import platform
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import gramdev
from benchmarks.speed import in_browser, in_memory, whole_process
from benchmarks.speed.timing import Bench

PARTS = {
    "memory": in_memory.against_peers,
    "scaling": in_memory.scaling,
    "export": whole_process.exported,
    "files": whole_process.against_foma,
    "start": whole_process.one_sentence,
    "browser": in_browser.latencies,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="CoNLL columns with Penn tags and chunks")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        try:
            bench = Bench(options.corpus.resolve(), Path(folder))
        except gramdev.GramdevError as error:
            print(error, file=sys.stderr)
            return 2
        machine = f"Python {platform.python_version()}, {os.cpu_count()} {platform.machine()} cores"
        print(f"{bench.corpus.word_count:,} words, {machine}")
        for name in options.only:
            print(f"\n{PARTS[name].__doc__}", flush=True)
            PARTS[name](bench)
    return 1 if bench.disagreed else 0


if __name__ == "__main__":
    raise SystemExit(main())
