"""Times a compile and the next edit, with and without files of 50,000 entries."""

import random
import string
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

import gramdev

ENTRIES, ROUNDS = 50_000, 5
VALUES = ("Masc.Nom | Masc.Dat", "Fem", "Neut.Nom | Neut.Acc", "Plur")
GRAMMAR = """
feature agr = (Masc Fem Neut Plur) * (Nom Gen Dat Acc)
{lexicon}
level nouns
  NP -> agr=ART? agr=NN{{word={words}}} | NN{{word=/.*ung/ | "{edit}"}}
"""
VARIANTS = {
    "no file": ("", '"Haus"'),
    "word list": ("", 'file("words.txt")i'),
    "lexicon": ('lexicon agr from "forms.tsv"', '"Haus"'),
}


def write_files(folder: Path, rng: random.Random) -> None:
    letters = string.ascii_lowercase + "äöüß"
    words = ["".join(rng.choices(letters, k=10)).title() for _ in range(ENTRIES)]
    (folder / "words.txt").write_text("\n".join(words), encoding="utf-8")
    forms = "\n".join(f"{word}\t{rng.choice(VALUES)}" for word in words)
    (folder / "forms.tsv").write_text(forms, encoding="utf-8")


def compile_and_parse(path: Path, text: str) -> float:
    path.write_text(text, encoding="utf-8")
    start = perf_counter()
    gramdev.load(path).parse([("das", "ART"), ("Haus", "NN")])
    return perf_counter() - start


def main() -> None:
    rng = random.Random(0)
    gramdev.compile("level warm-up")
    with tempfile.TemporaryDirectory() as name:
        for variant, (lexicon, words) in VARIANTS.items():
            times: dict[str, list[float]] = {"cold": [], "next edit": []}
            for _ in range(ROUNDS):
                write_files(Path(name), rng)
                for found in times.values():
                    text = GRAMMAR.format(lexicon=lexicon, words=words, edit=rng.random())
                    found.append(compile_and_parse(Path(name, "g.cascade"), text))
            print(f"{variant:10}", *(f"{k} {median(v) * 1000:6.1f} ms  " for k, v in times.items()))


if __name__ == "__main__":
    main()
