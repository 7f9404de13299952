"""Many tabs, edits and reloads on one server: tabs stay apart, and memory stays flat.

python -m tests.soak.tabs [GRAMMAR]
"""

import gc
import os
import re
import shutil
import signal
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median
from time import monotonic, sleep

import psutil
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import find_chromium
from tests.browser.ide import visiting
from tests.browser.server import serving
from tests.helpers import ROOT

TABS = ("Why", "Features", "Relations", "Regression", "Corpus", "Suggest", "Steps")
MOST_GROWTH = 1.1


def serve(folder):
    """`panel serve`, which on SIGUSR1 says what is alive and lets closed tabs go without delay."""
    from panel.command import main as panel

    def count(*_):
        gc.unfreeze()
        gc.collect()
        alive = [(type(thing).__name__, thing) for thing in gc.get_objects()]
        for session in (thing for name, thing in alive if name == "ServerSession"):
            if not session.connection_count:
                session.request_expiration()
        numbers = (sum(name == kind for name, _ in alive) for kind in ("Session", "Grammar"))
        os.write(2, "alive: {} {}\n".format(*numbers).encode())

    signal.signal(signal.SIGUSR1, count)
    sys.argv = ["panel", "serve", str(ROOT / "apps/ide.py"), "--address=127.0.0.1", "--port=0"]
    sys.argv += ["--check-unused-sessions=300", "--args", folder]
    panel()


class Server:
    def __init__(self, url, folder, log):
        self.url, self.folder, self.log = url, folder, log
        self.process = psutil.Process(int(re.search(r"process id: (\d+)", log.read_text())[1]))

    def alive(self):
        """How many sessions, and how many grammars."""
        before = self.log.read_text().count("alive: ")
        self.process.send_signal(signal.SIGUSR1)
        while len(found := re.findall(r"alive: (\d+) (\d+)\n", self.log.read_text())) == before:
            assert self.process.status() != psutil.STATUS_ZOMBIE
            sleep(0.05)
        return tuple(map(int, found[-1]))

    def megabytes(self, when, sessions):
        """Once no more than so many sessions are left."""
        deadline = monotonic() + 60
        while (alive := self.alive())[0] > sessions:
            assert monotonic() < deadline, f"{alive[0]} sessions are alive {when}"
            sleep(0.5)
        size = self.process.memory_info().rss / 1e6
        print(f"{when}: {size:.0f} MB, {alive[0]} sessions, {alive[1]} grammars", flush=True)
        return size


@contextmanager
def started(scratch):
    folder, log = scratch / "workspace", scratch / "log"
    for name in ("grammars", "sample_corpora"):
        shutil.copytree(ROOT / name, folder / name)
    command = [sys.executable, "-c", f"from tests.soak.tabs import serve; serve({str(folder)!r})"]
    with serving(command, log, cwd=ROOT) as url:
        while "process id" not in log.read_text():
            sleep(0.05)
        yield Server(url, folder, log)
    assert "Traceback" not in log.read_text(), log.read_text()


def edit(ide, text, name):
    """A last level that no other edit has."""
    ide.editor("editor.focus(); editor.setValue(x, 1)", f"{text}\nlevel soak\n  {name} -> ANY+\n")


def expect_shown(ide, name):
    expect(ide.row("soak").first).to_have_text(name)


def opened(browser, server, grammar):
    return visiting(browser, server.url, server.folder, query=f"?grammar=grammars/{grammar}")


def many_tabs(browser, server, grammar, tabs, rounds):
    """Every tab is edited at once, and must show its own edit. Returns the median wait."""
    text, waits = (ROOT / "grammars" / grammar).read_text(encoding="utf-8"), []
    with ExitStack() as stack:
        ides = [stack.enter_context(opened(browser, server, grammar)) for _ in range(tabs)]
        for turn in range(rounds):
            start = monotonic()
            for number, ide in enumerate(ides):
                edit(ide, text, f"Tab{number}Turn{turn}")
            for number, ide in enumerate(ides):
                expect_shown(ide, f"Tab{number}Turn{turn}")
            waits.append(monotonic() - start)
    return median(waits)


def many_edits(browser, server, grammar, edits, reloads):
    """The server's memory after each fifth of the edits, and of the reloads."""
    text, sizes = (ROOT / "grammars" / grammar).read_text(encoding="utf-8"), []
    with opened(browser, server, grammar) as ide:
        for number in range(1, edits + 1):
            edit(ide, text, f"Edit{number}")
            expect_shown(ide, f"Edit{number}")
            if number % 5 == 0:
                ide.tab(TABS[number // 5 % len(TABS)])
            if number % 25 == 0:
                ide.save()
                expect(ide.page).not_to_have_title(re.compile("●"))
            if number % max(edits // 5, 2) == 0:
                sizes.append(server.megabytes(f"after {number} edits", 1))
        for number in range(1, reloads + 1):
            ide.page.reload()
            expect_shown(ide, f"Edit{edits}")
            if number % max(reloads // 5, 2) == 0:
                sizes.append(server.megabytes(f"after {number} reloads", 1))
    return [*sizes, server.megabytes("with every tab closed", 0)]


def main(grammar="english-basics.cascade"):
    expect.set_options(timeout=180_000)
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        with started(Path(name)) as server:
            sizes = many_edits(browser, server, grammar, 500, 50)
            for tabs in (1, 5):
                wait = many_tabs(browser, server, grammar, tabs, 9)
                print(f"{tabs} edited at once: {wait:.2f} s until each shows its own", flush=True)
            server.megabytes("after the tabs", 0)
    assert sizes[-1] < MOST_GROWTH * sizes[1], "memory grows after the caches have filled"


if __name__ == "__main__":
    main(*sys.argv[1:])
