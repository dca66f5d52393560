"""Progress with the time left, for the status bar."""

import time

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from shepherd_gui.ui.state.workers import Runner
from shepherd_gui.ui.widgets.basics import plain_label


class Progress(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._started = 0.0
        self._fraction = 0.0
        self.label = plain_label()
        self.label.setWordWrap(False)
        self.bar = QProgressBar(maximum=1000, textVisible=False)
        self.bar.setFixedSize(150, 12)
        self.bar.hide()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 4, 0)
        row.addWidget(self.label)
        row.addWidget(self.bar)

    def watch(self, runner: Runner) -> None:
        runner.progressed.connect(self._advance)
        runner.busy_changed.connect(self._restart)

    def _restart(self, busy: bool) -> None:
        self._started, self._fraction = time.monotonic(), 0.0
        if not busy:
            self.bar.hide()
            self.label.clear()

    def _advance(self, fraction: float, message: str) -> None:
        if fraction < self._fraction:  # a new stage
            self._started = time.monotonic()
        self._fraction = fraction
        elapsed = time.monotonic() - self._started
        if elapsed > 0.5 and fraction > 0.01:
            left = elapsed * (1 - fraction) / fraction
            message += (
                f"  ({left / 60:.0f} min left)" if left > 90 else f"  ({left + 0.5:.0f} s left)"
            )
        self.label.setText(message)
        self.bar.setValue(round(1000 * fraction))
        self.bar.show()
