"""Grammars at and past the limits: python -m tests.soak.oversized [NAME…]

Each goes through the compiler, lint and drawing in a process of its own, which reports its outcome,
CPU time and memory. tests/test_limits.py checks the outcomes.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from gramdev.debug.dot import to_dot, whole
from gramdev.debug.graphs import pattern_graph, recognizer_graph, transducer_graph
from gramdev.errors import GramdevError
from gramdev.lint.report import examine
from gramdev.textfiles import read_source

MOST_SECONDS, MOST_MEGABYTES = 20, 2000
BLOW_UP = "(A | B)* A (A | B){40}"
BYSTANDERS = "level one\nFirst -> C\n{}\nLast -> D\n"


class Case(NamedTuple):
    """`refusal` is part of the first error, or None if it compiles. `blamed` begins its line."""

    text: str
    refusal: str | None
    blamed: str = ""
    files: dict[str, str | bytes] | None = None


def pattern(body, refusal, before=""):
    return Case(before + BYSTANDERS.format(f"X -> {body}"), refusal, "X ->")


def lines(count, line, separator="\n"):
    return separator.join(line.format(n=n, next=n + 1) for n in range(count)) + separator.strip(
        " |,&-"
    )


def doubling(count, first, joint=" "):
    return f"let M0 = {first}\n" + lines(count, f"let M{{next}} = M{{n}}{joint}M{{n}}")


def flags(count):
    return lines(count, "feature f{n} = (a b)")


WIDE = f"feature f = ({lines(1024, 'v{n}', ' ')})\n"
STATES, STEPS, DEEP = "20,000 states", "steps to compile", "120 deep"
INCLUDE_TREE = {f"{n}.cascade": f'include "{n + 1}.cascade"\n' * 2 for n in range(40)}

# These reach a limit of their own in a moment.
QUICK = {
    "states": pattern(BLOW_UP, STATES),
    "macros": Case(doubling(40, "A") + "level one\nX -> M40", "50,000 parts", "let M"),
    "macro-choices": Case(doubling(40, "A", " | ") + "level a\nX -> M40", "50,000 parts", "let M"),
    "macro-chain": Case("let M0 = A\n" + lines(500, "let M{next} = M{n}"), DEEP, "let M"),
    "brackets": pattern("(" * 5000 + "A" + ")" * 5000, "nest more than 50"),
    "brackets-by-line": Case("let a = (\n" * 5000, "never closed", "let a"),
    "negations": pattern("!" * 5000 + "A", DEEP),
    "complements": pattern("~" * 5000 + "A", DEEP),
    "optionals": pattern("A" + "?" * 5000, DEEP),
    "differences": pattern("A" + " - B" * 2000, DEEP),
    "deep-test": pattern("!" * 50 + "A" + " - B" * 50, None),
    "deep-macro-test": pattern("M25", None, "let M0 = A\n" + lines(25, "let M{next} = B - M{n}")),
    "many-tests": pattern("A{" + lines(300, "f0!=none|a", ", ") + "}", None, flags(1)),
    "count": pattern("A{1001}", "at most 1,000"),
    "count-digits": pattern("A{" + "9" * 9000 + "}", "at most 1,000"),
    "longest-count": pattern("A{1000}", None),
    "feature": Case("feature f = " + lines(60, "(a{n} b{n})", " * ")[:-1], "1,024", "feature"),
    "features": Case(flags(32), "more than 31", "feature f31"),
    "include-loop": Case('include "a"', "itself", "include", {"a": 'include "g.cascade"'}),
    "include-tree": Case('include "0.cascade"', "", "include", INCLUDE_TREE | {"40.cascade": ""}),
    "include-device": Case('include "/dev/zero"', "/dev/zero", "include"),
    "include-binary": Case('include "a"', "not a text file", "", {"a": bytes(range(256)) * 99}),
    "include-size": Case('include "a"\n' * 3, "500,000", "include", {"a": "#" * 400_000}),
    "list-device": pattern('file("/dev/zero")', "/dev/zero"),
    "list-binary": Case('let A = file("a")', "not a text", "", {"a": bytes(range(256)) * 99}),
    "list-size": Case('let A = file("a")', "32 MB", "let A", {"a": b"a\n" * (17 << 20)}),
    "grammar-size": Case("# a\n" * 300_000, "500,000 characters"),
    "statement-size": pattern("A " * 100_001, "100,000 characters"),
    "open-quotes": pattern("<" * 90_000, "never closed"),
    "open-braces": pattern("A{" + "=" * 90_000, "never closed"),
    "prose": Case("this is no grammar\n" * 20_000, "not a statement", "this"),
    "regex-nesting": pattern("/" + "(" * 5000 + "a" + ")" * 5000 + "/", "nests too deeply"),
    "regex-backtracking": pattern("/(a+)+b/", None),
}
# These take up to some seconds.
SLOW = {
    "states-backward": Case("level a (backward)\nX -> (A | B){40} A (A | B)*", STATES, "X"),
    "states-first": Case(f"level a (first)\nX -> {BLOW_UP}", "needs", "X"),
    "states-relation": Case(f"relation X -> {BLOW_UP} C:dep", STATES, "relation X"),
    "states-together": Case("level a\n" + lines(20, "X -> ANY* A{n} ANY* B{n}"), "needs", "X"),
    "states-among-many": Case(
        "level a\n" + lines(500, "Y -> C{n}") + f"X -> {BLOW_UP}\n" + lines(500, "Y -> D{n}"),
        STATES,
        "X",
    ),
    "left-context": pattern("C when A (A | B){40} _", STATES),
    "right-context": pattern("C unless _ (A | B){40} A", STATES),
    "contexts": pattern("C " + lines(300, "when A{n} ANY{{10}} _", " "), "needs"),
    "complement": pattern(f"~({BLOW_UP})", STATES),
    "intersection": pattern(lines(20, "contains(A{n})", " & "), "needs"),
    "restriction": pattern("restrict(C => A (A | B){40} _)", STATES),
    "constraints": pattern("~((A | B)* A (A | B){12}) " * 500, "needs"),
    "nested-counts": pattern("((A{1000}){1000}){1000}", "500,000 arcs"),
    "empty-counts": pattern("((A{0}){1000}){1000}", "500,000 arcs"),
    "optional-counts": pattern("((A?){1000}){20}", "needs"),
    "long-chain": pattern("(A{1000}){19}", None),
    "marks": pattern("(mark(M){1000}){200} A", "needs"),
    "regex-states": pattern("/[ab]*a[ab]{40}/", STATES),
    "regex-counts": pattern("/((a{999}){999}){999}/", "500,000 arcs"),
    "regexes-together": pattern(lines(30, "/.*a{n}b.*/", " "), "needs"),
    "regex-sets": pattern(lines(5000, "/[\\w{n}]+/i", " "), STEPS)._replace(blamed=""),
    "regexes": Case(lines(500, "let R{n} = /[ab]*a[ab]{{12}}{n}/"), STEPS, "let R"),
    "flags": pattern(lines(31, "A{{f{n}=a}}", " "), "needs", flags(31)),
    "wide-feature": pattern(lines(1024, "A{{f=v{n}}}", " "), "kinds of element", WIDE),
    "feats-values": pattern(lines(40, "A{{Case=v{n}}}", " "), "kinds of element"),
    "frames": Case(
        flags(31) + "level a\nX -> A:arg V\nframes arg by f0\n" + lines(31, "a = A{{f{n}=a}}:obj"),
        "frames and readings need",
        "frames",
    ),
    "readings": pattern("A:(" + lines(31, "r@A{{f{n}=a}}", " | ") + ")", "readings", flags(31)),
    "word-macros": Case(doubling(40, lines(9000, '"w{n}"', " | "), " | "), "too large", "let M"),
    "macro-uses": Case(doubling(10, "A") + lines(2000, "let N{n} = M10"), STEPS, "let N"),
    "heavy-levels": Case(lines(500, "level l{n}\nX -> (A | B{n})* A (A | B{n}){{13}}"), STEPS),
    "refused-levels": Case(lines(500, "level l{n}\nX -> (A | B)* A (A | B){{40}}"), STATES, "X"),
    "levels": Case(lines(2000, "level l{n}\nX -> A{n}"), None),
    "patterns": Case("level a\n" + lines(1500, 'X{n} -> "w{n}" A'), None),
    "equal-patterns": Case("level a\n" + lines(3000, "X{n} -> A B*"), None),
    "too-many-patterns": Case("level a\n" + lines(12_000, "X -> A{n} B{n}"), ""),
    "word-tests": pattern(lines(3000, 'A{{word="w{n}"}}', " | "), None),
    "misspellings": Case("level a\n" + lines(5000, "X{n} -> A{{g{n}=a}}"), "no attribute", "X0"),
    "unbuilt-chunks": Case(
        f"chunks {lines(3000, 'C{n}', ' ')}\nlevel a\n" + lines(1000, "X{n} -> A{n}"), None
    ),
    "first-hides-states": Case(f"level a (first)\nX -> ANY\nY -> {BLOW_UP}", None),
    "long-example": Case("level a\nX -> (A{1000}){9}\nY -> (A{1000}){9}", None),
    "lexicon-values": Case(
        WIDE + 'lexicon f from "a"',
        "distinct values",
        "w",
        {"a": "".join(f"w{n}\tv{n % 1024} | v{n // 1024}\n" for n in range(100_000))},
    ),
    "longest-list": Case(
        'level a\nX -> file("a")i | file("a")', None, "", {"a": lines(3_000_000, "W{n}")}
    ),
}  # fmt: skip


def check(case, folder):
    """Returns the analysis, if it is as the case says."""
    for name, content in {"g.cascade": case.text, **(case.files or {})}.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    analysis = examine(read_source(folder / "g.cascade"))
    errors = [problem for problem in analysis.problems if problem.severity == "error"]
    assert bool(errors) == (case.refusal is not None), [str(error)[:300] for error in errors[:1]]
    assert all(problem.hint and len(str(problem)) < 2000 for problem in analysis.problems)
    if errors:
        first = errors[0]
        assert case.refusal in first.message, first.message
        line = first.where.source.lines[first.line - 1] if first.line else ""
        assert line.startswith(case.blamed), (line[:50], first.message)
    return analysis


def draw(grammar):
    """Each kind of drawing of the first stages. One that is too large may be refused."""
    for level in grammar.stages[:3]:
        graphs = [lambda level=level: recognizer_graph(grammar, level)]
        for index in range(min(2, len(level.patterns))):
            graphs += [
                lambda build=build, level=level, index=index: build(grammar, level, index)
                for build in (pattern_graph, transducer_graph)
            ]
        for make in graphs:
            try:
                graph = make()
                assert to_dot(graph, whole(graph)).startswith("digraph")
            except GramdevError as error:
                assert "too large" in str(error)


def measure(name):
    resource.setrlimit(resource.RLIMIT_CPU, (3 * MOST_SECONDS, 3 * MOST_SECONDS))
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        analysis = check((QUICK | SLOW)[name], Path(folder))
        compiled = time.process_time()
    if analysis.grammar:
        draw(analysis.grammar)
    seconds = compiled - start, time.process_time() - compiled
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    outcome = "compiles" if analysis.grammar else analysis.problems[0].message[-70:]
    print(f"{name:20} {seconds[0]:4.1f} s, drawn {seconds[1]:4.1f} s {megabytes:5} MB  {outcome}")
    assert seconds[0] < MOST_SECONDS or analysis.grammar
    assert seconds[1] < MOST_SECONDS
    assert megabytes < MOST_MEGABYTES


def main(names):
    failed = []
    for name in names or QUICK | SLOW:
        process = multiprocessing.get_context("fork").Process(
            target=measure, args=[name], name=name
        )
        process.start()
        process.join()
        failed += [name] * bool(process.exitcode)
    print("failed:", *failed or ["none"])
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
