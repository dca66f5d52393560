"""Choosing the scenarios and pages of a report."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QLabel, QLineEdit, QWidget

from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.project import Project
from shepherd_gui.studies.pages import PAGES, reported_pages
from shepherd_gui.ui.widgets.basics import resize_within_screen
from shepherd_gui.ui.widgets.ticks import TickList


class ReportDialog(QDialog):
    save_wanted = Signal()
    copy_wanted = Signal()

    def __init__(self, parent: QWidget, project: Project, title: str, pages: list[str]) -> None:
        """`pages` are those ticked last time."""
        super().__init__(parent)
        self.setWindowTitle("Export report")
        resize_within_screen(self, 620, 340)
        self._all = every = project.scenarios
        titles = list(dict.fromkeys(page.title for s in every for page in PAGES[s.kind]))
        usual = [page.title for scenario in every for page in reported_pages(scenario)]
        names = [scenario.name for scenario in every]
        self.title = QLineEdit(title)
        self.title.setAccessibleName("Title")
        self.scenarios = TickList("Scenarios", names, names)
        self.pages = TickList("Pages", titles, set(pages) & set(titles) or usual)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        role = QDialogButtonBox.ButtonRole.ActionRole
        self.copy_button = buttons.addButton("Copy for a word processor", role)
        self.save_button = buttons.addButton("Save…", role)
        self.save_button.setDefault(True)
        self.copy_button.clicked.connect(self.copy_wanted)
        self.save_button.clicked.connect(self.save_wanted)
        grid = QGridLayout(self)
        grid.addWidget(QLabel("Title"), 0, 0)
        grid.addWidget(self.title, 1, 0, 1, 2)
        for column, ticks in enumerate((self.scenarios, self.pages)):
            grid.addWidget(QLabel(ticks.accessibleName()), 2, column)
            grid.addWidget(ticks, 3, column)
            ticks.itemChanged.connect(self._offer)
        grid.setColumnStretch(0, 2)
        grid.addWidget(buttons, 4, 0, 1, 2)

    @property
    def chosen(self) -> list[BaseScenario]:
        return [scenario for scenario in self._all if scenario.name in self.scenarios.ticked]

    @property
    def chosen_pages(self) -> list[str]:
        theirs = {page.title for scenario in self.chosen for page in PAGES[scenario.kind]}
        return [title for title in self.pages.ticked if title in theirs]

    def _offer(self) -> None:
        for button in (self.copy_button, self.save_button):
            button.setEnabled(bool(self.chosen_pages))
