"""A long table that sorts, and whose rows can be picked and opened."""

from html import escape
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QTableView, QToolButton, QVBoxLayout

from shepherd_gui.figures.spec import Table
from shepherd_gui.studies.sheet import Gesture
from shepherd_gui.ui.widgets.basics import configured, plain_label

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_ROW_HEIGHT, _WIDEST = 20, 210


class _Rows(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table("", (), ())
        self.order: list[int] = []
        self.sorted_by, self.descending = "", False

    def show_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.order = table, list(range(len(table.rows)))
        if self.sorted_by in table.headings:
            values: list[Any] = [row[table.headings.index(self.sorted_by)] for row in table.values]
            known = [i for i in self.order if values[i] is not None]
            known.sort(key=lambda i: _sortable(values[i]), reverse=self.descending)
            self.order = known + [i for i in self.order if values[i] is None]
        self.endResetModel()

    @property
    def names(self) -> list[str]:
        return [self.table.rows[row][0] for row in self.order]

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        named = role == _Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.table.headings[section].replace("_", "") if named else None

    def data(self, index: _Index, role: int = 0) -> Any:
        row, column = self.order[index.row()], index.column()
        if role == _Role.DisplayRole:
            return self.table.rows[row][column]
        if role == _Role.TextAlignmentRole and not isinstance(self.table.values[row][column], str):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ToolTipRole and self.table.remarks[row]:
            return f"<p>{escape(self.table.remarks[row])}</p>"
        return None


def _sortable(value: Any) -> Any:
    return value.casefold() if isinstance(value, str) else value


class Roster(QFrame):
    gestured = Signal(object)
    save_wanted = Signal(object)  # the table

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("pane")
        self.rows, self.title = _Rows(), plain_label(name="pane_title")
        self.view = view = configured(QTableView(), wordWrap=False, tabKeyNavigation=False)
        view.setModel(self.rows)
        view.setFrameShape(QFrame.Shape.NoFrame)
        view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        view.verticalHeader().hide()
        view.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        view.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        header = configured(view.horizontalHeader(), highlightSections=False)
        header.setResizeContentsPrecision(40)
        header.setMaximumSectionSize(_WIDEST)
        header.sectionClicked.connect(self._sort)
        self._showing = False
        view.selectionModel().currentRowChanged.connect(self._picked)
        view.doubleClicked.connect(self._open)
        top, column = QHBoxLayout(), QVBoxLayout(self)
        top.setContentsMargins(8, 0, 0, 0)
        top.addWidget(self.title, 1)
        for text, slot in (
            ("Open as a scenario", self._open),
            ("Copy", self._copy),
            ("Save…", self._save),
        ):
            top.addWidget(button := configured(QToolButton(), text=text, autoRaise=True))
            button.clicked.connect(slot)
        column.setContentsMargins(2, 2, 2, 2)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(view, 1)

    def show_table(self, table: Table) -> None:
        before = self.rows.table
        self.title.setText(table.title)
        self.view.setAccessibleName(table.title)
        if (table.headings, table.rows) != (before.headings, before.rows):
            self._fill(table)
            if table.headings != before.headings or len(before.rows) < 100:
                self.view.resizeColumnsToContents()
        self.rows.table = table
        if table.picked != before.picked:
            self._point(follow=True)

    def _fill(self, table: Table) -> None:
        bar = self.view.verticalScrollBar()
        scrolled = bar.value()
        self.rows.show_table(table)
        self._point(follow=False)
        bar.setValue(scrolled)

    def _point(self, follow: bool) -> None:
        if (picked := self.rows.table.picked) in (names := self.rows.names):
            self._showing = True
            self.view.setAutoScroll(follow)
            column = max(self.view.currentIndex().column(), 0)
            self.view.setCurrentIndex(self.rows.index(names.index(picked or ""), column))
            self.view.setAutoScroll(True)
            self._showing = False

    def _sort(self, column: int) -> None:
        rows, header = self.rows, self.view.horizontalHeader()
        heading = rows.table.headings[column]
        rows.descending = heading == rows.sorted_by and not rows.descending
        rows.sorted_by = heading
        header.setSortIndicatorShown(True)
        header.setSortIndicator(column, Qt.SortOrder(int(rows.descending)))
        self._fill(rows.table)
        self.view.scrollToTop()

    def _picked(self, index: QModelIndex) -> None:
        if index.isValid() and not self._showing:
            name = self.rows.names[index.row()]
            self.gestured.emit(Gesture("click", self.rows.table.key, text=name))

    def _open(self) -> None:
        if (index := self.view.currentIndex()).isValid():
            name = self.rows.names[index.row()]
            self.gestured.emit(Gesture("open", self.rows.table.key, text=name))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open()
        else:
            super().keyPressEvent(event)

    def _copy(self) -> None:
        table = self.rows.table
        lines = (table.headings, *(table.rows[row] for row in self.rows.order))
        # A spreadsheet would run such a name as a formula.
        safe = (
            ["'" * (i < 3 and cell[:1] in tuple("=+-@")) + cell for i, cell in enumerate(line)]
            for line in lines
        )
        QGuiApplication.clipboard().setText("\n".join(map("\t".join, safe)))

    def _save(self) -> None:
        self.save_wanted.emit(self.rows.table)
