"""Kills a real server in the middle of saves from a real browser. Linux only.

    python -m tests.soak.killed_server [KILLS]

Each round changes a grammar and a file that it includes, presses Ctrl+S, and sends SIGKILL once the
server is seen with a new file open. Both files must then be wholly old or wholly new, and the text
must come back: by turns in the same tab, and in a new browser profile on another port.
"""

import os
import random
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import find_chromium
from tests.browser.ide import Ide
from tests.browser.mortal_server import MortalServer

FIRST = {
    "g/nps.cascade": "level nps\n  NP -> DT? NN\n",
    "g.cascade": 'include "g/nps.cascade"\nlevel pps\n  PP -> IN NP\n',
}
PADDING = "# so that a torn file would show\n" * 300


def on_disk(text):
    return text.replace("\n", "\r\n").encode()


def is_writing(server):
    """True while it has a nameless file open beside a grammar."""
    folder = f"/proc/{server.process.pid}/fd"
    for name in os.listdir(folder):  # noqa: PTH208 (as fast as can be)
        with suppress(OSError):
            target = Path(folder, name).readlink()
            if target.is_relative_to(server.folder) and target.name.startswith("#"):
                return ".gramdev" not in target.parts
    return False


def kill_during_save(server, delay, is_over):
    while not is_writing(server):
        if is_over():
            return False
    time.sleep(delay)
    server.kill()
    return True


def turn_to(ide, name):
    ide.page.get_by_label("File", exact=True).select_option(label=name)
    wanted = "([host, start]) => host.env.editor.getValue().startsWith(start)"
    ide.page.wait_for_function(wanted, arg=[ide.code.element_handle(), FIRST[name]])


def visit(browser, server):
    page = browser.new_page()
    page.set_default_timeout(180_000)
    page.goto(server.url)
    return Ide(page, server.folder)


def one_save(ide, server, label, delay):
    """What became of each file, or None if the save was over before it could be hit."""
    old = {name: (server.folder / name).read_bytes() for name in FIRST}
    new = {name: f"{text}# {label}\n{PADDING}# end of {label}\n" for name, text in FIRST.items()}
    for name, text in new.items():
        turn_to(ide, name)
        ide.editor("editor.focus(); editor.setValue(x, 1)", text)
        ide.editor("editor.blur()")

    def is_over():
        return (server.folder / "g.cascade").read_bytes() != old["g.cascade"]

    with ThreadPoolExecutor() as pool:
        killing = pool.submit(kill_during_save, server, delay, is_over)
        ide.save()
        if not killing.result():
            return new, None
    found = {name: (server.folder / name).read_bytes() for name in FIRST}
    assert all(found[name] in (old[name], on_disk(new[name])) for name in FIRST), found
    return new, " + ".join("old" if found[name] == old[name] else "new" for name in FIRST)


def litter_in(folder):
    return [path for path in folder.rglob("*.tmp") if ".gramdev" not in path.parts]


def run(browser, folder, log, kills):
    for name, text in FIRST.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(on_disk(text))
    tally, chance = Counter(), random.Random(0)
    with MortalServer(folder, log) as server:
        server.start()
        ide = visit(browser, server)
        for nth in range(kills):
            outcome = None
            while outcome is None:
                tally["saves"] += 1
                delay = chance.choice([0, 0.003, 0.01, 0.03]) * chance.random()
                new, outcome = one_save(ide, server, f"save {tally['saves']}", delay)
            tally[outcome] += 1
            tally["kills that left a file until the next start"] += bool(litter_in(folder))
            if nth % 2:
                ide.page.close()
                server.start()
                ide = visit(browser, server)
            else:
                with ide.page.expect_event("load"):
                    server.start(server.port)
            if "old" in outcome:
                expect(ide.page.get_by_text("are back")).to_be_visible()
            for name, text in new.items():
                turn_to(ide, name)
                assert ide.text == text, f"{name} did not come back after kill {nth + 1}"
            assert litter_in(folder) == []
            print(nth + 1, outcome, flush=True)
    return tally


if __name__ == "__main__":
    expect.set_options(timeout=180_000)
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        workspace = Path(scratch).resolve() / "workspace"
        workspace.mkdir()
        chromium = playwright.chromium.launch(executable_path=find_chromium(playwright))
        print(dict(run(chromium, workspace, Path(scratch, "log"), int([*sys.argv, 100][1]))))
