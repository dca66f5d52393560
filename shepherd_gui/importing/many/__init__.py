"""From a source of many stocks to a survey."""
