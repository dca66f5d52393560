"""Invasion fitness, the search for singular strategies, and invasibility plots."""
