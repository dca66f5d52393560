"""What a user describes: validated, immutable scenarios. No numba, no Qt."""
