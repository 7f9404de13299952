"""What the IDE searches for under each kind of question, and when it may apply an edit."""

from queue import Queue

import pytest

from gramdev.corpus.model import Dependency, Span
from gramdev.ide.state.questions import about_case, about_dependency, about_phrase
from gramdev.ide.state.session import Session
from gramdev.ide.workspace import Workspace

GRAMMAR = """\
test "corpus.txt"
level a
  NP -> D? N
  VP -> V
relation nsubj -> NP:dep VP:head
level b
  PP -> P NP
"""
GOLD = "[NP my/Q dog/N] then/R [VP ran/V] off/V\n[NP her/Q cat/N] [VP sat/V]\n"
PLAIN = "in/P the/D big/A box/N then/R ran/V\n"


class Tab:
    """A session whose loop the test turns."""

    def __init__(self, folder, corpus):
        (folder / "g.cascade").write_text(GRAMMAR)
        (folder / "corpus.txt").write_text(corpus)
        self._due = Queue()
        self.session = session = Session(Workspace(folder), self._due.put)
        self.suggestions, self.search = session.suggestions, session.suggestions.for_error
        session.start()
        self.until(lambda: session.sentence.entry and not session.sentence.is_parsing)
        self.words = session.questions.words

    def until(self, holds):
        while not holds():
            self._due.get(timeout=60)()
            notice = self.session.loop.notice
            assert not (notice and notice.is_error), notice.text

    def ask(self, question):
        """The heading, and the edits by title."""
        self.session.ask(question)
        self.until(lambda: self.session.questions.question is question and self.search.task)
        return self.search.task.aim.text, self.edits()

    def edits(self):
        self.until(lambda: self.search.status != "running")
        return {one.edit.title: one for one in self.search.progress.found}


@pytest.fixture
def open_tab(tmp_path):
    tabs = []
    yield lambda corpus: tabs.append(Tab(tmp_path, corpus)) or tabs[-1]
    for tab in tabs:
        tab.session.loop.closed = True


def test_each_kind_of_question_with_gold(open_tab):
    tab = open_tab(GOLD)
    heading, edits = tab.ask(about_case(tab.words, "stranded", Span("Q", 0, 1), False))
    assert heading == "Edits that give [NP my dog]"
    assert edits["Accept Q beside D in NP"].tally == (2, 0)
    assert tab.ask(about_case(tab.words, "stranded", Span("R", 2, 3), False)) == (
        "No gold phrase is missed here.",
        {},
    )
    heading, edits = tab.ask(about_case(tab.words, "spurious", Span("VP", 4, 5), False))
    assert (heading, next(iter(edits.values())).tally) == ("Edits that remove [VP off]", (1, 0))
    assert tab.ask(about_phrase(tab.words, Span("VP", 3, 4))) == (
        "The parse has [VP ran], as gold does.",
        {},
    )


def test_without_gold_changes_are_counted_but_not_judged(open_tab):
    tab = open_tab(PLAIN)
    _, edits = tab.ask(about_phrase(tab.words, Span("PP", 0, 4)))
    assert edits["Allow A before N in NP"].effect == "builds 2, removes 1"
    _, edits = tab.ask(about_dependency(tab.words, Dependency(3, 5, "nsubj")))
    assert edits["Allow R before VP in nsubj"].side_effect == "changes 1 dependency"
    # The user may well want a phrase that is there, so its removal waits to be asked for.
    assert tab.ask(about_phrase(tab.words, Span("VP", 5, 6))) == ("Edits that remove [VP ran]", {})
    tab.search.start()
    assert "Add a context in VP" in tab.edits()


def test_typing_ends_the_search_and_an_edit_for_another_text_is_refused(open_tab):
    tab = open_tab(GOLD)
    document, missed = tab.session.document, about_phrase(tab.words, Span("NP", 0, 2))
    one = tab.ask(missed)[1]["Accept Q beside D in NP"]
    tab.suggestions.apply(tab.search, one)
    document.edit(f"{GRAMMAR}# typed meanwhile")
    assert (tab.search.task, tab.search.progress.found) == (None, ())
    tab.until(lambda: tab.session.loop.notice)
    assert "has changed since" in tab.session.loop.notice.text
    assert document.text == f"{GRAMMAR}# typed meanwhile"

    tab.until(lambda: tab.search.status == "running")
    tab.search.stop()
    assert (tab.search.status, tab.edits()) == ("stopped", {})
    tab.search.start()
    tab.suggestions.apply(tab.search, tab.edits()["Accept Q beside D in NP"])
    tab.until(lambda: tab.search.task and tab.search.task.stick is None)
    assert tab.search.task.aim.text == "The parse has [NP my dog], as gold does."
    tab.suggestions.undo()
    assert document.text == f"{GRAMMAR}# typed meanwhile"
