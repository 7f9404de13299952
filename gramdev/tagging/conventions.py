"""How each language's treebanks cut text into words. All entries are in lower case."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

Words = frozenset[str]


@dataclass(frozen=True, eq=False)
class Conventions:
    """`prefixes` (l') and `suffixes` (n't) are cut off any word that is not `unbroken`.

    `titles` never end a sentence, other `abbreviations` may, and `numbering` (No.) are
    abbreviations only before a number. A capital on one of the `function_words` shows that a
    sentence starts. `contractions` (du: de le) are left for the tagger to expand.
    """

    function_words: Words = frozenset()
    titles: Words = frozenset()
    abbreviations: Words = frozenset()
    numbering: Words = frozenset()
    prefixes: Words = frozenset()
    suffixes: Words = frozenset()
    unbroken: Words = frozenset()
    fused: Mapping[str, int] = field(default_factory=dict)
    contractions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    slash_joins_words: bool = False
    groups_digits_by_spaces: bool = False
    has_dotted_ordinals: bool = False
    segment: Callable[[str], list[str]] | None = None


def word_set(text: str) -> Words:
    return frozenset(text.split())


def _contractions(text: str) -> dict[str, tuple[str, ...]]:
    entries = (entry.split("=") for entry in text.split())
    return {written: tuple(words.split("+")) for written, words in entries}


ENGLISH = Conventions(
    function_words=word_set("""
        the a an this that these those i you he she it we they there his her its our my their
        but and or so yet if when while although however then what who why how where
        in on at for of to by with from as after some many most no not is was are were do did"""),
    titles=word_set("""
        mr. mrs. ms. messrs. dr. prof. rev. hon. gen. col. maj. capt. lt. sgt. adm. gov. sen.
        sens. rep. reps. pres. mt. ft. vs. v. cf. viz. e.g. i.e."""),
    abbreviations=word_set("""
        inc. corp. co. cos. ltd. bros. jr. sr. st. ave. blvd. rd. dept. univ. assn. etc. al.
        approx. ca. est. ibid. ph.d. lb. lbs. oz. jan. feb. aug. sep. sept. oct. nov. dec.
        ala. ariz. calif. colo. conn. fla. ga. ind. kan. ky. md. mich. minn. mo. neb. nev. okla.
        tenn. va. vt. wis. wyo."""),
    numbering=word_set("no. nos. p. pp. fig. figs. vol. ch. sec. art. eq. mar. apr. jun. jul."),
    suffixes=word_set("n't 's 're 've 'll 'd 'm"),
    fused={"cannot": 3, "gonna": 3, "wanna": 3, "gotta": 3},
    slash_joins_words=True,
)

GERMAN = Conventions(
    function_words=word_set("""
        der die das den dem des ein eine einen einem einer ich du er sie es wir ihr man dies diese
        dieser sein seine seinem seinen ihre ihrem ihren und oder aber doch denn wenn als dass
        dann da danach so auch wer was wie warum in im am an auf aus bei beim mit nach von vom
        vor zu zum zur für seit nicht ist war sind hat"""),
    titles=word_set("""
        dr. prof. hr. fr. dipl. ing. st. bzw. ca. vgl. sog. ggf. evtl. inkl. zzgl. bspw. geb.
        z.b. d.h. z.t. v.a."""),
    abbreviations=word_set("""
        usw. etc. mio. mrd. tsd. str. jh. jhd. chr. co. bzgl. allg. hrsg. std. min. max. ff.
        jan. feb. febr. apr. aug. sep. sept. okt. nov. dez."""),
    numbering=word_set("nr. abs. art. bd. kap. abb. tab. tel. rd."),
    suffixes=word_set("'s"),
    contractions=_contractions("""
        im=in+dem am=an+dem beim=bei+dem vom=von+dem zum=zu+dem zur=zu+der ins=in+das ans=an+das
        aufs=auf+das fürs=für+das ums=um+das"""),
    has_dotted_ordinals=True,
)

FRENCH = Conventions(
    function_words=word_set("""
        le la les l' un une des du de d' ce c' cet cette ces je j' tu il elle on nous vous ils
        elles son sa ses mais et ou si quand puis alors qui que qu' à au aux en dans pour par sur
        avec après ne n' pas est sont"""),
    titles=word_set("m. mm. mme. mlle. dr. pr. st. ste. cf. ex. av. apr."),
    abbreviations=word_set("etc. env. bd. éd. hab. j.-c. janv. févr. juil. oct. nov. déc."),
    numbering=word_set("p. pp. art. vol. chap. fig. tél. sept."),
    prefixes=word_set("l' d' j' m' t' s' n' c' ç' qu' jusqu' lorsqu' puisqu' quoiqu'"),
    suffixes=word_set("""
        -t-il -t-elle -t-on -t-ils -t-elles -je -tu -il -elle -on -nous -vous -ils -elles -ce
        -moi -toi -lui -leur -le -la -les -y -en"""),
    unbroken=word_set("c'est-à-dire l'on rendez-vous"),
    contractions=_contractions("""
        du=de+le des=de+les au=à+le aux=à+les duquel=de+lequel desquels=de+lesquels
        desquelles=de+lesquelles auquel=à+lequel auxquels=à+lesquels auxquelles=à+lesquelles"""),
    groups_digits_by_spaces=True,
)

LANGUAGES = {"en": ENGLISH, "de": GERMAN, "fr": FRENCH}
