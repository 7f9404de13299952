"""Why an element was punted, and why a phrase or a relation is not there."""
