import csv

from playwright.sync_api import expect


def test_der_mann_and_der_haus(open_ide):
    ide = open_ide()
    page = ide.page
    page.get_by_label("Open grammar").select_option(label="german-agreement.cascade")
    expect(ide.row("functions").first).to_have_text("Subj")
    ide.sentence.fill("der/ART Mann/NN der/ART Haus/NN")
    expect(ide.diagram.locator(".word")).to_have_count(4)
    ide.tab("Features")
    phrases, raw = ide.row("nouns").filter(has_text="NP"), page.locator(".card .raw")

    phrases.first.click()
    expect(raw).to_have_text(["1000 0110 0000 0100", "1011 0000 0000 0000", "1000 0000 0000 0000"])
    result = page.locator(".card.result")
    expect(result.locator("th")).to_have_text(
        ["Nom", "Gen", "Dat", "Acc", "Masc", "Fem", "Neut", "Plur"]
    )
    expect(result.locator("td.on")).to_have_attribute("title", "Masc.Nom")
    expect(result.locator(".words")).to_have_text("Masc.Nom")
    expect(page.locator(".card.emptied")).to_have_count(0)

    phrases.last.click()
    expect(raw).to_have_text(["1000 0110 0000 0100", "0000 0000 1011 0000", "0000 0000 0000 0000"])
    expect(page.locator(".card.emptied .heading")).to_contain_text("“Haus”")
    expect(result.locator(".words")).to_have_text("none")

    ide.diagram.locator(".form").first.click()
    page.locator(".card").get_by_text("lexicon, line").click()
    expect(ide.code.locator(".revealed").first).to_be_attached()
    assert '"der"' in ide.editor("return editor.session.getLine(editor.getCursorPosition().row)")


def test_arcs_and_the_switch_between_readings(open_ide):
    ide = open_ide()
    page = ide.page
    page.get_by_label("Open grammar").select_option(label="schiehlen.cascade")
    expect(ide.diagram).to_contain_text("Udo")
    ide.tab("Relations")
    udo, frau, rio = (page.locator(f'.arc[data-dep="{n}"]') for n in (0, 5, 7))
    expect(udo).to_have_text("NPnom [1a]")
    expect(rio).to_have_attribute("data-head", "1")
    ide.button("1b").click()
    expect(udo).to_have_text("NPakk [1b]")
    expect(frau).to_have_text("NPnom [1b]")
    ide.button("1A1").click()
    expect(rio).to_have_attribute("data-head", "5")
    expect(udo).to_have_text("NPakk [1b]")

    page.get_by_label("Corpus", exact=True).select_option(label="schiehlen.conllu")
    expect(page.locator(".arc.wrong")).to_have_text(["ADJ [1A0] ✗"])
    expect(page.locator(".arc.missed")).to_have_count(1)
    ide.button("1A1").click()
    expect(page.locator(".arc.wrong, .arc.missed")).to_have_count(0)
    ide.tab("Regression")
    page.get_by_label("Results for").select_option(label="schiehlen.conllu")
    expect(page.get_by_label("Scores").locator("tr", has_text="upper bound")).to_contain_text(
        "100.00"
    )


def test_the_usual_objects_of_a_verb(open_ide):
    grammar = 'test "c.txt"\nrelation obj -> V:head N:dep\nrelation SVO -> N:s V:v N:o\n'
    corpus = "cats/N eat/V mice/N\ndogs/N eat/V fish/N\nEat/V fish/N\nsee/V fish/N\n"
    ide = open_ide({"g.cascade": grammar, "c.txt": corpus})
    page = ide.page
    ide.tab("Relations")
    expect(page.locator(".arc")).to_have_text(["obj", "SVO s–v", "SVO s–o"])
    rows = page.locator("button.tuple")
    expect(rows).to_have_count(5)
    page.get_by_label("Filter tuples").fill("head=eat")
    expect(rows).to_have_text(["2objdep=fishhead=eat", "1objdep=micehead=eat"])
    assert list(csv.reader(ide.download("Download CSV").lstrip("\ufeff").splitlines())) == [
        ["count", "relation", "dep", "head"],
        ["2", "obj", "fish", "eat"],
        ["1", "obj", "mice", "eat"],
    ]
    rows.first.click()
    expect(ide.sentence).to_have_value("dogs/N eat/V fish/N")
