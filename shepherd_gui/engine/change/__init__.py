"""Whether a stock-recruit curve has changed: drift, a step, and drivers."""
