"""The IDE as a grammarian sees it, for the tests to drive."""

from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.tabs import borrowed_tab


class Ide:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder
        self.code = page.locator(".code")
        self.diagram = page.get_by_label("Level diagram")
        self.automaton = page.get_by_label("Automaton", exact=True)
        self.narration = page.locator(".narration")
        self.problems = page.get_by_label("Problems").get_by_role("listitem")
        self.answer_list = page.get_by_label("Answer")
        self.findings = self.answer_list.locator(".finding")
        self.verdict = page.locator(".verdict")
        self.notice = page.locator(".notice")
        self.sentence = page.get_by_label("Sentence", exact=True)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def tab(self, name):
        tab = self.page.get_by_role("tab", name=name, exact=name != "Steps")
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")

    def editor(self, script, argument=None):
        return self.code.evaluate(
            f"(host, x) => {{ const editor = host.env.editor; {script} }}", argument
        )

    @property
    def text(self):
        return self.editor("return editor.getValue()")

    def retype(self, old, new):
        """Selects some text in the editor, and types over it."""
        assert self.editor("editor.focus(); return editor.find(x, {caseSensitive: true})", old)
        self.page.keyboard.type(new) if new else self.page.keyboard.press("Delete")

    def type_at_end(self, text):
        self.editor("editor.focus(); editor.navigateFileEnd()")
        self.page.keyboard.type(text, delay=40)

    def marked(self, style):
        """The pieces of text that have a marker of this style."""
        script = """return Object.values(editor.session.getMarkers())
            .filter(m => m.clazz?.split(" ").includes(x))
            .map(m => editor.session.getTextRange(m.range))"""
        return self.editor(script, style)

    def expect_marked(self, style, texts):
        for _ in range(300):
            if self.marked(style) == texts:
                return
            self.page.wait_for_timeout(50)
        raise AssertionError(f"{style}: {self.marked(style)} is marked, not {texts}")

    def expect_cursor(self, row, column):
        moved = """([host, at]) => JSON.stringify(host.env.editor.getCursorPosition()) === at"""
        wanted = f'{{"row":{row},"column":{column}}}'
        self.page.wait_for_function(moved, arg=[self.code.element_handle(), wanted])

    def row(self, name, kind="built"):
        return self.diagram.locator(f'[data-row="{name}"] .cell.{kind}')

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def save(self):
        self.press("Control+s")

    def answer(self, label, text, button):
        dialog = self.page.get_by_role("dialog")
        dialog.get_by_label(label, exact=True).fill(str(text))
        dialog.get_by_role("button", name=button, exact=True).click()

    def load_corpus(self, path):
        self.button("Load corpus…").click()
        self.answer("Path", path, "Load")

    def download(self, label):
        with self.page.expect_download() as download:
            self.button(label).click()
        return Path(download.value.path()).read_text(encoding="utf-8")


@contextmanager
def visiting(browser, url, folder, size=(1440, 900), query="", reuse=False):
    """Fails if the page logs an error, or asks for anything but its own server."""
    with borrowed_tab(browser, url, reuse) as tab:
        page = tab.page
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.goto(url + query)
        expect(page.get_by_label("Problems")).not_to_contain_text("Loading")
        yield Ide(page, folder)
    assert tab.complaints == [], tab.complaints
