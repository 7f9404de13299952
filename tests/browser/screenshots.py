"""Goes through the tutorial. Run as a module, it takes the pictures in docs/images."""

import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import find_chromium
from tests.browser.ide import visiting
from tests.browser.server import serving
from tests.helpers import ROOT

CORPUS = "sample_corpora/english-basics.brackets"
SENTENCE = "she/PRP slept/VBD by/IN the/DT big/JJ running/VBG stream/NN"


def follow_tutorial(ide, shoot):
    page = ide.page
    (ide.folder / CORPUS).parent.mkdir()
    (ide.folder / CORPUS).write_bytes((ROOT / CORPUS).read_bytes())
    ide.button("New").click()
    expect(ide.code).to_contain_text("A new grammar")
    ide.save()
    ide.answer("File name", "first", "Save")
    expect(page.get_by_label("Open grammar").locator("option:checked")).to_have_text(
        "first.cascade"
    )
    ide.sentence.fill(SENTENCE)
    expect(ide.diagram).to_contain_text("stream")
    ide.row("chunks", "punt").filter(has_text="DT").click()
    expect(ide.findings.first).to_contain_text("“running” is VBG")
    shoot("punt")

    words = ide.diagram.locator(".form")
    words.nth(2).drag_to(words.last)
    expect(page.get_by_label("Wanted category")).to_be_focused()
    page.keyboard.type("PP\n")
    expect(ide.findings.first).to_contain_text("needs NP")
    shoot("why-not")
    ide.diagram.locator(".tag", has_text="VBG").click()
    page.keyboard.type("JJ\n")
    expect(ide.row("pps")).to_have_text(["PP"])

    ide.load_corpus(CORPUS)
    expect(ide.verdict).to_contain_text("no change")
    ide.retype("JJ*", "(JJ | VBG)*")
    ide.save()
    expect(ide.verdict).to_contain_text("broken")
    shoot("regression")
    ide.retype("DT? (JJ | VBG)* <NN.*>+", "DT (JJ | VBG)* <NN.*>+ | JJ* <NN.*>+")
    ide.save()
    expect(ide.verdict).to_contain_text("F1")
    expect(ide.verdict).not_to_contain_text("broken")
    ide.tab("Corpus")
    expect(page.locator("button.group").first).to_contain_text("missed")
    shoot("errors")

    ide.sentence.fill(SENTENCE)
    expect(ide.diagram).to_contain_text("stream")
    ide.button("Pin as expectation").click()
    expect(ide.code).to_contain_text('test "first.brackets"')
    expect(ide.button("Edit expectation…")).to_be_visible()
    ide.retype(" | VBG", "")
    ide.save()
    expect(ide.verdict).to_contain_text("1 not met")
    ide.press("Control+z")
    ide.save()
    expect(ide.verdict).to_contain_text("F1")
    expect(ide.verdict).not_to_contain_text("not met")
    ide.button("Export…").click()
    parser = [sys.executable, "-I", "-S", ide.folder / "first_parser.py"]
    parser[-1].write_text(ide.download("Export the parser"), encoding="utf-8")
    output = subprocess.check_output(parser, input=b"by/IN the/DT running/VBG stream/NN")
    assert output == b"[PP by/IN [NP the/DT running/VBG stream/NN]]\n"


def main():
    expect.set_options(timeout=40_000)
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name, "workspace")
        folder.mkdir()
        browser = playwright.chromium.launch(
            executable_path=find_chromium(playwright), ignore_default_args=["--hide-scrollbars"]
        )
        command = [sys.executable, "-m", "gramdev", "ide", folder, "--port", "0"]
        with serving(command, Path(name, "log")) as url, visiting(browser, url, folder) as ide:

            def shoot(title):
                ide.page.wait_for_timeout(3000)
                ide.page.screenshot(path=ROOT / "docs" / "images" / f"{title}.png")

            expect(ide.automaton.locator(".node.lit")).to_be_visible()
            ide.press(*["ArrowRight"] * 3)
            shoot("ide")
            ide.page.set_viewport_size({"width": 1280, "height": 720})
            follow_tutorial(ide, shoot)


if __name__ == "__main__":
    main()
