"""A table of numbers that is edited as in a spreadsheet."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from shepherd_gui.model.number_text import typed_number

_Hint = QAbstractItemDelegate.EndEditHint


class _Cells(QStyledItemDelegate):
    """Shows a few digits, and edits all of them."""

    def displayText(self, value: str, locale: object) -> str:
        number = typed_number(value)
        if not isinstance(number, float) or len(value) <= 6:
            return value
        return f"{number:.4f}" if 5e-4 <= abs(number) < 1 else f"{number:.4g}"


class Grid(QTableWidget):
    """A value counts once it is finished: Enter takes it and moves down, and Esc drops it."""

    pasted = Signal(str)
    cleared = Signal()

    def __init__(self, rows: int, columns: int) -> None:
        super().__init__(rows, columns)
        self.setItemDelegate(_Cells(self))
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)

    def cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.item(row, column)
        assert item is not None
        return item

    def _move_down(self) -> None:
        self.setCurrentCell(min(self.currentRow() + 1, self.rowCount() - 1), self.currentColumn())

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        super().closeEditor(editor, hint)
        if hint == _Hint.SubmitModelCache:
            self._move_down()

    def event(self, event: QEvent) -> bool:
        # The window's own Paste, which imports a table, must not take the key from the grid.
        overrides = event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent)
        if overrides and event.matches(QKeySequence.StandardKey.Paste):  # type: ignore[attr-defined]
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QTableWidget.State.EditingState
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit(QGuiApplication.clipboard().text())
        elif event.matches(QKeySequence.StandardKey.Copy):
            rows: dict[int, list[str]] = {}
            for item in sorted(self.selectedItems(), key=lambda item: (item.row(), item.column())):
                rows.setdefault(item.row(), []).append(item.text())
            QGuiApplication.clipboard().setText("\n".join(map("\t".join, rows.values())))
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.cleared.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self._move_down()
        else:
            super().keyPressEvent(event)


def mark_cells(grid: Grid, causes: Mapping[tuple[int, int], str]) -> None:
    """Colour the cells that have a cause, by row and column, and clear the others."""
    grid.blockSignals(True)
    for row in range(grid.rowCount()):
        for column in range(grid.columnCount()):
            cause, cell = causes.get((row, column), ""), grid.item(row, column)
            if cell and cell.toolTip() != cause:
                cell.setToolTip(cause)
                cell.setBackground(QBrush(QColor(213, 60, 40, 110)) if cause else QBrush())
    grid.blockSignals(False)
