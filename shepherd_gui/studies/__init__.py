"""From a scenario to a sheet: the answer in words, its numbers and its figures."""
