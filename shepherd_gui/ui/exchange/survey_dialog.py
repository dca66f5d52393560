"""Choosing the stocks of a new survey, and its one question."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.many import build
from shepherd_gui.importing.many.listing import Listing
from shepherd_gui.importing.many.units import Found, add_tables, find_stocks
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.evidence.survey import SurveyScenario
from shepherd_gui.model.problems import InputError
from shepherd_gui.ui.exchange.reading_dialog import ReadingDialog
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import resize_within_screen, steady

_ROWS = {
    None: "Choose…",
    "year-classes": "In their spawning year already",
    "calendar-years": "In the year in which they are counted",
}
_QUESTION = "In which year do the recruits stand? Their age alone does not say. Choose above."
_INVITATION = (
    "Choose or drop a table with a column of stocks, a folder of assessments, or R data with "
    "several stocks. A table by stock can add names, groups, ages, B_lim and B_trigger."
)
_Outcome = tuple[Listing, bool, SurveyScenario | None]  # with whether the question applies


class SurveyDialog(ReadingDialog):
    def __init__(self, parent: QWidget, document: Document, folder: Path) -> None:
        super().__init__(parent, document, folder)
        self.setWindowTitle("Survey many stocks")
        resize_within_screen(self, 720, 460)
        self._name = "Survey"
        self._find: Callable[[], Found | None] | None = None  # None is found for the project
        self._table_path: Path | None = None
        self.survey: SurveyScenario | None = None
        self.runner.succeeded.connect(self._show)
        self.runner.failed.connect(self._failed)
        self.account.say(_INVITATION)
        self.rows, self.group = steady(QComboBox()), steady(QComboBox())
        for value, text in _ROWS.items():
            self.rows.addItem(text, value)
        self.rows.activated.connect(self._refresh)
        self.group.activated.connect(self._refresh)
        self.buttons: dict[str, QPushButton] = {}
        top, bottom, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for text, slot in (
            ("Choose folder…", self._choose_folder),
            ("Choose files…", self._choose_files),
            ("This project's scenarios", self.load_project),
            ("Table by stock…", self._choose_table),
        ):
            self.buttons[text] = button = QPushButton(text, autoDefault=False)
            button.clicked.connect(slot)
            top.addWidget(button)
        self._form = QFormLayout()
        self._form.addRow("Recruits stand", self.rows)
        self._form.addRow("Group by", self.group)
        for box in (self.rows, self.group):
            self._form.setRowVisible(box, False)
        ends = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        ends.rejected.connect(self.reject)
        self.create_button = ends.addButton("Survey", QDialogButtonBox.ButtonRole.ActionRole)
        self.create_button.setEnabled(False)
        self.create_button.clicked.connect(self._create)
        bottom.addWidget(self.progress)
        bottom.addWidget(ends, 1)
        column.addLayout(top)
        column.addLayout(self._form)
        column.addWidget(self.account, 1)
        column.addLayout(bottom)

    def load_files(self, paths: Sequence[Path]) -> None:
        name = paths[0].resolve().stem if len(paths) == 1 else "Survey"
        self._load(name, cache(lambda: find_stocks(paths, ImportOptions(), Task.current())))

    def load_tables(self, tables: Callable[[], Sequence[Table]]) -> None:
        def find() -> Found:
            add_tables(found := Found(), "Survey", tables(), ImportOptions())
            return found

        self._load("Survey", cache(find))

    def load_project(self) -> None:
        self._load("This project's stocks", lambda: None)

    def _load(self, name: str, find: Callable[[], Found | None]) -> None:
        self._name, self._find = name, find
        self.rows.setCurrentIndex(0)
        self.group.clear()
        self._refresh()

    def _choose_folder(self) -> None:
        if folder := dialogs.folder_to_open(self, "A folder of stocks", str(self._folder)):
            self.load_files([folder])

    def _choose_files(self) -> None:
        if paths := dialogs.files_to_open(self, "Stocks", str(self._folder), "", many=True):
            self.load_files(paths)

    def _choose_table(self) -> None:
        for path in dialogs.files_to_open(self, "A table by stock", str(self._folder), ""):
            self._table_path = path
            self.group.clear()
            self._refresh()

    def _refresh(self) -> None:
        if (find := self._find) is None:
            return
        name, table, scenarios = self._name, self._table_path, self._document.project.scenarios
        rows, group = self.rows.currentData(), self.group.currentData()
        self.create_button.setEnabled(False)

        def work(task: Task) -> _Outcome:
            found = find()
            listing = build.listing_for(found or Found(), table, group)
            if found is None:
                return listing, False, build.survey_of_scenarios(name, scenarios, listing)
            try:
                options = ImportOptions(rows=rows)
                survey = build.survey_of_found(name, found, listing, options, task, ask=True)
            except build.WhichRows:
                return listing, True, None
            return listing, rows is not None, survey

        self.runner.start(work)

    def _show(self, outcome: _Outcome) -> None:
        listing, asks, self.survey = outcome
        self._form.setRowVisible(self.rows, asks)
        self._form.setRowVisible(self.group, bool(listing.name))
        if not self.group.count():
            self.group.addItem(listing.headings.get("group", "Nothing"), None)
            for heading in listing.unused:
                self.group.addItem(heading, heading)
        if (survey := self.survey) is None:
            self.account.say(_QUESTION, urgent=True)
            return
        lines = [f"{len(survey.stocks):,} stocks are ready.", survey.description, *survey.warnings]
        lines += [f"{each.name} is skipped: {each.reason}" for each in survey.skipped]
        self.account.say("\n".join(lines))
        self.create_button.setEnabled(True)
        self.create_button.setDefault(True)

    def _failed(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            self.account.say("Reading the stocks failed unexpectedly.", urgent=True)
            raise error
        self.account.say(error.in_words, urgent=True)

    def _create(self) -> None:
        assert self.survey and self._find
        add = self._document.add if self._find() is None else self._document.add_import
        with dialogs.reporting(self):
            if add(self.survey, "Survey"):
                self.accept()
