"""The same analyses for each of many stocks."""
