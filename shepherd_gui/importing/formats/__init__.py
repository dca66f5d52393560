"""From bytes to named tables, with no fisheries sense."""
