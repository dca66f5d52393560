"""The commands about a fishery."""
