"""Other tools' grammars as cascades."""
