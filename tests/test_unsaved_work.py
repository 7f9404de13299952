"""Drafts, history, changes on disk and the order of compiling, on the IDE's state alone."""

import json
import os
import queue
import threading

import pytest

from gramdev import access
from gramdev.cancelling import checkpoint
from gramdev.errors import GramdevError
from gramdev.ide.state import document as document_module
from gramdev.ide.state import drafts as drafts_module
from gramdev.ide.state import history as history_module
from gramdev.ide.state.buffers import MAIN
from gramdev.ide.state.files import ConflictError, NameTakenError
from gramdev.ide.state.loop import Latest
from gramdev.ide.state.problems import Problems
from gramdev.ide.state.session import Session
from gramdev.ide.views.differences import side_by_side
from gramdev.ide.workspace import EXAMPLES, Workspace
from tests.browser.samples import NEWS
from tests.test_saving import full_disk

MAIN_TEXT = 'test "news.brackets"\ninclude "g/nps.cascade"\nlevel vps\n  VP -> MD? VBD\n'
PART_TEXT = "level nps\n  NP -> DT? JJ* (NN | NNS)+\n"


class Tab(Session):
    """A session whose loop runs when a test says so."""

    def __init__(self, folder, grammar="g.cascade", own=None, stranded=()):
        self._queue = queue.Queue()
        super().__init__(Workspace(folder), self._queue.put)
        self.problems = Problems(self.document, self.corpora, self.loop)
        self.document.open(grammar and folder / grammar)
        self.drafts.greet(own, stranded, insists=True)
        self.settle()

    def run_until(self, condition):
        while not condition():
            self._queue.get(timeout=60)()

    def settle(self):
        owners = (self.document, self.corpora, self.checks)
        jobs = [job for owner in owners for job in vars(owner).values() if isinstance(job, Latest)]
        self.run_until(lambda: not any(job.busy for job in jobs))
        assert not (self.loop.notice and self.loop.notice.is_error), self.loop.notice

    def add(self, text):
        self.document.edit(self.document.text + text)

    def save(self):
        self.document.save()
        self.settle()

    def look(self):
        self.outside.look()
        self.drafts.look()
        self.settle()

    def close(self):
        """Returns what the page has kept."""
        self.drafts.is_connected = lambda: False
        return json.loads(json.dumps(self.drafts.record()))

    def versions(self):
        return [(e.version.kind, e.version.texts[MAIN]) for e in self.history.entries()]


@pytest.fixture
def folder(write, tmp_path):
    for name, text in {"g.cascade": MAIN_TEXT, "g/nps.cascade": PART_TEXT}.items():
        write(name, text)
    write("news.brackets", NEWS)
    return tmp_path


@pytest.fixture
def compiled(monkeypatch):
    """The texts that reach the compiler. One with `# slow` waits to be let go or cancelled."""
    texts, analyze = [], document_module.analyze

    def recording(source, drafts):
        texts.append(source.text)
        if "# slow" in source.text:
            recording.entered.set()
            assert recording.gate.wait(60)
            if "# heeds" in source.text:
                checkpoint()
        recording.finished.append(source.text)
        return analyze(source, drafts)

    recording.texts, recording.finished = texts, []
    recording.entered, recording.gate = threading.Event(), threading.Event()
    monkeypatch.setattr(document_module, "analyze", recording)
    return recording


def drafts_in(folder):
    return sorted(folder.glob(".gramdev/drafts/*.json"))


@pytest.mark.parametrize("heeds", [False, True])
def test_newer_typing_cancels_older_work_and_no_stale_result_is_shown(folder, compiled, heeds):
    tab, shown = Tab(folder), []
    tab.document.param.watch(lambda event: shown.append(event.new.source.text), "analysis")
    slow = MAIN_TEXT + "# slow" + " # heeds" * heeds
    tab.document.edit(slow)
    assert compiled.entered.wait(60)
    for number in range(20):
        tab.document.edit(f"{MAIN_TEXT}# {number}")
    compiled.gate.set()
    tab.settle()
    assert shown == [MAIN_TEXT + "# 19"]
    assert compiled.texts == [MAIN_TEXT, slow, MAIN_TEXT + "# 19"]
    assert (slow in compiled.finished) != heeds


