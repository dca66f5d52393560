"""The status bar: the basis of the answer, what is under the pointer, and progress."""

from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QStatusBar

from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.widgets.lettered import write_lettered
from shepherd_gui.ui.widgets.progress import Progress


class _Line(QLabel):
    """Cut short with an ellipsis rather than widening the window."""

    clicked = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setObjectName(name)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics = self.fontMetrics()
        text = metrics.elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() - 6)
        with QPainter(self) as painter:
            baseline = (self.height() - metrics.height()) / 2 + metrics.ascent()
            write_lettered(painter, self.font(), text, 6, baseline)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()


class Status(QStatusBar):
    def __init__(self, analysis: Analysis) -> None:
        super().__init__()
        self._analysis = analysis
        self.basis, self.readout, self.progress = _Line("basis"), _Line(""), Progress()
        self.basis.setCursor(Qt.CursorShape.PointingHandCursor)
        self.addWidget(self.basis, 3)
        self.addWidget(self.readout, 2)
        self.addPermanentWidget(self.progress)
        self.progress.watch(analysis.runner)
        analysis.sheet_changed.connect(self._show_basis)
        self.say("")

    def say(self, text: str) -> None:
        self.readout.setText(text)
        self._show_basis()

    def _show_basis(self) -> None:
        sheet = self._analysis.sheet
        text = f"Basis: {sheet.basis}" if sheet and sheet.basis else ""
        self.basis.setText(text)
        self.basis.setToolTip(f"<p>{escape(text)}<br>Click to change it.</p>")
        self.basis.setVisible(bool(text))
        self.readout.setVisible(bool(self.readout.text()) or not text)
