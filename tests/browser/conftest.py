import os
import shutil
import sys
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import MISSING, find_chromium
from tests.browser.ide import visiting
from tests.browser.server import serving
from tests.helpers import ROOT

expect.set_options(timeout=30_000)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        program = find_chromium(playwright)
        if program is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(MISSING)
        # With scrollbars, as users have them: they take room.
        yield playwright.chromium.launch(
            executable_path=program, args=QUIET, ignore_default_args=["--hide-scrollbars"]
        )


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    folder, log = (
        tmp_path_factory.mktemp("workspace"),
        tmp_path_factory.mktemp("log") / "server.txt",
    )
    command = [sys.executable, "-m", "panel", "serve", "apps/ide.py", "--address", "127.0.0.1"]
    with serving([*command, "--port", "0", "--args", str(folder)], log, cwd=ROOT) as url:
        yield url, folder, log


@pytest.fixture
def open_ide(browser, server):
    """Opens a tab on a workspace that has only the given files."""
    url, folder, log = server
    already_logged = len(log.read_text())
    with ExitStack() as stack:

        def open_tab(files=None, **options):
            shutil.rmtree(folder)
            folder.mkdir()
            for name, text in (files or {}).items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(text.encode())
            return stack.enter_context(visiting(browser, url, folder, **options))

        yield open_tab
    assert "unexpected failure" not in log.read_text()[already_logged:]
