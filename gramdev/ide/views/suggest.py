"""The best next edits for the grammar."""

from gramdev.ide.views.base import View, script, styles


class SuggestView(View):
    _esm = script("dialog", "suggest")
    _stylesheets = styles()
