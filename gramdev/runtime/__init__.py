"""Tables and words to parses."""
