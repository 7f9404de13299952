import os
import shutil
import sys
import time
from contextlib import ExitStack
from urllib.parse import urljoin
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import MISSING, find_chromium
from tests.browser.ide import visiting
from tests.browser.server import serving
from tests.browser.tabs import ANY_STATIC_FILE
from tests.helpers import ROOT

expect.set_options(timeout=30_000)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
CORPORA = ROOT.parent / "shared" / "corpora"
OFFLINE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"


def pytest_collection_modifyitems(items):
    """A test can act a moment too early on a busy machine. A second try is listed as a RERUN."""
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.flaky(reruns=1))


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        program = find_chromium(playwright)
        if program is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(MISSING)
        # With scrollbars, as users have them: they take room.
        yield playwright.chromium.launch(
            executable_path=program,
            args=[*QUIET, OFFLINE],
            ignore_default_args=["--hide-scrollbars"],
        )


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    folder, log = (
        tmp_path_factory.mktemp("workspace"),
        tmp_path_factory.mktemp("log") / "server.txt",
    )
    command = [sys.executable, "-m", "panel", "serve", "apps/ide.py", "--address", "127.0.0.1"]
    command += ["--port", "0", "--args", str(folder)]
    command += ["--allow", str(CORPORA)] * CORPORA.is_dir()
    with serving(command, log, cwd=ROOT) as url:
        yield url, folder, log


def wait_until_nobody_is_connected(log):
    """Until then, the last test's tab can still leave a draft in the workspace."""
    deadline = time.monotonic() + 30
    while (text := log.read_text()).count("connection opened") > text.count("connection closed"):
        assert time.monotonic() < deadline, text
        time.sleep(0.02)


@pytest.fixture
def open_ide(browser, server):
    """Opens a tab on a workspace that has only the given files."""
    url, folder, log = server
    already_logged = len(log.read_text())
    faults = ["unexpected failure", "ignored a message"]
    wait_until_nobody_is_connected(log)
    with ExitStack() as stack:

        def open_tab(files=None, misbehaves=False, **options):
            if misbehaves:
                faults.clear()
            # The last tab's messages are dealt with first, since they can write files.
            for _ in range(2):
                urlopen(urljoin(url, ANY_STATIC_FILE)).close()
            shutil.rmtree(folder)
            folder.mkdir()
            for name, text in (files or {}).items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(text.encode())
            return stack.enter_context(visiting(browser, url, folder, reuse=True, **options))

        yield open_tab
    logged = log.read_text()[already_logged:]
    assert not any(fault in logged for fault in faults), logged
