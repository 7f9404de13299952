"""The shipped grammars reproduce the worked examples of their papers.

The examples and the expected results are those of:

- Steven Abney, "Partial Parsing via Finite-State Cascades"
- Gregory Grefenstette, "Light Parsing as Finite State Filtering"
- Salah Aït-Mokhtar and Jean-Pierre Chanod, "Incremental Finite-State Parsing"
- Michael Schiehlen, "A Cascaded Finite-State Parser for German"

The last two print no tags, so theirs are model-labelled.
"""

from functools import cache

import pytest

import gramdev
from tests.helpers import ROOT, tokens


@cache
def cascade(name, *with_levels):
    return gramdev.load(ROOT / "grammars" / f"{name}.cascade", with_levels=list(with_levels))


def parse(name, sentence, *with_levels):
    return cascade(name, *with_levels).parse(tokens(sentence))


def bracketed(nodes, roles=False):
    """Brackets without tags; with `roles`, a node's role follows it after a slash."""

    def show(node):
        text = node.word or f"[{node.cat} {bracketed(node.children, roles)}]"
        return f"{text}/{node.role}" if roles and node.role else text

    return " ".join(map(show, nodes))


def categories(nodes):
    return " ".join(node.cat for node in nodes)


# Abney

FIGURE_1 = "the/D woman/N in/P the/D lab/N coat/N thought/V-tns you/Pron were/Aux sleeping/V-ing"


def test_abney_figure_1():
    def without(cat, nodes):
        return [part for node in nodes for part in (node.children if node.cat == cat else [node])]

    level_3 = parse("abney", FIGURE_1).children
    level_2 = without("S", level_3)
    level_1 = without("PP", level_2)
    assert categories(level_3) == "S S"
    assert categories(level_2) == "NP PP VP NP VP"
    assert categories(level_1) == "NP P NP VP NP VP"
    assert bracketed(level_3) == (
        "[S [NP the woman] [PP in [NP the lab coat]] [VP thought]] [S [NP you] [VP were sleeping]]"
    )


@pytest.mark.parametrize(
    ("noun", "noun_bits", "phrase_bits"),
    [
        ("Mann", "1011 0000 0000 0000", "1000 0000 0000 0000"),
        ("Haus", "0000 0000 1011 0000", "0000 0000 0000 0000"),
    ],
)
def test_abney_section_2_vectors(noun, noun_bits, phrase_bits):
    nodes = parse("german-agreement", f"der/ART {noun}/NN").walk()
    bits = {node.cat: node.features["agr"] for node in nodes}
    assert bits["ART"] == "1000 0110 0000 0100".replace(" ", "")
    assert bits["NN"] == noun_bits.replace(" ", "")
    assert bits["NP"] == phrase_bits.replace(" ", "")


# Grefenstette. His labels stand before a word, as in `*HeadN levels/NNS`; ours replace its tag.


def filtered(result):
    return [(*(arg.word for arg in found.arguments), found.name) for found in result.relations]


def test_grefenstette_section_3_groups():
    result = parse(
        "grefenstette",
        "Administration/NN of/IN 10/CD per/IN cent/NN oxygen/NN to/IN the/AT ewe/NN for/IN 1/CD "
        "hour/NN prior/NN to/IN delivery/NN did/DOD not/NOT alter/VB the/AT surfactant/JJ "
        "properties/NNS of/IN the/AT fetal/JJ tracheal/JJ fluid/NN",
    )
    assert bracketed(result.children) == (
        "[NG Administration of 10 per cent oxygen to the ewe for 1 hour prior to delivery] "
        "[VG did not alter] [NG the surfactant properties of the fetal tracheal fluid]"
    )


def test_grefenstette_section_3_1_head_labels():
    result = parse(
        "grefenstette",
        "Significant/JJ correlations/NNS were/BED obtained/VBN between/IN the/AT maternal/JJ "
        "and/CC fetal/JJ glucose/NN levels/NNS and/CC the/AT maternal/JJ and/CC fetal/JJ ffa/JJ "
        "levels/NNS ./SENT",
    )
    assert str(result) == (
        "[NG Significant/JJ correlations/HeadN] [VG were/BED obtained/PasV] "
        "[NG between/IN the/AT maternal/JJ and/CC fetal/JJ glucose/NN levels/PrepN "
        "and/CC the/AT maternal/JJ and/CC fetal/JJ ffa/JJ levels/PrepN] ./SENT"
    )


def test_grefenstette_figure_4_subject_filter():
    result = parse(
        "grefenstette",
        "corticosteroids/NNS did/DOD not/NOT appear/VB to/TO affect/VB "
        "the/AT progress/NN of/IN the/AT disease/NN",
    )
    assert str(result) == (
        "[NG corticosteroids/HeadN] [VG did/DOD not/NOT appear/VB to/TO affect/ActV] "
        "[NG the/AT progress/HeadN of/IN the/AT disease/PrepN]"
    )
    assert filtered(result) == [("corticosteroids", "affect", "SUBJ")]


