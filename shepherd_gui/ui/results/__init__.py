"""The answer and its plots on screen."""
