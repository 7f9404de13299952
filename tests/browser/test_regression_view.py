from playwright.sync_api import expect

from tests.browser.samples import FILES, GRAMMAR, NEWS


def test_pin_edit_and_remove_an_expectation(open_ide):
    ide = open_ide(FILES)
    corpus = ide.folder / "news.brackets"
    ide.sentence.fill("on/IN hills/NNS")
    expect(ide.diagram.locator(".word")).to_have_count(2)
    ide.button("Pin as expectation").click()
    expect(ide.page.get_by_label("Sentence number")).to_have_value("5")
    assert corpus.read_text() == NEWS + "[PP on/IN] [NP hills/NNS]\n"

    ide.button("Edit expectation…").click()
    ide.answer("Expectation", "[NP on/IN hills/NNS", "Update")
    expect(ide.page.get_by_role("dialog")).to_contain_text("[NP is never closed")
    ide.answer("Expectation", "[NP on/IN hills/NNS]", "Update")
    expect(ide.row("gold", "missed")).to_have_count(1)
    expect(ide.verdict).to_contain_text("3 not met")
    assert corpus.read_text() == NEWS + "[NP on/IN hills/NNS]\n"

    ide.button("Edit expectation…").click()
    ide.button("Remove it").click()
    expect(ide.verdict).to_contain_text("2 not met")
    assert corpus.read_text() == NEWS


def test_the_first_pin_makes_a_corpus(open_ide, cli):
    ide = open_ide({"g.cascade": GRAMMAR.partition("\n")[2]})
    expect(ide.row("pps")).to_have_count(1)
    ide.button("Pin as expectation").click()
    expect(ide.verdict).to_have_text("F1 100.00no change")
    assert ide.text.startswith('test "g.brackets"\n')
    assert "[PP in/IN [NP the/DT sun/NN]]" in (ide.folder / "g.brackets").read_text()
    assert cli("test", ide.folder / "g.cascade")[0] == 0
    ide.retype("IN NP", "TO NP ")
    ide.save()
    expect(ide.verdict).to_contain_text("1 broken")
    assert cli("test", ide.folder / "g.cascade")[0] == 1


def test_a_corpus_without_annotation_shows_what_changed(open_ide):
    plain = "a/DT cat/NN\nbig/JJ cats/NNS\n"
    ide = open_ide(
        {"g.cascade": GRAMMAR.partition("\n")[2], "plain.txt": plain, "bad.txt": "a/DT\nb/NN c\n"}
    )
    page = ide.page
    ide.load_corpus("bad.txt")
    alert = page.get_by_role("dialog").get_by_role("alert")
    expect(alert).to_contain_text("bad.txt, line 2: “c” has no tag")
    ide.button("Cancel").click()
    ide.load_corpus("plain.txt")
    expect(ide.verdict).to_have_text("no change")
    ide.retype("JJ* ", "")
    ide.save()
    expect(page.locator(".sentences")).to_have_text("2big cats")
    expect(page.get_by_text("has no annotation")).to_be_visible()
    expect(page.get_by_label("Before, after and gold").locator(".differs")).to_have_count(2)
    ide.button("Make it a test corpus").click()
    expect(ide.code).to_contain_text('test "plain.txt"')


def test_a_missing_corpus_is_reported_and_cannot_be_accepted_away(open_ide):
    ide = open_ide(FILES | {"g.cascade": 'test "new.brackets"\n' + GRAMMAR})
    expect(ide.problems).to_contain_text("did you mean news.brackets?")
    ide.tab("Regression")
    expect(ide.page.locator(".banner.is-error")).to_contain_text("new.brackets: no such file")
    expect(ide.page.locator(".outcome")).to_have_text("✗ test corpora fail")
    expect(ide.button("Accept baseline")).to_be_disabled()


def test_a_pin_is_of_the_text_just_typed_and_with_optional_levels_off(open_ide, cli):
    ide = open_ide({"g.cascade": "level a\nNP -> NN\nlevel b (optional)\nS -> ANY+\n"})
    ide.page.get_by_title("Switch on the optional level b").check()
    expect(ide.page.get_by_text("The tests run without it")).to_be_visible()
    ide.sentence.fill("big/JJ cats/NN")
    ide.button("Pin as expectation").click()
    expect(ide.verdict).to_contain_text("F1 100.00")
    assert (ide.folder / "g.brackets").read_text().endswith("\nbig/JJ [NP cats/NN]\n")
    assert cli("test", ide.folder / "g.cascade")[0] == 0
