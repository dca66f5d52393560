"""A table as it was read, with a chooser above each column for what it holds."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from shepherd_gui.importing.formats.cells import cell_text, column_letter
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.options import ROLE_NAMES
from shepherd_gui.importing.tables.survey import Survey
from shepherd_gui.ui.widgets.basics import steady

_MOST_ROWS, _MOST_COLUMNS = 100, 40


class ImportPreview(QTableWidget):
    role_chosen = Signal(str, str)  # the role, and the column as $A

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.verticalHeader().setDefaultSectionSize(22)
        self.choosers: list[QComboBox] = []
        self._table: Table | None = None

    def show_table(self, table: Table, survey: Survey | None) -> None:
        if table != self._table:
            self._table = table
            self._fill(table)
        roles = {column: role for role, column in survey.roles.items()} if survey else {}
        for column, chooser in enumerate(self.choosers):
            chooser.setCurrentIndex(chooser.findData(roles.get(column, "")))
        self.setRowHidden(0, survey is None or survey.form == "matrix")
        self.resizeColumnsToContents()

    def _fill(self, table: Table) -> None:
        rows, width = table.rows[:_MOST_ROWS], min(table.width, _MOST_COLUMNS)
        self.setRowCount(0)
        self.setRowCount(len(rows) + 1)
        self.setColumnCount(width)
        self.setHorizontalHeaderLabels([column_letter(column) for column in range(width)])
        self.setVerticalHeaderLabels(["holds", *(str(row + 1) for row in range(len(rows)))])
        self.setRowHeight(0, 28)
        self.choosers = []
        for column in range(width):
            chooser = steady(
                QComboBox(
                    sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon,
                    minimumContentsLength=9,
                )
            )
            chooser.setAccessibleName(f"What column {column_letter(column)} holds")
            for role, name in {"": "–", **ROLE_NAMES}.items():
                chooser.addItem(name, role)
            chooser.view().setMinimumWidth(170)
            chooser.activated.connect(self._chosen)
            self.choosers.append(chooser)
            self.setCellWidget(0, column, chooser)
            for row, cells in enumerate(rows, 1):
                item = QTableWidgetItem(cell_text(cells[column])[:30])
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.setItem(row, column, item)

    def _chosen(self) -> None:
        chooser = self.sender()
        assert isinstance(chooser, QComboBox)
        self.role_chosen.emit(
            chooser.currentData(), "$" + column_letter(self.choosers.index(chooser))
        )
