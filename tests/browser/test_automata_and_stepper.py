import re

from playwright.sync_api import expect

from tests.browser.samples import FILES


def test_each_step_lights_the_automaton_the_sentence_and_the_editor(open_ide):
    ide = open_ide(FILES)
    lit_state, lit_arc = ide.automaton.locator(".node.lit"), ide.automaton.locator(".edge.lit text")
    expect(lit_state).to_have_text("0")
    ide.expect_marked("waiting", ["DT", "JJ", "Noun", "MD", "VBD"])

    ide.button("Next transition").click()
    expect(ide.narration).to_have_text("Read DT “the” and went to state 1, which is not final.")
    expect(lit_state).to_have_text("1")
    expect(lit_arc).to_have_text("DT | JJ")
    ide.expect_marked("took", ["DT"])
    ide.expect_marked("waiting", ["JJ", "Noun"])
    expect(ide.diagram.locator(".cursor.final")).to_have_count(0)

    ide.press("ArrowRight", "ArrowRight")
    expect(lit_arc).to_have_text("Noun")
    expect(lit_state).to_contain_text("NP")
    expect(ide.diagram.locator(".cursor.position")).to_have_attribute("data-position", "3")
    expect(ide.diagram.locator(".cursor.final")).to_have_attribute("data-position", "3")

    for keys, told in [
        (["m"], "the longest match stands: “the old dog” is NP (line 5)"),
        (["p"], "No pattern of level chunks begins with IN “in”"),
        (["Shift+M"], "“slept” is VP (line 6)"),
        (["l"], "Level pps begins"),
        (["ArrowLeft"], "Level chunks is done: 3 matches and 2 punts."),
        (["Shift+P"], "begins with . “.”"),
        (["Shift+L"], "Level chunks begins"),
    ]:
        ide.press(*keys)
        expect(ide.narration).to_contain_text(told)
    for button, told in [
        ("Next level", "Level pps begins"),
        ("Next match", "“in boxes” is PP"),
        ("Previous punt", "VP “slept”"),
        ("Previous match", "“boxes” is NP"),
        ("Next punt", "begins with . “.”"),
        ("Previous transition", "“boxes” is NP"),
        ("Previous level", "Level chunks begins"),
    ]:
        ide.button(button).click()
        expect(ide.narration).to_contain_text(told)


def test_backward_runs_and_context_checks(open_ide):
    ide = open_ide({"g.cascade": "level one (backward)\n  X -> N+ when _ END unless P _\n"})
    ide.sentence.fill("of/P tea/N pots/N")
    expect(ide.narration).to_contain_text("3 elements to read from right to left")
    ide.button("Next transition").click()
    expect(ide.narration).to_contain_text("Read N “pots”")
    expect(ide.diagram.locator(".cursor.position")).to_have_attribute("data-position", "2")
    ide.press("ArrowRight")
    expect(ide.narration).to_contain_text("Context check for X (line 2) passes")
    ide.press("ArrowRight", "ArrowRight")
    expect(ide.narration).to_contain_text("fails: the left side of “unless P _” matches")
    ide.expect_marked("holds", ["when _ END"])
    ide.expect_marked("fails", ["unless P _"])
    ide.press("ArrowRight")
    expect(ide.narration).to_contain_text("falls back to the last final state: “pots” is X")


def test_three_kinds_of_automaton_pan_zoom_and_download(open_ide):
    grammar = "feature f = (a b)\nlevel one\n  NP -> f=DT [N1 JJ* NN:head]\n  VP -> VBD\n"
    ide = open_ide({"g.cascade": grammar})
    finals, menu = ide.automaton.locator(".node.final"), ide.page.get_by_label("Automaton to show")
    expect(finals).to_have_text([re.compile("VP"), re.compile("NP")])
    finals.first.click()
    expect(ide.code.locator(".revealed")).to_have_count(1)
    assert ide.editor("return editor.getCursorPosition().row") == 3

    def view():
        return [
            round(float(n)) for n in ide.automaton.locator("svg").get_attribute("viewBox").split()
        ]

    fitted, box = view(), ide.automaton.bounding_box()
    ide.button("Zoom in").click()
    zoomed = view()
    assert zoomed[2] < fitted[2]
    ide.page.mouse.move(box["x"] + 20, box["y"] + 20)
    ide.page.mouse.down()
    ide.page.mouse.move(box["x"] + 120, box["y"] + 20, steps=3)
    ide.page.mouse.up()
    assert view()[0] < zoomed[0]
    ide.button("Fit").click()
    assert view() == fitted

    menu.select_option(label="Pattern, line 4: VP -> VBD")
    expect(ide.automaton.locator(".edge text")).to_have_text(["VBD"])
    menu.select_option(label="Transducer, line 3: NP -> f=DT [N1 JJ* NN:head]")
    for label in ("f=DT", "[N1 JJ", "NN:head", "]"):
        expect(ide.automaton.get_by_text(label, exact=True).last).to_be_visible()
    assert 'label="[N1 JJ"' in ide.download("Download DOT")
    assert re.search(r"<svg.*\[N1 JJ</text>", ide.download("Download SVG"), re.S)


def test_a_large_automaton_shows_the_neighbourhood_of_the_current_state(open_ide):
    ide = open_ide({"g.cascade": "level big\n  X -> (A | B)* A (A | B){8}\n"})
    ide.sentence.fill(" ".join(["a/A", "b/B", "b/B"] * 4))
    expect(ide.narration).to_contain_text("with 12 elements")
    expect(ide.page.locator(".caption")).to_contain_text("of its 512 states")
    ide.button("Next match").click()
    expect(ide.narration).to_contain_text("is X")
    expect(ide.automaton.locator(".node.lit")).to_contain_text("X")
    assert ide.automaton.locator(".node").count() < 25

    ide.button("Whole").click()
    expect(ide.page.locator(".caption")).to_have_text("Laying out…")
    ide.button("Previous level").click()
    expect(ide.narration).to_contain_text("Level big begins")
    expect(ide.page.locator(".caption")).to_have_text("Laying out…")