def test_a_save_compiles_nothing_twice(folder, compiled):
    tab = Tab(folder)
    tab.document.show(folder / "g/nps.cascade")
    tab.add("# part")
    tab.settle()
    tab.document.show(MAIN)
    tab.save()
    tab.add("# at once")
    tab.save()
    tab.look()
    assert compiled.texts == [MAIN_TEXT, MAIN_TEXT, MAIN_TEXT + "# at once"]
    assert tab.document.saved is tab.document.analysis


def test_typing_right_after_a_save_does_not_cost_its_verdict(folder, compiled):
    tab = Tab(folder)
    tab.add("# slow # heeds")
    assert compiled.entered.wait(60)
    tab.document.save()
    tab.document.edit("level other\n  X -> NN\n")
    compiled.gate.set()
    tab.settle()
    assert tab.document.saved.source.text == MAIN_TEXT + "# slow # heeds"
    assert [level.name for level in tab.document.grammar.levels] == ["other"]


def test_the_grammar_comes_before_lint_and_warnings_do_not_blink(folder):
    tab, listed = Tab(folder), []
    tab.add("  Thing -> VBD\n")
    tab.settle()
    tab.run_until(lambda: tab.problems.is_complete)
    assert any("Thing can never win" in problem.message for problem in tab.problems.found)
    before = [problem.message for problem in tab.problems.found]
    tab.problems.param.watch(lambda e: listed.append([p.message for p in e.new]), "found")
    tab.add("# more")
    tab.run_until(lambda: tab.document.is_analyzed)
    assert tab.document.analysis.problems == () and not tab.problems.is_complete
    tab.run_until(lambda: tab.problems.is_complete)
    assert len(listed) > 1 and all(messages == before for messages in listed)


def test_changes_on_disk_are_reloaded_when_nothing_would_be_lost(folder, write):
    write("g/nps.cascade", PART_TEXT + '  W -> ANY{word=file("words.txt")}\n')
    write("g/words.txt", "cats\n")
    tab = Tab(folder)
    assert tab.document.grammar
    for name, text in [
        ("g.cascade", MAIN_TEXT + "# theirs"),
        ("g/words.txt", "she\n"),
        ("g/nps.cascade", "level renamed\n  NP -> NN\n"),
    ]:
        before = tab.document.saved
        write(name, text)
        tab.look()
        assert tab.document.saved is tab.document.analysis is not before
    assert tab.document.text.endswith("# theirs") and not tab.document.is_dirty
    assert tab.document.grammar.levels[0].name == "renamed"
    assert not (folder / ".gramdev").exists()


@pytest.mark.parametrize("name", ["g.cascade", "g/nps.cascade"])
def test_two_tabs_never_overwrite_each_other_unasked(folder, name):
    first, second, path = Tab(folder), Tab(folder), folder / name
    for tab, text in ((first, "# first"), (second, "# second")):
        tab.document.show(MAIN if name == "g.cascade" else path)
        tab.add(text)
    first.save()
    with pytest.raises(ConflictError, match="has changed on disk"):
        second.document.save()
    assert path.read_text().endswith("# first")

    [conflict] = second.document.conflicts
    path.write_text(path.read_text() + " again")
    with pytest.raises(ConflictError):
        second.document.keep_mine(conflict)
    second.document.keep_mine(*second.document.conflicts)
    assert path.read_text().endswith("# second")

    first.add(" and more")
    first.look()
    first.document.take_theirs(*first.document.conflicts)
    assert first.document.text.endswith("# second") and not first.document.is_dirty
    kept = {text for e in first.history.entries() for text in e.version.texts.values()}
    assert {text.rpartition("\n")[2] for text in kept} >= {"# first again", "# first and more"}


