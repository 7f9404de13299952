"""The standard tag sets, each tag with its universal one."""

from collections.abc import Iterable


def _table(**groups: str) -> dict[str, str]:
    return {tag: upos for upos, tags in groups.items() for tag in tags.split()}


PENN = _table(
    ADJ="JJ JJR JJS AFX",
    ADP="IN RP",
    ADV="RB RBR RBS WRB",
    AUX="MD",
    CCONJ="CC",
    DET="DT PDT WDT",
    INTJ="UH",
    NOUN="NN NNS",
    NUM="CD",
    PART="POS TO",
    PRON="PRP PRP$ WP WP$ EX",
    PROPN="NNP NNPS",
    PUNCT=", . : `` '' ( ) -LRB- -RRB- HYPH NFP",
    SYM="SYM $ #",
    VERB="VB VBD VBG VBN VBP VBZ",
    X="FW LS ADD GW XX",
)
STTS = _table(
    ADJ="ADJA ADJD",
    ADP="APPR APPRART APPO APZR PTKVZ KOKOM",
    ADV="ADV PAV PROAV PWAV PTKA",
    AUX="VAFIN VAIMP VAINF VAPP VMFIN VMINF VMPP",
    CCONJ="KON",
    DET="ART PDAT PIAT PIDAT PPOSAT PRELAT PWAT",
    INTJ="ITJ PTKANT",
    NOUN="NN TRUNC",
    NUM="CARD",
    PART="PTKZU PTKNEG",
    PRON="PDS PIS PPER PPOSS PRELS PRF PWS",
    PROPN="NE",
    PUNCT="$, $. $(",
    SCONJ="KOUI KOUS",
    VERB="VVFIN VVIMP VVINF VVIZU VVPP",
    X="FM XY",
)
UPOS = frozenset(STTS.values()) | frozenset(PENN.values())
TAG_SETS = {"Penn Treebank": frozenset(PENN), "UPOS": UPOS, "STTS": frozenset(STTS)}


def tag_set_of(tags: Iterable[str]) -> str | None:
    """The one that has nearly all of these tags, if no other does as well."""
    names = set(tags)
    (best, title), (second, _), *_ = sorted(
        ((len(names & known), title) for title, known in TAG_SETS.items()), reverse=True
    )
    return title if best > second and 4 * best >= 3 * len(names) else None
