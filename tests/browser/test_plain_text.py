from playwright.sync_api import expect

from tests.browser.samples import FILES


def test_plain_text_is_tagged_marked_and_corrected(open_ide):
    ide = open_ide(FILES)
    tags, guessed = ide.diagram.locator(".word .tag"), ide.diagram.locator(".word.guessed .form")
    ide.sentence.fill("The dog chased a cat.")
    expect(tags).to_have_text(["DT", "NN", "VBD", "DT", "NN", "."])
    expect(ide.row("chunks")).to_have_text(["NP", "VP", "NP"])
    expect(ide.page.get_by_text("guessed by textblob")).to_be_visible()
    assert "≈" in tags.first.evaluate("tag => getComputedStyle(tag, '::before').content")

    tags.nth(4).click()
    ide.page.keyboard.type("FW\n")
    expect(guessed).to_have_text(["The", "dog", "chased", "a", "."])
    expect(ide.row("chunks")).to_have_text(["NP", "VP"])
    expect(ide.sentence).to_have_value("The dog chased a cat.")

    ide.sentence.focus()
    ide.press("End")
    ide.page.keyboard.type(" Cats and/or dogs run/VBD", delay=30)
    expect(guessed).to_have_text(["Cats", "and/or", "dogs"])
    expect(ide.page.get_by_text("sentence 2 of 2")).to_be_visible()
    ide.button("Earlier in the text").click()
    expect(tags).to_have_text(["DT", "NN", "VBD", "DT", "FW", "."])
    expect(ide.sentence).to_have_value("The dog chased a cat. Cats and/or dogs run/VBD")

    ide.sentence.fill("Der Hund schläft")
    ide.button("Tagger…").click()
    ide.page.get_by_label("hanta").check()
    ide.button("Use it").click()
    expect(tags).to_have_text(["ART", "NN", "VVFIN"])
    expect(ide.page.get_by_text("not the ones that this grammar expects")).to_be_visible()

    ide.button("edited: undo").click()
    expect(guessed).to_have_count(0)
    expect(ide.page.get_by_text("guessed by")).to_be_hidden()


def test_training_a_tagger_for_tags_of_one_s_own(open_ide):
    corpus = "the/D dog/N walked/V\na/D cat/N jumped/V\n"
    ide = open_ide({"g.cascade": "level chunks\n  NP -> D N\n", "c.txt": corpus, "x.tagger": "{}"})
    ide.sentence.fill("the zebra hopped")
    expect(ide.page.get_by_text("no tagger knows this grammar's tags")).to_be_visible()

    ide.button("Tagger…").click()
    ide.page.get_by_label("x.tagger").check()
    ide.button("Use it").click()
    expect(ide.notice).to_contain_text("this is not a gramdev tagger")

    ide.button("Tagger…").click()
    expect(ide.page.get_by_label("Automatic")).to_be_checked()
    ide.button("Train one…").click()
    ide.answer("Corpus", "c.txt", "Train")
    expect(ide.notice).to_contain_text("Wrote g.tagger: 6 words")
    expect(ide.diagram.locator(".word.guessed .tag")).to_have_text(["D", "N", "V"])
    expect(ide.row("chunks")).to_have_text(["NP"])
    expect(ide.page.get_by_text("guessed by g.tagger")).to_contain_text("little text")
    assert (ide.folder / "g.tagger").is_file()
