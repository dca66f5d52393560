"""One figure on screen, and what the mouse and keyboard do to it."""

from itertools import zip_longest
from typing import Any, Literal

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QSizePolicy, QVBoxLayout

from shepherd_gui.figures import readout
from shepherd_gui.figures.lettering import as_html
from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Figure, Guide
from shepherd_gui.studies.sheet import Gesture
from shepherd_gui.ui.plots import plot_items
from shepherd_gui.ui.plots.arrangement import LEAST_ASPECT
from shepherd_gui.ui.plots.axes import Axis
from shepherd_gui.ui.plots.header import Header
from shepherd_gui.ui.widgets.basics import corner_button, plain_label

_ZOOM_PAUSE_MS = 120
_ROOMY = 420  # pixels each way
_KEY_STEPS = {Qt.Key.Key_Left: -0.01, Qt.Key.Key_Right: 0.01}
_KEY_ZOOMS = {Qt.Key.Key_Plus: 0.5, Qt.Key.Key_Equal: 0.5, Qt.Key.Key_Minus: 2.0}


_MENU = {"copy": "&Copy picture", "export": "&Export figure…", "data": "Save &data…"}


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
        self.header = Header()
        self.explains = False  # whether the caption is shown, room allowing
        self.maximise = corner_button("↗", "Maximise or restore this pane")
        self.maximise.setCheckable(True)
        self.maximise.toggled.connect(self.maximise_toggled)
        self.ask = corner_button("?", "Explain this pane")
        self.ask.clicked.connect(self._ask)
        self.caption = plain_label(name="caption")
        self.caption.setTextFormat(Qt.TextFormat.RichText)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.caption.setContentsMargins(6, 0, 2, 0)
        self.menu = QMenu(self)
        for key, text in _MENU.items():
            self.menu.addAction(text).setData(key)
        self.menu.addAction("&Reset zoom")
        self.menu.triggered.connect(self._menu_chosen)
        self.plot = self._new_plot()
        self.view = self.plot.getViewBox()
        self.drawing = plot_items.Drawing(self.view)
        self.message = plain_label(name="aside")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setMargin(16)
        self._zoom_pause = QTimer(self, singleShot=True, interval=_ZOOM_PAUSE_MS)
        self._zoom_pause.timeout.connect(self._zoomed)
        self.view.sigRangeChangedManually.connect(self._moving)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        self.plot.scene().sigMouseClicked.connect(self._clicked)
        top, column = QHBoxLayout(), QVBoxLayout(self)
        top.setSpacing(0)
        top.addWidget(self.header, 1)
        for button in (self.ask, self.maximise):
            top.addWidget(button, 0, Qt.AlignmentFlag.AlignTop)
        column.setContentsMargins(2, 2, 2, 2)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self.caption)
        column.addWidget(self.plot, 1)
        column.addWidget(self.message, 1)
        self.plot.sigDeviceRangeChanged.connect(self._shape)
        self.view.sigRangeChanged.connect(self._shape)

    def hasHeightForWidth(self) -> bool:
        return False  # or its wrapping labels would have the scroll area size it

    def explain(self, on: bool) -> None:
        self.explains = on
        self.caption.setVisible(
            on and bool(self.figure.caption) and min(self.width(), self.height()) >= _ROOMY
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.explain(self.explains)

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

    def _shape(self, *changed: object) -> None:
        """A plot that would be too narrow for its height, or not square, leaves margins."""
        if any(handle.moving for handle in (*self._handles.values(), *self._grips)):
            return  # a wider axis would shift the plot under the pointer
        left, bottom = self.plot.getAxis("left"), self.plot.getAxis("bottom")
        for _ in range(2):  # each label's room depends on the other's
            height = self.plot.height() - bottom.fixedHeight - 7
            left.fit(self.figure.y.label, height)
            width = self.plot.width() - left.fixedWidth - 12
            bottom.fit(self.figure.x.label, width)
        across = max(width - height, 0) / 2 * self.figure.square
        down = max(height - width / (1 if self.figure.square else LEAST_ASPECT), 0)
        self.plot.getPlotItem().layout.setContentsMargins(across, 6, 12 + across, 1 + down)

    def _new_plot(self) -> Any:
        axes = {side: Axis(side) for side in ("left", "bottom")}
        plot = pg.PlotWidget(axisItems=axes, enableMenu=False)
        plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        plot.hideButtons()
        plot.disableAutoRange()
        plot.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # the pane has one
        return plot

    def show_figure(self, figure: Figure, colours: Palette, beside: Figure | None = None) -> None:
        """`beside` is a figure whose key serves for this one too."""
        self.header.set_figure(figure, colours, beside)
        previous, self.figure = self.figure, figure
        if figure is previous and colours == self._colours:
            return
        self.caption.setText(as_html(figure.caption))
        self.explain(self.explains)
        self.setAccessibleName(figure.title)
        self.setAccessibleDescription(figure.caption)
        self.header.setToolTip(f"<p>{as_html(f'{figure.caption} {figure.hint}')}</p>")
        self.message.setText(figure.message)
        self.message.setVisible(bool(figure.message))
        self.plot.setVisible(not figure.message)
        if colours != self._colours:
            self._style_axes(colours)
        left, renamed = self.plot.getAxis("left"), figure.y.ticks != previous.y.ticks
        if renamed:
            left.names = None if figure.y.ticks is None else dict(figure.y.ticks)
            left.picture = None  # or pyqtgraph would go on drawing the old ones
        if renamed or (figure.key, figure.y.label) != (previous.key, previous.y.label):
            left.start_afresh()
        if renamed or figure.x != previous.x or figure.key != previous.key:
            self._moved_by_hand = self._zoom_pause.isActive()
        if not self._moved_by_hand and not any(grip.moving for grip in self._grips):
            self._fit_view()
        self._shape()
        self._show_layers(colours)

    def _style_axes(self, colours: Palette) -> None:
        self._colours = colours
        self.plot.setBackground(colours.hex("paper"))
        for side in ("bottom", "left"):
            self.plot.getAxis(side).set_colours(colours)

    def _show_layers(self, colours: Palette) -> None:
        """Handles are reused, as a line that is being dragged must survive."""
        self.drawing.set_figure(self.figure, colours)
        guides = {g.axis: g for g in self.figure.layers if isinstance(g, Guide) and g.draggable}
        for axis, guide in guides.items():
            if axis not in self._handles:
                self._handles[axis] = line = plot_items.new_handle(guide)
                self.view.addItem(line, ignoreBounds=True)
                line.sigDragged.connect(self._dragged)
                line.sigPositionChangeFinished.connect(self._shape)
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
