"""NLTK, spaCy, Dask, foma and OpenFst, each for real; and the diagram in a notebook."""

import os
import re
import shutil
import subprocess
from html.parser import HTMLParser
from itertools import product

import nltk
import pytest

import gramdev
from tests.helpers import ROOT, tokens

PENN = ROOT / "benchmarks" / "penn.cascade"
SENTENCE = tokens("the/DT dog/NN in/IN Rio/NNP has/VBZ slept/VBN ./.")


def test_to_nltk_gives_the_tree_of_nltk_s_own_chunker():
    theirs = nltk.RegexpParser(PENN.with_suffix(".nltk").read_text()).parse(SENTENCE)
    parse = gramdev.load(PENN).parse(SENTENCE)
    assert parse.to_nltk() == theirs and theirs.height() == 6
    assert parse.to_nltk("TOP").label() == "TOP"


def test_the_spacy_component_fills_spans(tmp_path):
    import spacy
    from spacy.tokens import Doc

    nlp = spacy.blank("en")
    nlp.add_pipe("gramdev", config={"grammar": str(PENN)})
    nlp.to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    words = ["the", "\n", "dog", "slept", "cats", "in", "Rio"]
    tags = ["DT", "_SP", "NN", "VBD", "NNS", "IN", "NNP"]
    starts = [True, False, False, False, True, False, False]
    docs = [Doc(nlp.vocab, words, tags=tags, sent_starts=starts), Doc(nlp.vocab, [])]
    found = [[(s.label_, s.start, s.end) for s in doc.spans["gramdev"]] for doc in nlp.pipe(docs)]
    first = [("S", 0, 4), ("SV", 0, 4), ("NP", 0, 3), ("VP", 3, 4)]
    assert found == [[*first, ("NP", 4, 5), ("PP", 5, 7), ("NP", 6, 7)], []]
    with pytest.raises(gramdev.CorpusError, match="“no”, has no tag"):
        nlp("no tagger")


def test_dask_parses_many_files_on_two_workers(write, tmp_path):
    from distributed import Client, LocalCluster

    for number in range(8):
        write(f"corpus/{number}.txt", f"the/DT dog{number}/NN\nit/PRP slept/VBD\n")
    cascade = gramdev.load(PENN)
    expected = list(cascade.parse_corpus(gramdev.read_corpus("corpus")))
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **local) as cluster, Client(cluster):
        bag = gramdev.parse_files(cascade, "corpus")
        assert bag.npartitions == 8 and bag.compute() == expected
        assert len(set(bag.map(lambda _: os.getpid()).compute()) - {os.getpid()}) == 2
        texts = gramdev.parse_files(cascade, [tmp_path / "corpus/3.txt"], "iob").compute()
        assert texts[0] == "the DT B-NP\ndog3 NN I-NP\n\n"
        with pytest.raises(gramdev.CorpusError, match=r"bad\.txt:2:6: “dog” has no tag"):
            gramdev.parse_files(cascade, write("bad.txt", "a/DT cat/NN\na/DT dog")).compute()


class Table(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.rows, self.tags = [], set()
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.cell = dict(attributes)
        self.rows += [[]] * (tag == "tr")

    def handle_data(self, text):
        span, is_built = self.cell.get("colspan", "1"), "border:" in self.cell["style"]
        self.rows[-1].append(f"[{text}:{span}]" if is_built else text)


def test_a_notebook_shows_the_level_diagram():
    cascade = gramdev.compile("level a (repeat 2)\n X -> DT? NN | X X\nlevel b\n PP -> IN X")
    table = Table(cascade.parse(tokens("<img>/IN a/DT b/NN c/NN"))._repr_html_())
    assert list(map(" ".join, table.rows)) == [
        "b [PP:4]",
        "a IN [X:3]",
        "a IN [X:2] [X:1]",
        "tags IN DT NN NN",
        "words <img> a b c",
    ]
    assert table.tags == {"div", "table", "tr", "th", "td"}
    assert "The first 5 of 7 parses" in cascade.parse_corpus([SENTENCE] * 7)._repr_html_()


@pytest.fixture
def att(cli, write):
    write("tags.txt", "a/NN b/NNS c/IN")
    write("g.cascade", 'level a\n NP -> DT? <NN.*>+ (IN{word="of it"} DT)?\n Q -> !DT DT')
    assert cli("draw", "g.cascade", "--level", "a", "--tags", "tags.txt", "-o", "a.att")[0] == 0


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


@needs("foma")
def test_foma_accepts_what_the_level_matches(att):
    script = ["-e", "read att a.att", "-e", "save stack a.bin", "-s"]
    subprocess.run(["foma", *script], check=True, capture_output=True)
    symbols = {"DT": ("a", "DT"), "NN": ("a", "NN"), "NNS": ("a", "NNS")}
    symbols['IN{word="of_it"}'] = ("of it", "IN")
    cases = [case for size in (1, 2, 3, 4) for case in product(symbols, repeat=size)]
    lines = "".join("".join(case) + "\n" for case in cases)
    answers = subprocess.check_output(["flookup", "-x", "a.bin"], input=lines, text=True).split()
    parses = gramdev.load("g.cascade").parse_corpus([[symbols[s] for s in c] for c in cases])
    matched = [len(parse.children) == 1 and not parse.children[0].word for parse in parses]
    assert [answer != "+?" for answer in answers] == matched and 20 < sum(matched) < 100


@needs("fstcompile")
def test_openfst_compiles_it(att):
    command = ["fstcompile", "--isymbols=a.syms", "--osymbols=a.syms", "a.att", "a.fst"]
    subprocess.run(command, check=True)
    facts = subprocess.check_output(["fstinfo", "a.fst"], text=True)
    assert re.search(r"\ninput deterministic +y", facts) and re.search(r"\nacceptor +y", facts)
    assert re.search(r"# of states +8\n", facts)
