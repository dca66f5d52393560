"""Finding the headings and the shape of a table that a person made."""
