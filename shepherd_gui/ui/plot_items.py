"""Figure layers as pyqtgraph items."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Band, Curve, Dash, Guide, Image, Layer

SYMBOLS = {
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


def pen(palette: Palette, colour: str, dash: Dash = "solid", width: float = 1.0) -> QPen:
    made = QPen(QColor(palette.hex(colour)), width, _STYLES[dash])
    made.setCosmetic(True)
    return made


def marker_style(curve: Curve, palette: Palette) -> tuple[QPen, QColor]:
    outline, fill = palette.marker(curve)
    return pen(palette, outline, width=1.2), QColor(palette.hex(fill))


def band_fill(band: Band, palette: Palette) -> QColor:
    return QColor(*palette.rgb(band.colour), 55)


def item_type(layer: Layer) -> tuple[object, ...]:
    """Layers with the same type can be drawn by the same item."""
    return (Guide, layer.axis, layer.draggable) if isinstance(layer, Guide) else (type(layer),)


def new_item(layer: Layer) -> Any:
    if isinstance(layer, Guide):
        line = pg.InfiniteLine(angle=90 if layer.axis == "x" else 0, movable=layer.draggable)
        line.label = pg.InfLineLabel(
            line,
            "",
            position=0.97,
            rotateAxis=(1, 0) if layer.axis == "x" else None,
            anchors=[(1, 0), (1, 1)],
        )
        if layer.draggable:
            line.setCursor(Qt.CursorShape.SizeHorCursor)
        return line
    if isinstance(layer, Image):
        return pg.ImageItem(axisOrder="row-major")
    return (
        QGraphicsPathItem() if isinstance(layer, Band) else pg.PlotDataItem(dynamicRangeLimit=None)
    )


def update_item(item: Any, layer: Layer, palette: Palette) -> None:
    if isinstance(layer, Curve):
        _update_curve(item, layer, palette)
    elif isinstance(layer, Guide):
        item.setPen(pen(palette, layer.colour, layer.dash, 2 if layer.draggable else 1))
        item.setHoverPen(pen(palette, layer.colour, width=4))
        item.label.setColor(palette.hex(layer.colour))
        item.label.setFormat(layer.label.replace("{", "{{").replace("}", "}}"))
        if not item.moving:
            item.setValue(layer.at)
    elif isinstance(layer, Image):
        left, right, bottom, top = layer.extent
        item.setImage(palette.pixels(layer), autoLevels=False, levels=None)
        item.setRect(QRectF(left, bottom, right - left, top - bottom))
    else:
        known = np.isfinite(layer.low + layer.high)
        x = np.concatenate([layer.x[known], layer.x[known][::-1]])
        y = np.concatenate([layer.low[known], layer.high[known][::-1]])
        item.setPath(pg.arrayToQPath(x, y) if x.size else QPainterPath())
        item.setPen(QPen(Qt.PenStyle.NoPen))
        item.setBrush(band_fill(layer, palette))


def _update_curve(item: Any, curve: Curve, palette: Palette) -> None:
    width = 1.0 if curve.x.size > _LONG_LINE else max(1.0, 1.8 * curve.width)
    style: dict[str, Any] = {"pen": None, "symbol": None, "connect": "finite", "antialias": True}
    x, y = curve.x, curve.y
    if curve.marker == "dot":
        # Lines of no length: a scatter of thousands of symbols would stall the window.
        x, y = np.repeat(x, 2), np.repeat(y, 2)
        y[1::2] *= 1 + 1e-6
        style.update(pen=pen(palette, curve.colour, width=2), connect="pairs", antialias=False)
    else:
        if curve.dash != "none":
            style["pen"] = pen(palette, curve.colour, curve.dash, width)
        if curve.marker != "none":
            outline, fill = marker_style(curve, palette)
            style.update(
                symbol=SYMBOLS[curve.marker],
                symbolSize=(7 if curve.dash == "none" else 5) * curve.width,
                symbolPen=outline,
                symbolBrush=fill,
            )
    known = np.isfinite(y).any()
    item.setData(x if known else [], y if known else [], **style)
