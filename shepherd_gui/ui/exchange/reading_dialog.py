"""A dialog that takes dropped files, and reads them in the background."""

from pathlib import Path

from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDialog, QWidget

from shepherd_gui.ui.exchange.import_account import ImportAccount
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.state.workers import Runner
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.progress import Progress


class ReadingDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, folder: Path) -> None:
        super().__init__(parent)
        self.setAcceptDrops(True)
        self._document, self._folder = document, folder
        self.runner, self.account, self.progress = Runner(self), ImportAccount(), Progress()
        self.progress.watch(self.runner)

    def load_files(self, paths: list[Path]) -> None:
        raise NotImplementedError

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dialogs.dropped_paths(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        self.load_files(dialogs.dropped_paths(event))

    def done(self, result: int) -> None:
        self.runner.shut_down()
        super().done(result)
