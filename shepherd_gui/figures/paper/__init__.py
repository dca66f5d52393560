"""Figures drawn by matplotlib at a physical size."""
