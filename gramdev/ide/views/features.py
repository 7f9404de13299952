"""The feature vectors of the picked word or phrase, and how they came about."""

from typing import Any

from gramdev.debug.derivation import Derivation, derive, in_words
from gramdev.debug.narration import describe_node
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles
from gramdev.runtime.features import Feature


class FeaturesView(View):
    _TAB = "features"
    _esm = script("features")
    _stylesheets = styles("features")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._derivations: list[Derivation] = []
        self._publish("content", self._describe, (session.stepper, "trace selected"))

    def _describe(self) -> dict[str, Any] | None:
        trace, node = self._session.stepper.trace, self._session.stepper.selected
        if trace is None:
            return None
        features = trace.grammar.tables.features
        self._derivations = [
            derive(trace.grammar, trace.parses, node, n) for n in range(len(features))
        ]
        return {
            "title": describe_node(trace.parses, node),
            "hue": self._session.hue(trace.parses.category(node))
            if trace.parses.edges(node)
            else None,
            "features": list(map(_feature, features, self._derivations)),
        }

    def on_follow(self, feature: int, operand: int) -> None:
        """To the child, or to the lexicon entry."""
        chosen = self._derivations[feature].operands[operand]
        if chosen.node is not None:
            self._session.stepper.selected = chosen.node
        elif chosen.place:
            self._session.document.reveal(chosen.place)


def _feature(feature: Feature, derivation: Derivation) -> dict[str, Any]:
    def vector(bits: int) -> dict[str, str]:
        return {"bits": feature.format(bits), "words": in_words(feature, bits)}

    columns = feature.dimensions[-1].members
    return {
        "name": feature.name,
        "columns": columns,
        "rows": [".".join(members[:-1]) for members in feature.combinations[:: len(columns)]],
        "value": vector(derivation.vector),
        "summary": derivation.summary,
        "operands": [
            {
                "label": operand.label,
                "value": vector(operand.vector),
                "result": vector(operand.result),
                "emptied": operand.emptied,
                "leads": operand.node is not None or operand.place is not None,
            }
            for operand in derivation.operands
        ],
    }
