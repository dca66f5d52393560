"""The bundle's entry point: the command if it was started as `shepherd`, else the window."""

import sys
from pathlib import Path

if Path(sys.argv[0]).stem.lower() == "shepherd":
    from shepherd_gui import cli

    sys.exit(cli.main())

from shepherd_gui.ui.app import launch

sys.exit(launch.main())
