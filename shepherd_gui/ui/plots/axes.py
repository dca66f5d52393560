"""A plot's axis, whose numbers and label take the room that they need and no more."""

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

from shepherd_gui.figures.lettering import as_html, halves, tick_texts, tick_values
from shepherd_gui.figures.palette import Palette


class Axis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=4)
        self.lines: list[str] = []  # of the label
        self.names: dict[float, str] | None = None  # in place of numbers
        self._ink, self._numbers_width = "", 0
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickTextOffset=3)
        (self.setHeight if side == "bottom" else self.setWidth)(40)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        """As many as have room for their numbers."""
        limits, metrics = (min(low, high), max(low, high)), QFontMetrics(self.font())
        if self.names is not None:
            return [(1.0, self._named_ticks(limits, metrics.height() / max(size, 1)))]
        room = 2 * metrics.height()
        if self.orientation == "bottom":
            room = 10 + self._widest(tick_values(limits, 6))
        return [(1.0, tick_values(limits, min(8, int(size / room))))]

    def _named_ticks(self, limits: tuple[float, float], share: float) -> list[float]:
        kept: list[float] = []
        room = 0.9 * share * (limits[1] - limits[0])
        for at in self.names or ():
            if limits[0] <= at <= limits[1] and all(abs(at - other) >= room for other in kept):
                kept.append(at)
        return kept

    def tickStrings(self, values: list[float], scale: float = 1, spacing: float = 1) -> list[str]:
        return [self.names.get(at, "") for at in values] if self.names else tick_texts(values)

    def _widest(self, values: list[float]) -> int:
        texts = ["0", *self.tickStrings(values)]
        return max(map(QFontMetrics(self.font()).horizontalAdvance, texts))

    def set_colours(self, colours: Palette) -> None:
        self.setPen(colours.hex("grey"))
        self.setTextPen(colours.hex("ink"))
        self._ink, self.lines = colours.hex("ink"), []

    def start_afresh(self) -> None:
        """Until then it only widens, so that the plot does not shift under the pointer."""
        self._numbers_width = 0

    def fit(self, label: str, length: float) -> None:
        metrics, room = QFontMetrics(self.font()), int(length) + 8
        measure = metrics.horizontalAdvance
        lines = halves(label, measure) if measure(label) > room else [label]
        lines = [metrics.elidedText(line, Qt.TextElideMode.ElideRight, room + 24) for line in lines]
        if lines != self.lines and self._ink:
            self.lines = lines
            self.setLabel("<br>".join(map(as_html, lines)), color=self._ink)
            self.resizeEvent()  # centres the new label
        if self.orientation == "left":
            ticks = self.tickValues(self.range[0], self.range[1], length)[0][1]
            self._numbers_width = max(self._numbers_width, self._widest(ticks))
            width = self._numbers_width + 13 + len(lines) * metrics.height()
            if width != self.fixedWidth:
                self.setWidth(width)
        elif (height := round((1.4 + len(lines)) * metrics.height())) != self.fixedHeight:
            self.setHeight(height)
