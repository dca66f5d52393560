"""A page's panes, side by side or one maximised, with a veil when they are out of date."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Figure
from shepherd_gui.ui.results.pane import Pane
from shepherd_gui.ui.results.worksheet import Worksheet
from shepherd_gui.ui.widgets.basics import plain_label

_USUAL_PANES = 4
_LEAST_WIDTH, _LEAST_HEIGHT = 215, 250  # of a pane; with less room they wrap, and then scroll


class PaneGrid(QScrollArea):
    gestured = Signal(object)
    hovered = Signal(str)
    help_wanted = Signal(str)  # a pane's title
    figure_wanted = Signal(str, object)  # what to do, and with which figure

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumHeight(90)
        self.panes: list[Pane] = []
        self._count, self._explains = 0, True
        self._arrangement: tuple[list[Pane], int] = [], 0
        self._holder = QWidget()
        self.setWidget(self._holder)
        self._grid = QGridLayout(self._holder)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(4)
        self.veil = plain_label(name="veil")
        self.veil.setParent(self)
        self.veil.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.veil.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.veil.hide()
        self.worksheet = Worksheet()
        self.worksheet.setParent(self._holder)
        self.worksheet.gestured.connect(self.gestured)
        self.worksheet.hide()
        for _ in range(_USUAL_PANES):  # now, as making them with the first answer would stall
            self._add_pane()

    def pane(self, key: str) -> Pane:
        return next(pane for pane in self.panes[: self._count] if pane.figure.key == key)

    def show_figures(self, figures: tuple[Figure, ...], colours: Palette) -> None:
        while len(self.panes) < len(figures):
            self._add_pane()
        for pane, figure in zip(self.panes, figures, strict=False):
            pane.show_figure(figure, colours)
        self._count = len(figures)
        self._arrange()

    def explain(self, on: bool) -> None:
        self._explains = on
        self._arrange()

    def set_veil(self, text: str) -> None:
        self.veil.setText(text)
        self.veil.setVisible(bool(text))
        self.veil.raise_()

    def _add_pane(self) -> None:
        pane = Pane()
        pane.setParent(self._holder)
        pane.hide()
        pane.gestured.connect(self.gestured)
        pane.hovered.connect(self.hovered)
        pane.help_wanted.connect(self.help_wanted)
        pane.figure_wanted.connect(self.figure_wanted)
        pane.maximise_toggled.connect(self._arrange)
        self.panes.append(pane)

    def _arrange(self) -> None:
        used = self.panes[: self._count]
        shown = [pane for pane in used if pane.maximise.isChecked()][:1] or used
        rows = max(1, -(-len(shown) // max(1, self.width() // _LEAST_WIDTH)))
        columns = max(1, -(-len(shown) // rows))
        if (shown, columns) != self._arrangement:
            self._arrangement = shown, columns
            for pane in self.panes:
                self._grid.removeWidget(pane)
                if pane in shown:
                    self._grid.addWidget(pane, *divmod(shown.index(pane), columns))
                pane.setVisible(pane in shown)
            self._grid.addWidget(self.worksheet, 0, columns, rows, 1)
            self.worksheet.setMinimumWidth(500)
            self._holder.setMinimumHeight(rows * _LEAST_HEIGHT)
        # One height for all captions, so that the plots line up.
        width = self.width() // columns - 16
        height = max((pane.caption_height(width) for pane in shown), default=0) * self._explains
        for pane in shown:
            pane.caption.setFixedHeight(height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.veil.setGeometry(self.rect())
        self._arrange()
