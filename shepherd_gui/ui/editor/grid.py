"""A table of numbers that is edited as in a spreadsheet."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QLineEdit,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from shepherd_gui.model.number_text import Quantity, typed_number
from shepherd_gui.ui.editor.fields import Reading, put_shortcuts_first

_Hint = QAbstractItemDelegate.EndEditHint


class _Cells(QStyledItemDelegate):
    """Shows a few digits, and edits all of them."""

    def displayText(self, value: str, locale: object) -> str:
        number = typed_number(value) if len(value) > 6 else value
        if not isinstance(number, float):
            return value
        if 1e3 <= abs(number) < 1e7:
            return f"{number:.0f}"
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
        self.quantities: Sequence[Quantity] = ()  # by column; with them, a cell shows its reading
        self.enters_across = False  # whether Enter moves along the row first
        self.reading = Reading(self.viewport())
        self.reading.setAutoFillBackground(True)

    def cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.item(row, column)
        assert item is not None
        return item

    def texts(self) -> list[list[str]]:
        columns = range(self.columnCount())
        return [[self.cell(row, i).text() for i in columns] for row in range(self.rowCount())]

    def fill(self, rows: Sequence[Sequence[str]]) -> None:
        """Without a signal, and leaving alone the cells that stay as they are."""
        self.blockSignals(True)
        self.setRowCount(len(rows))
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                if (item := self.item(row, column)) is None:
                    self.setItem(row, column, QTableWidgetItem(text))
                elif item.text() != text:
                    item.setText(text)
        self.blockSignals(False)

    @property
    def _editor(self) -> QLineEdit | None:
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, QLineEdit) else None

    def finish_typing(self) -> None:
        """Take a half-typed cell as it stands."""
        if editor := self._editor:
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def edit(self, *arguments: Any) -> bool:  # type: ignore[override]
        """Whichever delegate made the editor, it gets the same manners."""
        began = bool(super().edit(*arguments))
        if (editor := self._editor) and not editor.property("prepared"):
            editor.setProperty("prepared", True)
            put_shortcuts_first(editor)
            editor.textEdited.connect(self._read)
        return began

    def _read(self, text: str) -> None:
        if self.quantities and (editor := self._editor):
            self.reading.read(text, self.quantities[self.currentColumn()])
            cell, width = editor.geometry(), self.reading.width()
            fits = cell.right() + width < self.viewport().width()
            left = cell.right() + 1 if fits else cell.left() - width
            self.reading.setGeometry(left, cell.top(), width, cell.height())

    def _move_on(self) -> None:
        row, column = self.currentRow() + 1, self.currentColumn()
        if self.enters_across:
            down, column = divmod(column + 1, self.columnCount())
            row += down - 1
        self.setCurrentCell(min(row, self.rowCount() - 1), column)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        super().closeEditor(editor, hint)
        self.reading.hide()
        if hint == _Hint.SubmitModelCache:
            self._move_on()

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
            self._move_on()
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
