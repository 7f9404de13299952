"""Choosing, training and storing taggers, and the commands that take plain text."""

import gzip
import io
import json
import random
import shutil
from collections import Counter
from itertools import product
from math import inf, isclose

import pytest

import gramdev
from gramdev import access
from gramdev.errors import GramdevError
from gramdev.ide.state.plain_text import PlainText
from gramdev.tagging.choice import READY_MADE, named_tagger
from gramdev.tagging.counts import count
from gramdev.tagging.hmm import Hmm
from gramdev.tagging.reader import TextReader
from gramdev.tagging.storage import read_counts, write_counts
from gramdev.tagging.trained import TrainedTagger
from gramdev.tagging.training import retagged
from gramdev.tagging.typed import read_if_tagged
from gramdev.tagging.wanted import WantedTags
from tests.helpers import ROOT, grammar_of, public_corpus

PENN = "level one\n  NP -> DT? <NN.*>+\n"
OWN = "level one\n  NP -> D N\n"
OWN_CORPUS = "the/D dog/N walked/V ./S\na/D cat/N jumped/V ./S\nthe/D walk/N ended/V ./S\n"
FRENCH_SAMPLE = ROOT / "sample_corpora" / "french.conllu"


@pytest.fixture
def tag(cli, write):
    def run(text, *options, grammar=None):
        named = ["--for", write("g.cascade", grammar)] if grammar else []
        status, out, err = cli("tag", write("text.txt", text), *named, *options)
        return status, out.strip(), err

    return run


def typed(text, grammar=PENN):
    reader = TextReader(READY_MADE["textblob"](), WantedTags(grammar_of(grammar)))
    guess = (PlainText(text) if isinstance(text, str) else text).guess(reader, 50)
    marked = (w + "/" + "≈" * (n in guess.guessed) + t for n, (w, t) in enumerate(guess.corpus[0]))
    return " ".join(marked), guess


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The dog chased a cat.", "The/DT dog/NN chased/VBD a/DT cat/NN ./."),
        ("The dog barks.", "The/DT dog/NN barks/VBZ ./."),
        ("A dog bit the boy.", "A/DT dog/NN bit/VBD the/DT boy/NN ./."),
        ("the stone walls", "the/DT stone/NN walls/NNS"),
        ("“It’s Ada’s” (€5)", "“/`` It/PRP ’s/VBZ Ada/NNP ’s/POS ”/'' (/( €/$ 5/CD )/)"),
    ],
)
def test_penn_tags(tag, text, expected):
    status, out, err = tag(text, grammar=PENN)
    assert (status, out) == (0, expected)
    assert "guessed by textblob" in err


def test_stts_tags(tag):
    _, out, err = tag("„Der alte Hund hat damit gespielt.“", grammar="level a\n NP -> ART ADJA* NN")
    assert out == "„/$( Der/ART alte/ADJA Hund/NN hat/VAFIN damit/PROAV gespielt/VVPP ./$. “/$("
    assert "guessed by hanta" in err


def test_tags_are_spelled_as_the_grammar_spells_them(tag):
    assert tag("(a)", grammar=PENN + "  X -> <-LRB->")[1] == "(/-LRB- a/DT )/)"
    assert tag("damit", "--tagger", "hanta", grammar="level a\n X -> PAV | ART")[1] == "damit/PAV"
    universal = "level a\n NP -> DET NOUN"
    assert tag("the dog", "--tagger", "textblob", grammar=universal)[1] == "the/DET dog/NOUN"


@pytest.mark.parametrize(
    ("name", "tagger"),
    [("english-basics", "textblob"), ("schiehlen", "hanta"), ("grefenstette", "grammar's tests")],
)
def test_the_tagger_suits_a_shipped_grammar(tag, name, tagger):
    status, _, err = tag("Ja.", "--for", ROOT / "grammars" / f"{name}.cascade")
    assert status == 0
    assert tagger in err


def test_what_to_do_when_no_tagger_fits(tag):
    status, _, err = tag("the dog", grammar=OWN)
    assert status == 2
    assert "gramdev train CORPUS --for g.cascade" in err
    assert "textblob (English)" in tag("a", grammar="tags upos\nlevel a\n X -> NOUN")[2]
    assert "not the ones that this grammar" in tag("a", "--tagger", "textblob", grammar=OWN)[2]
    assert "did you mean hanta?" in tag("a", "--tagger", "hanat")[2]
    assert "no such file" in tag("a", "--tagger", "old.tagger")[2]


