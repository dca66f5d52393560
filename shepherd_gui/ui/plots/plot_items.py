"""A figure's layers on screen.

One item paints them all, in pixels. An item for each layer spent most of a redraw in bookkeeping.
"""

from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QImage, QPainter, QPen, QTransform

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.figures.labels import Box, label_places, named_in_place
from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Band, Curve, Dash, Figure, Guide, Image, Layer
from shepherd_gui.ui.widgets.lettered import write_lettered

_SYMBOLS = {
    "circle": "o",
    "ring": "o",
    "square": "s",
    "triangle": "t1",
    "diamond": "d",
    "cross": "x",
    "dot": "s",
}
_STYLES = {
    "solid": Qt.PenStyle.SolidLine,
    "dashed": Qt.PenStyle.DashLine,
    "dotted": Qt.PenStyle.DotLine,
    "dash-dot": Qt.PenStyle.DashDotLine,
    "none": Qt.PenStyle.NoPen,
}
# Qt strokes wide antialiased lines slowly, so long ones are drawn one pixel wide.
_LONG_LINE = 1600
_FAR = 1e5  # pixels; Qt dashes a line along its whole length, seen or not


def pen(palette: Palette, colour: str, dash: Dash = "solid", width: float = 1.0) -> QPen:
    made = QPen(QColor(palette.hex(colour)), width, _STYLES[dash])
    made.setCosmetic(True)
    return made


def band_fill(band: Band, palette: Palette) -> QColor:
    return QColor(*palette.rgb(band.colour), 55)


def draw_markers(
    painter: QPainter, curve: Curve, palette: Palette, size: float, places: list[list[float]]
) -> None:
    outline, fill = palette.marker(curve)
    shape = QTransform.fromScale(size, size).map(Symbols[_SYMBOLS[curve.marker]])
    painter.setPen(pen(palette, outline))
    painter.setBrush(QColor(palette.hex(fill)))
    for x, y in places:
        painter.drawPath(shape.translated(x, y))


