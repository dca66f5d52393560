"""The commons game, in the mean field and as a birth-death process."""
