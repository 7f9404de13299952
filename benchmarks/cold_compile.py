"""Times the first compile of each shipped grammar, each time in a new process."""

import subprocess
import sys
from pathlib import Path
from statistics import median

GRAMMARS = Path(__file__).parent.parent / "grammars"
ROUNDS = 7
PROBE = """
import sys, time, gramdev
start = time.perf_counter()
gramdev.load(sys.argv[1])
print(time.perf_counter() - start)
"""


def main() -> None:
    timings: dict[Path, list[float]] = {path: [] for path in sorted(GRAMMARS.glob("*.cascade"))}
    for _ in range(ROUNDS):
        for path, times in timings.items():
            times.append(float(subprocess.check_output([sys.executable, "-c", PROBE, path])))
    for path, times in timings.items():
        print(f"{path.stem:20} median {median(times):5.2f} s   slowest {max(times):5.2f} s")


if __name__ == "__main__":
    main()
