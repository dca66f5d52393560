"""Many strategies at once."""
