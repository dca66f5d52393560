"""The `shepherd-gui` command."""

import argparse
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from shepherd_gui import __version__
from shepherd_gui.ui.runtime import Housekeeper, dispose
from shepherd_gui.ui.window import MainWindow


def new_application() -> QApplication:
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Shepherd")
    application.setStyle("Fusion")
    Housekeeper(application)
    return application


def main() -> int:
    parser = argparse.ArgumentParser(prog="shepherd-gui", description="Open the Shepherd window.")
    parser.add_argument("file", nargs="?", type=Path, help="a project to open")
    parser.add_argument("--version", action="version", version=f"Shepherd {__version__}")
    options = parser.parse_args()
    application = new_application()
    window = MainWindow()
    window.show()
    QTimer.singleShot(0, lambda: window.start(options.file))
    status = application.exec()
    dispose(window)
    return status
