"""Small cases where the engine once differed from the reference matcher or from the manual."""

import pytest

import gramdev
from tests.helpers import grammar_of, tokens
from tests.reference.engines import ENGINES, engine_parses


@pytest.fixture(params=ENGINES)
def parse(request):
    return lambda text, line: engine_parses(grammar_of(text), [tokens(line)], request.param)[0]


def roles(phrase):
    return [child.role for child in phrase.children]


def test_a_role_choice_on_the_head_shows_no_role(parse):
    result = parse("level one\n X -> A:r B:(r | s@A)", "a/A b/B")
    assert roles(result.children[0]) == ["r", None]


def test_a_role_choice_on_the_head_is_made_once_another_head_is_named(parse):
    result = parse("level one\n X -> A B:(r | s)\nlevel two (inside X)\n _ -> A:head", "a/A b/B")
    assert roles(result.children[0]) == ["head", "r"]
    assert [choice.name for choice in result.choices] == ["1A"]


@pytest.mark.parametrize("pattern", ["_ -> ANY:r", "_ -> M:head", "_ -> [Y A]:r"])
def test_a_named_head_stays_until_another_word_is_named(parse, pattern):
    text = f"level one\n X -> A:head mark(M) B\nlevel two (inside X)\n {pattern}"
    [phrase] = parse(text, "a/A b/B").children
    assert (phrase.head, roles(phrase)[0]) == (0, "head")


def test_the_new_head_of_a_regrouped_child_depends_on_the_phrase_above(parse):
    text = "level one\n S -> [NP N A]:subj V\nlevel two (inside NP)\n _ -> N:head"
    assert (0, 2, "subj") in parse(text, "rat/N gris/A dort/V").dependencies


@pytest.mark.parametrize("pattern", ["open(X:head):r", "(open(X):head):r"])
def test_an_outer_role_goes_to_the_opened_children_beside_the_head(parse, pattern):
    result = parse(f"level one\n X -> A B:head C\nlevel two\n Y -> {pattern}", "a/A b/B c/C")
    assert roles(result.children[0]) == ["r", "head", "r"]


@pytest.mark.parametrize("pattern", ["f=M A", "f=retag(M, N) A", "f=mark(N) A"])
def test_a_mark_assigns_all_ones_however_it_came(parse, pattern):
    text = "feature f = (u v)\nlexicon f\n A = u\n"
    text += f"level one\n _ -> mark(M) A\nlevel two\n X -> {pattern}"
    assert parse(text, "a/A").children[0].features == {"f": "11"}


def test_an_assignment_inside_open_takes_the_phrase_s_own_vector():
    start = "feature n = (Sg Pl)\nlexicon n\nAux = Pl\nV = Sg\nlevel a\nVG -> n=Aux V\nlevel b\n"
    for body, vector in (("open(n=VG)", "01"), ("n=open(VG)", "00")):
        (phrase,) = gramdev.compile(f"{start}S -> {body}").parse(tokens("ont/Aux lu/V")).children
        assert (len(phrase.children), phrase.features["n"]) == (2, vector)


def test_a_macro_for_categories_hides_no_feats_value():
    grammar = """
        let Fin = V{VerbForm=Fin}
        let Past = VBD | VBN
        let Real = Ind | Sub
        level a
          X -> Fin{Tense=Past, Mood=Real}
    """
    feats = [f"Mood=Sub|Tense={tense}|VerbForm=Fin" for tense in ("Past", "VBD")]
    parse = gramdev.compile(grammar).parse([gramdev.Token("v", "V", feats=f) for f in feats])
    assert [node.cat for node in parse.children] == ["X", "V"]


def test_two_options_that_say_the_same_are_one_reading(parse):
    result = parse("level one\n X -> A:head B:(r@A | r)", "a/A b/B")
    assert roles(result.children[0]) == ["head", "r"]
    assert not result.choices


def test_frames_for_a_role_named_dep_leave_relations_alone(parse):
    frames = "feature frame = (one two)\nframes dep by frame\n one = A:x\n"
    result = parse(frames + "relation R -> A:dep", "a/A")
    assert [link.label for link in result.dependencies] == ["R"]


@pytest.mark.parametrize(("line", "role"), [("a/A v/V", "own"), ("b/B v/V", "other")])
def test_an_else_frame_is_the_last_resort(parse, line, role):
    frames = "feature frame = (one two)\nframes arg by frame\n else = ANY:other\n one = A:own\n"
    result = parse(frames + "level one\n X -> ANY:arg V", line)
    assert roles(result.children[0])[0] == role
    assert not result.choices
