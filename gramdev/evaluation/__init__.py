"""Scores against gold annotation, baselines and regression."""
