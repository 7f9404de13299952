import re
from itertools import pairwise

from playwright.sync_api import expect

from tests.browser.samples import FILES


def test_rows_spans_punts_and_gold(open_ide):
    ide = open_ide(FILES)
    expect(ide.row("chunks")).to_have_text(["NP", "VP", "NP"])
    expect(ide.row("chunks", "punt")).to_have_text(["IN", "."])
    expect(ide.row("gold")).to_have_count(4)
    expect(ide.diagram.locator(".cursor.position")).to_have_attribute("data-position", "0")
    # In one go, since the diagram may be drawn again between two questions.
    phrase, chunk, gold, first, last, cursor = ide.diagram.evaluate(
        "(root, all) => all.map(one => root.querySelector(one).getBoundingClientRect().toJSON())",
        [
            *(f'[data-row="{row}"] .cell.built' for row in ("pps", "chunks", "gold")),
            *(f'[data-word="{n}"]' for n in (4, 5)),
            ".cursor.position",
        ],
    )
    assert abs(phrase["x"] - first["x"]) < 3
    assert abs(phrase["x"] + phrase["width"] - last["x"] - last["width"]) < 3
    assert abs(cursor["x"] + cursor["width"] / 2 - chunk["x"]) < 5
    assert phrase["y"] < chunk["y"] < first["y"] < gold["y"]
    expect(ide.row("chunks", "punt").first).to_have_css("background-image", re.compile("gradient"))
    expect(ide.row("chunks").first).to_have_css("background-image", "none")

    ide.row("chunks").nth(1).click()
    expect(ide.code.locator(".revealed")).to_have_count(1)
    assert ide.editor("return editor.getCursorPosition().row") == 5

    ide.retype("JJ* ", "")
    expect(ide.row("gold", "missed")).to_have_count(1)
    expect(ide.row("not in gold", "wrong")).to_have_count(1)


def test_picking_and_typing_sentences(open_ide):
    ide = open_ide(FILES)
    ide.button("Next sentence").click()
    expect(ide.sentence).to_have_value("she/PRP left/VBD ./.")
    ide.press("]")
    expect(ide.sentence).to_have_value("cats/NNS will/MD ./.")
    ide.page.get_by_label("Sentence number").fill("99")
    ide.press("Enter")
    expect(ide.page.get_by_label("Sentence number")).to_have_value("4")
    expect(ide.sentence).to_have_value("red/JJ cars/NNS stopped/VBD ./.")

    ide.sentence.fill("on/IN hills/")
    expect(ide.page.get_by_text("“hills/” has no tag")).to_be_visible()
    ide.sentence.fill("on/IN hills/NNS")
    expect(ide.row("pps")).to_have_text(["PP"])
    expect(ide.row("gold")).to_have_count(0)
    ide.button("edited: undo").click()
    expect(ide.sentence).to_have_value("red/JJ cars/NNS stopped/VBD ./.")


def test_sixty_words_stay_readable(open_ide):
    ide = open_ide(FILES, size=(1280, 720))
    ide.sentence.fill(" ".join(f"in/IN the/DT warehouse{n}/NN" for n in range(20)))
    words = ide.diagram.locator(".word")
    expect(words).to_have_count(60)
    boxes = words.evaluate_all("all => all.map(w => [w.offsetLeft, w.offsetWidth, w.scrollWidth])")
    assert all(width >= needed for _, width, needed in boxes)
    assert all(a[0] + a[1] <= b[0] + 1 for a, b in pairwise(boxes))
    ide.page.get_by_label("The whole sentence").get_by_text("warehouse19").click()
    expect(words.last).to_be_in_viewport(ratio=1)
    expect(ide.diagram.get_by_role("button", name="pps")).to_be_in_viewport(ratio=1)


def test_marks_revisions_passes_and_switches(open_ide):
    grammar = """
        level marks
          _ -> mark(Edge) DT
        level nps
          NP -> drop(Edge) DT retag(JJ, ADJ) NN
        level pairs (backward, repeat 3)
          NP -> NP IN NP
        level cores (inside NP)
          Core -> ADJ NN
        level all (optional)
          S -> ANY+
    """
    ide = open_ide({"g.cascade": grammar})
    ide.sentence.fill("a/DT big/JJ dog/NN of/IN a/DT red/JJ kind/NN")
    expect(ide.row("marks", "mark")).to_have_text(["Edge", "Edge"])
    expect(ide.row("nps", "dropped")).to_have_text(["Edge", "Edge"])
    expect(ide.row("nps", "revised")).to_have_text(["↻ ADJ", "↻ ADJ"])
    expect(ide.diagram.locator('[data-row="pairs"] .label')).to_have_text(
        ["pairs← pass 2", "pairs← pass 1"]
    )
    expect(ide.row("cores")).to_have_text(["Core", "Core"])
    expect(ide.diagram.locator('[data-row="all"]')).to_contain_text("switched off")
    ide.page.get_by_label("Use optional level all").check()
    expect(ide.row("all")).to_have_text(["S"])


def test_markup_in_words_tags_and_names_stays_text(open_ide):
    word, name = "<img/src=x/onerror=window.hit=1>", "<b onclick=x>.brackets"
    grammar = f"""test "{name}"
        feature f = (a b)
        level one
          X -> f="{word}":dep "\\\\N &lt;"? ANY:head
    """
    ide = open_ide({"<i>.cascade": grammar, name: f"[<s> {word}/<u> =1+1/B]\n"})
    expect(ide.diagram).to_contain_text(word)
    expect(ide.automaton).to_contain_text('"\\\\N &lt;"')
    ide.press("ArrowRight")
    expect(ide.narration).to_contain_text(word)
    for tab, part in (("Features", ".card"), ("Regression", ".sentences"), ("Relations", ".tuple")):
        ide.tab(tab)
        expect(ide.page.locator(part).first).to_contain_text(word)
    assert ",'=1+1" in ide.download("Download CSV")
    expect(ide.page.locator("img, u, s")).to_have_count(0)
    assert ide.page.evaluate("window.hit") is None
