import re

from playwright.sync_api import expect

MAIN = 'test "news.brackets"\ninclude "nouns.cascade"\nlevel verbs\n  VP -> VBD\n  X -> SYM\n'
NOUNS = "level nouns\n  NP -> DT? NN  # the core\n"
NEWS = """\
[NP my/PRP$ <b>dog/NN] [VP slept/VBD]
[NP the/DT cat/NN] [VP saw/VBD] [NP her/PRP$ owl/NN]
[NP rain/NN] [VP will/MD stopped/VBD]
"""
FILES = {"g.cascade": MAIN, "nouns.cascade": NOUNS, "news.brackets": NEWS}


def edits_of(ide, label="Edits"):
    lists = ide.page.get_by_label(label, exact=True).filter(visible=True)
    return lists.get_by_role("listitem")


def test_an_edit_under_a_why_answer_is_looked_into_applied_and_undone(open_ide):
    ide = open_ide(FILES)
    expect(ide.diagram.locator(".form")).to_have_text(["my", "<b>dog", "slept"])
    ide.row("nouns", "punt").first.click()
    panel = ide.page.get_by_label("Suggested edits").filter(visible=True)
    expect(panel).to_contain_text("Edits that give [NP my <b>dog]")
    best = edits_of(ide).filter(has_text="Accept PRP$ beside DT in NP")
    expect(best).to_contain_text("fixes 2, breaks 0, F1 +28.57")
    expect(best.locator("ins")).to_have_text("  NP -> (DT | PRP$)? NN  # the core")
    expect(best).to_contain_text("nouns.cascade, line 2")

    best.get_by_role("button", name="fixes 2").click()
    expect(best.locator(".line mark")).to_have_text(["my <b>dog", "her owl"])
    best.locator(".line").nth(1).click()
    expect(ide.sentence).to_have_value(re.compile("owl"))
    best.get_by_role("button", name="Apply").click()
    expect(ide.code).to_contain_text("(DT | PRP$)? NN  # the core")
    expect(panel.get_by_role("status")).to_contain_text("Applied. Accept PRP$ beside DT")
    panel.get_by_role("button", name="Undo edit").click()
    expect(ide.code).to_contain_text("DT? NN  # the core")
    assert ide.text == NOUNS
    assert (ide.folder / "nouns.cascade").read_text() == NOUNS

    ide.tab("Suggest")
    expect(edits_of(ide, "Patterns that can go")).to_have_text([re.compile("Remove X -> SYM")])
    edits_of(ide).filter(has_text="Allow MD before VBD").get_by_role("button", name="Apply").click()
    expect(ide.code).to_contain_text("VP -> MD? VBD")
    ide.editor("editor.focus()")
    ide.press("Control+z")
    expect(ide.code).to_contain_text("VP -> VBD")
    expect(panel.get_by_role("button", name="Undo edit")).to_be_hidden()
    ide.type_at_end("Y -> (")
    expect(panel).to_contain_text("once the text has no errors")
    expect(edits_of(ide)).to_have_count(0)


def test_a_new_grammar_is_drafted_from_a_corpus(open_ide):
    ide = open_ide({**FILES, "plain.txt": "a/DT dog/NN\n"})
    ide.type_at_end("# unsaved")
    ide.button("from corpus…").click()
    dialog = ide.page.get_by_role("dialog", name="Draft a new grammar from a corpus")
    ide.answer("Corpus with chunks", "plain.txt", "Draft")
    expect(dialog.get_by_role("alert")).to_contain_text("plain.txt: there are no chunks to learn")
    ide.answer("Corpus with chunks", "news.brackets", "Draft")
    expect(dialog.get_by_role("status")).to_contain_text("F1 100.00")
    ide.button("Open the draft").click()
    ide.button("Discard").click()
    expect(ide.code).to_contain_text("NP -> (PRP$ | DT)? NN")
    expect(ide.row("np")).to_have_count(1)
    expect(dialog).to_be_hidden()
