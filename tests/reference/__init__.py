"""A slow, plainly right reading of docs/language.md, to compare the engine with.

It shares no parser, automaton or table with the engine: grammars are made as trees (`generator`),
printed as text for the engine (`printing`), and interpreted directly (`interpreter`).
"""

from tests.reference.generator import Case, long_case, random_case
from tests.reference.interpreter import reference_parse

__all__ = ["Case", "long_case", "random_case", "reference_parse"]
