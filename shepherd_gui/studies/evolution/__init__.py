"""The Strategy, Sweep and Map pages, and their wording."""
