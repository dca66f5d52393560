"""What keeps Python and Qt from tripping over each other."""

import gc
import sys

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QTimer
from PySide6.QtWidgets import QWidget

from shepherd_gui.engine.compiler.warm_up import stop_compilers


class Housekeeper(QObject):
    """Collects garbage on the GUI thread only: on a worker, the collector could destroy widgets."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        # Painting gives up the GIL many times, and waits this long for it each time.
        sys.setswitchinterval(0.0002)
        self._modules = 0
        timer = QTimer(self, interval=1000)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        if len(sys.modules) == self._modules:
            gc.collect()
        else:
            # What imports create lives for ever, and scanning it would stall the window.
            self._modules = len(sys.modules)
            gc.freeze()


def dispose(window: QWidget) -> None:
    """Destroy a closed window while the application still lives; otherwise exit can crash."""
    stop_compilers()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QCoreApplication.processEvents()
