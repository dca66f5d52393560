"""Text whose symbols have real subscripts, where a label's markup is not to be had."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPointF
from PySide6.QtGui import QFont, QFontInfo, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from shepherd_gui.figures.lettering import runs


def write_lettered(painter: QPainter, font: QFont, text: str, left: float, baseline: float) -> None:
    for piece, low in runs(text):
        own = QFont(font)
        if low:
            own.setPointSizeF(0.78 * QFontInfo(font).pointSizeF())
        painter.setFont(own)
        painter.drawText(QPointF(left, baseline + 2 * low), piece)
        left += painter.fontMetrics().horizontalAdvance(piece)


class LetteredCells(QStyledItemDelegate):
    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        text = str(index.data() or "")
        if len(runs(text)) == 1:
            super().paint(painter, option, index)
            return
        cell = QStyleOptionViewItem(option)
        self.initStyleOption(cell, index)
        cell.text = ""  # type: ignore[attr-defined]
        view, box, metrics = cell.widget, cell.rect, cell.fontMetrics  # type: ignore[attr-defined]
        view.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, cell, painter, view)
        chosen = cell.state & QStyle.StateFlag.State_Selected  # type: ignore[attr-defined]
        painter.save()
        painter.setClipRect(box)
        painter.setPen(
            (view.palette().highlightedText() if chosen else view.palette().text()).color()
        )
        baseline = box.top() + (box.height() - metrics.height()) / 2 + metrics.ascent()
        write_lettered(painter, cell.font, text, box.left() + 3, baseline)  # type: ignore[attr-defined]
        painter.restore()
