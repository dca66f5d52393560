"""A table among a page's plots, which can be copied, saved and typed in."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontInfo, QFontMetrics, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QSizePolicy,
    QTableWidgetItem,
    QToolButton,
    QVBoxLayout,
)

from shepherd_gui.figures.lettering import halves
from shepherd_gui.figures.spec import Table
from shepherd_gui.studies.sheet import Gesture
from shepherd_gui.ui.editor.grid import Grid
from shepherd_gui.ui.widgets.basics import configured, plain_label
from shepherd_gui.ui.widgets.lettered import LetteredCells

_ROW_HEIGHT, _PADDING = 20, 10


def _folded(heading: str) -> str:
    return "\n".join(halves(heading, len))


class Worksheet(QFrame):
    gestured = Signal(object)
    save_wanted = Signal(object)  # the table

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("pane")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.table = Table("", (), ())
        self._basis = ""
        self._widths: list[int] = []
        self.title, self.notice = plain_label(name="pane_title"), plain_label(name="reason")
        self.grid = grid = Grid(0, 0)
        grid.setItemDelegate(LetteredCells(grid))
        grid.setFrameShape(QFrame.Shape.NoFrame)
        grid.setWordWrap(False)
        self._font = QFont(self.font())
        self._font.setPointSizeF(0.92 * QFontInfo(self._font).pointSizeF())
        grid.horizontalHeader().setFont(self._font)
        grid.verticalHeader().hide()
        grid.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        grid.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        grid.horizontalHeader().setHighlightSections(False)
        grid.horizontalHeader().setMinimumSectionSize(30)
        grid.itemChanged.connect(self._typed)
        grid.cleared.connect(self._cleared)
        grid.pasted.connect(self._enter)
        self.copy_button = configured(QToolButton(), text="Copy", autoRaise=True)
        self.save_button = configured(QToolButton(), text="Save…", autoRaise=True)
        self.copy_button.clicked.connect(self._copy)
        self.save_button.clicked.connect(self._save)
        top, column = QHBoxLayout(), QVBoxLayout(self)
        top.setContentsMargins(8, 0, 0, 0)
        top.addWidget(self.title, 1)
        top.addWidget(self.copy_button)
        top.addWidget(self.save_button)
        column.setContentsMargins(2, 2, 2, 2)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(grid, 1)
        column.addWidget(self.notice)
        self.notice.hide()

    def show_table(self, table: Table, basis: str) -> None:
        self._basis = basis
        if table == self.table:
            return
        self.table, grid = table, self.grid
        self.title.setText(table.title)
        grid.setAccessibleName(table.title)
        self.say("")
        blank = (table.prompt, *[""] * (len(table.headings) - 1))
        rows = [*table.rows, *[blank] * (table.typed_rows.stop > len(table.rows))]
        grid.blockSignals(True)
        grid.setRowCount(len(rows))
        grid.setColumnCount(len(table.headings))
        grid.setHorizontalHeaderLabels(list(map(_folded, table.headings)))
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                self._fill(row, column, text)
        grid.blockSignals(False)
        self._fit_columns(rows)

    def _fit_columns(self, rows: list[tuple[str, ...]]) -> None:
        """More tightly than Qt would, as the plots need the room."""
        bold = QFont(self._font)
        bold.setBold(True)
        measures = [
            QFontMetrics(bold).horizontalAdvance,
            *[QFontMetrics(self._font).horizontalAdvance] * len(rows),
        ]
        self._widths = [
            _PADDING
            + max(
                *map(measures[-1], _folded(heading).split("\n")),
                *(
                    measure(text.replace("_", ""))
                    for measure, text in zip(measures, texts, strict=False)
                ),
            )
            for heading, *texts in zip(self.table.headings, *rows, strict=True)
        ]
        self._share_width()

    def _share_width(self) -> None:
        room = self.width() - self.grid.verticalScrollBar().sizeHint().width() - 8
        spare = max(room - sum(self._widths), 0) // max(len(self._widths), 1)
        for column, width in enumerate(self._widths):
            self.grid.setColumnWidth(column, width + spare)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_width()

    def sizeHint(self) -> QSize:
        around = self.grid.verticalScrollBar().sizeHint().width() + 8
        return QSize(sum(self._widths) + around, _ROW_HEIGHT * (self.grid.rowCount() + 3) + 10)

    def _fill(self, row: int, column: int, text: str) -> None:
        table, flags = self.table, Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if self.grid.item(row, column) is None:
            self.grid.setItem(row, column, QTableWidgetItem())
        item, font = self.grid.cell(row, column), QFont(self._font)
        open_ = row in table.typed_rows and column in table.typed_columns
        font.setBold(row == 0 and bool(table.typed_rows))
        font.setItalic(row >= len(table.rows))
        side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
        item.setText(text)
        item.setFont(font)
        item.setFlags(flags | Qt.ItemFlag.ItemIsEditable if open_ else flags)
        item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        item.setBackground(self.palette().alternateBase() if open_ else self.palette().base())
        item.setToolTip(table.remarks[row] if row < len(table.remarks) else "")

    def say(self, problem: str) -> None:
        self.notice.setText(problem)
        self.notice.setVisible(bool(problem))

    def _typed(self, item: QTableWidgetItem) -> None:
        self._emit(item.row(), item.column(), item.text())

    def _cleared(self) -> None:
        self._enter("")

    def _enter(self, text: str) -> None:
        row, column = self.grid.currentRow(), self.grid.currentColumn()
        if row in self.table.typed_rows and (column in self.table.typed_columns or not text):
            self._emit(row, column if text else self.table.typed_columns[0], text)
        elif self.table.typed_rows:
            self.say("Only the shaded cells, in the last rows, can be changed.")

    def _emit(self, row: int, column: int, text: str) -> None:
        self.say("")
        self.gestured.emit(Gesture("type", self.table.key, cell=(row, column), text=text))

    def _copy(self) -> None:
        basis = [[f"Basis: {self._basis}"]] * bool(self._basis)
        lines = (self.table.headings, *self.table.rows, *basis)
        QGuiApplication.clipboard().setText("\n".join(map("\t".join, lines)))

    def _save(self) -> None:
        self.save_wanted.emit(self.table)
