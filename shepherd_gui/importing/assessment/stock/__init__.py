"""From aligned tables to a model and its history, checked against their source."""
