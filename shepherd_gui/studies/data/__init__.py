"""The Data page: the life table in plots, the history, and what was imported."""
