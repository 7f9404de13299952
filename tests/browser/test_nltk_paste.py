"""Pasting an NLTK grammar into the editor."""

from playwright.sync_api import expect

PASTE = '''grammar = r"""
  NP: {<DT>?<JJ>*<NN>}  # nouns
  Prep Phrase: {<IN><NP>}
"""
parser = nltk.RegexpParser(grammar, loop=2)
'''


def test_a_pasted_grammar_is_refused_by_line_then_translated_and_undone(open_ide):
    ide = open_ide({"g.cascade": "level old\n  X -> DT\n"})
    offer = ide.page.get_by_label("NLTK grammar")
    expect(ide.code).to_contain_text("level old")
    expect(offer).to_be_hidden()
    ide.editor("editor.focus(); editor.navigateFileEnd(); editor.onPaste(x)", PASTE)
    expect(offer).to_contain_text("Lines 3–7 are an NLTK grammar")
    expect(ide.problems.nth(1)).to_contain_text("NLTK's notation")
    expect(offer.get_by_label("loop")).to_have_value("2")
    expect(offer).to_contain_text("call it Prep-Phrase")
    translate = ide.button("Translate, replace other levels")
    expect(translate).to_be_disabled()
    ide.button("Line 5").click()
    ide.expect_cursor(4, 0)

    ide.retype("Prep Phrase", "PP")
    expect(translate).to_be_enabled()
    offer.get_by_label("loop").fill("1")
    before = ide.text
    translate.click()
    expect(offer).to_be_hidden()
    expect(ide.code).to_contain_text("level pp")
    assert ide.text.endswith("level np\n  NP -> DT? JJ* NN  # nouns\n\nlevel pp\n  PP -> IN NP\n")
    assert "level old" not in ide.text

    ide.editor("editor.undo()")
    expect(offer).to_be_visible()
    assert ide.text == before
