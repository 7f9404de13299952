"""Error-driven learning: proposes edits to a grammar, and measures each on a corpus."""
