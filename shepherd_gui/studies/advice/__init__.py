"""The Advice page: the chain of reference points, and next year's catch."""
