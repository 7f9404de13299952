import subprocess
import sys

from playwright.sync_api import expect

FILES = {
    "my-np.cascade": 'test "gold.brackets"\nlevel nps\n  NP -> DT? <NN.*>+\n',
    "gold.brackets": "[NP the/DT dogs/NNS] slept/VBD\n",
}


def test_export_runs_the_tests_and_gives_the_command_line_s_file(open_ide, cli, tmp_path):
    ide = open_ide(FILES)
    dialog = ide.page.get_by_role("dialog")
    expect(ide.verdict).to_contain_text("F1 100")
    ide.button("Export…").click()
    assert "0\t1\tDT\tDT\n0\t2\tNNS\tNNS\n" in ide.download("↓ AT&T text")
    assert ide.download("↓ Symbol table") == "@0@\t0\nDT\t1\nNNS\t2\n"
    expect(dialog).to_contain_text("from my_np_parser import parse")
    text = ide.download("Export the parser")
    expect(ide.notice).to_contain_text("Exported my_np_parser.py. Its tests pass.")
    cli("export", ide.folder / "my-np.cascade", "-o", tmp_path / "same.py")
    assert text == (tmp_path / "same.py").read_text(encoding="utf-8")

    ide.retype("DT? ", "")
    expect(ide.page.locator(".unsaved")).to_be_visible()
    ide.button("Export…").click()
    expect(dialog).to_contain_text("Save the grammar first")
    ide.button("Cancel").click()
    ide.save()
    expect(ide.verdict).to_contain_text("1 not met")
    ide.button("Export…").click()
    ide.button("Export the parser").click()
    expect(dialog).to_contain_text("gold.brackets has 1 expectation not met")
    (tmp_path / "forced.py").write_text(ide.download("Export anyway"), encoding="utf-8")
    program = (
        "import forced; print(forced.INFO['forced'], forced.parse([('a', 'DT'), ('b', 'NN')]))"
    )
    output = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert output == "True a/DT [NP b/NN]\n"
