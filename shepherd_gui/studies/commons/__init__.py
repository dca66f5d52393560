"""The Commons page and its wording."""
