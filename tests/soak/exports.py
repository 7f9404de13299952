"""Each shipped grammar's export, under `python -I -S`, against gramdev on every public corpus."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import gramdev
from gramdev.cli.main import main
from tests.helpers import ROOT

SHIPPED = ("english", "german", "french")
# Trees with their features, relations, dependencies and readings, as a digest for each sentence.
DIGESTS = """
import hashlib
def digests(parse_corpus, read_corpus, error, path):
    try:
        parses = parse_corpus(read_corpus(path))
    except error as refusal:
        return [refusal.problems[0].message]
    wholes = (repr((p.children, p.relations, p.dependencies, p.choices)) for p in parses)
    return [hashlib.sha256(whole.encode()).hexdigest() for whole in wholes]
"""
IN_EXPORT = """
import runpy, sys
parser = runpy.run_path(sys.argv[1])
names = ["parse_corpus", "read_corpus", "GramdevError"]
print(*digests(*map(parser.get, names), sys.argv[2]), sep="\\n")
"""


def differences(name, corpora, folder):
    grammar, file = ROOT / "grammars" / f"{name}.cascade", folder / f"{name}.py"
    assert main(["export", str(grammar), "-o", str(file)]) == 0
    cascade, shared, found = gramdev.load(grammar), {}, []
    exec(DIGESTS, shared)
    for path in corpora:
        ours = shared["digests"](
            cascade.parse_corpus, gramdev.read_corpus, gramdev.GramdevError, path
        )
        command = [sys.executable, "-I", "-S", "-c", DIGESTS + IN_EXPORT, file, path]
        theirs = subprocess.check_output(command, encoding="utf-8").splitlines()
        print(f"{name} on {path.name}: {len(ours)} results, the same: {ours == theirs}")
        found += [path] * (ours != theirs)
    return found


if __name__ == "__main__":
    public = sorted((ROOT.parent / "shared" / "corpora").iterdir())
    with TemporaryDirectory() as temporary:
        sys.exit(any([differences(name, public, Path(temporary)) for name in SHIPPED]))  # noqa: C419
