"""What every page of a stock shares: its fits, its present strategy and its cautions."""
