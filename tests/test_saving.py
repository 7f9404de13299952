"""Files are replaced whole, and stay what they were in every other way."""

import os
import random
import resource
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from gramdev import saving
from gramdev.errors import GramdevError
from gramdev.saving import clear_litter, write_text, write_texts
from gramdev.textfiles import decode, read_source
from tests.helpers import ROOT


@pytest.fixture(params=["nameless", "named"])
def folder(request, tmp_path, monkeypatch):
    """With and without Linux's nameless files."""
    if request.param == "named":
        monkeypatch.setattr(saving, "_nameless_file", lambda _: None)
    return tmp_path


@contextmanager
def full_disk(free_bytes):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (free_bytes, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize(
    ("old", "text", "new"),
    [
        (b"a\nb\n", "a\nc\n", b"a\nc\n"),
        (b"a\r\nb\r\n", "a\nc\nd", b"a\r\nc\r\nd"),
        (b"a\rb\r", "a\n\nc\n", b"a\r\rc\r"),
        (b"a\r\nb\nc\r\n", "new\na\nb\nc\n", b"new\r\na\r\nb\nc\r\n"),
        (b"\xef\xbb\xbfa\r\n", "é\n", b"\xef\xbb\xbf\xc3\xa9\r\n"),
        ("\ufeffa\r\n".encode("utf-16-le"), "𝒳\n", "\ufeff𝒳\r\n".encode("utf-16-le")),
        ("\ufeffa\n".encode("utf-16-be"), "é\n", "\ufeffé\n".encode("utf-16-be")),
        (b"caf\xe9\r\n", "café €\n", b"caf\xe9 \x80\r\n"),
        (b"caf\xe9\r\n", "café →\n", "café →\r\n".encode()),
        (b"caf\xe9\n", "Ã©\n", "Ã©\n".encode()),  # in Windows-1252 it would read back as é
        (b"\0\1\2\3\4", "a\n", b"a\n"),
    ],
)
def test_a_file_keeps_its_line_ends_and_its_encoding(tmp_path, old, text, new):
    path = tmp_path / "g.cascade"
    path.write_bytes(old)
    write_text(path, text)
    assert path.read_bytes() == new
    assert read_source(path).text == text


def test_any_text_reads_back_from_any_mix_of_line_ends():
    choose = random.Random(1).choices
    for _ in range(2000):
        old = "".join(choose(["a", "b", "\r", "\n", "\r\n"], k=8)).encode()
        text = "".join(choose(["a", "b", "\n", "\n"], k=8))
        assert decode(saving._encode_like(old, text), "") == text


def test_links_owners_and_permissions_stay(folder):
    real, link = folder / "elsewhere" / "real.cascade", folder / "g.cascade"
    write_text(real, "old")
    link.symlink_to(real)
    real.chmod(0o640)
    if os.geteuid() == 0:
        os.chown(real, 1234, 5678)
    before = real.stat()
    write_text(link, "new")
    after = real.stat()
    assert link.is_symlink() and real.read_text() == "new" and after.st_ino != before.st_ino
    assert (after.st_mode, after.st_uid, after.st_gid) == (0o100640, before.st_uid, before.st_gid)
    assert list(real.parent.iterdir()) == [real]


def test_a_full_disk_or_a_read_only_file_changes_none_of_the_files(folder):
    part, main = folder / "part.cascade", folder / "g.cascade"
    write_texts({part: "old", main: "old"})
    with pytest.raises(GramdevError, match=r"g.cascade: cannot be written.*\n.*unchanged"):  # noqa: SIM117
        with full_disk(100):
            write_texts({part: "new", main: "new" * 100})
    main.chmod(0o444)
    with pytest.raises(GramdevError, match="the file is read-only"):
        write_texts({part: "new", main: "new"})
    assert {path.name: path.read_text() for path in folder.iterdir()} == {
        "part.cascade": "old",
        "g.cascade": "old",
    }


def test_what_is_no_file_or_no_text_is_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, text in {"pipe": "a", ".": "a", "pipe/x": "a", "y": "\ud800", "z": "\0"}.items():
        with pytest.raises(GramdevError, match="cannot be written"):
            write_text(tmp_path / name, text)
    assert [path.name for path in tmp_path.iterdir()] == ["pipe"]


def test_only_the_litter_of_dead_processes_is_cleared(tmp_path):
    dead = subprocess.Popen(["true"])
    dead.wait()
    names = [f".gramdev-{pid}-0123abcd.tmp" for pid in (dead.pid, os.getpid(), "mine")]
    for name in names:
        (tmp_path / name).touch()
    clear_litter(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == set(names[1:])


def test_a_hundred_killed_savers_leave_whole_files_and_no_litter(tmp_path):
    # In a process of its own, since this one may have threads, which a fork would not survive.
    command = [sys.executable, "-m", "tests.soak.killed_savers", str(tmp_path), "100"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.startswith(f"100 savers ended by signal {signal.SIGKILL:d}")
