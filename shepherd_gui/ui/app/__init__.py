"""Launch, the main window and its sidebar, the guide, and the self-test."""
