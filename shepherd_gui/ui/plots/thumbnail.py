"""A small picture of a figure's curves, without numbers."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame

from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Figure
from shepherd_gui.ui.plots.plot_items import pen


class Thumbnail(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("pane")
        self.setFixedHeight(126)
        self.figure: Figure | None = None
        self._colours = Palette()

    def show_figure(self, figure: Figure, colours: Palette) -> None:
        self.figure, self._colours = figure, colours
        self.setAccessibleName(figure.title)
        self.setToolTip(figure.caption)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.figure is None:
            return
        line, colours, align = self.fontMetrics().height(), self._colours, Qt.AlignmentFlag
        whole = QRectF(8, 3, self.width() - 16, min(self.height() - 6, 150))
        box = whole.adjusted(0, line + 2, 0, -2 * line)
        (_, right), (_, top) = self.figure.ranges()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(colours, "grey"))
            painter.drawText(whole, align.AlignTop, "Recruits")
            painter.drawText(
                box.translated(0, line), align.AlignBottom | align.AlignRight, "spawners"
            )
            painter.drawPolyline([box.topLeft(), box.bottomLeft(), box.bottomRight()])
            for curve, side in zip(
                self.figure.curves, (align.AlignLeft, align.AlignRight), strict=False
            ):
                x = box.left() + curve.x / right * box.width()
                y = box.bottom() - np.nan_to_num(curve.y / top).clip(0, 1) * box.height()
                painter.setPen(pen(colours, curve.colour, curve.dash, 1.6))
                painter.drawPath(pg.arrayToQPath(x, y))
                painter.drawText(whole, align.AlignBottom | side, curve.label)
