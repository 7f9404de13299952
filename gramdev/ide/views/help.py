"""The language reference and the list of keys, taken from the manual."""

import re
from functools import cache
from itertools import pairwise

from markdown_it import MarkdownIt

from gramdev.ide.views.base import Control, script, styles
from gramdev.ide.workspace import EXAMPLES

_TOPICS = {"language": ("language.md", "# "), "keys": ("ide.md", "## Keys")}


class Help(Control):
    _esm = script("help")
    _stylesheets = styles("help")

    def on_open(self, topic: str) -> None:
        self._command("show", html=_section_as_html(*_TOPICS[topic]))


@cache
def _section_as_html(page: str, heading: str) -> str:
    """Links to the manual's other pages become plain text, since those are not served."""
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    text = (EXAMPLES / "docs" / page).read_text(encoding="utf-8")
    tokens = markdown.parse(text[text.index(heading) :])
    ends = (
        n for n, t in enumerate(tokens) if n and t.type == "heading_open" and t.tag <= tokens[0].tag
    )
    tokens = tokens[: next(ends, None)]
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrs["id"] = re.sub(r"[^\w -]", "", following.content).lower().replace(" ", "-")
    html = markdown.renderer.render(tokens, markdown.options, {})
    return re.sub(r'<a href="[^#][^>]*>(.*?)</a>', r"\1", html, flags=re.DOTALL)
