"""The standard tag sets."""

from collections.abc import Iterable

_TAG_LISTS = {
    "Penn Treebank": """CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR
        RBS RP SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ ADD AFX GW HYPH NFP XX""",
    "UPOS": "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X",
    "STTS": """ADJA ADJD ADV APPR APPRART APPO APZR ART CARD FM ITJ KOUI KOUS KON KOKOM NN NE
        PDS PDAT PIS PIAT PIDAT PPER PPOSS PPOSAT PRELS PRELAT PRF PWS PWAT PWAV PAV PROAV
        PTKZU PTKNEG PTKVZ PTKANT PTKA TRUNC VVFIN VVIMP VVINF VVIZU VVPP
        VAFIN VAIMP VAINF VAPP VMFIN VMINF VMPP XY""",
}
TAG_SETS = {title: frozenset(text.split()) for title, text in _TAG_LISTS.items()}


def tag_set_of(tags: Iterable[str]) -> str | None:
    """The one that has nearly all of these tags, if no other does as well."""
    names = set(tags)
    (best, title), (second, _), *_ = sorted(
        ((len(names & known), title) for title, known in TAG_SETS.items()), reverse=True
    )
    return title if best > second and 4 * best >= 3 * len(names) else None