class Drawing(pg.GraphicsWidget):
    """Fills a view box, and paints in its data coordinates."""

    def __init__(self, view: Any) -> None:
        super().__init__(view)
        self._view, self._palette = view, Palette()
        self._layers: tuple[Layer, ...] = ()
        self._named: list[Curve | Guide] = []
        self._pictures: dict[Image, QImage] = {}
        self.setZValue(-1)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        view.sigResized.connect(self._fill_view)
        view.sigRangeChanged.connect(self._fill_view)

    def _fill_view(self, *_: object) -> None:
        self.setGeometry(self._view.rect())
        self.update()

    def set_figure(self, figure: Figure, palette: Palette) -> None:
        layers = figure.layers
        self._layers, self._named, self._palette = layers, named_in_place(figure), palette
        self._pictures = {
            each: _picture(each, palette) for each in layers if isinstance(each, Image)
        }
        self.update()

    def _pixels(self, x: Floats | float, y: Floats | float) -> tuple[Floats, Floats]:
        (left, right), (bottom, top) = self._view.viewRange()
        box = self.rect()
        with np.errstate(over="ignore", invalid="ignore"):
            across = (np.asarray(x) - left) * (box.width() / (right - left))
            down = (top - np.asarray(y)) * (box.height() / (top - bottom))
        return across.clip(-_FAR, _FAR), down.clip(-_FAR, _FAR)

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setClipRect(self.rect())
        for layer in self._layers:
            smooth = isinstance(layer, Curve) and layer.marker != "dot"
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            if isinstance(layer, Curve):
                self._paint_curve(painter, layer)
            elif isinstance(layer, Band):
                self._paint_band(painter, layer)
            elif isinstance(layer, Image):
                self._paint_image(painter, layer)
            elif not layer.draggable:
                x, y = map(float, self._pixels(layer.at, layer.at))
                box = self.rect()
                painter.setPen(pen(self._palette, layer.colour, layer.dash))
                painter.drawLine(
                    QLineF(x, 0, x, box.height())
                    if layer.axis == "x"
                    else QLineF(0, y, box.width(), y)
                )
        self._paint_labels(painter)

    def labels(self) -> list[tuple[Curve | Guide, Box]]:
        """Each line that is named in the plot, and where in pixels."""
        metrics, box = QFontMetrics(self.font()), self.rect()
        return label_places(
            self._named,
            self._layers,
            self._pixels,
            (box.width(), box.height()),
            lambda text: (metrics.horizontalAdvance(text.replace("_", "")) + 4, metrics.height()),
        )

    def _paint_labels(self, painter: QPainter) -> None:
        ascent = QFontMetrics(self.font()).ascent()
        for line, (left, top, width, height) in self.labels():
            painter.fillRect(
                QRectF(left, top, width, height), QColor(*self._palette.rgb("paper"), 170)
            )
            painter.setPen(QColor(self._palette.hex(line.colour)))
            write_lettered(painter, self.font(), line.label, left + 2, top + ascent)

    def _paint_image(self, painter: QPainter, image: Image) -> None:
        """Only the part in view, as the whole could be millions of pixels wide after a zoom."""
        (left, right), (bottom, top) = self._view.viewRange()
        x0, x1, y0, y1 = image.extent
        low, high = np.maximum([left, bottom], [x0, y0]), np.minimum([right, top], [x1, y1])
        if (low < high).all():
            (a, b), (d, c) = self._pixels(np.array([low[0], high[0]]), np.array([low[1], high[1]]))
            across, up = image.x.size / (x1 - x0), image.y.size / (y1 - y0)
            cells = QRectF(
                (low[0] - x0) * across, (y1 - high[1]) * up, *((high - low) * [across, up])
            )
            painter.drawImage(QRectF(a, c, b - a, d - c), self._pictures[image], cells)

    def _paint_band(self, painter: QPainter, band: Band) -> None:
        known = np.isfinite(band.low + band.high)
        if known.any():
            x = np.concatenate([band.x[known], band.x[known][::-1]])
            y = np.concatenate([band.low[known], band.high[known][::-1]])
            painter.fillPath(pg.arrayToQPath(*self._pixels(x, y)), band_fill(band, self._palette))

    def _paint_curve(self, painter: QPainter, curve: Curve) -> None:
        x, y = self._pixels(curve.x, curve.y)
        known = np.isfinite(x + y)
        if not known.any():
            return
        if curve.marker == "dot":
            painter.setPen(pen(self._palette, curve.colour, width=2))
            painter.drawPointsNp(x[known], y[known])  # type: ignore[arg-type]
            return
        if curve.dash != "none":
            width = 1.0 if x.size > _LONG_LINE else max(1.0, 1.8 * curve.width)
            painter.setPen(pen(self._palette, curve.colour, curve.dash, width))
            painter.drawPath(pg.arrayToQPath(x, y, connect="finite"))
        if curve.marker != "none":
            size = (7 if curve.dash == "none" else 5) * curve.width
            draw_markers(
                painter, curve, self._palette, size, np.column_stack([x, y])[known].tolist()
            )


def _picture(image: Image, palette: Palette) -> QImage:
    pixels = np.ascontiguousarray(palette.pixels(image)[::-1])
    return QImage(pixels.data, image.x.size, image.y.size, QImage.Format.Format_RGBA8888).copy()


def new_handle(guide: Guide) -> Any:
    line = pg.InfiniteLine(angle=90 if guide.axis == "x" else 0, movable=True)
    line.setCursor(
        Qt.CursorShape.SizeHorCursor if guide.axis == "x" else Qt.CursorShape.SizeVerCursor
    )
    return line


def update_handle(line: Any, guide: Guide, palette: Palette) -> None:
    line.setPen(pen(palette, guide.colour, guide.dash, 2))
    line.setHoverPen(pen(palette, guide.colour, width=4))
    if not line.moving:
        line.setValue(guide.at)
