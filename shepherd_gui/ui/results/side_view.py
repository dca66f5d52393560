"""An answer and its panes outside the main window, computed apart from the document."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.palette import Palette
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.ui.results.answer_panel import AnswerText
from shepherd_gui.ui.results.answer_words import in_full
from shepherd_gui.ui.results.pane_grid import PaneGrid
from shepherd_gui.ui.state.workers import Runner
from shepherd_gui.ui.widgets.progress import Progress


class SideView(QSplitter):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.sheet = Sheet("")
        self.answer, self.grid, self.progress = AnswerText(in_full), PaneGrid(), Progress()
        self.runner = Runner(self)
        self.runner.partial.connect(self.show_sheet)
        self.runner.succeeded.connect(self.show_sheet)
        self.runner.failed.connect(self._failed)
        self.progress.watch(self.runner)
        self.addWidget(self.answer)
        self.addWidget(self.grid)
        self.setSizes([200, 300])

    def compute(self, work: Callable[[Task], Sheet]) -> None:
        self.show_sheet(Sheet("Solving…"))
        self.runner.start(work)

    def show_sheet(self, sheet: Sheet) -> None:
        self.sheet, colours = sheet, Palette(dark=self.palette().base().color().lightness() < 128)
        self.answer.show_sheet(sheet, colours, stale=False)
        self.grid.show_sheet(sheet, colours)

    def _failed(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            self.show_sheet(Sheet("The computation failed unexpectedly."))
            raise error
        self.show_sheet(Sheet(error.in_words))
