"""The settings of the fishery pages, and the basis that they share."""
