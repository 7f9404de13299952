import re

import pytest

from gramdev.cli.main import main
from tests.browser.chromium import MISSING


def pytest_terminal_summary(terminalreporter):
    skipped = [r for r in terminalreporter.stats.get("skipped", []) if MISSING in str(r.longrepr)]
    if skipped:
        terminalreporter.write_sep(
            "!", f"{len(skipped)} BROWSER TESTS WERE SKIPPED", red=True, bold=True
        )
        terminalreporter.write_line(MISSING, red=True, bold=True)


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRAMDEV_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file into an empty working directory, and returns its name."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write_file


@pytest.fixture
def cli(capsys):
    """Runs a command, and returns its exit status, its output and its errors.

    The line that names a corpus's format is left out; test_corpora.py checks it.
    """

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        output, errors = capsys.readouterr()
        return status, output, re.sub(r"[^\r\n]*: read as .*\n", "", errors)

    return run
