"""The bundle's `shepherd` command."""

import sys

from shepherd_gui.cli import main

sys.exit(main())
