"""Exports the grammar as a standalone parser."""

from gramdev.ide.views.base import Control, script, styles


class ExportControl(Control):
    _esm = script("dialog", "export")
    _stylesheets = styles()
