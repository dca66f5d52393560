"""The settings of the tests for change, for one stock and for many."""
