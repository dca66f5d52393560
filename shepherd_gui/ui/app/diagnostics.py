"""What someone who helps with a fault needs to know of this installation."""

import os
import platform
import sys
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import qVersion
from PySide6.QtGui import QGuiApplication

from shepherd_gui import __version__
from shepherd_gui.engine.compiler import cache
from shepherd_gui.engine.compiler.versions import library_versions
from shepherd_gui.engine.task import available_cores
from shepherd_gui.folders import log_path

_LOG_LINES = 40


def diagnostics() -> str:
    """Nothing of the project is in it, and the user's own folder is shortened to ~."""
    screen, kernels = QGuiApplication.primaryScreen(), set(cache.kernel_names())
    size, scale = screen.size(), screen.devicePixelRatio()
    origin = "installed" if getattr(sys, "frozen", False) else "from Python"
    lines = [
        f"Shepherd {__version__}, {origin}",
        f"{platform.platform()}, {platform.machine()}, {available_cores()} cores",
        f"{library_versions()}, Qt {qVersion()} ({QGuiApplication.platformName()})",
        f"Screen: {size.width()} × {size.height()} at {scale:.0%}",
        f"Kernels: {len(kernels & cache.present())} of {len(kernels)} in {cache.kernel_folder()}",
        f"Log: {log_path()}",
    ]
    with suppress(OSError):
        lines += log_path().read_text("utf-8", "replace").splitlines()[-_LOG_LINES:]
    return "\n".join(lines).replace(f"{Path.home()}{os.sep}", f"~{os.sep}")