def test_a_deleted_file_is_unsaved_text(folder):
    tab, path = Tab(folder), folder / "g.cascade"
    path.unlink()
    tab.look()
    assert [conflict.reason for conflict in tab.document.conflicts] == ["has been deleted or moved"]
    tab.close()

    tab = Tab(folder, None)
    tab.drafts.resume(*tab.drafts.offers)
    tab.document.keep_mine(*tab.document.conflicts)
    assert path.read_text() == MAIN_TEXT and drafts_in(folder) == []


@pytest.mark.parametrize("is_kept", [True, False])
def test_a_deleted_include_is_written_again_or_let_go(folder, is_kept):
    tab, part = Tab(folder), folder / "g/nps.cascade"
    tab.document.show(part)
    part.unlink()
    tab.look()
    (tab.document.keep_mine if is_kept else tab.document.take_theirs)(*tab.document.conflicts)
    tab.save()
    assert part.exists() == bool(tab.document.saved.grammar) == is_kept
    assert any(entry.version.texts.get(part) == PART_TEXT for entry in tab.history.entries())


def test_an_unusual_encoding_is_named_and_so_is_a_change_of_it(folder, write):
    write("g.cascade", "# café\n".encode("cp1252"))
    tab = Tab(folder)
    assert "is read as Windows-1252" in tab.loop.notice.text
    tab.add("# →")
    tab.save()
    assert "is now in UTF-8" in tab.loop.notice.text


def test_save_as_asks_before_it_replaces_a_grammar_or_a_baseline(folder, write):
    tab = Tab(folder)
    tab.accept()
    tab.settle()
    for name in ("a.cascade", "b.baseline"):
        write(name, "# theirs")
        with pytest.raises(NameTakenError, match=name):
            tab.document.save_as(folder / f"{name[0]}.cascade")
    tab.document.save_as(folder / "a.cascade", overwrite=True)
    assert tab.versions() == [("saved", MAIN_TEXT), ("found", "# theirs")]


@pytest.mark.parametrize("grammar", ["g.cascade", None])
def test_save_as_goes_on_under_its_name_after_a_conflict(folder, write, grammar):
    tab = Tab(folder, grammar)
    tab.document.edit(MAIN_TEXT + "# for the copy")
    tab.document.show(folder / "g/nps.cascade")
    tab.add("# mine")
    write("g/nps.cascade", PART_TEXT + "# theirs")
    with pytest.raises(ConflictError):
        tab.document.save_as(folder / "copy.cascade")
    tab.document.keep_mine(*tab.document.conflicts)
    texts = [(folder / name).read_text() for name in ("g.cascade", "copy.cascade", "g/nps.cascade")]
    assert texts == [MAIN_TEXT, MAIN_TEXT + "# for the copy", PART_TEXT + "# mine"]


def test_an_example_keeps_its_draft_and_follows_another_tab_s_copy(tmp_path):
    example = EXAMPLES / "grammars" / "abney.cascade"
    first, second = Tab(tmp_path, example), Tab(tmp_path, example)
    first.add("# first")
    second.add("# second")
    first.close()
    first = Tab(tmp_path, example)
    first.save()
    second.look()
    assert second.document.path == tmp_path / "grammars" / "abney.cascade"
    assert second.document.conflicts[0].theirs == example.read_text() + "# first"
    assert first.versions()[-1] == ("found", example.read_text())


def test_five_tabs_each_get_their_own_text_back(folder):
    tabs = [Tab(folder, grammar) for grammar in [*["g.cascade"] * 3, None, None]]
    for number, tab in enumerate(tabs):
        tab.add(f"# tab {number}")
    tabs[0].document.show(folder / "g/nps.cascade")
    tabs[0].add("# tab 0")
    assert len(drafts_in(folder)) == 5
    onlooker = Tab(folder)
    assert not onlooker.document.is_dirty and onlooker.drafts.offers == ()

    copies = [tab.close() for tab in (*tabs, onlooker)]
    copies[1]["files"][0]["text"] += " and offline"
    *back, onlooker = reversed([Tab(folder, own=copy) for copy in reversed(copies)])
    endings = [tab.document.text.rpartition("# ")[2] for tab in back]
    assert endings == ["tab 0", "tab 1 and offline", "tab 2", "tab 3", "tab 4"]
    assert back[0].document.source.text.endswith("# tab 0") and back[3].document.path is None
    onlooker.look()
    assert not onlooker.document.is_dirty and onlooker.drafts.offers == ()
    assert len(drafts_in(folder)) == 5