def test_a_trained_tagger_is_found_beside_its_grammar(cli, write, tag):
    status, out, _ = cli("train", write("c.txt", OWN_CORPUS), "--for", write("g.cascade", OWN))
    assert (status, out) == (0, "Wrote g.tagger: 12 words, 4 tags.\n")
    _, out, err = tag("The zebra hopped.", grammar=OWN)
    assert out == "The/D zebra/N hopped/V ./S"
    assert "g.tagger (12 words)" in err
    assert "little text" in err


def test_training_refuses_to_write_over_a_corpus_or_from_nothing(cli, write, tmp_path):
    assert "must end in .tagger" in cli("train", write("c.txt", OWN_CORPUS), "-o", "c.txt")[2]
    assert (tmp_path / "c.txt").read_text() == OWN_CORPUS
    assert "no word to learn from" in cli("train", write("e.txt", ""), "-o", "e.tagger")[2]
    assert "no such file" in cli("train", "c.txt", "--for", "absent.cascade")[2]
    assert not list(tmp_path.glob("*.tagger"))


def test_french_needs_no_training(tag, write):
    text = "Le chien a mangé la soupe du jour. J’achète des pommes."
    _, out, err = tag(text, "--for", ROOT / "grammars" / "french.cascade")
    assert "3-4\t" not in out
    assert "7-8\tdu\t" in out
    assert "2 words respelled as in the tagger's treebank: “du” as “de le”" in err
    corpus = gramdev.read_corpus(write("out.conllu", out))
    assert corpus.tokens(0)[3][:3] == ("mangé", "VERB", "manger")
    assert "VerbForm=Part" in corpus.tokens(0)[3].feats
    assert [word for word, _ in corpus[1]] == ["J'", "achète", "des", "pommes", "."]
    parse = gramdev.load(ROOT / "grammars" / "french.cascade").parse(corpus[0])
    assert {(1, 3, "nsubj"), (5, 3, "obj")} <= set(parse.dependencies)


def test_a_corpus_teaches_its_own_contractions_elisions_and_abbreviations(cli, write, tag):
    words = ["l' DET", "sig. NOUN", "del", "di ADP", "il DET", "re NOUN"]
    numbers = ["1", "2", "3-4", "3", "4", "5"]
    rows = [(n, *f"{word} _".split()[:2]) for n, word in zip(numbers, words, strict=True)]
    lines = "".join(f"{n}\t{word}\t_\t{upos}" + "\t_" * 6 + "\n" for n, word, upos in rows)
    cli("train", write("it.conllu", lines), "-o", "it.tagger")
    _, out, _ = tag("l'oro del sig. Re", "--tagger", "it.tagger")
    assert [token.split("/")[0] for token in out.split()] == ["l'", "oro", "di", "il", "sig.", "Re"]


def test_files_as_people_save_them(cli, write, tag, monkeypatch):
    text = "The café\r\nclosed.\r\n\r\nIt reopened"
    expected = tag(text)[1]
    assert expected.count("\n") == 1
    for data in (text.encode("utf-16"), text.encode("cp1252"), gzip.compress(text.encode())):
        assert tag(data)[1] == expected
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert cli("tag", "-")[1].strip() == expected
    assert "there is no sentence" in tag(" \n")[2]
    assert "tagged already" in tag("the/DT dog/NN ran/VBD ./.")[2]
    assert tag("a DVD/CD")[1].startswith("a/DT DVD/CD/")


def test_a_large_file_is_cut_only_between_paragraphs(tag, monkeypatch):
    text = "The dog\nchased\na cat.\n\n" * 40
    monkeypatch.setattr("gramdev.corpus.rawfiles.CHUNK_BYTES", 17)
    assert tag(text)[1].split("\n") == ["The/DT dog/NN chased/VBD a/DT cat/NN ./."] * 40


def test_what_tag_writes_reads_back(tag, write):
    text = "A [3/4] dog\\ #1 _.\n\n😀"
    outputs = {name: tag(text, "--to", name)[1] for name in ("tagged", "conllu")}
    tagged, conllu = (list(gramdev.read_corpus(write(*output))) for output in outputs.items())
    assert tagged == conllu
    assert "".join(word for sentence in tagged for word, _ in sentence) == "".join(text.split())


