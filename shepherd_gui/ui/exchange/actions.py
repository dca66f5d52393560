"""Data in, and figures and reports out."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QDialog, QWidget

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Figure, Row, Table
from shepherd_gui.files.exports import (
    NUMBER_TYPES,
    PICTURE_TYPES,
    REPORT_TYPES,
    export_report,
    export_rows,
    print_warning,
    report_contents,
)
from shepherd_gui.model.page_setup import ONE_COLUMN_MM, PageSetup
from shepherd_gui.model.problems import InputError
from shepherd_gui.ui.exchange.compare_dialog import CompareDialog
from shepherd_gui.ui.exchange.export_dialog import ExportDialog, FigureChoice, picture_of
from shepherd_gui.ui.exchange.import_dialog import ImportDialog, Source
from shepherd_gui.ui.exchange.project_files import ProjectFiles
from shepherd_gui.ui.exchange.report_dialog import ReportDialog
from shepherd_gui.ui.exchange.survey_dialog import SurveyDialog
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.state.workers import Runner
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import copy_html


class Exchange(QObject):
    said = Signal(str)

    def __init__(
        self,
        window: QWidget,
        document: Document,
        analysis: Analysis,
        files: ProjectFiles,
        settings: QSettings,
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._analysis = window, document, analysis
        self._files, self._settings = files, settings
        self.runner = Runner(self)  # for reports, which go on while the user works
        self.runner.failed.connect(self._report_failed)
        self.runner.succeeded.connect(self._deliver)

    def _open(self, dialog: QDialog) -> None:
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def import_data(self) -> ImportDialog:
        dialog = ImportDialog(self._window, self._document, self._files.folder)
        dialog.accepted.connect(self._show_import)
        dialog.survey_wanted.connect(self._survey_instead)
        self._open(dialog)
        return dialog

    def survey(self) -> SurveyDialog:
        dialog = SurveyDialog(self._window, self._document, self._files.folder)
        self._open(dialog)
        return dialog

    def _survey_instead(self, paths: list[Path], source: Source) -> None:
        dialog = self.survey()
        dialog.load_files(paths) if paths else dialog.load_tables(lambda: source(None))

    def import_driver(self) -> None:
        self.import_data().expect_drivers()

    def paste_table(self) -> None:
        self.import_data().paste()

    def show_stored_data(self) -> None:
        if tables := getattr(self._document.scenario, "imports", ()):
            self.import_data().load_stored(
                tables, whole=bool(getattr(self._document.scenario, "history", None))
            )
        else:
            dialogs.ask(self._window, "This scenario holds no imported data.")

    def _show_import(self) -> None:
        dialog = self.sender()
        assert isinstance(dialog, ImportDialog) and dialog.imported
        pages = {"stock-recruit": "fits", "assessment": "overview", "drivers": "change"}
        self._analysis.turn_to(pages.get(dialog.imported.form, "strategy"))

    @property
    def _setup(self) -> PageSetup:
        try:
            return PageSetup.model_validate_json(str(self._settings.value("page_setup", "{}")))
        except ValueError:
            return PageSetup()

    def use_figure(self, action: str, figure: Figure, basis: str = "") -> None:
        """What a pane's menu offers, done to the figure as it is shown."""
        rows, setup = (
            [Row("", (figure,), basis)],
            self._setup.changed({("width_mm",): ONE_COLUMN_MM}),
        )
        if action == "copy":
            self.runner.start(lambda task: (picture_of(rows, setup, task), print_warning(rows)))
            return
        types = PICTURE_TYPES if action == "export" else NUMBER_TYPES
        suggestion = self._files.folder / f"{figure.key}{next(iter(types))}"
        if path := dialogs.file_to_save(self._window, figure.title, suggestion, types):
            self.runner.start(lambda task: (path, export_rows(rows, setup, path, task)))

    def use_page_figure(self, action: str, figure: Figure) -> None:
        if action == "export":
            self.export_figure(figure.key)
        else:
            self.use_figure(action, figure, self._basis)

    @property
    def _basis(self) -> str:
        return self._analysis.sheet.basis if self._analysis.sheet else ""

    def save_table(self, table: Table) -> None:
        rows = [Row(self._document.scenario.name, (), self._basis, (table,))]
        suggestion = self._files.folder / f"{table.key}.xlsx"
        if path := dialogs.file_to_save(self._window, table.title, suggestion, NUMBER_TYPES):
            self.runner.start(lambda task: (path, export_rows(rows, PageSetup(), path, task)))

    def export_figure(self, plot: str | None = None) -> None:
        sheet, name = self._analysis.sheet, self._document.scenario.name
        figures = (*sheet.figures, *sheet.extras) if sheet else ()
        self.export_choice(FigureChoice(self._analysis.page, figures, (name,), plot))

    def export_choice(self, choice: FigureChoice) -> None:
        dialog = ExportDialog(
            self._window, self._document, self._analysis, self._files.folder, self._setup, choice
        )
        dialog.finished.connect(self._remember_setup)
        self._open(dialog)

    def _remember_setup(self) -> None:
        dialog = self.sender()
        assert isinstance(dialog, ExportDialog)
        self._settings.setValue("page_setup", dialog.setup.model_dump_json())

    def export_report(self) -> None:
        title = self._document.path.stem if self._document.path else "Shepherd project"
        pages = str(self._settings.value("report_pages", "")).split()
        dialog = ReportDialog(self._window, self._document.project, title, pages)
        dialog.save_wanted.connect(self._save_report)
        dialog.copy_wanted.connect(self._copy_report)
        self._open(dialog)

    def _save_report(self) -> None:
        dialog = self.sender()
        assert isinstance(dialog, ReportDialog)
        name = self._document.path.stem if self._document.path else "report"
        suggestion = self._files.folder / f"{name}.pdf"
        if path := dialogs.file_to_save(dialog, "Export report", suggestion, REPORT_TYPES):
            self._start_report(dialog, path)

    def _copy_report(self) -> None:
        dialog = self.sender()
        assert isinstance(dialog, ReportDialog)
        self._start_report(dialog, None)

    def _start_report(self, dialog: ReportDialog, path: Path | None) -> None:
        title, scenarios, pages = dialog.title.text(), dialog.chosen, dialog.chosen_pages
        memo = self._analysis.memo
        self._settings.setValue("report_pages", " ".join(pages))
        dialog.accept()

        def work(task: Task) -> tuple[Path | str, str]:
            from shepherd_gui.files.report.html import report_html

            if path:
                return path, export_report(title, scenarios, path, task, memo, pages)
            blocks = report_contents(title, scenarios, pages, task.part(0, 0.8), memo)
            return report_html(title, blocks, task.part(0.8, 1)), ""

        self.runner.start(work)

    def compare(self) -> None:
        dialog = CompareDialog(self._window, self._document, self._analysis, self._settings)
        dialog.export_wanted.connect(self.export_choice)
        dialog.results.grid.figure_wanted.connect(self.use_figure)
        self._open(dialog)

    def _deliver(self, outcome: tuple[Path | QImage | str, str]) -> None:
        result, warning = outcome
        if isinstance(result, QImage):
            QGuiApplication.clipboard().setImage(result)
        elif isinstance(result, str):
            copy_html(result)
        self.said.emit(
            f"Saved {result}" if isinstance(result, Path) else "Copied to the clipboard."
        )
        if warning:
            dialogs.ask(self._window, warning)

    def _report_failed(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        dialogs.ask(self._window, f"Nothing was exported.\n\n{error.in_words}")
