"""How long the IDE takes to answer, timed inside the page."""

import shutil
import sys
from statistics import median
from string import ascii_lowercase
from typing import Any

from benchmarks.speed.timing import ENGLISH, Bench

_ROUNDS = 9
# Resolves to the seconds from the last key until `isDone` has held in a painted frame.
_STOPWATCH = """([host, isDone]) => {
  let lastKey = null;
  window.addEventListener("keydown", (event) => (lastKey = event.timeStamp), { capture: true });
  const test = new Function("host", "before", `return ${isDone}`);
  const before = host.textContent;
  window.stopwatch = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`never came true: ${isDone}`)), 60000);
    const look = () => {
      if (lastKey === null || !test(host, before)) requestAnimationFrame(look);
      else setTimeout(() => resolve((performance.now() - lastKey) / 1000));
    };
    look();
  });
}"""


def _timed(ide: Any, element: Any, is_done: str, key: str) -> float:
    ide.page.evaluate(_STOPWATCH, [element.element_handle(), is_done])
    ide.press(key)
    return float(ide.page.evaluate("window.stopwatch"))


def latencies(bench: Bench) -> None:
    """In Chromium, with english.cascade and the corpus loaded"""
    from playwright.sync_api import expect, sync_playwright

    from tests.browser.chromium import find_chromium
    from tests.browser.ide import visiting
    from tests.browser.server import serving

    folder = bench.folder / "workspace"
    shutil.copytree(ENGLISH.with_suffix(""), folder / "grammars" / ENGLISH.stem)
    shutil.copytree(ENGLISH.parent.parent / "sample_corpora", folder / "sample_corpora")
    for file in ENGLISH.parent.glob(f"{ENGLISH.stem}.*"):
        shutil.copy(file, folder / "grammars")
    shutil.copy(bench.path, folder)
    command = [sys.executable, "-m", "gramdev", "ide", str(folder), "--port", "0"]
    expect.set_options(timeout=120_000)
    with serving(command, bench.folder / "log") as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        with visiting(browser, url, folder) as ide:
            ide.load_corpus(bench.path.name)
            expect(ide.page.locator(".scored")).to_have_text(bench.path.name)
            times = _measure(ide)
    for name, series in times.items():
        bench.report(name, median(series))


def _measure(ide: Any) -> dict[str, list[float]]:
    """Each round renames what the first pattern of the level `nouns` builds, and back."""
    ide.page.get_by_label("File", exact=True).select_option(label="english/nouns.cascade")
    ide.page.wait_for_timeout(2000)
    ide.editor("""
        editor.focus(); editor.find("level nouns");
        editor.find(" ->", {start: editor.selection.getRange()});
        editor.navigateLeft(); editor.setOptions({enableLiveAutocompletion: false})""")
    typing, saving, stepping = [], [], []
    for letter in ascii_lowercase[:_ROUNDS]:
        typing.append(_timed(ide, ide.diagram, "host.textContent !== before", letter))
        ide.page.wait_for_timeout(500)
        saving.append(_timed(ide, ide.verdict, "/broken/.test(host.textContent)", "Control+s"))
        ide.press("Backspace", "Control+s")
        ide.verdict.filter(has_text="no change").wait_for()
        ide.page.wait_for_timeout(1500)
    ide.tab("Steps")
    ide.page.wait_for_timeout(1500)
    for _ in range(_ROUNDS * 3):
        stepping.append(_timed(ide, ide.narration, "host.textContent !== before", "ArrowRight"))
        ide.page.wait_for_timeout(200)
    return {
        "Ctrl+S to the verdict": saving,
        "The last key to the new diagram": typing,
        "One step of the stepper": stepping,
    }
