"""Several scenarios' curves together, with tables of their inputs and answers."""

import json

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QGridLayout, QWidget

from shepherd_gui.engine.task import Task
from shepherd_gui.files.exports import sheets_of
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.comparison import check_count, compared
from shepherd_gui.studies.pages import PAGES
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.ui.exchange.export_dialog import FigureChoice
from shepherd_gui.ui.results.side_view import SideView
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets.basics import copy_html, resize_within_screen, steady
from shepherd_gui.ui.widgets.ticks import TickList


class CompareDialog(QDialog):
    export_wanted = Signal(object)  # a FigureChoice

    def __init__(
        self, parent: QWidget, document: Document, analysis: Analysis, settings: QSettings
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Compare scenarios")
        resize_within_screen(self, 1200, 660)
        kind, self._memo, self._settings = document.scenario.kind, analysis.memo, settings
        self._all = [scenario for scenario in document.project.scenarios if scenario.kind == kind]
        self._pages, names = PAGES[kind], [scenario.name for scenario in self._all]
        last = str(settings.value("compared", ""))
        ticked = [name for name in names if json.dumps(name) in last]
        self.scenarios = TickList("Scenarios", names, ticked if len(ticked) > 1 else names[:4])
        self.scenarios.setFixedWidth(210)
        self.page = steady(QComboBox())
        self.page.setAccessibleName("Page")
        self.page.addItems([page.title for page in self._pages])
        self.page.setCurrentText(analysis.page.title)
        self.results = SideView()
        self.results.setSizes([290, 300])
        self.runner = self.results.runner
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        role = QDialogButtonBox.ButtonRole.ActionRole
        self.copy_button = buttons.addButton("Copy tables", role)
        self.export_button = buttons.addButton("Export figure…", role)
        self.copy_button.clicked.connect(self._copy)
        self.export_button.clicked.connect(self._export)
        grid = QGridLayout(self)
        grid.addWidget(self.page, 0, 0)
        grid.addWidget(self.scenarios, 1, 0)
        grid.addWidget(self.results, 0, 1, 2, 2)
        grid.addWidget(self.results.progress, 2, 0, 1, 2)
        grid.addWidget(buttons, 2, 2)
        grid.setColumnStretch(1, 1)
        self.scenarios.itemChanged.connect(self._refresh)
        self.page.activated.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        names, page, memo = self.scenarios.ticked, self._pages[self.page.currentIndex()], self._memo
        chosen = [(scenario, page) for scenario in self._all if scenario.name in names]
        self._settings.setValue("compared", json.dumps(names))

        def work(task: Task) -> Sheet:
            if len(chosen) < 2:
                raise InputError("Tick two or more scenarios. Scenario ▸ Duplicate makes another.")
            check_count(len(chosen))
            sheets = list(zip(names, sheets_of(chosen, task, memo), strict=True))
            return compared(page.title, sheets, [scenario for scenario, _ in chosen])

        self.results.compute(work)

    def _copy(self) -> None:
        from shepherd_gui.files.report.html import table_html

        if tables := self.results.sheet.tables:
            copy_html("".join(map(table_html, tables)))

    def _export(self) -> None:
        page, names = self._pages[self.page.currentIndex()], tuple(self.scenarios.ticked)
        choice = FigureChoice(page, self.results.sheet.figures, names, overlay=True)
        self.accept()
        self.export_wanted.emit(choice)

    def done(self, result: int) -> None:
        self.runner.shut_down()
        super().done(result)
