"""The commands on one sentence of 200,000 words: python -m tests.soak.long_sentence [WORDS]"""

import io
import sys
import tempfile
import time
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from gramdev.cli.main import main

# A grammar, the words that --want asks to be an X, and the cause that explain must give.
CASES = [
    ("level a\nX -> A* B", "all", "no-match"),
    ("level a (backward)\nX -> B A*", "all", "no-match"),
    ("level a\nX -> A+ when _ B", "all", "context"),
    ("level a\nY -> (A:a | A:b | [X A] | A A)* A?", "one", "tie"),
    ("level low\nY -> C\nlevel a\nX -> (A | Y)* Y B", "all", "no-match"),
]


def check(folder, size, text, wanted, cause):
    """Returns the CPU seconds of each command."""
    sentence, grammar, corpus = " ".join(["a/A"] * size), folder / "g.cascade", folder / "c.txt"
    grammar.write_text(f'test "c.txt"\n{text}\n', encoding="utf-8")
    corpus.write_text(f"{sentence}\n", encoding="utf-8")
    start, end = (0, size) if wanted == "all" else (size // 2, size // 2 + 1)
    commands = {
        "parse": (["parse", grammar, corpus], sentence),
        "check": (["check", grammar], "0 errors"),
        "--at": (["explain", grammar, sentence, "--at", 0, "--level", "a"], "punted"),
        "--want": (["explain", grammar, sentence, "--want", f"X:{start}:{end}"], f"{cause}:"),
    }
    seconds = {}
    for name, (arguments, expected) in commands.items():
        began = time.process_time()
        output = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
        with redirect_stdout(output), redirect_stderr(output):
            status = main(list(map(str, arguments)))
        seconds[name], said = round(time.process_time() - began, 1), output.buffer.getvalue()
        assert status == 0, said[:500]
        assert expected.encode() in said, said[:500]
    return seconds


if __name__ == "__main__":
    for case in CASES:
        with tempfile.TemporaryDirectory() as name:
            print(repr(case[0]), check(Path(name), int([*sys.argv, 200_000][1]), *case), flush=True)
