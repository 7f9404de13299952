"""The page around the views: keys, panes, themes, help and the address."""

import re

from playwright.sync_api import expect

from tests.browser.samples import FILES, GRAMMAR, NEWS

# The texts whose contrast with what lies behind them is under 4.5, the WCAG's level AA.
FAINT_TEXTS = """() => {
    const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const luminance = (colours) => {
        for (const colour of colours) { canvas.fillStyle = colour; canvas.fillRect(0, 0, 1, 1); }
        const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map((c) => c / 255)
            .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const all = (root) =>
        [...root.querySelectorAll("*")].flatMap((n) => [n, ...all(n.shadowRoot ?? new Image())]);
    const behind = (n) => !n ? [] :
        [...behind(n.parentElement ?? n.parentNode.host), getComputedStyle(n).backgroundColor];
    return all(document.body)
        .filter((n) => [...n.childNodes].some((c) => c.nodeType === 3 && c.data.trim()))
        .filter((n) => n.checkVisibility({ visibilityProperty: true, opacityProperty: true }))
        .filter((n) => {
            const ink = getComputedStyle(n)[n instanceof SVGElement ? "fill" : "color"];
            const ratio = luminance([...behind(n), ink]) / luminance(behind(n));
            return Math.max(ratio, 1 / ratio) < 4.5;
        })
        .map((n) => n.textContent);
}"""


def selected_tab(ide):
    return ide.page.get_by_role("tab", selected=True)


def test_the_main_loop_needs_no_mouse(open_ide):
    ide = open_ide(FILES)
    page = ide.page
    expect(ide.row("pps")).to_have_count(1)
    ide.press("]")
    expect(ide.diagram).to_contain_text("she")
    ide.press("d", "ArrowUp", "Enter")
    expect(ide.answer_list).to_contain_text("punt “she”")
    ide.press("ArrowDown", "Shift+ArrowRight", "Enter")
    expect(page.get_by_label("Wanted category")).to_be_focused()
    page.keyboard.type("NP\n")
    expect(ide.answer_list.locator("h2")).to_contain_text("she left")
    ide.press("Escape", "e", "Control+Home", *["ArrowDown"] * 4, "End")
    page.keyboard.type(" | PRP ")
    expect(ide.row("chunks")).to_have_text(["NP", "VP"])
    ide.save()
    expect(ide.verdict).to_contain_text("1 fixed")
    assert "| PRP" in (ide.folder / "g.cascade").read_text()
    ide.press("Escape", "s", "Control+a")
    page.keyboard.type("a/DT cat/NN")
    expect(ide.diagram.locator(".form")).to_have_text(["a", "cat"])
    ide.press("Escape", "6")
    expect(selected_tab(ide)).to_have_text("Corpus")
    ide.press("t", "Tab", "Enter")
    expect(ide.button("Stranded words")).to_have_attribute("aria-pressed", "true")

    help_dialog = page.get_by_role("dialog", name="Help")
    ide.press("?")
    expect(help_dialog).to_contain_text("Next match, punt and level")
    expect(help_dialog).not_to_contain_text("Limits")
    ide.press("Escape", "e", "F1")
    help_dialog.get_by_label("Contents").get_by_text("Contexts").click()
    expect(help_dialog.get_by_role("heading", name="Contexts")).to_be_in_viewport()
    expect(help_dialog.locator('a:not([href^="#"])')).to_have_count(0)
    ide.press("Escape")
    expect(help_dialog).to_be_hidden()


def test_a_reload_comes_back_to_the_same_place_panes_and_theme(open_ide):
    main, _, part = GRAMMAR.partition("level pps")
    files = {"h.cascade": f'{main}include "h/pps.cascade"\n', "h/pps.cascade": f"level pps{part}"}
    ide = open_ide(FILES | files | {"more & more.brackets": NEWS}, query="?grammar=h.cascade")
    page = ide.page
    ide.load_corpus("more & more.brackets")
    expect(page).to_have_url(re.compile("corpus=more"))
    ide.sentence.focus()
    ide.press("Escape", "]", "]")
    expect(ide.diagram).to_contain_text("cats")
    ide.sentence.fill("in/IN R&D/NN")
    expect(ide.row("pps")).to_have_text(["PP"])
    page.get_by_label("Level", exact=True).select_option(label="pps")
    expect(page.get_by_label("File", exact=True)).to_have_value("1")
    ide.tab("Features")
    divider = page.get_by_role("separator", name="Editor width")
    left = divider.bounding_box()["x"]
    divider.press("ArrowLeft")
    assert round(left - divider.bounding_box()["x"]) == 24
    assert page.evaluate(FAINT_TEXTS) == []
    ide.button("Dark mode").click()
    expect(page).to_have_url(re.compile("level=pps&tab=features"))
    address = page.url

    page.reload()
    expect(ide.sentence).to_have_value("in/IN R&D/NN")
    expect(page.get_by_label("Sentence number")).to_have_value("3")
    expect(page.get_by_label("Corpus", exact=True)).to_have_value("1")
    expect(ide.code).to_contain_text("PP -> IN NP")
    expect(ide.code).not_to_contain_text("include")
    expect(selected_tab(ide)).to_have_text("Features")
    expect(page).to_have_title("h.cascade · gramdev")
    assert round(left - divider.bounding_box()["x"]) == 24
    assert page.url == address
    ide.tab("Steps")
    expect(ide.narration).to_contain_text("Level pps")
    expect(ide.automaton.locator(".node.lit")).to_be_visible()
    expect(ide.code).to_have_css("background-color", "rgb(20, 25, 34)")
    assert page.evaluate(FAINT_TEXTS) == []

    ide.button("Dark mode").click()
    expect(ide.code).to_have_css("background-color", "rgb(255, 255, 255)")
    page.emulate_media(color_scheme="dark")
    expect(ide.code).to_have_css("background-color", "rgb(20, 25, 34)")