def test_a_new_tab_takes_the_newest_draft_and_is_offered_the_rest(folder, write):
    tabs = [Tab(folder), Tab(folder)]
    for tab, text in zip(tabs, ("# older", "# newer"), strict=True):
        tab.add(text)
        tab.close()
    write("g.cascade", MAIN_TEXT + "# theirs")
    tab = Tab(folder)
    assert tab.document.text == MAIN_TEXT + "# newer"
    assert tab.document.conflicts[0].theirs == MAIN_TEXT + "# theirs"
    tab.drafts.discard(*tab.drafts.offers)
    tab.document.discard()
    assert tab.document.text == MAIN_TEXT + "# theirs" and drafts_in(folder) == []
    assert tab.versions() == [("unsaved", MAIN_TEXT + end) for end in ("# newer", "# older")]
    assert (folder / ".gramdev/.gitignore").read_text() == "*\n"


def test_a_duplicated_tab_does_not_rob_the_first(folder):
    first = Tab(folder)
    first.add("# both")
    second = Tab(folder, own=first.drafts.record())
    second.add(" second")
    first.look()
    texts = {json.loads(path.read_text())["files"][0]["text"] for path in drafts_in(folder)}
    assert texts == {MAIN_TEXT + "# both", MAIN_TEXT + "# both second"}


def test_a_full_disk_keeps_the_text_and_its_last_draft(folder):
    tab = Tab(folder)
    tab.add("# early")
    with full_disk(20):
        tab.add(" and late")
        with pytest.raises(GramdevError, match="cannot be written"):
            tab.document.save()
        again = Tab(folder, own=tab.close())
    assert again.drafts.trouble and again.document.text == MAIN_TEXT + "# early and late"
    assert (folder / "g.cascade").read_text() == MAIN_TEXT and len(drafts_in(folder)) == 1
    again.look()
    [draft] = drafts_in(folder)
    assert not again.drafts.trouble and "and late" in draft.read_text()


def test_editing_and_saving_work_where_no_record_can_be_written(folder, write):
    write(".gramdev", "in the way")
    tab = Tab(folder)
    tab.add("# mine")
    tab = Tab(folder, stranded=[tab.close()])
    assert "cannot be written" in tab.drafts.trouble
    tab.save()
    assert (folder / "g.cascade").read_text() == MAIN_TEXT + "# mine"
    assert tab.history.trouble and not tab.drafts.trouble


def test_records_stay_inside_the_workspace(folder, tmp_path_factory, monkeypatch):
    outside = tmp_path_factory.mktemp("outside")
    (folder / ".gramdev").symlink_to(outside)
    monkeypatch.setattr(access, "_writable", (folder,))
    tab = Tab(folder)
    tab.add("# mine")
    assert "outside the workspace" in tab.drafts.trouble
    copy = tab.close()
    tab.save()
    copy["files"][0]["file"] = str(outside / "x.cascade")
    assert not Tab(folder, own=copy).document.is_dirty
    assert list(outside.iterdir()) == []


@pytest.mark.parametrize(
    ("change", "message"),
    [({"version": 2}, "a newer gramdev"), ({"files": [{"file": 1}]}, "damaged"), (None, "damaged")],
)
def test_records_that_cannot_be_read_are_reported_and_left_alone(folder, change, message):
    tab = Tab(folder)
    tab.save()
    tab.add("# mine")
    tab.close()
    paths = list(folder.glob(".gramdev/*/*.json"))
    for path in paths:
        path.write_text(json.dumps(json.loads(path.read_text()) | change) if change else "{")
    tab = Tab(folder)
    errors = [*tab.drafts.unreadable, *tab.history.entries()]
    assert len(errors) == 2 and all(message in str(error) for error in errors)
    tab.save()
    assert all(path.exists() for path in paths)


