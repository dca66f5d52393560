"""What happens on an unexpected error: autosave, log, then tell the user."""

import logging
import platform
import sys
import threading
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QObject, Signal

from shepherd_gui import __version__
from shepherd_gui.folders import log_folder, log_path
from shepherd_gui.ui.app.window import MainWindow
from shepherd_gui.ui.widgets import dialogs

log = logging.getLogger("shepherd_gui")


def start_log() -> None:
    log.setLevel(logging.INFO)
    with suppress(OSError):  # an unwritable folder must not stop the program
        log_folder().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            log_path(), maxBytes=1_000_000, backupCount=1, encoding="utf-8"
        )
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        logging.getLogger().addHandler(handler)


class CrashGuard(QObject):
    _caught = Signal(object)  # carries an error from any thread to the GUI's

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.window: MainWindow | None = None
        self._seen: set[str] = set()
        self._caught.connect(self._handle)
        sys.excepthook = self._hook
        threading.excepthook = lambda failure: self._caught.emit(failure.exc_value)

    def _hook(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        self._caught.emit(error)

    def _handle(self, error: BaseException) -> None:
        saved = False
        with suppress(Exception):
            saved = self.window is not None and self.window.files.autosave.write()
        details = "".join(traceback.format_exception(error))
        log.error("Shepherd %s on %s\n%s", __version__, platform.platform(), details)
        print(details, file=sys.stderr)
        if details in self._seen:  # an error in painting would otherwise bury the window in boxes
            return
        self._seen.add(details)
        safety = "Your work has been autosaved. " if saved else "Save your work if you can. "
        text = (
            f"Shepherd met an unexpected error: {error}\n\n{safety}The details are in {log_path()}."
        )
        dialogs.ask(self.window, text, details=details)
