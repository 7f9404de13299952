from playwright.sync_api import expect

from tests.browser.ide import Ide
from tests.browser.mortal_server import MortalServer
from tests.browser.samples import FILES, GRAMMAR


def test_unsaved_text_outlives_a_reload_and_a_killed_server(browser, write, tmp_path):
    for name, text in FILES.items():
        write(f"workspace/{name}", text)
    folder, errors = tmp_path / "workspace", []
    with MortalServer(folder, tmp_path / "log") as server, browser.new_context() as context:
        server.start()
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto(server.url)
        ide, lost = Ide(page, folder), page.get_by_text("The connection to gramdev is lost")
        back = page.get_by_text("are back")
        expect(ide.row("pps")).to_have_text(["PP"])
        page.wait_for_function("sessionStorage.getItem('gramdev:draft')")

        ide.type_at_end("# online")
        server.kill()
        expect(lost).to_be_visible()
        ide.type_at_end(", offline")
        ide.save()
        expect(page.get_by_role("alert")).to_contain_text("Not saved")
        server.start(server.port)
        expect(back).to_be_visible()
        expect(ide.code).to_contain_text("# online, offline")

        server.kill()
        expect(lost).to_be_visible()
        ide.type_at_end(", moved")
        write("workspace/g.cascade", GRAMMAR + "# theirs")
        server.start()
        page.get_by_label("Port").fill(str(server.port))
        ide.button("Go there").click()
        expect(page.get_by_label("Differences").locator("td.new").last).to_have_text(
            "# online, offline, moved"
        )
        expect(page.get_by_label("Differences").locator("td.old").last).to_have_text("# theirs")
        ide.button("Save mine over it").click()
        expect(ide.button("● unsaved")).to_be_hidden()
        assert (folder / "g.cascade").read_text() == GRAMMAR + "# online, offline, moved"
    assert errors == [] and not list(folder.glob(".gramdev/drafts/*"))


def test_changes_on_disk_history_and_undo(open_ide):
    ide = open_ide(FILES, size=(1280, 720))
    path, dialog = ide.folder / "g.cascade", ide.page.get_by_role("dialog")
    expect(ide.verdict).to_contain_text("F1")
    path.write_text(theirs := GRAMMAR + "# <b>theirs</b>\n")
    expect(ide.code).to_contain_text("# <b>theirs</b>")

    ide.type_at_end("# mine")
    expect(ide.button("● unsaved")).to_be_visible()
    path.write_text(theirs := theirs + "# again\n")
    expect(dialog).to_contain_text("g.cascade has changed on disk")
    expect(dialog).to_contain_text("# <b>theirs</b>")
    ide.button("Decide later").click()
    ide.save()
    ide.button("Take the file on disk").click()
    expect(ide.code).to_contain_text("# again")
    assert path.read_text() == theirs

    ide.retype("DT? JJ* Noun+", "PRP | DT? JJ* Noun+ ")
    path.chmod(0o444)
    ide.save()
    expect(ide.notice).to_contain_text("the file is read-only")
    path.chmod(0o644)
    ide.save()
    ide.button("History").click()
    versions = dialog.get_by_role("option")
    expect(versions).to_contain_text(["▲", "on disk until then", "never saved"])
    versions.nth(1).click()
    expect(dialog.locator("td.new mark").first).to_contain_text("PRP")
    ide.button("Restore this version").click()
    expect(ide.code).not_to_contain_text("PRP")
    assert ide.text == theirs

    ide.type_at_end("#")
    ide.press("Control+z")
    assert ide.text == theirs
    ide.press("Control+z")
    assert ide.text == path.read_text() != theirs

    ide.type_at_end("# not saved")
    ide.page.reload()
    expect(ide.code).to_contain_text("# not saved")
    # What is typed while the server replaces the text is merged with that.
    ide.editor(
        "x.click(); editor.session.insert({row: 0, column: 0}, '# top\\n')",
        ide.button("Discard them").element_handle(),
    )
    expect(ide.code).not_to_contain_text("# not saved")
    assert ide.text == "# top\n" + path.read_text()
    ide.save()
    ide.button("History").click()
    expect(versions.first).to_contain_text("saved · in the editor")
    assert path.read_text().startswith("# top\n")
    toolbar = ide.page.locator(".bar", has=ide.page.locator(".brand"))
    assert toolbar.evaluate("bar => bar.scrollWidth <= bar.clientWidth && bar.clientHeight < 40")
