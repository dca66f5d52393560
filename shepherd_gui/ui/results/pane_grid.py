"""A page's panes, side by side or one maximised, with a veil when they are out of date."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Figure
from shepherd_gui.ui.results.pane import Pane
from shepherd_gui.ui.widgets.basics import plain_label

_COLUMNS = 4


class PaneGrid(QWidget):
    gestured = Signal(object)
    hovered = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(220)
        self.panes: list[Pane] = []
        self._count = 0
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(4)
        self.veil = plain_label(name="veil")
        self.veil.setParent(self)
        self.veil.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.veil.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.veil.hide()
        for _ in range(_COLUMNS):  # now, as making them when the first answer arrives would stall
            self._add_pane()
        self._arrange()

    def pane(self, key: str) -> Pane:
        return next(pane for pane in self.panes[: self._count] if pane.figure.key == key)

    def show_figures(self, figures: tuple[Figure, ...], colours: Palette) -> None:
        while len(self.panes) < len(figures):
            self._add_pane()
        for pane, figure in zip(self.panes, figures, strict=False):
            pane.show_figure(figure, colours)
        if len(figures) != self._count:
            self._count = len(figures)
            self._arrange()

    def set_veil(self, text: str) -> None:
        self.veil.setText(text)
        self.veil.setVisible(bool(text))
        self.veil.raise_()

    def _add_pane(self) -> None:
        pane = Pane()
        pane.gestured.connect(self.gestured)
        pane.hovered.connect(self.hovered)
        pane.maximise_toggled.connect(self._arrange)
        self._grid.addWidget(pane, *divmod(len(self.panes), _COLUMNS))
        self.panes.append(pane)

    def _arrange(self) -> None:
        used = self.panes[: self._count]
        shown = [pane for pane in used if pane.maximise.isChecked()][:1] or used
        for pane in self.panes:
            pane.setVisible(pane in shown)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.veil.setGeometry(self.rect())
