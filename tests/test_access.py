"""A confined process reads, writes and tells nothing outside its folders."""

from pathlib import Path

import pytest

from gramdev import access
from gramdev.compiler.pipeline import compile_grammar
from gramdev.corpus.reading import read_corpus_file
from gramdev.errors import GramdevError, Source
from gramdev.evaluation.regression import Regression
from gramdev.ide.uploads import Upload
from gramdev.ide.workspace import Workspace
from gramdev.saving import write_text

USES = {
    'include "{}"': "let Secret = NN\n",
    'level one\nX -> file("{}")': "secret\n",
    'feature n = (A B)\nlexicon n from "{}"': "secret\tA\n",
    'test "{}"': "[NP secret/NN]\n",
}


@pytest.fixture
def confine(tmp_path, monkeypatch):
    """The workspace is `in`. `in-not` is outside, though its name begins alike."""
    for name in ("in", "in-not", "allowed", "examples"):
        (tmp_path / name).mkdir()
    (tmp_path / "in/door").symlink_to(tmp_path / "in-not")
    (tmp_path / "in/link.txt").symlink_to(tmp_path / "in-not/secret.txt")
    (tmp_path / "in/loop").symlink_to("loop")
    monkeypatch.chdir(tmp_path / "in")
    monkeypatch.setattr(access, "_writable", None)
    monkeypatch.setattr(access, "_read_only", ())
    return lambda: access.confine([Path(), tmp_path / "allowed"], [tmp_path / "examples"])


def ways_out(tmp_path):
    names = ["../in-not/secret.txt", "door/secret.txt", "door/../in-not/secret.txt", "link.txt"]
    return [*names, "loop/../door/secret.txt", f"{tmp_path}/in-not/secret.txt"]


def outcome(text, regression):
    try:
        grammar = compile_grammar(Source("g.cascade", text, Path.cwd()))
        for test in grammar.tests:
            regression.open_test(test)
    except GramdevError as error:
        return str(error)
    return "read"


@pytest.mark.parametrize(("use", "content"), USES.items())
def test_a_grammar_learns_nothing_of_the_outside(use, content, confine, tmp_path):
    secret, regression = tmp_path / "in-not/secret.txt", Regression()
    for folder in ("in-not", "allowed", "examples"):
        (tmp_path / folder / "secret.txt").write_text(content)
    assert outcome(use.format("../in-not/secret.txt"), regression) == "read"  # fills the caches
    confine()
    for folder in ("allowed", "examples"):
        assert outcome(use.format(f"../{folder}/secret.txt"), regression) == "read"
    texts = [use.format(name) for name in ways_out(tmp_path)]
    answers = [outcome(text, regression) for text in texts]
    assert all("outside the workspace" in answer and "--allow" in answer for answer in answers)
    secret.rename(secret.with_name("secrets.txt"))
    assert [outcome(text, regression) for text in texts] == answers


def test_a_detour_does_not_tell_whether_a_folder_exists(confine):
    Path("own.txt").write_text("a/DT\n")
    confine()
    assert access.is_allowed(Path("../in/own.txt"))
    assert not access.is_allowed(Path("../in-not/../in/own.txt"))
    assert not access.is_allowed(Path("../absent/../in/own.txt"))
    assert not access.is_allowed(Path("own\0.txt"))


def test_nothing_is_written_outside_or_into_the_examples(confine, tmp_path):
    confine()
    for name in [*ways_out(tmp_path), "../examples/secret.txt", "../new/secret.txt"]:
        with pytest.raises(GramdevError, match="outside the workspace"):
            write_text(Path(name), "text")
    for name in ("../in-not/g", "door/g", f"{tmp_path}/in-not/g"):
        with pytest.raises(GramdevError, match="outside the workspace"):
            Workspace(Path()).new_grammar_path(name)
    write_text(Path("../allowed/kept.txt"), "text")
    assert [path.name for path in tmp_path.glob("*/*.txt") if not path.is_symlink()] == ["kept.txt"]


@pytest.mark.parametrize("name", ["../../in-not/up.txt", "..\\..\\up.txt", "{}/in-not/up.txt"])
def test_an_upload_s_name_cannot_lead_out(name, confine, tmp_path):
    confine()
    upload = Upload(tmp_path / "in", name.format(tmp_path), 5)
    upload.add(0, b"a/DT\n")
    assert upload.keep().parent == tmp_path / "in/uploads"
    assert not any((tmp_path / "in-not").iterdir())


def test_lists_and_folders_leave_out_what_links_lead_to(confine, tmp_path):
    (tmp_path / "in-not/secret.txt").write_text("secret/NN\n")
    Path("g.cascade").symlink_to(tmp_path / "in-not/secret.txt")
    Path("own.txt").write_text("a/DT\n")
    Path("parts").mkdir()
    Path("parts/a.txt").symlink_to(tmp_path / "in-not/secret.txt")
    confine()
    workspace = Workspace(Path())
    assert [path.name for path in workspace.corpora() + workspace.grammars()] == ["own.txt"]
    for folder in ("parts", "door"):
        with pytest.raises(GramdevError) as raised:
            read_corpus_file(Path(folder))
        assert "secret" not in str(raised.value)