def test_parse_takes_plain_text(cli, write):
    text = write("t.txt", "The dog chased a cat. It hid.")
    status, out, _ = cli("parse", write("g.cascade", PENN), text, "--text")
    assert status == 0
    assert out == "[NP The/DT dog/NN] chased/VBD [NP a/DT cat/NN] ./.\nIt/PRP hid/VBD ./.\n"


def test_explain_takes_plain_text(cli, write):
    grammar = write("g.cascade", PENN)
    status, out, err = cli("explain", grammar, "The dog's runs/NNS.", "--want", "NP:0:2")
    assert (status, out[:6]) == (0, "built:")
    assert "0:The/DT 1:dog/NN 2:'s/POS 3:runs/NNS 4:./." in err
    assert "2 sentences" in cli("explain", grammar, "It ran. It hid.", "--want", "NP:0:1")[2]
    assert cli("explain", grammar, "the/DT dog/NN", "--want", "NP:0:2")[2] == ""


def test_given_tags_are_kept_and_other_slashes_are_words():
    assert typed("the dog runs/NNS")[0] == "the/≈DT dog/≈NN runs/NNS"
    assert typed("(runs/VBX).")[0] == "(/≈( runs/VBX )/≈) ./≈."
    assert typed("3/4 and/or 1/2/JJ ./.")[0] == "3/4/≈CD and/or/≈CC 1/2/JJ ./."
    assert typed("TCP/IP http://x.org/NN")[1].guessed == [0, 1]
    assert typed("I/PRP/PRP$ my/PRP$")[0] == "I/PRP/PRP$ my/PRP$"


def test_which_typed_sentences_need_a_tagger():
    def is_tagged(text, grammar=PENN):
        return read_if_tagged(text, lambda: WantedTags(grammar_of(grammar))) is not None

    assert all(map(is_tagged, ["a/DT dog/ODD ./.", "[NP a/DT]"]))
    assert not any(
        map(is_tagged, ["and/or", "3/4", "a/DT and/or b/NN", "a [b c] d", "a/DT b", "a/DT b/NN."])
    )
    assert is_tagged("the/at dog/nn", "level a\n NP -> at <nn.*>")
    for text, fault in (("[NP a/DT b/NN", "never closed"), ("a/DT b/", "no tag"), (" ", "no word")):
        with pytest.raises(GramdevError, match=fault):
            is_tagged(text)


def test_corrections_follow_their_words_through_edits():
    plain = PlainText("A dog runs")
    plain = plain.corrected(typed(plain)[1].words[1], "XX").edited("The old dog runs")
    assert typed(plain)[0] == "The/≈DT old/≈JJ dog/XX runs/≈VBZ"
    plain = plain.edited("The old dog runs.").edited("The old dog runs. A dog")
    assert typed(plain)[0] == "A/≈DT dog/≈NN"
    assert "XX" not in typed(PlainText().edited("The old dog"))[0]
    assert "XX" not in typed(plain.edited("The old hog runs. A dog"))[0]


def test_a_given_tag_brings_its_own_morphology():
    tagger = named_tagger("tests", ROOT, [gramdev.read_corpus(FRENCH_SAMPLE)])
    reader = TextReader(tagger, WantedTags(grammar_of("tags upos")))

    def last(text):
        return reader.tag(next(reader.split(text, with_tags=True)))[-1]

    assert last("le blorqué")[1:3] == ("NOUN", "blorqué")
    assert last("le blorqué/VERB")[1:3] == ("VERB", "blorquer")
    assert "VerbForm=Part" in last("le blorqué/VERB").feats
    assert last("le blorqué/ODD")[1::3] == ("ODD", "")


def test_viterbi_finds_the_best_of_all_paths(monkeypatch):
    monkeypatch.setattr("gramdev.tagging.hmm._BEAM", inf)
    rng = random.Random(0)
    for length in [1, 2, 3, 4, 5] * 4:
        trigrams = {
            key: rng.randint(1, 30) for key in rng.sample([*product(range(4), repeat=3)], 25)
        }
        hmm = Hmm(4, {"a": Counter({1: 1})}, trigrams)
        sentence = [[(state, -3 * rng.random()) for state in (1, 2, 3)] for _ in range(length)]
        scores = {path: hmm.best_path([[e] for e in path])[1] for path in product(*sentence)}
        best = max(scores, key=scores.get)
        path, score = hmm.best_path(sentence)
        assert path == [state for state, _ in best]
        assert isclose(score, scores[best])


