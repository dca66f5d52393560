"""The window. Nothing imported here at start-up may import numba, scipy or matplotlib."""
