"""The same two sentences in every format."""

import json

from gramdev.corpus.model import Span

SENTENCES = [
    [("The", "DT"), ("café", "NN"), ("opened", "VBD"), (".", ".")],
    [("#", "#"), ("3/4", "CD"), ("_", "SYM"), ('"', "''"), ("fell", "VBD"), (".", ".")],
]
CHUNKS = [(Span("NP", 0, 2),), (Span("NP", 0, 2),)]


def rows(pattern, between="\n"):
    return between.join(
        "".join(
            pattern.format(
                word=word,
                tag=tag,
                label=["B-NP", "I-NP", "O"][min(n, 2)],
                lemma=word.lower().removesuffix("ed"),
                id=n + 1,
                sentence=number,
                quoted='""""' if word == '"' else word,
                first="" if n else f"Sentence: {number}",
            )
            + "\n"
            for n, (word, tag) in enumerate(sentence)
        )
        for number, sentence in enumerate(SENTENCES, 1)
    )


def lines(pattern):
    return "".join(
        " ".join(pattern.format(*token) for token in sentence) + "\n" for sentence in SENTENCES
    )


def in_json(sentence):
    words = [{"cat": tag, "word": word} for word, tag in sentence]
    children = [{"cat": "NP", "children": words[:2]}, *words[2:]]
    return json.dumps({"children": children}, ensure_ascii=False) + "\n"


# A name: the format, the text, and whether it has the chunks.
SAMPLES = {
    "tagged": ("tagged", lines("{}/{}"), False),
    "indented": ("tagged", "\n\n\t" + lines("{}/{}").replace("\n", " \n\n\t"), False),
    "underscore": ("underscore", lines("{}_{}"), False),
    "brackets": (
        "brackets",
        "[NP The/DT café/NN] opened/VBD ./.\n[NP #/# 3/4/CD] _/SYM \"/'' fell/VBD ./.\n",
        True,
    ),
    "chunk lines": (
        "chunked",
        "[ The/DT café/NN ] opened/VBD ./.\n[ #/# 3/4/CD ] _/SYM \"/'' fell/VBD ./.\n",
        True,
    ),
    "penn chunks": (
        "chunked",
        "\n==========\n\n[ The/DT café/NN ]\nopened/VBD ./. \n"
        "[ #/# 3/4/CD ]\n_/SYM \"/'' \nfell/VBD ./. \n\n==========\n",
        True,
    ),
    "two columns": ("conll", rows("{word} {tag}"), False),
    "three columns": ("conll", rows("{word} {tag} {label}"), True),
    "four columns": ("conll", "-DOCSTART- -X- -X- O\n\n" + rows("{word} {tag} {label} O"), True),
    "numbered": ("conll", rows("{id}\t{word}\t{tag}\t{label}"), True),
    "remarks": ("conll", "# sent_id = 1\n" + rows("{word}\t{tag}", "\n# sent_id = 2\n"), False),
    "headed": ("conll", "lemma word pos\n" + rows("{lemma} {word} {tag}"), False),
    "treetagger": ("vertical", rows("{word}\t{tag}\t{lemma}", ""), False),
    "cwb": (
        "vertical",
        '<text id="a b">\n<s>\n'
        + rows("{word}\t{tag}\t{lemma}", '</s>\n<s n="2">\n').replace("\n.\t", "\n<g/>\n.\t")
        + "</s>\n</text>\n",
        False,
    ),
    "conllu": (
        "conllu",
        "# text = a\n" + rows("{id}\t{word}\t_\tX\t{tag}\t_\t0\troot\t_\t_"),
        False,
    ),
    "trees": (
        "trees",
        "( (NP-SBJ-1 (DT The) (NN café))\n    (VBD opened) (NP (-NONE- *T*-1))\n    (. .) )\n"
        "(ROOT\n  (NP (# #) (CD 3/4))\n  (SYM _) ('' \") (VBD fell) (. .))\n",
        True,
    ),
    "tree lines": (
        "trees",
        "(TOP (NP (DT The) (NN café)) (VBD opened) (. .))\n"
        "(TOP (NP (# #) (CD 3/4)) (SYM _) ('' \") (VBD fell) (. .))\n",
        True,
    ),
    "json": ("json", "".join(map(in_json, SENTENCES)), True),
    "csv": ("csv", "word,tag,chunk\n" + rows("{quoted},{tag},{label}", ",,\n"), True),
    "csv with a title": (
        "csv",
        "My corpus;;\n;;\nSentence;POS;Token\n" + rows("{sentence};{tag};{quoted}", ""),
        False,
    ),
    "csv filled down": (
        "csv",
        "Sentence #,Word,POS,Tag\n" + rows("{first},{quoted},{tag},{label}", ""),
        True,
    ),
    "csv with ids": ("csv", "id,form,xpos\n" + rows("{id},{quoted},{tag}", ""), False),
    "csv with stops": ("csv", "word,tag\n" + rows("{word},{tag}", ""), False),
    "csv without a header": ("csv", rows("{quoted},{tag}"), False),
    "tsv": ("tsv", "Word\tPOS\tNotes\n" + rows("{quoted}\t{tag}\t", "\t\t\n"), False),
    "tsv with bare quotes": ("tsv", "word\ttag\n" + rows("{word}\t{tag}"), False),
}