def test_earlier_saves_have_scores_and_are_restored_undoably_after_a_restart(folder):
    tab, part = Tab(folder), folder / "g/nps.cascade"
    scores = [tab.checks.results[0].comparison.now.scores.overall.f1]
    tab.add("  PP -> IN\n")
    tab.document.show(part)
    tab.add("  NP -> PRP\n")
    tab.save()
    tab.save()
    scores.insert(0, tab.checks.results[0].comparison.now.scores.overall.f1)
    tab.add("(")
    tab.save()

    tab = Tab(folder)
    broken, better, original = tab.history.entries()
    assert broken.has_errors and scores[0] > scores[1]
    assert [better.scores, original.scores] == [{"news.brackets": f1} for f1 in scores]
    tab.add("# unsaved")
    before = tab.document.texts()
    tab.history.restore(original)
    assert tab.document.texts() == {MAIN: MAIN_TEXT, part: PART_TEXT}
    assert part.read_text().endswith("(")
    tab.history.undo()
    assert tab.document.texts() == before


def test_history_and_drafts_are_bounded(folder, monkeypatch):
    monkeypatch.setattr(history_module, "MOST_PER_GRAMMAR", 3)
    monkeypatch.setattr(drafts_module, "MOST_BYTES", 1000)
    tab = Tab(folder)
    for number in range(6):
        tab.document.edit(f"# {number}")
        tab.document.save()
    assert tab.versions() == [("saved", f"# {number}") for number in (5, 4, 3)]
    for tab in [Tab(folder) for _ in range(3)]:
        for path in drafts_in(folder):
            os.utime(path, (0, path.stat().st_mtime - 1))
        tab.add("#" * 700)
    assert [path.stem for path in drafts_in(folder)] == [tab.drafts.own_name]


def test_an_expectation_that_another_has_changed_is_shown_before_it_is_replaced(folder, write):
    tab, path = Tab(folder), folder / "news.brackets"
    tab.sentence.go_to(path, 1)
    assert tab.pins.text() == "[NP she/PRP] [VP left/VBD] ./."
    theirs = "one/CD\r\n" + NEWS.replace("[NP she", "[X she").replace("\n", "\r\n")
    write(path.name, theirs)
    tab.look()
    assert len(tab.corpora.entries[0].stick.corpus) == 5
    with pytest.raises(GramdevError, match=r"now has “\[X she/PRP\]"):
        tab.pins.change("she/PRP left/VBD ./.")
    assert path.read_bytes() == theirs.encode()
    tab.pins.change("she/PRP left/VBD ./.")
    assert (
        path.read_bytes()
        == theirs.replace("[X she/PRP] [VP left/VBD]", "she/PRP left/VBD").encode()
    )


def test_a_baseline_that_another_has_accepted_is_not_replaced_unseen(folder, cli):
    tab, path = Tab(folder), folder / "g.baseline"
    cli("test", "g.cascade", "--accept")
    path.write_text(theirs := path.read_text() + "# theirs\n")
    with pytest.raises(GramdevError, match=r"g\.baseline: this file has changed on disk"):
        tab.accept()
    tab.settle()
    assert path.read_text() == theirs and tab.checks.results[0].has_baseline
    tab.accept()
    tab.settle()
    results = tab.checks.results
    tab.look()
    assert path.read_text() != theirs and tab.checks.results is results
    path.unlink()
    tab.look()
    assert not tab.checks.results[0].has_baseline


def test_differences_pair_lines_mark_words_and_fold_the_rest():
    lines = [f"line {number}" for number in range(1, 21)]
    other = [*lines[:9], "line ten", "added", *lines[10:]]
    rows = side_by_side("g", "\n".join(lines), "\n".join(other))["rows"]
    assert (rows[0], rows[-1], len(rows)) == (6, 7, 10)
    changed, added = (row["cells"] for row in rows[1:-1] if not row["same"])
    assert [(n, "".join(p), "".join(p[1::2])) for n, p in changed] == [
        (10, "line 10", "10"),
        (10, "line ten", "ten"),
    ]
    assert added == [None, [11, ["added"]]]
