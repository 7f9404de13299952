"""Plain text to tagged sentences: a tokenizer, ready-made taggers, and one that can be trained."""
