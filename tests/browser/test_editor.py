from playwright.sync_api import expect

from tests.browser.samples import FILES, GRAMMAR, NEWS


def test_highlighting_outline_and_completion(open_ide):
    more = "level more (repeat 2)\n  _ -> mark(Edge) NP:dep when START _\n"
    ide = open_ide(FILES | {"g.cascade": GRAMMAR + more})
    expect(ide.code.locator(".ace_variable")).to_have_text(["Noun", "Noun"])
    expect(ide.code.locator(".ace_support.ace_function")).to_have_text(["mark"])
    expect(ide.code.locator(".ace_role")).to_have_text([":dep"])
    for word in ("level", "repeat", "when", "START"):
        expect(ide.code.locator(".ace_keyword", has_text=word).first).to_be_visible()

    outline = ide.page.get_by_role("navigation", name="Levels")
    expect(outline.get_by_role("button")).to_have_text(["chunks", "pps", "more"])
    expect(ide.row("pps")).to_have_text(["PP"])
    outline.get_by_text("pps").click()
    expect(ide.narration).to_contain_text("Level pps begins")
    ide.expect_cursor(7, 6)

    popup = ide.page.locator(".ace_autocomplete")
    ide.type_at_end("X -> N")
    for entry in ("Noun macro", "NP category", "NNS tag"):
        expect(popup).to_contain_text(entry)
    ide.page.keyboard.type("ou")
    expect(popup).not_to_contain_text("NNS")
    ide.press("Tab")
    ide.page.keyboard.type(" cont", delay=40)
    expect(popup).to_contain_text("contains function")
    ide.press("Tab")
    ide.page.keyboard.type("(JJ) NN", delay=40)
    expect(popup).to_contain_text("NNS")
    ide.press("Enter")
    assert ide.text.split("\n")[-2].strip() == "X -> Noun contains(JJ) NN"


def test_all_errors_are_underlined_and_the_views_keep_the_last_good_grammar(open_ide):
    ide = open_ide(FILES)
    expect(ide.row("pps")).to_have_text(["PP"])
    ide.editor(
        "editor.insert(x)", '# 𝒳\nlet A = (DT\nlet B = "𝒳" NNSS{wrod="a"}\nlet C = DT , NN\n'
    )
    expect(ide.problems).to_have_count(3)
    ide.expect_marked("is-error", ["(", "wrod", ","])
    assert ide.code.locator(".squiggle").first.bounding_box()["width"] < 12
    expect(ide.problems.nth(1)).to_contain_text("there is no attribute wroddid you mean word?")
    expect(ide.page.get_by_text("this is the last good grammar")).to_be_visible()
    ide.row("pps").click()
    expect(ide.code.locator(".revealed")).to_have_count(1)
    assert (
        ide.editor("return editor.session.getLine(editor.getCursorPosition().row)")
        == "  PP -> IN NP"
    )
    ide.problems.nth(2).click()
    ide.expect_cursor(3, 11)

    ide.save()
    expect(ide.verdict).to_contain_text("tests did not run")
    assert "wrod" in (ide.folder / "g.cascade").read_text()
    ide.editor("editor.setValue(x)", GRAMMAR.replace("IN NP", "IN NNSS"))
    expect(ide.problems).to_have_count(1)
    expect(ide.problems).to_contain_text("did you mean NNS?")
    ide.expect_marked("is-warning", ["NNSS"])
    expect(ide.page.get_by_text("this is the last good grammar")).to_be_hidden()


def test_new_save_as_and_open(open_ide):
    ide = open_ide(FILES)
    ide.type_at_end("# mine")
    ide.button("New").click()
    expect(ide.page.get_by_role("dialog")).to_contain_text("Discard your changes?")
    ide.press("Enter")
    expect(ide.page.get_by_role("dialog")).to_have_count(0)
    assert ide.text.endswith("# mine")

    ide.button("Save as…").click()
    ide.answer("File name", "../outside", "Save")
    expect(ide.notice).to_contain_text("outside the workspace")
    ide.button("Save as…").click()
    ide.answer("File name", "deep/copy", "Save")
    menu = ide.page.get_by_label("Open grammar")
    expect(menu.locator("option:checked")).to_have_text("deep/copy.cascade")
    moved = GRAMMAR.replace("news.brackets", "../news.brackets") + "# mine"
    assert (ide.folder / "deep/copy.cascade").read_text() == moved
    expect(ide.code).to_contain_text("../news.brackets")

    ide.button("New").click()
    expect(ide.code).to_contain_text("A new grammar")
    expect(ide.row("pps")).to_have_text(["PP"])
    ide.save()
    ide.answer("File name", "g.cascade", "Save")
    expect(ide.page.get_by_role("dialog")).to_contain_text("there is such a file already")
    ide.button("Cancel").click()

    menu.select_option(label="g.cascade")
    expect(ide.code).to_contain_text("let Noun")
    ide.code.click()
    ide.press("Control+z")
    assert ide.text == GRAMMAR == (ide.folder / "g.cascade").read_text()


def test_saving_keeps_line_ends_and_asks_before_overwriting_another_edit(open_ide):
    ide = open_ide({"g.cascade": GRAMMAR.replace("\n", "\r\n"), "news.brackets": NEWS})
    path = ide.folder / "g.cascade"
    ide.type_at_end("# one")
    expect(ide.page.get_by_text("unsaved")).to_be_visible()
    ide.page.keyboard.type("!")
    ide.save()
    expect(ide.page.get_by_text("unsaved")).to_be_hidden()
    assert path.read_bytes() == (GRAMMAR.replace("\n", "\r\n") + "# one!").encode()

    ide.type_at_end("?")
    expect(ide.page.get_by_text("unsaved")).to_be_visible()
    path.write_text("# from another editor")
    ide.save()
    expect(ide.page.get_by_role("dialog")).to_contain_text("changed on disk")
    assert path.read_text() == "# from another editor"