def test_the_hmm_on_the_last_fifth_of_conll2000():
    corpus = gramdev.read_corpus(public_corpus("conll2000-train.txt"))
    cut = len(corpus) * 4 // 5
    tagger = TrainedTagger(count([(corpus, range(cut))]), "test")
    verdicts = [
        gold.tag == guess.tag
        for tokens in map(corpus.tokens, range(cut, len(corpus)))
        for gold, guess in zip(tokens, retagged(tagger, tokens), strict=True)
    ]
    assert sum(verdicts) / len(verdicts) >= 0.96


@pytest.fixture
def stored(tmp_path):
    corpus = gramdev.read_corpus(FRENCH_SAMPLE)
    counts = count([(corpus, range(12))])
    write_counts(tmp_path / "a.tagger", counts)
    return tmp_path / "a.tagger", counts


def test_a_stored_tagger_reads_back(stored):
    path, counts = stored
    again = read_counts(path)
    assert (again.tokens, again.trigrams) == (counts.tokens, counts.trigrams)
    assert again.contractions == counts.contractions


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:900], r"a\.tagger:\d+:\d+: this tagger is damaged or cut short"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "version 2(.|\n)*update"),
        (lambda text: text.replace('"words": [', '"words": [["x","",1,1],'), "do not add up"),
        (lambda text: text.replace('"words": [', '"words": [["x"],'), "entry 1 of its words"),
        (lambda text: "the/DT", "not a gramdev tagger"),
        (lambda text: "[" * 100_000, "not a gramdev tagger"),
    ],
)
def test_a_bad_tagger_file(stored, damage, message):
    path, _ = stored
    path.write_text(damage(path.read_text(encoding="utf-8")), encoding="utf-8")
    with pytest.raises(GramdevError, match=message):
        read_counts(path)


def test_any_altered_field_is_refused_or_harmless(stored):
    path, _ = stored
    rng, text, refused = random.Random(0), path.read_text(encoding="utf-8"), 0
    for _ in range(150):
        data = json.loads(text)
        row = rng.choice(data[rng.choice(["analyses", "words", "trigrams"])])
        row[rng.randrange(len(row))] = rng.choice(
            [0, 1, -1, 999, "", " ", "\n", None, 1.5, [], True]
        )
        path.write_text(json.dumps(data))
        try:
            tagger = TrainedTagger(read_counts(path), "a")
        except GramdevError:
            refused += 1
        else:
            assert all(token.tag for token in retagged(tagger, [gramdev.Token("Le", "")] * 2))
    assert 100 < refused < 150


def test_a_spacy_model(tag, tmp_path, monkeypatch):
    spacy = pytest.importorskip("spacy")
    nlp = spacy.blank("it")
    nlp.to_disk(tmp_path / "blank")
    ruler = nlp.add_pipe("attribute_ruler")
    ruler.add([[{}]], {"TAG": "S", "POS": "NOUN"})
    ruler.add([[{"LOWER": "l'"}]], {"TAG": "RD", "POS": "DET", "MORPH": "Number=Sing"})
    nlp.to_disk(tmp_path / "model")

    _, out, err = tag("L’oro", "--tagger", "model", "--to", "tagged")
    assert (out, "spaCy (model)" in err) == ("L’/RD oro/S", True)
    assert "1\tL'\t_\tDET\tRD\tNumber=Sing\t" in tag("L'oro", "--tagger", "model")[1]
    assert "gives “oro” no tag" in tag("oro", "--tagger", "blank")[2]
    shutil.copytree(tmp_path / "model", tmp_path / "broken")
    (tmp_path / "broken" / "config.cfg").write_text("[nlp")
    assert "spaCy cannot load it" in tag("oro", "--tagger", "broken")[2]
    assert "no such tagger" in tag("oro", "--tagger", "json")[2]

    monkeypatch.setattr(access, "_writable", (tmp_path / "workspace",))
    with pytest.raises(GramdevError, match="outside the workspace"):
        named_tagger("model", tmp_path, [])
