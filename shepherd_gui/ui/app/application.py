"""The application's life: start-up, files opened by the system, and exit."""

import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from shepherd_gui import __version__
from shepherd_gui.folders import shipped
from shepherd_gui.ui.app.crashes import CrashGuard, start_log
from shepherd_gui.ui.app.runtime import Housekeeper, dispose
from shepherd_gui.ui.app.window import MainWindow


class Application(QApplication):
    def __init__(self) -> None:
        self._window: MainWindow | None = None
        self._waiting: list[Path] = []
        super().__init__(sys.argv[:1])
        self.setApplicationName("Shepherd")
        self.setApplicationVersion(__version__)
        self.setDesktopFileName("shepherd")
        self.setWindowIcon(QIcon(str(shipped("resources") / "icons" / "shepherd.png")))
        self.setStyle("Fusion")
        start_log()
        Housekeeper(self)

    def event(self, event: QEvent) -> bool:
        """macOS opens documents by event, perhaps before there is a window."""
        if not isinstance(event, QFileOpenEvent):
            return super().event(event)
        self._waiting.append(Path(event.file()))
        QTimer.singleShot(0, self._open_waiting)
        return True

    def _open_waiting(self, page: str | None = None) -> None:
        if self._window and self._waiting:
            paths, self._waiting = list(dict.fromkeys(self._waiting)), []
            self._window.open_paths(paths, page)

    def run(self, paths: list[Path], page: str | None = None) -> int:
        guard = CrashGuard(self)
        window = MainWindow()
        guard.window = window
        window.show()
        self._waiting += paths

        def start() -> None:
            window.start()
            self._window = window
            if page and not self._waiting:
                window.open_page(page)
            self._open_waiting(page)

        QTimer.singleShot(0, start)
        status = self.exec()
        guard.window = self._window = None
        dispose(window)
        return status
