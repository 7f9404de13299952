"""A grammar for use elsewhere: a standalone parser, and automata as AT&T text."""
