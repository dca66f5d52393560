"""The plots of strategies and of where they lead."""
