"""Carrying an answer along one or two parameters, and the thresholds on the way."""
