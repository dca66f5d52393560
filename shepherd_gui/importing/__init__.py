"""From field data to a scenario: tables are read, surveyed, then interpreted."""
