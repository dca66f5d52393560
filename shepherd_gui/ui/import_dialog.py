"""The one import dialog: for files, pasted cells and dropped files."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from html import escape
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTextBrowser,
    QWidget,
)

from shepherd_gui.engine.task import Task
from shepherd_gui.files.importing.interpret import Imported, interpret, is_assessment
from shepherd_gui.files.importing.options import ImportOptions
from shepherd_gui.files.importing.reader import without_flags
from shepherd_gui.files.importing.survey import Survey, survey_table
from shepherd_gui.files.importing.tables import Table, read_table, text_table
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import ImportedTable
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.inputs import inputs_text
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui import dialogs
from shepherd_gui.ui.controls import plain_label
from shepherd_gui.ui.document import Document
from shepherd_gui.ui.import_preview import ImportPreview
from shepherd_gui.ui.import_settings import ImportSettings
from shepherd_gui.ui.workers import Runner

Source = Callable[[str | None], list[Table]]  # from the name of a sheet
_FILTERS = "Tables (*.csv *.tsv *.txt *.dat *.xlsx);;All files (*)"
_INVITATION = (
    "Choose a file, drop one here, or paste cells copied from a spreadsheet. For an assessment, "
    "choose all its files at once."
)


@dataclass
class _Attempt:
    """As far as the import got."""

    tables: list[Table]
    survey: Survey | None = None
    imported: Imported | None = None
    problem: str = ""


def _attempt(source: Source, options: ImportOptions, task: Task) -> _Attempt:
    attempt = _Attempt([])
    try:
        attempt.tables = source(options.sheet)
        if not is_assessment(attempt.tables):
            attempt.survey = survey_table(attempt.tables[0], options)
        attempt.imported = interpret(attempt.tables, options, task)
    except InputError as error:
        attempt.problem = str(error)
    return attempt


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, folder: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import data")
        self.resize(1040, 620)
        self.setAcceptDrops(True)
        self._document, self._folder = document, folder
        self._source: Source | None = None
        self._columns: list[tuple[str, str]] = []
        self.imported: Imported | None = None
        self.runner = Runner(self)
        self.runner.succeeded.connect(self._show)
        self.runner.failed.connect(self._failed)
        self.preview, self.settings, self.account = (
            ImportPreview(),
            ImportSettings(),
            QTextBrowser(),
        )
        self.account.setAccessibleName("What was read")
        self.account.setPlainText(_INVITATION)
        self.preview.role_chosen.connect(self._set_role)
        self.settings.changed.connect(self._refresh)
        self.choose_button, self.paste_button = QPushButton("Choose files…"), QPushButton("Paste")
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
        self.attach_button.clicked.connect(self._attach)
        self.create_button.clicked.connect(self._create)
        self._offer(None)
        top, split, grid = QHBoxLayout(), QSplitter(Qt.Orientation.Vertical), QGridLayout(self)
        for widget, stretch in ((self.choose_button, 0), (self.paste_button, 0), (self._names, 1)):
            top.addWidget(widget, stretch)
        split.addWidget(self.preview)
        split.addWidget(self.account)
        split.setSizes([250, 280])
        grid.addLayout(top, 0, 0, 1, 2)
        grid.addWidget(split, 1, 0)
        grid.addWidget(self.settings, 1, 1)
        grid.addWidget(buttons, 2, 0, 1, 2)
        grid.setRowStretch(1, 1)

    def load_files(self, paths: list[Path]) -> None:
        self._load(lambda sheet: [read_table(path, sheet) for path in paths])

    def load_stored(self, tables: tuple[ImportedTable, ...]) -> None:
        """An assessment's files are read together; other tables are offered as sheets."""

        def source(name: str | None) -> list[Table]:
            every = [text_table(table.name, table.text, "stored text") for table in tables]
            chosen = next((table for table in every if table.name == name), every[0])
            together = [table for table in every if is_assessment([table])]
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
            self.account.setPlainText(
                "The clipboard holds no text. Copy the cells first, with their headings."
            )

    def _choose(self) -> None:
        if paths := dialogs.files_to_open(
            self, "Import data", str(self._folder), _FILTERS, many=True
        ):
            self.load_files(paths)

    def _load(self, source: Source) -> None:
        self._source, self._columns = source, []
        self.settings.show_for(None, ())
        self._refresh()

    def _set_role(self, role: str, column: str) -> None:
        self._columns.append((role, column))
        self._refresh()

    def _refresh(self) -> None:
        if (source := self._source) is None:
            return
        self._offer(None)
        try:
            options = self.settings.options(self._columns)
        except InputError as error:
            self.runner.cancel()
            self.account.setPlainText(str(error))
            return
        self.runner.start(lambda task: _attempt(source, options, task))

    def _show(self, attempt: _Attempt) -> None:
        if attempt.tables:
            self._names.setText(", ".join(table.name for table in attempt.tables))
            self.preview.show_table(attempt.tables[0], attempt.survey)
            form = (
                "assessment"
                if is_assessment(attempt.tables)
                else attempt.survey and attempt.survey.form
            )
            self.settings.show_for(form or None, attempt.tables[0].sheets)
        self._offer(attempt.imported)
        self.account.setHtml(_account_html(attempt))

    def _failed(self, error: Exception) -> None:
        self.account.setPlainText("The import failed unexpectedly.")
        raise error

    def _offer(self, imported: Imported | None) -> None:
        self.imported = imported
        self.create_button.setEnabled(bool(imported and imported.scenario))
        self.create_button.setDefault(True)
        attachable = isinstance(self._document.scenario, EvolutionScenario)
        self.attach_button.setEnabled(bool(imported and imported.data and attachable))

    def _create(self) -> None:
        assert self.imported and self.imported.scenario
        with dialogs.reporting(self):
            self._document.add(self.imported.scenario, "Import data")
            self.accept()

    def _attach(self) -> None:
        scenario = self._document.scenario
        assert self.imported and isinstance(scenario, EvolutionScenario)
        with dialogs.reporting(self):
            self._document.apply(Edit(self.imported.attached_to(scenario), "Import data"))
            self.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dialogs.dropped_paths(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        self.load_files(dialogs.dropped_paths(event))

    def done(self, result: int) -> None:
        self.runner.shut_down()
        super().done(result)


def _account_html(attempt: _Attempt) -> str:
    def paragraph(text: str, tag: str = "span") -> str:
        return f'<div style="margin-bottom:3px"><{tag}>{escape(without_flags(text))}</{tag}></div>'

    imported = attempt.imported
    if imported is None:
        return paragraph(attempt.problem, "b")
    parts = [paragraph(f"⚠ {warning}", "b") for warning in imported.warnings]
    parts += map(paragraph, imported.account)
    if imported.scenario:
        parts.append(paragraph("; ".join(inputs_text(imported.scenario.model, digits=4)), "code"))
    return "".join(parts)
