"""Whether a stock has changed, and what that would mean."""
