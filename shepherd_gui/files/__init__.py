"""Project files, table import and exports."""
