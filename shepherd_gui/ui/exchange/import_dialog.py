"""The one import dialog: for files, pasted cells and dropped files."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QWidget,
)

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.arrange import Reading, arrange
from shepherd_gui.importing.assessment.lowestoft import lowestoft_header
from shepherd_gui.importing.findings import listed
from shepherd_gui.importing.formats.table import Table, text_table
from shepherd_gui.importing.interpret import Imported, interpret_reading
from shepherd_gui.importing.many.units import stock_folders
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.sources import gather
from shepherd_gui.importing.stocks import WhichStock
from shepherd_gui.importing.tables.survey import Survey, survey_table
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import ImportedTable
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.exchange.import_preview import ImportPreview
from shepherd_gui.ui.exchange.import_roles import RoleTable
from shepherd_gui.ui.exchange.import_settings import ImportSettings
from shepherd_gui.ui.exchange.reading_dialog import ReadingDialog
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import plain_label, resize_within_screen

Source = Callable[[str | None], list[Table]]  # from the name of a sheet
_FILTERS = (
    "Tables and assessments (*.csv *.tsv *.txt *.dat *.xlsx *.xlsm *.xlsb *.xls *.ods *.RData "
    "*.Rdata *.rdata *.rda *.rds *.RDS *.sso *.rdat *.RDAT);;All files (*)"
)
_INVITATION = (
    "Choose or drop an assessment's folder, a file from R, Stock Synthesis or ASAP, or a table. "
    "You can also paste cells copied from a spreadsheet."
)


@dataclass
class _Attempt:
    """As far as the import got."""

    options: ImportOptions
    stocks: Sequence[str] = ()  # to choose from
    reading: Reading | None = None
    survey: Survey | None = None
    imported: Imported | None = None
    problem: str = ""


def _which(options: ImportOptions, names: Sequence[str]) -> _Attempt:
    problem = f"This holds {len(names):,} stocks. Choose one under Stock, or survey them all."
    return _Attempt(options, names, problem=problem)


def _attempt_within(folder: Path, options: ImportOptions, task: Task) -> _Attempt:
    """Of the stock that was chosen from a folder of them."""
    own = options.model_copy(update={"only": None})
    return replace(_attempt(partial(gather, [folder]), own, task), options=options, stocks=())


def _attempt(source: Source, options: ImportOptions, task: Task) -> _Attempt:
    attempt = _Attempt(options)
    try:
        attempt.reading = reading = arrange(source(options.sheet), options, task)
        if reading.entries is None:
            attempt.survey = survey_table(reading.tables[0], options)
        attempt.imported = interpret_reading(reading, options, task)
    except WhichStock as question:
        return _which(options, question.names)
    except InputError as error:
        attempt.problem = error.in_words
    return attempt


class ImportDialog(ReadingDialog):
    survey_wanted = Signal(object, object)  # the paths, if there are any, and the source

    def __init__(self, parent: QWidget, document: Document, folder: Path) -> None:
        super().__init__(parent, document, folder)
        self.setWindowTitle("Import data")
        resize_within_screen(self, 1100, 640)
        self._source: Source | None = None
        self._paths: list[Path] = []
        self._folders: dict[str, Path] = {}  # in a folder of assessments
        self._columns: list[tuple[str, str]] = []
        self._files: dict[str, str] = {}  # the roles that the user gave, by name
        self.imported: Imported | None = None
        self.runner.succeeded.connect(self._show)
        self.runner.failed.connect(self._failed)
        self.preview, self.settings = ImportPreview(), ImportSettings()
        self.account.say(_INVITATION)
        self.preview.role_chosen.connect(self._set_role)
        self.roles, self._tables = RoleTable(), QStackedWidget()
        self.roles.role_chosen.connect(self._set_file_role)
        self._tables.addWidget(self.preview)
        self._tables.addWidget(self.roles)
        self.settings.changed.connect(self._refresh)
        self.choose_button, self.paste_button = QPushButton("Choose files…"), QPushButton("Paste")
        self.folder_button = QPushButton("Choose folder…")
        self.folder_button.clicked.connect(self._choose_folder)
        self.choose_button.clicked.connect(self._choose)
        self.paste_button.clicked.connect(self.paste)
        self._names = plain_label()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        self.attach_button = buttons.addButton(
            "Add series to this scenario", QDialogButtonBox.ButtonRole.ActionRole
        )
        self.create_button = buttons.addButton(
            "Create scenario", QDialogButtonBox.ButtonRole.ActionRole
        )
        self.survey_button = buttons.addButton("", QDialogButtonBox.ButtonRole.ActionRole)
        self.survey_button.hide()
        self.survey_button.clicked.connect(self._survey)
        self.attach_button.clicked.connect(self._attach)
        self.create_button.clicked.connect(self._create)
        self._offer(None)
        top, split, grid = QHBoxLayout(), QSplitter(Qt.Orientation.Vertical), QGridLayout(self)
        for button in (self.folder_button, self.choose_button, self.paste_button):
            top.addWidget(button)
        top.addWidget(self._names, 1)
        split.addWidget(self._tables)
        split.addWidget(self.account)
        split.setSizes([250, 280])
        grid.addLayout(top, 0, 0, 1, 2)
        grid.addWidget(split, 1, 0)
        grid.addWidget(self.settings, 1, 1)
        bottom = QHBoxLayout()
        bottom.addWidget(self.progress)
        bottom.addWidget(buttons, 1)
        grid.addLayout(bottom, 2, 0, 1, 2)
        grid.setRowStretch(1, 1)

    def expect_drivers(self) -> None:
        self.setWindowTitle("Import a driver")
        self.settings.usual_form = "drivers"
        self.create_button.hide()
        self.account.say("Choose, drop or paste a table with years and one or more yearly series.")

    def load_files(self, paths: list[Path]) -> None:
        self._load(lru_cache(1)(partial(gather, paths)), paths)

    def load_stored(self, tables: tuple[ImportedTable, ...], whole: bool) -> None:
        """An assessment's files are read together; other tables are offered as sheets."""

        def source(name: str | None) -> list[Table]:
            every = [
                replace(text_table(table.name, table.text, "stored text"), role=table.role or "")
                for table in tables
            ]
            chosen = next((table for table in every if table.name == name), every[0])
            together = [table for table in every if (whole and not name) or lowestoft_header(table)]
            names = tuple(table.name for table in every)
            return [
                replace(t, sheets=names) for t in (together if chosen in together else [chosen])
            ]

        self._load(source)

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if text.strip():
            self._load(lambda _: [text_table("Pasted table", text, "pasted text")])
        else:
            self.account.say("The clipboard holds no text. Copy the cells, with their headings.")

    def _choose(self) -> None:
        if paths := dialogs.files_to_open(
            self, "Import data", str(self._folder), _FILTERS, many=True
        ):
            self.load_files(paths)

    def _choose_folder(self) -> None:
        if folder := dialogs.folder_to_open(self, "Import an assessment", str(self._folder)):
            self.load_files([folder])

    def _set_file_role(self, role: str, name: str) -> None:
        """The last word on a role stands."""
        self._files = {
            n: r for n, r in self._files.items() if n != name and (r != role or r == "ignore")
        }
        self._files |= {name: role} if role else {}
        self._refresh()

    def _load(self, source: Source, paths: Sequence[Path] = ()) -> None:
        folders = stock_folders(paths[0]) if len(paths) == 1 else []
        self._paths = list(paths)
        self._folders = {each.name: each for each in folders if len(folders) > 1}
        self.survey_button.hide()
        self._source, self._columns, self._files = source, [], {}
        self.settings.start_afresh()
        self._refresh()

    def _set_role(self, role: str, column: str) -> None:
        self._columns.append((role, column))
        self._refresh()

    def _options(self) -> ImportOptions:
        return self.settings.options(self._columns, [(r, n) for n, r in self._files.items()])

    def _refresh(self) -> None:
        if (source := self._source) is None:
            return
        self._offer(None)
        try:
            options = self._options()
        except InputError as error:
            self.runner.cancel()
            self.account.say(str(error), urgent=True)
            return
        if not self._folders:
            self.runner.start(lambda task: _attempt(source, options, task))
        elif folder := self._folders.get(options.only or ""):
            self.runner.start(partial(_attempt_within, folder, options))
        else:
            self.runner.cancel()
            self._show(_which(options, list(self._folders)))

    def _survey(self) -> None:
        self.reject()
        self.survey_wanted.emit(self._paths, self._source)

    def _show(self, attempt: _Attempt) -> None:
        if reading := attempt.reading:
            first = reading.tables[0]
            self._names.setText(first.collection or listed((t.name for t in reading.tables), 4))
            if reading.entries is None:
                self.preview.show_table(first, attempt.survey)
            else:
                self.roles.show_entries(reading.entries)
            self._tables.setCurrentWidget(self.preview if reading.entries is None else self.roles)
            self.settings.show_for(
                attempt.survey.form if attempt.survey else "assessment", first.sheets
            )
        if attempt.stocks:
            self.settings.offer_stocks(attempt.stocks)
            self.survey_button.setText(f"Survey all {len(attempt.stocks):,}…")
            self.survey_button.setHidden(self.create_button.isHidden())
        self._offer(attempt.imported)
        if attempt.imported and reading:
            roles = {f"{entry.name}: {entry.description}." for entry in reading.entries or ()}
            self.account.show_import(attempt.imported, roles)
        else:
            self.account.say(attempt.problem, urgent=True)
        with suppress(InputError):
            if self._options() != attempt.options:  # other questions apply to this form
                self._refresh()

    def _failed(self, error: Exception) -> None:
        self.account.say("The import failed unexpectedly.", urgent=True)
        raise error

    def _offer(self, imported: Imported | None) -> None:
        self.imported = imported
        self.create_button.setEnabled(bool(imported and imported.scenario))
        (self.attach_button if self.create_button.isHidden() else self.create_button).setDefault(
            True
        )
        attachable = isinstance(self._document.scenario, EvolutionScenario)
        self.attach_button.setEnabled(bool(imported and imported.data and attachable))

    def _create(self) -> None:
        assert self.imported and self.imported.scenario
        with dialogs.reporting(self):
            if self._document.add_import(self.imported.scenario, "Import data"):
                self.accept()

    def _attach(self) -> None:
        scenario = self._document.scenario
        assert self.imported and isinstance(scenario, EvolutionScenario)
        with dialogs.reporting(self):
            self._document.apply(Edit(self.imported.attached_to(scenario), "Import data"))
            self.accept()
