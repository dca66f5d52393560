"""Data in, and figures and reports out."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt
from PySide6.QtWidgets import QDialog, QWidget

from shepherd_gui.engine.compiler.warm_up import ensure_compiled
from shepherd_gui.engine.task import Task
from shepherd_gui.files.exports import export_report
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.model.problems import InputError
from shepherd_gui.ui.exchange.export_dialog import ExportDialog
from shepherd_gui.ui.exchange.import_dialog import ImportDialog
from shepherd_gui.ui.exchange.project_files import ProjectFiles
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.state.workers import Runner
from shepherd_gui.ui.widgets import dialogs


class Exchange(QObject):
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

    def _open(self, dialog: QDialog) -> None:
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def import_data(self) -> ImportDialog:
        dialog = ImportDialog(self._window, self._document, self._files.folder)
        dialog.accepted.connect(self._show_import)
        self._open(dialog)
        return dialog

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
        pages = {"stock-recruit": "fits", "assessment": "reference"}
        self._analysis.turn_to(pages.get(dialog.imported.form, "strategy"))

    def export_figure(self) -> None:
        try:
            setup = PageSetup.model_validate_json(str(self._settings.value("page_setup", "{}")))
        except ValueError:
            setup = PageSetup()
        dialog = ExportDialog(
            self._window, self._document, self._analysis, self._files.folder, setup
        )
        dialog.finished.connect(self._remember_setup)
        self._open(dialog)

    def _remember_setup(self) -> None:
        dialog = self.sender()
        assert isinstance(dialog, ExportDialog)
        self._settings.setValue("page_setup", dialog.setup.model_dump_json())

    def export_report(self) -> None:
        title = self._document.path.stem if self._document.path else "Shepherd project"
        path = dialogs.file_to_save(
            self._window, "Export report", self._files.folder / f"{title}.pdf", {".pdf": "PDF"}
        )
        if path:
            self._start_report(title, path)

    def _start_report(self, title: str, path: Path) -> None:
        scenarios, memo = self._document.project.scenarios, self._analysis.memo

        def work(task: Task) -> str:
            ensure_compiled(task)
            export_report(title, scenarios, path, task, memo)
            return f"Saved {path}"

        self.runner.start(work)

    def _report_failed(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        dialogs.ask(self._window, f"The report was not written.\n\n{error}")
