"""Warnings about a grammar that compiles, or nearly. `report.py` gathers them."""
