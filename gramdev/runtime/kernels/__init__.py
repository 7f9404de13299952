"""The hot loops, written once in the subset of Python that Numba compiles.

They use nothing but flat arrays of 32-bit integers or bytes and never allocate. Numba runs them for
corpora and plain Python runs them for small input. A kernel whose output has no cheap bound
returns where it ran out of room, and the driver calls it again from there.
"""
