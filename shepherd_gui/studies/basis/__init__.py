"""The basis of a stock: what it says, the runs that follow from it, and their reference points."""
