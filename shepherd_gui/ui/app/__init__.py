"""Launch, the main window and its menus, the guide, and the self-test."""
