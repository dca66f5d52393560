"""Each plot as plain data, and its drawing for print."""
