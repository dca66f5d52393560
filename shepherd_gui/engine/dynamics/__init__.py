"""A stock as arrays, and the attractors that it settles on."""
