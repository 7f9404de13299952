"""Automata algorithms that know no linguistics. A set of symbols is an int, one bit each."""
