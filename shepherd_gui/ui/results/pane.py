"""One figure on screen, and what the mouse and keyboard do to it."""

import html
from itertools import zip_longest
from typing import Any, Literal

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QToolButton, QVBoxLayout

from shepherd_gui.figures import readout
from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Figure, Guide, tick_texts
from shepherd_gui.studies.sheet import Gesture
from shepherd_gui.ui.results import plot_items
from shepherd_gui.ui.results.legend import Legend
from shepherd_gui.ui.widgets.basics import configured, plain_label

_ZOOM_PAUSE_MS = 120
_KEY_STEPS = {Qt.Key.Key_Left: -0.01, Qt.Key.Key_Right: 0.01}
_KEY_ZOOMS = {Qt.Key.Key_Plus: 0.5, Qt.Key.Key_Equal: 0.5, Qt.Key.Key_Minus: 2.0}


class _Axis(pg.AxisItem):
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return tick_texts(values)


class Pane(QFrame):
    gestured = Signal(object)
    hovered = Signal(str)
    maximise_toggled = Signal(bool)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("pane")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.figure = Figure.blank("", "", "")
        self._colours: Palette | None = None
        self._handles: dict[str, Any] = {}  # the lines that can be dragged, by their axis
        self._grips: list[Any] = []  # the points that can be
        self._moved_by_hand = False
        self.title = plain_label(name="pane_title")
        self.maximise = configured(QToolButton(), text="↗", checkable=True, autoRaise=True)
        self.maximise.setToolTip("Maximise or restore this pane")
        self.maximise.setAccessibleName("Maximise pane")
        self.maximise.toggled.connect(self.maximise_toggled)
        self.plot = self._new_plot()
        self.view = self.plot.getViewBox()
        self._drawing = plot_items.Drawing(self.view)
        self.message = plain_label(name="aside")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setMargin(16)
        self.legend = Legend()
        self._zoom_pause = QTimer(self, singleShot=True, interval=_ZOOM_PAUSE_MS)
        self._zoom_pause.timeout.connect(self._zoomed)
        self.view.sigRangeChangedManually.connect(self._moving)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        self.plot.scene().sigMouseClicked.connect(self._clicked)
        top, column = QHBoxLayout(), QVBoxLayout(self)
        top.setContentsMargins(8, 0, 0, 0)
        top.addWidget(self.title, 1)
        top.addWidget(self.maximise)
        column.setContentsMargins(2, 2, 2, 2)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self.plot, 1)
        column.addWidget(self.message, 1)
        column.addWidget(self.legend)

    def _new_plot(self) -> Any:
        axes = {side: _Axis(side, maxTickLength=4) for side in ("left", "bottom")}
        plot = pg.PlotWidget(axisItems=axes, enableMenu=False)
        plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        plot.hideButtons()
        plot.disableAutoRange()
        plot.getPlotItem().setContentsMargins(2, 6, 10, 5)
        for axis in axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0, tickTextOffset=3)
            axis.setTickDensity(1.4)
        axes["bottom"].setHeight(2.4 * self.fontMetrics().height())
        # Fixed, so that the plot does not shift under the pointer as its numbers change.
        axes["left"].setWidth(
            self.fontMetrics().horizontalAdvance("−0.0005") + 1.7 * self.fontMetrics().height()
        )
        return plot

    def show_figure(self, figure: Figure, colours: Palette) -> None:
        previous, self.figure = self.figure, figure
        if figure is previous and colours == self._colours:
            return
        self.title.setText(figure.title)
        self.setAccessibleName(figure.title)
        self.title.setToolTip(figure.hint)
        self.message.setText(figure.message)
        self.message.setVisible(bool(figure.message))
        self.plot.setVisible(not figure.message)
        self.legend.set_figure(figure, colours)
        if colours != self._colours or (figure.x.label, figure.y.label) != (
            previous.x.label,
            previous.y.label,
        ):
            self._style_axes(colours)
        if figure.x != previous.x or figure.key != previous.key:
            self._moved_by_hand = self._zoom_pause.isActive()
        if not self._moved_by_hand and not any(grip.moving for grip in self._grips):
            self._fit_view()
        self._show_layers(colours)

    def _style_axes(self, colours: Palette) -> None:
        self._colours = colours
        self.plot.setBackground(colours.hex("paper"))
        for side, label in (("bottom", self.figure.x.label), ("left", self.figure.y.label)):
            axis = self.plot.getAxis(side)
            axis.setPen(colours.hex("grey"))
            axis.setTextPen(colours.hex("ink"))
            axis.setLabel(html.escape(label), color=colours.hex("ink"))
            axis.resizeEvent()  # centres the new label

    def _show_layers(self, colours: Palette) -> None:
        """Handles are reused, as a line that is being dragged must survive."""
        self._drawing.set_layers(self.figure.layers, colours)
        guides = {g.axis: g for g in self.figure.layers if isinstance(g, Guide) and g.draggable}
        for axis, guide in guides.items():
            if axis not in self._handles:
                self._handles[axis] = line = plot_items.new_handle(guide)
                self.view.addItem(line, ignoreBounds=True)
                line.sigDragged.connect(self._dragged)
            plot_items.update_handle(self._handles[axis], guide, colours)
        for name, line in self._handles.items():
            line.setVisible(name in guides)
        points = [p for c in self.figure.curves if c.draggable for p in zip(c.x, c.y, strict=True)]
        while len(self._grips) < len(points):
            self._grips.append(pg.TargetItem(size=14, symbol="o"))
            self.view.addItem(self._grips[-1], ignoreBounds=True)
            self._grips[-1].sigPositionChanged.connect(self._grip_moved)
        for grip, point in zip_longest(self._grips, points):
            grip.setVisible(point is not None)
            if point is not None and not grip.moving:
                grip.setPen(plot_items.pen(colours, "green", width=2))
                grip.setPos(*map(float, point))

    def _grip_moved(self, grip: Any) -> None:
        if grip.moving:
            self._emit("drag", grip.pos().x(), grip.pos().y(), self._grips.index(grip))

    def _fit_view(self) -> None:
        self._moved_by_hand = False
        x_range, y_range = self.figure.ranges()
        if [list(x_range), list(y_range)] != self.view.viewRange():
            self.view.setRange(xRange=x_range, yRange=y_range, padding=0)

    def _emit(
        self,
        action: Literal["click", "drag", "zoom", "reset"],
        x: float = 0,
        y: float = 0,
        point: int | None = None,
    ) -> None:
        x_range, y_range = map(tuple, self.view.viewRange())
        self.gestured.emit(Gesture(action, self.figure.key, x, y, x_range, y_range, point))

    def _moving(self) -> None:
        self._moved_by_hand = True
        self._zoom_pause.start()

    def _zoomed(self) -> None:
        self._emit("zoom")

    def _dragged(self, line: Any) -> None:
        self._emit("drag", line.value())

    def _data_point(self, position: QPointF) -> QPointF | None:
        inside = self.view.sceneBoundingRect().contains(position)
        return self.view.mapSceneToView(position) if inside else None

    def _hover(self, position: QPointF) -> None:
        if (point := self._data_point(position)) is not None:
            box = self.view.viewRect()
            scale = box.width(), box.height()
            self.hovered.emit(readout.describe(self.figure, point.x(), point.y(), scale))

    def _clicked(self, event: Any) -> None:
        point = self._data_point(event.scenePos())
        if point is None or event.button() != Qt.MouseButton.LeftButton:
            return
        self.setFocus()
        if event.double():
            self._reset()
        else:
            self._emit("click", point.x(), point.y())

    def _reset(self) -> None:
        self._fit_view()
        self._emit("reset")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        lines = [g for g in self.figure.layers if isinstance(g, Guide) and g.draggable]
        if key in _KEY_STEPS and lines:
            self._emit("drag", lines[0].at + _KEY_STEPS[key] * self.view.viewRect().width())
        elif key in _KEY_ZOOMS:
            self.view.scaleBy((_KEY_ZOOMS[key],) * 2)
            self._moving()
        elif key == Qt.Key.Key_Home:
            self._reset()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.maximise.toggle()
        else:
            super().keyPressEvent(event)
