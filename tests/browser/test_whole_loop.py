import re

from playwright.sync_api import expect

from tests.browser.samples import FILES
from tests.helpers import public_corpus


def test_it_opens_with_every_view_filled(open_ide):
    ide = open_ide()
    page = ide.page
    expect(ide.row("nouns")).to_have_text(["NP", "NP"])
    expect(ide.row("gold").first).to_be_visible()
    expect(ide.automaton.locator(".node.lit")).to_be_visible()
    expect(ide.narration).to_contain_text("begins in state 0")
    expect(page.get_by_label("Problems")).to_have_text("✓ No problems")
    expect(ide.verdict).to_have_text(re.compile(r"F1 \d\d\.\d\dno change"))
    ide.tab("Why")
    expect(ide.findings.first).to_be_visible()
    ide.tab("Corpus")
    expect(page.locator("button.line").first).to_be_visible()
    ide.tab("Features")
    expect(page.locator('[data-feature="number"] .card.result')).to_contain_text("Sing")
    ide.tab("Relations")
    expect(page.locator(".arc", has_text="nsubj").first).to_be_visible()
    expect(page.locator(".tuple", has_text="det").first).to_be_visible()
    ide.tab("Regression")
    expect(page.get_by_label("Scores")).to_contain_text("ADVP")
    expect(page.get_by_label("Before, after and gold")).to_contain_text("missed")
    expect(page.locator(".plot canvas").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    assert list(ide.folder.iterdir()) == []


def test_see_a_wrong_parse_learn_why_mend_it_and_accept(open_ide, cli):
    ide = open_ide(FILES)
    page, grammar = ide.page, ide.folder / "g.cascade"
    ide.tab("Regression")
    expect(page.locator(".outcome")).to_have_text("✗ test corpora fail")
    assert cli("test", grammar)[0] == 1
    ide.button("Accept baseline").click()
    expect(page.locator(".outcome")).to_have_text("✓ test corpora pass")
    assert cli("test", grammar)[0] == 0

    page.locator(".sentences").get_by_text("she left").click()
    expect(ide.row("gold", "missed")).to_have_text(["NP missed"])
    ide.row("chunks", "punt").first.click()
    expect(ide.answer_list).to_contain_text("no pattern of level chunks can start with it")

    ide.retype("DT? JJ* Noun+", "PRP | DT JJ* Noun+ | Noun ")
    expect(ide.row("chunks")).to_have_text(["NP", "VP"])
    expect(ide.row("gold", "missed")).to_have_count(0)
    ide.save()
    expect(ide.verdict).to_contain_text("1 fixed1 broken")
    expect(page.locator(".sentences")).to_have_text("4red cars stopped .")
    versions = page.get_by_label("Before, after and gold")
    expect(versions.locator('[data-row="before"] .cell')).to_have_text(["NP", "VP"])
    expect(versions.locator('[data-row="after"] .cell')).to_have_text(["NP ✗", "VP"])
    expect(versions.locator('[data-row="gold"] .cell')).to_have_text(["NP missed", "VP"])
    assert cli("test", grammar)[0] == 1

    ide.retype("DT JJ*", "DT? JJ*")
    expect(ide.button("Accept baseline")).to_be_disabled()
    ide.save()
    expect(ide.verdict).to_have_text("F1 94.74▲5.851 fixed")
    expect(page.get_by_label("Scores").locator("tr", has_text="NP")).to_have_text(
        "NP100.00100.00▲20.00100.00▲11.11"
    )
    history = page.evaluate("[...Bokeh.documents[0].get_model_by_name('history').data.F1]")
    assert [round(f1, 2) for f1 in history] == [88.89, 84.21, 94.74]
    ide.button("Accept baseline").click()
    expect(ide.verdict).to_have_text("F1 94.74no change")
    assert "score NP 5 5 5" in (ide.folder / "g.baseline").read_text()


def test_a_real_corpus_shows_what_a_save_fixed_and_broke(open_ide, cli):
    corpus = public_corpus("conll2000-train.txt")
    ide = open_ide(FILES)
    ide.load_corpus(corpus)
    expect(ide.page.get_by_text("of 8,936 · 211,727 words")).to_be_visible()
    ide.retype("DT? JJ* Noun+", "(DT | PRP$)? JJ* (Noun | NNP)+ ")
    ide.save()
    expect(ide.verdict).to_contain_text(re.compile(r"▲.*\d,\d{3} fixed\d+ broken"), timeout=120_000)
    f1 = cli("eval", ide.folder / "g.cascade", corpus)[1].splitlines()[1].split()[3]
    expect(ide.verdict).to_contain_text(f"F1 {f1}")
    row = ide.page.locator(".sentences .sentence").nth(2)
    row.click()
    expect(ide.page.get_by_label("Sentence number")).to_have_value(
        row.locator("span").first.inner_text()
    )
