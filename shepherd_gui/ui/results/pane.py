"""One figure on screen, and what the mouse and keyboard do to it."""

from itertools import zip_longest
from typing import Any, Literal

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QFontMetrics, QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QSizePolicy, QToolButton, QVBoxLayout

from shepherd_gui.figures import readout
from shepherd_gui.figures.lettering import as_html, tick_texts, tick_values
from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Figure, Guide
from shepherd_gui.studies.sheet import Gesture
from shepherd_gui.ui.results import plot_items
from shepherd_gui.ui.results.legend import Legend
from shepherd_gui.ui.widgets.basics import configured, plain_label

_ZOOM_PAUSE_MS = 120
_KEY_STEPS = {Qt.Key.Key_Left: -0.01, Qt.Key.Key_Right: 0.01}
_KEY_ZOOMS = {Qt.Key.Key_Plus: 0.5, Qt.Key.Key_Equal: 0.5, Qt.Key.Key_Minus: 2.0}


_MENU = {"copy": "&Copy picture", "export": "&Export figure…", "data": "Save &data…"}


class _Axis(pg.AxisItem):
    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        """As many as have room for their numbers."""
        limits, metrics = (min(low, high), max(low, high)), QFontMetrics(self.font())
        room = 2 * metrics.height()
        if self.orientation == "bottom":
            room = 10 + max(
                map(metrics.horizontalAdvance, ["0", *tick_texts(tick_values(limits, 6))])
            )
        return [(1.0, tick_values(limits, min(8, int(size / room))))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return tick_texts(values)


class Pane(QFrame):
    gestured = Signal(object)
    hovered = Signal(str)
    maximise_toggled = Signal(bool)
    help_wanted = Signal(str)
    figure_wanted = Signal(str, object)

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
        self.ask = configured(QToolButton(), text="?", autoRaise=True, toolTip="Explain this pane")
        self.ask.setAccessibleName("Explain this pane")
        self.ask.clicked.connect(self._ask)
        self.caption = plain_label(name="caption")
        self.caption.setTextFormat(Qt.TextFormat.RichText)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.caption.setContentsMargins(8, 0, 2, 0)
        self.menu = QMenu(self)
        for key, text in _MENU.items():
            self.menu.addAction(text).setData(key)
        self.menu.addAction("&Reset zoom")
        self.menu.triggered.connect(self._menu_chosen)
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
        top.addWidget(self.ask)
        top.addWidget(self.maximise)
        column.setContentsMargins(2, 2, 2, 2)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self.caption)
        column.addWidget(self.plot, 1)
        column.addWidget(self.message, 1)
        column.addWidget(self.legend)

        self.plot.sigDeviceRangeChanged.connect(self._shape)

    def hasHeightForWidth(self) -> bool:
        return False  # or its wrapping labels would have the scroll area size it

    def caption_height(self, width: int) -> int:
        metrics, words = self.caption.fontMetrics(), self.figure.caption
        box = metrics.boundingRect(0, 0, width - 6, 0, Qt.TextFlag.TextWordWrap, words)
        return box.height() + 3 if words else 0

    def _ask(self) -> None:
        self.help_wanted.emit(self.figure.title)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not self.figure.message:
            self.menu.popup(event.globalPos())

    def _menu_chosen(self, action: QAction) -> None:
        if action.data():
            self.figure_wanted.emit(action.data(), self.figure)
        else:
            self._reset()

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit("")

    def _shape(self) -> None:
        """A square figure leaves the spare room as margins."""
        width = self.plot.width() - self.plot.getAxis("left").fixedWidth - 14
        height = self.plot.height() - self.plot.getAxis("bottom").fixedHeight - 11
        spare = (width - height) / 2 if self.figure.square else 0
        across, down = max(spare, 0), max(-spare, 0)
        self.plot.getPlotItem().layout.setContentsMargins(2 + across, 6, 12 + across, 5 + 2 * down)

    def _new_plot(self) -> Any:
        axes = {side: _Axis(side, maxTickLength=4) for side in ("left", "bottom")}
        plot = pg.PlotWidget(axisItems=axes, enableMenu=False)
        plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        plot.hideButtons()
        plot.disableAutoRange()
        plot.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # the pane has one
        for axis in axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0, tickTextOffset=3)

        axes["bottom"].setHeight(2.4 * self.fontMetrics().height())
        # Fixed, so that the plot does not shift under the pointer as its numbers change.
        axes["left"].setWidth(
            self.fontMetrics().horizontalAdvance("−2.5×10⁻⁴") + 1.3 * self.fontMetrics().height()
        )
        return plot

    def show_figure(self, figure: Figure, colours: Palette) -> None:
        previous, self.figure = self.figure, figure
        if figure is previous and colours == self._colours:
            return
        self.title.setText(figure.title)
        self.caption.setText(as_html(figure.caption))
        if figure.square != previous.square:
            self._shape()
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
            axis.setLabel(as_html(label), color=colours.hex("ink"))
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
        else:
            self.hovered.emit("")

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
