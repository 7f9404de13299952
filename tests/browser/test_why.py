import re

from playwright.sync_api import expect

from tests.browser.samples import FILES, GRAMMAR
from tests.browser.screenshots import follow_tutorial
from tests.helpers import ROOT

RUNNING = "[PP in/IN] [NP the/DT big/JJ running/VBG dog/NN]\n[VP will/MD left/VBD] [NP cats/NNS]\n"


def test_why_this_punt(open_ide):
    ide = open_ide({"g.cascade": GRAMMAR, "news.brackets": RUNNING})
    ide.row("chunks", "punt").nth(1).click()
    expect(ide.findings).to_have_text(
        [
            re.compile(
                r"NP \(line 5\) read “the big” and then needed JJ or Noun, but “running” is VBG"
            ),
            re.compile(r"VP \(line 6\) begins with MD or VBD, but “the” is DT"),
        ]
    )
    ide.expect_marked("blamed", ["JJ", "Noun"])
    path = ide.page.get_by_label("Path in the pattern")
    expect(path.locator(".edge.trail text")).to_have_text(["DT | JJ", "JJ"])
    expect(ide.diagram.locator(".word.reading .form")).to_have_text(["the", "big"])
    ide.findings.nth(1).click()
    ide.expect_marked("blamed", ["MD", "VBD"])
    expect(path.locator(".node.final")).to_contain_text("VP")

    ide.sentence.fill("in/IN boxes/NNS")
    expect(ide.row("pps")).to_have_count(1)
    ide.row("chunks", "punt").click()
    expect(ide.answer_list).to_contain_text("can start with it. Level pps takes it")


def test_a_failed_feature_test_and_a_failed_context(open_ide):
    grammar = (
        "feature n = (Sg Pl)\nlexicon n\nN = Sg\nlevel a\nX -> N{n=Pl}\nY -> N when START _ V\n"
    )
    ide = open_ide({"g.cascade": grammar})
    ide.sentence.fill("dog/N of/P")
    expect(ide.diagram.locator(".word")).to_have_count(2)
    ide.row("a", "punt").first.click()
    expect(ide.findings.first).to_contain_text("the right side of “when START _ V” does not match")
    ide.expect_marked("blamed", ["V"])
    expect(ide.findings.nth(1).locator(".vectors code")).to_have_text(["10", "01"])


def test_why_not_this_phrase_down_to_the_root_and_try_a_tag(open_ide):
    ide = open_ide({"g.cascade": GRAMMAR, "news.brackets": RUNNING})
    words = ide.diagram.locator(".form")
    expect(words).to_have_count(5)
    words.first.drag_to(words.last)
    expect(ide.page.get_by_label("Wanted category")).to_be_focused()
    ide.page.keyboard.type("PP\n")
    expect(ide.findings).to_have_text(
        [re.compile("PP .* needs NP"), re.compile("because.*“running” is VBG")]
    )
    ide.expect_marked("blamed", ["JJ", "Noun"])

    ide.row("gold", "missed").last.click()
    expect(ide.answer_list).to_contain_text("Why is “the big running dog” not NP?")
    ide.diagram.locator(".tag", has_text="VBG").click()
    ide.page.keyboard.type("JJ\n")
    expect(ide.diagram.locator(".word.changed")).to_have_text("JJrunning")
    expect(ide.row("gold")).to_have_text(["PP", "NP"])
    expect(ide.findings.first).to_have_attribute("data-cause", "built")
    expect(ide.sentence).to_have_value("in/IN the/DT big/JJ running/JJ dog/NN")
    ide.button("edited: undo").click()
    expect(ide.findings.first).to_have_attribute("data-cause", "no-match")

    ide.retype("JJ*", "(JJ | VBG)*")
    expect(ide.findings.first).to_have_attribute("data-cause", "built")


