"""Offers to translate an NLTK grammar that was pasted into the editor."""

from gramdev.ide.views.base import Control, script, styles


class NltkOffer(Control):
    _esm = script("dialog", "nltk_offer")
    _stylesheets = styles()
