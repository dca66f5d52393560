"""Starts the window."""

import sys

from shepherd_gui.ui.app.launch import main

if __name__ == "__main__":
    sys.exit(main())
