"""Adapters for libraries that gramdev does not need: spaCy and Dask."""
