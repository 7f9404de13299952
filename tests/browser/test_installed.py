"""`gramdev ide`, installed away from the checkout, in an empty folder."""

import os
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.ide import visiting
from tests.browser.server import serving
from tests.helpers import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def built_wheel(folder):
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def git_url(_folder):
    if not (ROOT / ".git").exists():
        pytest.skip("this copy is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("origin", [built_wheel, git_url])
def test_it_offers_the_examples(origin, browser, tmp_path):
    site, empty = tmp_path / "site", tmp_path / "empty"
    empty.mkdir()
    subprocess.run([*PIP, "install", *OFFLINE, "--target", site, origin(tmp_path)], check=True)
    (site / "gramdev/examples/grammars/only-installed.cascade").write_text("level one\n")
    # No PATH, and so no system Graphviz.
    options = {"cwd": empty, "env": os.environ | {"PYTHONPATH": str(site), "PATH": ""}}
    command = [site / "bin" / "gramdev", "ide", "--port", "0"]
    with serving(command, tmp_path / "log", **options) as url, visiting(browser, url, empty) as ide:
        examples = ide.page.locator('optgroup[label="Examples"]')
        for name in ("abney", "english-basics", "german-agreement", "only-installed"):
            expect(examples).to_contain_text(f"{name}.cascade")
        expect(ide.automaton.locator(".node.lit")).to_be_visible()
        expect(ide.verdict).to_contain_text("no change")
        ide.button("Help").click()
        expect(ide.page.get_by_role("heading", name="The language")).to_be_visible()
        ide.button("Keys").click()
        expect(ide.page.get_by_role("heading", name="Keys")).to_be_visible()