def test_an_example_is_copied_into_the_folder_on_save(open_ide, cli):
    ide = open_ide()
    ide.page.get_by_label("Open grammar").select_option(label="schiehlen.cascade")
    expect(ide.diagram).to_contain_text("Udo")
    ide.type_at_end("# mine")
    ide.save()
    expect(ide.notice).to_contain_text("Copied the example")
    copy = ide.folder / "grammars" / "schiehlen.cascade"
    assert copy.read_text().endswith("# mine")
    assert cli("test", copy)[0] == 0


def test_an_error_in_an_included_file_shows_at_the_include(open_ide):
    ide = open_ide(
        {"a.cascade": '# top\ninclude "z/core.cascade"\n', "z/core.cascade": "level one\nX -> (A\n"}
    )
    expect(ide.problems).to_contain_text("core.cascade:2:6")
    ide.expect_marked("is-error", ['include "z/core.cascade"'])
    expect(ide.diagram).to_have_text("Mend the errors in the grammar to see a parse.")


def test_save_as_takes_the_baseline_along(open_ide, cli):
    ide = open_ide()
    expect(ide.verdict).to_contain_text("no change")
    ide.button("Save as…").click()
    ide.answer("File name", "mine", "Save")
    expect(ide.code).to_be_visible()
    expect(ide.page.get_by_label("Open grammar").locator("option:checked")).to_have_text(
        "mine.cascade"
    )
    assert cli("test", ide.folder / "mine.cascade")[0] == 0


def test_enter_begins_a_line_also_in_the_first_completion(open_ide):
    ide = open_ide(FILES)
    expect(ide.row("pps")).to_have_text(["PP"])
    ide.retype("VBD", "V")
    expect(ide.page.locator(".ace_autocomplete")).to_contain_text("VP category")
    ide.press("Enter")
    assert "MD? V\n" in ide.text


def test_lint_is_live(open_ide):
    ide = open_ide(FILES)
    ide.retype("VP -> MD? VBD", "VP -> MD? VBD\nThing -> DT NN ")
    expect(ide.problems).to_contain_text("Thing can never win: NP (line 5) shadows it, as on DT NN")
    ide.expect_marked("is-warning", ["Thing"])


def test_included_files_are_edited_and_stepped_through_in_place(open_ide):
    main = 'let Noun = NN\ninclude "g/nps.cascade"\nlevel pps\nPP -> IN NP\n'
    ide = open_ide({"g.cascade": main, "g/nps.cascade": "level nps\nNP -> DT Noun\n"})
    files = ide.page.get_by_label("File", exact=True)
    expect(ide.page.get_by_label("Open grammar").locator("option", has_text="nps")).to_have_count(0)
    expect(ide.row("nps")).to_have_count(1)
    ide.row("nps").click()
    expect(files.locator("option:checked")).to_have_text("g/nps.cascade")
    ide.expect_cursor(1, 0)
    ide.retype("DT ", "DT JJ? ")
    expect(ide.row("nps")).to_have_count(2)

    ide.button("Next level").click()
    expect(ide.code).to_contain_text("PP -> IN NP")
    ide.expect_marked("waiting", ["IN"])
    expect(ide.page.get_by_text("unsaved")).to_be_visible()
    ide.save()
    expect(ide.page.get_by_text("unsaved")).to_be_hidden()
    assert (ide.folder / "g/nps.cascade").read_text() == "level nps\nNP -> DT JJ? Noun\n"
    assert (ide.folder / "g.cascade").read_text() == main

    # The last keystroke before a change of file counts, and each file has its own undo.
    ide.type_at_end("#")
    files.select_option(label="g/nps.cascade")
    expect(ide.code).to_contain_text("JJ?")
    expect(ide.page.get_by_text("unsaved")).to_be_visible()
    ide.editor("editor.undo()")
    assert "JJ? Noun" not in ide.text


def test_an_edit_in_a_part_of_an_example_is_saved_in_the_copy(open_ide, cli):
    ide = open_ide()
    ide.page.get_by_label("Open grammar").select_option(label="french.cascade")
    ide.page.get_by_label("File", exact=True).select_option(label="french/links.cascade")
    expect(ide.code).to_contain_text("relation")
    ide.type_at_end("# mine")
    ide.save()
    expect(ide.notice).to_contain_text("Copied the example")
    assert (ide.folder / "grammars/french/links.cascade").read_text().endswith("# mine")
    assert cli("test", ide.folder / "grammars/french.cascade")[0] == 0


def test_a_deep_cascade_folds_its_quiet_levels(open_ide):
    quiet = "".join(f"level quiet{n}\n  Q -> MD MD\n" for n in range(15))
    ide = open_ide(FILES | {"g.cascade": GRAMMAR + quiet})
    expect(ide.row("pps")).to_have_text(["PP"])
    rows = ide.diagram.locator('[data-row^="quiet"]')
    expect(rows).to_have_count(0)
    ide.page.get_by_label("Level in the editor").select_option(label="quiet7")
    expect(ide.narration).to_contain_text("Level quiet7 begins")
    expect(rows).to_have_count(1)
    expect(rows).to_have_attribute("data-row", "quiet7")
    ide.button("Show the rows in which nothing changed (15)").click()
    expect(rows).to_have_count(15)
