"""Commands, timed from start to exit."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.speed.timing import ENGLISH, PENN, Bench, medians

GRAMDEV = [sys.executable, "-m", "gramdev"]
_COPIES = 100
# A child's peak memory starts from its parent's, so a small process stands between.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_TIME_EXPORT = """
import gc, json, runpy, sys, time
parser = runpy.run_path(sys.argv[1])
pairs = [list(sentence) for sentence in parser["read_corpus"](sys.argv[2])]
gc.freeze()
def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
print(json.dumps({name: sorted(seconds(work) for _ in range(3))[1] for name, work in {
    "parse_corpus, from lists of pairs": lambda: parser["parse_corpus"](pairs),
    "  and every tree as Python objects": lambda: list(parser["parse_corpus"](pairs)),
    "parse, a sentence at a time": lambda: list(map(parser["parse"], pairs)),
    "  and each as brackets": lambda: [str(parser["parse"](sentence)) for sentence in pairs],
}.items()}))
"""


def _run(*command: str | Path, source: Path | None = None, to: Path | None = None) -> None:
    with (
        (source or Path(os.devnull)).open("rb") as stdin,
        (to or Path(os.devnull)).open("wb") as out,
    ):
        subprocess.run(command, stdin=stdin, stdout=out, stderr=subprocess.DEVNULL, check=True)


def _repeated(path: Path, data: bytes, copies: int) -> Path:
    with path.open("wb") as file:
        file.writelines([data] * copies)
    return path


def against_foma(bench: Bench) -> None:
    """Whole process, the corpus a hundred times over, from a file to a file"""
    if not shutil.which("foma"):
        print("  foma is not installed")
        return
    folder, out = bench.folder, bench.folder / "out"
    script = PENN.with_suffix(".foma")
    subprocess.run(["foma", "-f", script], cwd=folder, capture_output=True, check=True)
    flookup = partial(_run, "flookup", "-i", "-x", folder / "penn.bin", to=out)
    tags = "".join("".join(f"<{tag}>" for _, tag in s) + "\n" for s in bench.pairs).encode()
    flookup(source=_repeated(folder / "tags", tags, 1))
    parses = bench.penn.parse_corpus(bench.corpus)
    tops = ["".join(f"<{node.cat}>" for node in parse.children) for parse in parses]
    bench.compare("Top categories, with foma", tops, out.read_text(encoding="utf-8").split())

    text = bench.path.read_bytes().rstrip() + b"\n\n"
    large = _repeated(folder / "large.txt", text, _COPIES)
    parse = [*GRAMDEV, "parse", str(PENN), "--to", "iob"]
    contenders: dict[str, Callable[[], object]] = {
        "foma": partial(flookup, source=_repeated(folder / "tags", tags, _COPIES)),
        "ours": partial(_run, *parse, large, to=out),
    }
    times = medians(contenders)
    bench.report("flookup, composed, on the tags alone", times["foma"], "foma", times["foma"])
    bench.report("gramdev parse --to iob", times["ours"], "foma", times["foma"])
    tenth = _repeated(folder / "tenth.txt", text, _COPIES // 10)
    for name, file in (("the whole", large), ("a tenth", tenth)):
        peak = int(subprocess.check_output([sys.executable, "-c", _PEAK, *parse, file]))
        megabytes = peak / (1 << 20 if sys.platform == "darwin" else 1 << 10)
        print(f"  {'Peak memory for ' + name:58} {megabytes:9.0f} MB")


def exported(bench: Bench) -> None:
    """Exported penn.cascade, under python -I -S"""
    file, out, bare = bench.folder / "penn.py", bench.folder / "out", [sys.executable, "-I", "-S"]
    _run(*GRAMDEV, "export", PENN, "--force", "-o", file)
    times = json.loads(subprocess.check_output([*bare, "-c", _TIME_EXPORT, file, bench.path]))
    times |= medians({"the filter, whole process": partial(_run, *bare, file, bench.path, to=out)})
    for name, time in times.items():
        bench.report(name, time)
    ours = list(map(str, bench.penn.parse_corpus(bench.corpus)))
    bench.compare("Brackets, with gramdev", out.read_text(encoding="utf-8").splitlines(), ours)


def one_sentence(bench: Bench) -> None:
    """gramdev parse on one sentence, whole process"""
    sentence = bench.folder / "sentence.txt"
    sentence.write_text(
        "The/DT old/JJ dog/NN slept/VBD in/IN the/DT sun/NN ./.\n", encoding="utf-8"
    )
    cache = bench.folder / "cache"
    os.environ["GRAMDEV_CACHE"] = str(cache)

    def uncached(grammar: Path) -> None:
        shutil.rmtree(cache, ignore_errors=True)
        _run(*GRAMDEV, "parse", grammar, sentence)

    imports = partial(_run, sys.executable, "-c", "import numpy, lark")
    for grammar in (PENN, ENGLISH):
        contenders: dict[str, Callable[[], object]] = {
            "": imports,
            "the first time after an edit": partial(uncached, grammar),
            "again": partial(_run, *GRAMDEV, "parse", grammar, sentence),
        }
        times = medians(contenders, rounds=7)
        peer = times.pop("")
        for name, time in times.items():
            label, ratio = f"{grammar.name}, {name}", time / peer
            print(f"  {label:58} {time * 1000:9.1f} ms {ratio:7.2f} times `import numpy, lark`")
