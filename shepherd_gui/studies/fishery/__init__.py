"""The Yield, Risk and Fit pages, and their wording."""