def test_grefenstette_figure_5_passive_filter():
    result = parse("grefenstette", "amyloidosis/NN was/BEDZ found/VBN")
    assert str(result) == "[NG amyloidosis/HeadN] [VG was/BEDZ found/PasV]"
    assert filtered(result) == [("amyloidosis", "found", "PDOBJ")]


# Aït-Mokhtar and Chanod

PRESIDENT = (
    "le/DET-SG président/NOUN-SG du/PREP CSA/NOUN-SG ,/COMMA Jacques/NOUN-SG Boutet/NOUN-SG "
    ",/COMMA a/VERB-P3SG décidé/VERB-PAP de/PREP publier/VERB-INF la/DET-SG profession/NOUN-SG "
    "de/PREP foi/NOUN-SG ./SENT"
)


def french(sentence, *with_levels, roles=False):
    children = parse("ait-mokhtar-chanod", sentence, *with_levels).children
    return bracketed(children, roles).replace("/head", "")


def test_ait_mokhtar_chanod_section_4():
    sentence = (
        "Lorsqu'/CONJSUB on/PRON tourne/VERB-P3SG le/DET-SG commutateur/NOUN-SG de/PREP "
        "démarrage/NOUN-SG sur/PREP la/DET-SG position/NOUN-SG auxiliaire/ADJ-SG ,/COMMA "
        "l'/DET-SG aiguille/NOUN-SG retourne/VERB-P3SG alors/ADV à/PREP zéro/NUM ./SENT"
    )
    # The printed VC runs on past its verb, which only the expansion of section 6 allows.
    assert french(sentence, "expansion") == (
        "[VC [VC Lorsqu' [NP on] tourne] [NP le commutateur] [PP de démarrage] "
        "[PP sur la position] [AP auxiliaire] , [NP l' aiguille] retourne alors [PP à zéro]] ."
    )
    assert french(sentence).endswith("retourne] alors [PP à zéro] .")


def test_ait_mokhtar_chanod_section_4_2_noun_phrases():
    assert french("le/DET-SG ou/COORD les/DET-PL responsables/NOUN-PL") == (
        "[NP le ou les responsables]"
    )
    assert french("les/DET-PL trois/NUM ou/COORD quatre/NUM affaires/NOUN-PL") == (
        "[NP les trois ou quatre affaires]"
    )


def test_ait_mokhtar_chanod_section_4_3_prepositional_phrase():
    # The paper has no AP around "premier", so it is tagged as a numeral.
    sentence = "Avec/PREP ou/COORD sans/PREP le/DET-SG premier/NUM ministre/NOUN-SG"
    assert french(sentence) == "[PP Avec ou sans le premier ministre]"


def test_ait_mokhtar_chanod_section_4_4_1_infinitive():
    assert french(
        "Mr/NOUN-SG Guilhaume/NOUN-SG supprime/VERB-P3SG des/PREP émissions/NOUN-PL sans/PREP "
        "même/ADV prévenir/VERB-INF leurs/DET-PL responsables/NOUN-PL"
    ) == (
        "[VC [NP Mr] [NP Guilhaume] supprime] [PP des émissions] [VC sans même prévenir] "
        "[NP leurs responsables]"
    )


def test_ait_mokhtar_chanod_section_4_4_2_present_participle():
    sentence = "en/PREP dénonçant/VERB-PRP les/DET-PL provocations/NOUN-PL mensongères/ADJ-PL"
    # The paper prints ADJ here, and AP for such a segment everywhere else.
    assert french(sentence) == "[VC en dénonçant] [NP les provocations] [AP mensongères]"


def test_ait_mokhtar_chanod_section_4_4_3_finite_verbs():
    assert french(
        "Lorsqu'/CONJSUB on/PRON appuie/VERB-P3SG sur/PREP l'/DET-SG interrupteur/NOUN-SG de/PREP "
        "feux/NOUN-PL de/PREP détresse/NOUN-SG ,/COMMA tous_les/DET-PL indicateurs/NOUN-PL "
        "de/PREP direction/NOUN-SG clignotent/VERB-P3PL simultanément/ADV et/COORD un/DET-SG "
        "triangle/NOUN-SG rouge/ADJ-SG clignote/VERB-P3SG dans/PREP l'/DET-SG "
        "interrupteur/NOUN-SG ./SENT"
    ) == (
        "[VC [VC Lorsqu' [NP on] appuie] [PP sur l' interrupteur] [PP de feux] [PP de détresse] , "
        "[NP tous_les indicateurs] [PP de direction] clignotent] simultanément "
        "[VC et [NP un triangle] [AP rouge] clignote] [PP dans l' interrupteur] ."
    )


