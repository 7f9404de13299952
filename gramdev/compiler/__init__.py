"""Syntax tree to frozen integer tables. `pipeline.py` lists the passes."""
