"""The Overview page: what the other pages find, at a glance."""