def test_ait_mokhtar_chanod_section_5_subject():
    assert french(PRESIDENT, roles=True) == (
        "[VC [NP le président]/SUBJ [PP du CSA] , [NP Jacques] [NP Boutet] , a décidé] "
        "[VC de publier] [NP la profession] [PP de foi] ."
    )


def test_ait_mokhtar_chanod_section_6_expansion():
    assert french(PRESIDENT, "expansion", roles=True) == (
        "[VC [NP le président]/SUBJ [PP du CSA] , [NP Jacques] [NP Boutet] , a décidé "
        "[VC de publier [NP la profession] [PP de foi]]] ."
    )


# Schiehlen

UDO = "Udo/NE hat/VAFIN eine/ART sehr/ADV nette/ADJA Frau/NN aus/APPR Rio/NE ./$."


def cases(node):
    bits = node.features["agr"]
    names = ["nom", "gen", "dat", "akk"]
    return ";".join(name for at, name in enumerate(names) if "1" in bits[at::4])


def readings(result):
    return {
        reading.name: list(reading.dependencies)
        for choice in result.choices
        for reading in choice.readings
    }


def test_schiehlen_example_1_chunks_and_cases():
    # One pattern both recognises and interprets, so the flat tree is the top of the full one.
    clause, _stop = parse("schiehlen", UDO).children
    assert [(n.cat, n.start, n.end, cases(n)) for n in clause.children if n.children] == [
        ("NP", 0, 1, "nom;dat;akk"),
        ("NP", 2, 6, "nom;akk"),
        ("PP", 6, 8, "dat"),
    ]


def test_schiehlen_example_2_rule():
    # The paper's HD is `head`.
    result = parse("schiehlen", "eine/ART sehr/ADV nette/ADJA Frau/NN")
    assert bracketed(result.children, roles=True) == (
        "[NP eine/SPR [ADJP sehr/ADJ nette/head]/ADJ Frau/head]"
    )


def test_schiehlen_example_3_interpretation():
    # Frames are part of the same step, so CMP shows only where none fits, as with "schläft".
    result = parse("schiehlen", UDO.replace("hat/VAFIN", "schläft/VVFIN"))
    assert bracketed(result.children, roles=True) == (
        "[S [NP Udo]/CMP schläft/head [NP eine/SPR [ADJP sehr/ADJ nette/head]/ADJ Frau/head]/CMP "
        "[PP aus/MRK [NP Rio]/head]/ADJ] ."
    )


def test_schiehlen_example_4_frames():
    frames = parse("schiehlen", UDO).choices[0]
    labels = [[link.label for link in reading.dependencies] for reading in frames.readings]
    assert labels == [["NPnom", "NPakk"], ["NPakk", "NPnom"]]


def test_schiehlen_example_5_shared_argument():
    result = parse("schiehlen", "Hans/NE kennt/VVFIN Maria/NE und/KON hilft/VVFIN Karla/NE ./$.")
    assert bracketed(result.children) == (
        "[S [NP Hans] [VP [VP kennt [NP Maria]] und [VP hilft [NP Karla]]]] ."
    )
    assert [len(choice.readings) for choice in result.choices] == [2, 2]
    assert readings(result) == {
        "1a": [(0, 1, "NPnom"), (2, 1, "NPakk")],
        "1b": [(0, 1, "NPakk"), (2, 1, "NPnom")],
        "2a": [(0, 4, "NPnom"), (5, 4, "NPdat")],
        "2b": [(0, 4, "NPdat"), (5, 4, "NPnom")],
    }


def test_schiehlen_example_6_dependency_tuples():
    result = parse("schiehlen", UDO)
    assert readings(result) == {
        "1a": [(0, 1, "NPnom"), (5, 1, "NPakk")],
        "1b": [(0, 1, "NPakk"), (5, 1, "NPnom")],
        "1A0": [(7, 1, "ADJ")],
        "1A1": [(7, 5, "ADJ")],
    }
    assert [link for link in result.dependencies if link.dep not in (0, 5, 7)] == [
        (1, None, "TOP"),
        (2, 5, "SPR"),
        (3, 4, "ADJ"),
        (4, 5, "ADJ"),
        (6, 7, "MRK"),
        (8, None, "TOP"),
    ]


def test_schiehlen_verb_final_clauses_are_maximally_embedded():
    # The paper has no example of this; the sentence is ours.
    result = parse(
        "schiehlen",
        "Udo/NE sagt/VVFIN ,/$, dass/KOUS Maria/NE glaubt/VVFIN ,/$, dass/KOUS er/PPER "
        "schläft/VVFIN ./$.",
    )
    assert bracketed(result.children) == (
        "[S [NP Udo] sagt [SUB , dass [NP Maria] glaubt [SUB , dass [NP er] schläft]]] ."
    )
