"""Uploads stay in the workspace, and replace nothing."""

import pytest

from gramdev import GramdevError, access
from gramdev.ide.uploads import Upload


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    folder = tmp_path / "workspace"
    folder.mkdir()
    monkeypatch.setattr(access, "_writable", (folder.resolve(),))
    return folder


def upload(workspace, name, data=b"a/DT"):
    file = Upload(workspace, name, len(data))
    file.add(0, data)
    assert file.is_whole
    return file.keep().relative_to(workspace).as_posix()


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("../../c.txt", "c.txt"),
        ("/etc/c.txt", "c.txt"),
        ("C:\\x\\..\\c.txt", "c.txt"),
        ("..", "corpus"),
        (".git\0\nignore", "gitignore"),
        ("é" * 300 + ".gz", "é" * 57 + ".gz"),
    ],
)
def test_only_the_last_part_of_a_name_counts(workspace, name, kept):
    assert upload(workspace, name) == f"uploads/{kept}"


def test_other_bytes_get_another_name(workspace):
    names = [upload(workspace, "c.txt.gz", data) for data in (b"a", b"b", b"a", b"b")]
    assert names == ["uploads/c.txt.gz", "uploads/c-2.txt.gz"] * 2


def test_links_lead_nowhere(workspace, tmp_path):
    (workspace / "uploads").symlink_to(tmp_path)
    with pytest.raises(GramdevError, match="outside the workspace"):
        upload(workspace, "c.txt")
    (workspace / "uploads").unlink()
    (workspace / "uploads").mkdir()
    (workspace / "uploads/c.txt").symlink_to(tmp_path / "c.txt")
    assert upload(workspace, "c.txt") == "uploads/c-2.txt"
    assert not (tmp_path / "c.txt").exists()


def test_a_broken_upload_leaves_nothing(workspace):
    file = Upload(workspace, "c.txt", 9)
    file.add(0, b"abc")
    with pytest.raises(GramdevError, match="broken off"):
        file.add(6, b"abc")
    file.discard()
    assert list((workspace / "uploads").iterdir()) == []
    with pytest.raises(GramdevError, match="larger than 256 MB"):
        Upload(workspace, "c.txt", 10**9)
