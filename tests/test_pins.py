"""A pin is met by the grammar that made it, whichever columns that reads."""

import pytest

from gramdev.errors import GramdevError
from gramdev.ide.workspace import EXAMPLES
from tests.test_unsaved_work import Tab


def test_a_parse_that_needs_its_columns_is_pinned_as_conllu(tmp_path, cli):
    tab = Tab(tmp_path, EXAMPLES / "grammars" / "french.cascade")
    for index in (0, 1, 0):
        tab.sentence.go_to(tab.corpora.entries[0].path, index)
        tab.pins.pin()
        tab.settle()
    assert tab.loop.notice.text == "This sentence is already in french.pins.conllu."
    treebank, pins = (entry.stick.corpus for entry in tab.corpora.entries)
    assert [pins.tokens(n) for n in range(len(pins))] == [treebank.tokens(0), treebank.tokens(1)]
    assert all(pins.gold_dependencies)
    assert cli("test", tmp_path / "grammars" / "french.cascade")[0] == 0


def test_a_parse_that_brackets_can_keep_is_pinned_in_them(write, tmp_path):
    write("g.cascade", "level one\n  NP -> DT NN\n")
    tab = Tab(tmp_path)
    tab.pins.pin()
    tab.settle()
    assert "in/IN [NP the/DT sun/NN] ./.\n" in (tmp_path / "g.brackets").read_text()
    assert tab.checks.verdict == "pass"


def test_a_parse_that_no_file_could_test_is_refused(write, tmp_path):
    write("g.cascade", 'test "c.conllu"\nlevel one\n  NP -> NN{lemma="mouse"}\n')
    write("c.conllu", "1\tmice\tmouse\tNOUN\tNN\t_\t0\troot\t_\t_\n")
    with pytest.raises(GramdevError, match="rests on lemmas"):
        Tab(tmp_path).pins.pin()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c.conllu", "g.cascade"]
