"""Bringing a corpus into the IDE."""

import gzip

from playwright.sync_api import expect

GRAMMAR = "level chunks\n  NP -> DT NN\n"


def test_a_path_is_previewed_and_its_columns_are_named(open_ide):
    text = "<img/onerror=x>\tDET\tDT\ndog\tNOUN\tNN\n\na\tDET\tDT\ncat\n\ndogs\tNOUN\tNN\n"
    ide = open_ide({"g.cascade": GRAMMAR, "c.txt": text})
    ide.load_corpus("c.txt")
    dialog = ide.page.get_by_role("dialog")
    alert = dialog.get_by_role("alert")
    expect(alert).to_contain_text("c.txt, line 1: it is not clear which columns")

    dialog.get_by_label("Column 1").select_option("word")
    dialog.get_by_label("Column 2").select_option("tag")
    expect(alert).to_contain_text("c.txt, line 5: “cat” has no tag")
    dialog.get_by_label("Skip bad sentences").check()
    expect(dialog).to_contain_text("skipped 1 bad sentence")
    expect(alert).to_contain_text("has UPOS tags, but the grammar is written for Penn")

    dialog.get_by_label("Column 3").select_option("tag")
    expect(dialog.get_by_label("Tag counts").get_by_role("listitem")).to_have_text(["NN 2", "DT 1"])
    expect(dialog.get_by_label("First sentences")).to_contain_text("<img/onerror=x>/DT dog/NN")
    ide.button("Load").click()
    expect(ide.notice).to_contain_text("CoNLL columns (word,_,tag), UTF-8; skipped 1 bad")
    expect(ide.sentence).to_have_value("<img/onerror=x>/DT dog/NN")


def test_an_upload_arrives_whole_and_replaces_nothing(open_ide):
    ide = open_ide({"g.cascade": GRAMMAR, "uploads/c.txt": "mine/NN\n"})
    ide.button("Load corpus…").click()
    dialog = ide.page.get_by_role("dialog")

    def upload(name, data):
        file = {"name": name, "mimeType": "text/plain", "buffer": data}
        dialog.get_by_label("File to upload").set_input_files(file)

    upload("packed.gz", gzip.compress(bytes(5000)))
    expect(dialog.get_by_role("alert")).to_contain_text("this is not a text file")

    # It takes three pieces.
    data = ("the/DT café/NN\r\n" + f"{'a' * 995}/NN\r\n" * 4500).encode("cp1252")
    upload("../../c.txt", data)
    expect(dialog.get_by_role("status")).to_contain_text("Windows-1252 · 4,501 sentences")
    expect(dialog).to_contain_text("Kept in the workspace as uploads/c-2.txt")
    assert (ide.folder / "uploads/c-2.txt").read_bytes() == data
    assert (ide.folder / "uploads/c.txt").read_text() == "mine/NN\n"
    ide.button("Load").click()
    expect(ide.sentence).to_have_value("the/DT café/NN")
