"""Common French words, model-labelled, to help a tagger that has seen only a few sentences."""

from collections import Counter
from collections.abc import Iterator

from gramdev.corpus.model import Token
from gramdev.tagging.suffixes import RARE

# UPOS, FEATS, and words. The lemma follows a slash, unless it is the word.
_WORDS = """
ADP _ à après avant avec chez contre d'/de dans de depuis derrière dès devant durant en entre
ADP _ envers hors jusqu'/jusque malgré par parmi pendant pour sans selon sous sur vers via
CCONJ _ car et mais ni or ou puis
SCONJ _ comme lorsque lorsqu'/lorsque puisque puisqu'/puisque quand que qu'/que quoique si
ADV Polarity=Neg jamais ne n'/ne non pas
ADV _ ailleurs ainsi alors assez aujourd'hui aussi autant beaucoup bien bientôt cependant déjà
ADV _ demain donc encore enfin ensemble ensuite hier ici là loin longtemps maintenant mal mieux
ADV _ moins parfois partout peu peut-être plus plutôt pourtant près presque souvent surtout tant
ADV _ tard tôt toujours toutefois très trop vite
ADV PronType=Int combien comment où pourquoi
NUM NumType=Card deux trois quatre cinq six sept huit neuf dix onze douze quinze vingt trente cent
DET Definite=Ind|Number=Plur|PronType=Art des/un
DET Number=Sing|PronType=Dem ce cet/ce cette/ce
DET Number=Plur|PronType=Dem ces/ce
DET Number=Sing|Poss=Yes mon/son ma/son ton/son ta/son son sa/son notre/son votre/son leur/son
DET Number=Plur|Poss=Yes mes/son tes/son ses/son nos/son vos/son leurs/son
DET Number=Sing aucun aucune/aucun chaque quelque
DET Number=Plur certains/certain certaines/certain plusieurs quelques/quelque
PRON Number=Sing|Person=1|PronType=Prs je/moi j'/moi me/moi m'/moi moi -je/moi -moi/moi
PRON Number=Sing|Person=2|PronType=Prs tu/toi te/toi t'/toi toi -tu/toi -toi/toi
PRON Number=Sing|Person=3|PronType=Prs il/lui elle/lui lui -il/lui -t-il/lui -elle/lui -t-elle/lui
PRON Number=Plur|Person=1|PronType=Prs nous -nous/nous
PRON Number=Plur|Person=2|PronType=Prs vous -vous/vous
PRON Number=Plur|Person=3|PronType=Prs ils/eux elles/eux eux -ils/eux -elles/eux
PRON Person=3|PronType=Prs|Reflex=Yes se/soi s'/soi
PRON Number=Sing|Person=3|PronType=Ind on l'on/on -on/on -t-on/on chacun quelqu'un rien
PRON Number=Sing|Person=3|PronType=Dem c'/ce -ce/ce ça cela ceci celui celle/celui celui-ci
PRON Number=Plur|Person=3|PronType=Dem ceux/celui celles/celui
PRON PronType=Rel qui que qu'/que quoi dont lequel laquelle/lequel lesquels/lequel
PUNCT _ ! ? : ; ( ) [ ] « » " - – — … ...
"""
# The forms of an adjective: masculine and feminine singular, then the plurals.
_ADJECTIVES = """
autre autre autres autres, beau belle beaux belles, blanc blanche blancs blanches,
bleu bleue bleus bleues, bon bonne bons bonnes, content contente contents contentes,
dernier dernière derniers dernières, facile facile faciles faciles, fort forte forts fortes,
gentil gentille gentils gentilles, grand grande grands grandes, gros grosse gros grosses,
heureux heureuse heureux heureuses, jeune jeune jeunes jeunes, joli jolie jolis jolies,
long longue longs longues, mauvais mauvaise mauvais mauvaises, même même mêmes mêmes,
noir noire noirs noires, nouveau nouvelle nouveaux nouvelles, petit petite petits petites,
possible possible possibles possibles, premier première premiers premières,
rouge rouge rouges rouges, seul seule seuls seules, tout toute tous toutes,
vert verte verts vertes, vieux vieille vieux vieilles
"""
# The infinitive, the past participle, and the six persons of some tenses.
_VERBS = """
être été suis es est sommes êtes sont étais étais était étions étiez étaient
    serai seras sera serons serez seront serais serais serait serions seriez seraient
    sois sois soit soyons soyez soient,
avoir eu ai as a avons avez ont avais avais avait avions aviez avaient
    aurai auras aura aurons aurez auront aurais aurais aurait aurions auriez auraient,
aller allé vais vas va allons allez vont, faire fait fais fais fait faisons faites font,
pouvoir pu peux peux peut pouvons pouvez peuvent, devoir dû dois dois doit devons devez doivent,
vouloir voulu veux veux veut voulons voulez veulent, dire dit dis dis dit disons dites disent,
savoir su sais sais sait savons savez savent, voir vu vois vois voit voyons voyez voient,
venir venu viens viens vient venons venez viennent, lire lu lis lis lit lisons lisez lisent,
prendre pris prends prends prend prenons prenez prennent,
boire bu bois bois boit buvons buvez boivent,
mettre mis mets mets met mettons mettez mettent, dormir dormi dors dors dort dormons dormez dorment,
aimer aimé aime aimes aime aimons aimez aiment aimais aimais aimait aimions aimiez aimaient,
parler parlé parle parles parle parlons parlez parlent
    parlerai parleras parlera parlerons parlerez parleront
"""
_PERSONS = [f"Number={n}|Person={person}" for n in ("Sing", "Plur") for person in "123"]


def common_words() -> Counter[Token]:
    """Closed classes count as frequent, so that no unknown word is taken to resemble them."""
    counts: Counter[Token] = Counter()
    for word, upos, lemma, feats in _entries():
        is_open = upos in ("ADJ", "VERB")
        counts[Token(word, upos, lemma, upos, feats)] += 2 if is_open else RARE + 1
    return counts


def _entries() -> Iterator[tuple[str, str, str, str]]:
    for upos, feats, *entries in map(str.split, _WORDS.strip().split("\n")):
        for word, _, lemma in (entry.partition("/") for entry in entries):
            yield word, upos, lemma or word, feats.strip("_")
    for forms in map(str.split, _ADJECTIVES.split(",")):
        for n, form in enumerate(forms):
            yield form, "ADJ", forms[0], "Number=Sing" if n < 2 else "Number=Plur"
    for lemma, participle, *forms in map(str.split, _VERBS.split(",")):
        for upos in {"être": ["AUX"], "avoir": ["AUX", "VERB"]}.get(lemma, ["VERB"]):
            yield lemma, upos, lemma, "VerbForm=Inf"
            yield participle, upos, lemma, "Number=Sing|Tense=Past|VerbForm=Part"
            for n, form in enumerate(forms):
                yield form, upos, lemma, f"Mood=Ind|{_PERSONS[n % 6]}|VerbForm=Fin"