def test_a_phrase_that_should_not_be_there(open_ide):
    grammar = 'test "c.brackets"\nlevel a\nNP -> N+\nTime -> N\n'
    ide = open_ide({"g.cascade": grammar, "c.brackets": "[Time today/N] [NP prices/N]"})
    ide.row("not in gold", "wrong").click()
    expect(ide.findings).to_have_text(
        [re.compile(r"made by NP \(line 3\)"), re.compile(r"it beat.*Time \(line 4\)")]
    )


def test_a_missed_relation(open_ide):
    rows = ["1 I _ N _ _ 3 nsubj _ _", "2 often _ ADV _ _ _ _ _ _", "3 run _ V _ _ _ _ _ _"]
    grammar = 'test "c.conllu"\nrelation nsubj -> N:dep V:head\n'
    ide = open_ide({"g.cascade": grammar, "c.conllu": "\n".join(rows).replace(" ", "\t")})
    ide.tab("Relations")
    ide.page.locator(".arc.missed text").click()
    expect(ide.findings).to_contain_text("needed V, but “often” is ADV")


def test_each_pattern_s_counts_lead_to_its_matches(open_ide):
    ide = open_ide(FILES | {"g.cascade": GRAMMAR.replace("JJ* ", "")})
    badges = ide.page.locator(".badge")
    expect(badges).to_have_text(["4× 50%", "3× 100%", "1× 100%"])
    line = ide.code.locator(".ace_line", has_text="NP -> DT?").bounding_box()
    assert abs(badges.first.bounding_box()["y"] - line["y"]) < 3
    badges.first.click()
    matches = ide.page.locator("button.line mark")
    expect(matches).to_have_text(["dog", "boxes", "cats", "cars"])
    ide.button("not in gold 2").click()
    expect(matches).to_have_text(["dog", "cars"])
    matches.last.click()
    expect(ide.diagram.locator(".word.focus .form")).to_have_text("cars")
    ide.retype("DT? ", "DT? JJ* ")
    expect(badges.first).to_have_text("4× 100%")


def test_errors_by_cause_stranded_words_and_confusion(open_ide):
    ide = open_ide(
        FILES | {"news.brackets": FILES["news.brackets"] + "[NP he/PRP] [NP left/VBD]\n"}
    )
    page = ide.page
    ide.tab("Corpus")
    groups = page.locator("button.group")
    expect(groups.first).to_have_text(re.compile("2missed NP.*found PRP"))
    ide.button("Stranded words").click()
    expect(groups).to_have_text([re.compile("^2PRP"), re.compile("^1MD.*needed VBD")])
    ide.button("Confusion").click()
    ide.button("gold NP, found VP").click()
    expect(page.locator("button.line mark")).to_have_text(["left"])
    ide.button("Errors").click()
    page.locator("button.line", has_text="he left").last.click()
    expect(ide.answer_list).to_contain_text("Why is “he” not NP?")
    expect(page.get_by_label("Sentence number")).to_have_value("5")


def test_search_as_you_type_at_a_level_in_pages(open_ide):
    ide = open_ide(FILES | {"news.brackets": "".join(f"on/IN day{n}/NN\n" for n in range(30))})
    page = ide.page
    ide.tab("Corpus")
    ide.button("Search").click()
    query, position = page.get_by_label("Search expression"), page.locator(".range")
    query.fill("(Noun")
    expect(page.locator(".report")).to_contain_text("never closed")
    query.fill("Noun when IN _")
    expect(position).to_have_text("none")
    page.get_by_label("Level to search at").select_option(label="as level chunks reads it")
    expect(position).to_have_text("1–25 of 30")
    ide.button("Next page").click()
    expect(page.locator("button.line mark")).to_have_text([f"day{n}" for n in range(25, 30)])


def test_the_tutorial(open_ide):
    pictures = []
    follow_tutorial(open_ide(), pictures.append)
    tutorial = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    assert re.findall(r"images/(.*)\.png", tutorial) == pictures
