"""The Harvest page and its wording."""
