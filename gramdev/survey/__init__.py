"""A grammar over a whole corpus: what its patterns do, its commonest errors, and search."""
