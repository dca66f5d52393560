"""Numerics. No Qt and no project files."""
