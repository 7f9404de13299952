"""gramdev beside NLTK, spaCy and foma."""
