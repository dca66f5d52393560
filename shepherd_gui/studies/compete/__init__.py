"""Many strategies competing through time."""
