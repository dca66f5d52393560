"""An input that is a table, with the page's other tables on tabs behind it."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QTableWidget, QTabWidget

from shepherd_gui.figures.spec import Table
from shepherd_gui.ui.editor.controls import Control
from shepherd_gui.ui.editor.sections import Editor, Section
from shepherd_gui.ui.results.worksheet import Worksheet
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets.basics import corner_button

_AROUND_GRID = 130  # pixels of tabs, headings and buttons


class TableTabs(QTabWidget):
    save_wanted = Signal(object)  # a table

    def __init__(self, document: Document, control: Control) -> None:
        super().__init__()
        self._control = control
        self.worksheets: list[Worksheet] = []
        self.maximise = corner_button("↗", "Maximise or restore the tables")
        self.maximise.setCheckable(True)
        self.setCornerWidget(self.maximise)
        form = Editor(document, document.scenario.kind, [Section("", [control])])
        self.addTab(form, control.label.capitalize())

    def show_tables(self, tables: tuple[Table, ...]) -> None:
        while len(self.worksheets) < len(tables):
            self.worksheets.append(Worksheet())
            self.worksheets[-1].save_wanted.connect(self.save_wanted)
            self.addTab(self.worksheets[-1], "")
        for index, worksheet in enumerate(self.worksheets):
            self.setTabVisible(index + 1, index < len(tables))
            if index < len(tables):
                self.setTabText(index + 1, tables[index].title)
                worksheet.show_table(tables[index], "")

    def sizeHint(self) -> QSize:
        grid = self._control.findChild(QTableWidget)
        assert grid is not None
        columns = sum(not grid.isColumnHidden(i) for i in range(grid.columnCount()))
        return QSize(
            columns * (self.fontMetrics().horizontalAdvance("0.0000") + 11) + 56,
            max(grid.rowCount(), 6) * grid.verticalHeader().defaultSectionSize() + _AROUND_GRID,
        )
