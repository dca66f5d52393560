"""The tables of an assessment, each with a chooser for what it holds."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from shepherd_gui.importing.assessment.roles import DESCRIPTIONS, ROLES
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.ui.widgets.basics import steady


class RoleTable(QTableWidget):
    role_chosen = Signal(str, str)  # the role, and the table's name

    def __init__(self) -> None:
        super().__init__(0, 3)
        self.setAccessibleName("Roles of the files")
        self.setHorizontalHeaderLabels(["File", "Holds", "Details"])
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(24)
        self.horizontalHeader().setStretchLastSection(True)
        self.choosers: dict[str, QComboBox] = {}

    def show_entries(self, entries: list[Sorted]) -> None:
        """Rows keep their places, so that a chooser stays under the pointer."""
        by_name = {entry.name: entry for entry in entries}
        if by_name.keys() != self.choosers.keys():
            self._lay_out(sorted(by_name, key=lambda name: not by_name[name].used))
        for row, (name, chooser) in enumerate(self.choosers.items()):
            entry = by_name[name]
            chooser.clear()
            if entry.role not in ROLES:
                chooser.addItem(DESCRIPTIONS.get(entry.role, "not recognised"), entry.role)
            for role, text in ROLES.items():
                chooser.addItem(text, role)
            chooser.setCurrentIndex(chooser.findData(entry.role))
            details = QTableWidgetItem("✓ " * entry.used + entry.description.partition(", ")[2])
            details.setData(Qt.ItemDataRole.AccessibleTextRole, entry.description)
            self.setItem(row, 2, details)

    def _lay_out(self, names: list[str]) -> None:
        self.setRowCount(0)
        self.setRowCount(len(names))
        self.choosers = {name: steady(QComboBox()) for name in names}
        for row, (name, chooser) in enumerate(self.choosers.items()):
            chooser.setAccessibleName(f"What {name} holds")
            chooser.activated.connect(self._chosen)
            self.setItem(row, 0, QTableWidgetItem(name))
            self.setCellWidget(row, 1, chooser)
        self.resizeColumnToContents(0)
        self.setColumnWidth(0, min(self.columnWidth(0), 260))
        self.setColumnWidth(1, 200)

    def _chosen(self) -> None:
        name, chooser = next(item for item in self.choosers.items() if item[1] is self.sender())
        self.role_chosen.emit(chooser.currentData() if chooser.currentData() in ROLES else "", name)
