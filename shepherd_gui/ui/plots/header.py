"""A pane's title, and after it the key to whatever is not named in the plot."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QLinearGradient,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QWidget

from shepherd_gui.figures.labels import key_entries
from shepherd_gui.figures.palette import DIVERGING, Palette
from shepherd_gui.figures.spec import Band, Category, Curve, Figure, Image
from shepherd_gui.ui.plots.plot_items import band_fill, draw_markers, pen
from shepherd_gui.ui.widgets.lettered import write_lettered

_SWATCH, _GAP, _MARGIN = 14, 9, 6
_Entry = Curve | Band | Category | Image


class Header(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title = ""
        self._entries: list[tuple[_Entry, str]] = []
        self._colours = Palette()

    def set_figure(self, figure: Figure, colours: Palette, beside: Figure | None) -> None:
        self.title, self._colours = figure.title, colours
        self._entries = [(entry, entry.label) for entry in key_entries(figure, beside)]
        if (image := figure.image) and not image.categories:
            self._entries.append(
                (image, f"{image.label} from −{image.scale:.2g} to +{image.scale:.2g}")
            )
        self._fit()
        self.update()

    @property
    def _bold(self) -> QFont:
        font = QFont(self.font())
        font.setWeight(QFont.Weight.DemiBold)
        return font

    def _places(self) -> list[tuple[int, int, int]]:
        """Left edge, line and swatch width of each entry."""
        places, x, line = [], _MARGIN, 0
        x += QFontMetrics(self._bold).horizontalAdvance(self.title) + 2 * _GAP
        for entry, text in self._entries:
            swatch = 3 * _SWATCH if isinstance(entry, Image) else _SWATCH
            width = swatch + 4 + self.fontMetrics().horizontalAdvance(text)
            if x > _MARGIN and x + width > self.width():
                x, line = _MARGIN, line + 1
            places.append((x, line, swatch))
            x += width + _GAP
        return places

    def _fit(self) -> None:
        lines = max([1, *(line + 1 for _, line, _ in self._places())])
        self.setFixedHeight(lines * self.fontMetrics().height() + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        height = self.fontMetrics().height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(0, 2)
            painter.setPen(QColor(self._colours.hex("ink")))
            room = self.width() - _MARGIN
            title = QFontMetrics(self._bold).elidedText(
                self.title, Qt.TextElideMode.ElideRight, room
            )
            write_lettered(painter, self._bold, title, _MARGIN, self.fontMetrics().ascent())
            for (entry, text), (x, line, swatch) in zip(self._entries, self._places(), strict=True):
                painter.save()
                self._swatch(painter, entry, QRectF(x, line * height + 3, swatch, height - 5))
                painter.restore()
                painter.setPen(QColor(self._colours.hex("ink")))
                baseline = line * height + self.fontMetrics().ascent()
                write_lettered(painter, self.font(), text, x + swatch + 4, baseline)

    def _swatch(self, painter: QPainter, entry: _Entry, box: QRectF) -> None:
        colours = self._colours
        if isinstance(entry, Curve):
            if entry.colour == "black" or entry.colour.endswith("fill"):  # meant for a light ground
                painter.fillRect(box, QColor(colours.hex("white")))
            painter.setPen(pen(colours, entry.colour, entry.dash, 1.8))
            painter.drawLine(
                QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y())
            )
            if entry.marker != "none":
                size = 3 if entry.marker == "dot" else 7
                draw_markers(painter, entry, colours, size, [[box.center().x(), box.center().y()]])
            return
        painter.setPen(pen(colours, "grey"))
        if isinstance(entry, Image):
            ramp = QLinearGradient(box.topLeft(), box.topRight())
            for index, name in enumerate(DIVERGING):
                ramp.setColorAt(index / (len(DIVERGING) - 1), QColor(colours.hex(name)))
            painter.setBrush(ramp)
        elif isinstance(entry, Band):
            painter.setBrush(band_fill(entry, colours))
        else:
            painter.setBrush(QColor(colours.hex(entry.colour)))
        painter.drawRect(box)
