"""A page's results: the answer over its panes, or over the buttons that supply what it lacks."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from shepherd_gui.figures.palette import Palette
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.pages import Page
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.ui.kinds import KINDS
from shepherd_gui.ui.plots.thumbnail import Thumbnail
from shepherd_gui.ui.results.answer_panel import AnswerPanel, AnswerText
from shepherd_gui.ui.results.answer_words import in_detail
from shepherd_gui.ui.results.offers import Offers
from shepherd_gui.ui.results.pane_grid import PaneGrid
from shepherd_gui.ui.results.preview import PreviewDialog
from shepherd_gui.ui.results.table_tabs import TableTabs
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import plain_label

# A live run that answers sooner than this never dims the panes.
_VEIL_DELAY_MS = 400


class ResultsView(QWidget):
    side_figure_wanted = Signal(str, object)  # from the panes of a preview
    table_wanted = Signal(object)  # to be saved
    command_wanted = Signal(str)

    def __init__(self, document: Document, analysis: Analysis) -> None:
        super().__init__()
        self._document, self._analysis = document, analysis
        self.colours = Palette()
        self._was_fresh = True
        self._page: Page | None = None
        self._preview: PreviewDialog | None = None
        self._tabs: dict[str, TableTabs] = {}
        self.answer, self.grid, self.details = AnswerPanel(), PaneGrid(), AnswerText(in_detail)
        self.offers, self.thumbnail = Offers(), Thumbnail()  # the side panel shows these
        self.supplies, self.lack = Offers(), plain_label(name="aside")
        self._lay_out()
        self._waiting = QTimer(self, singleShot=True, interval=_VEIL_DELAY_MS)
        self._waiting.timeout.connect(self._show_words)
        self.answer.details_button.toggled.connect(self._show_words)
        self.answer.text.page_wanted.connect(analysis.turn_to)
        self.offers.taken.connect(self._take)
        self.supplies.taken.connect(self._take)
        self.grid.gestured.connect(self._react)
        self.grid.worksheet.save_wanted.connect(self.table_wanted)
        self.grid.roster.save_wanted.connect(self.table_wanted)
        document.drafts.changed.connect(self._show_words)
        analysis.preview_wanted.connect(self._show_preview)
        analysis.runner.progressed.connect(self._show_waiting)
        analysis.sheet_changed.connect(self.show_sheet)
        analysis.state_changed.connect(self._show_state)
        self._show_state()

    def _lay_out(self) -> None:
        self.lack.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.lack.setMargin(24)
        self._empty = QWidget()
        middle = QVBoxLayout(self._empty)
        middle.addStretch(1)
        middle.addWidget(self.lack)
        middle.addWidget(self.supplies, 0, Qt.AlignmentFlag.AlignHCenter)
        middle.addStretch(2)
        self.split = QSplitter(childrenCollapsible=False)
        for widget in (self.grid, self._empty, self.details):
            self.split.addWidget(widget)
        self.split.setSizes([690, 690, 400])
        self._empty.hide()
        self.details.setMinimumWidth(240)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self.answer)
        column.addWidget(self.split, 1)

    def set_colours(self, colours: Palette) -> None:
        self.colours = colours
        self.show_sheet()

    def copy_answer(self) -> None:
        QGuiApplication.clipboard().setText(self.answer.text.sheet.as_text())

    def _show_preview(self, edit: Edit) -> None:
        if self._preview is None:
            self._preview = PreviewDialog(self.window(), self._document, self._analysis)
            self._preview.results.grid.figure_wanted.connect(self.side_figure_wanted)
        with dialogs.reporting(self):
            self._preview.preview(edit)

    @property
    def tabs(self) -> TableTabs | None:
        """Of a page that has an input among its plots."""
        key = self._analysis.page.key
        control = KINDS[self._document.scenario.kind].page_tables.get(key)
        if control and key not in self._tabs:
            self._tabs[key] = TableTabs(self._document, control())
            self._tabs[key].save_wanted.connect(self.table_wanted)
        return self._tabs.get(key)

    def show_sheet(self) -> None:
        sheet, tabs = self._analysis.sheet or Sheet(""), self.tabs
        drawn = tabs or sheet.worksheet or any(not figure.message for figure in sheet.figures)
        empty = bool(self._analysis.sheet and self._analysis.complete and not drawn)
        self.grid.setHidden(empty)
        self._empty.setVisible(empty)
        self.grid.show_tabs(tabs)
        self.grid.show_sheet(sheet, self.colours)
        if tabs and self._analysis.sheet:
            tabs.show_tables(sheet.tables)
        if empty:
            messages = (figure.message for figure in sheet.figures)
            self.lack.setText("\n\n".join(dict.fromkeys([*sheet.notes, *messages])))
        self.supplies.offer(sheet.actions * empty)
        self.offers.offer(sheet.actions * (not empty), sheet.choices)
        curve = next((figure for figure in sheet.extras if figure.key == "recruitment"), None)
        self.thumbnail.setVisible(curve is not None and self.thumbnail.parent() is not None)
        if curve:
            self.thumbnail.show_figure(curve, self.colours)
        self._waiting.start()
        self._show_words()

    def _react(self, gesture: Gesture) -> None:
        try:
            self._analysis.react(gesture)
        except InputError as error:
            (self.grid.worksheet.say if gesture.cell else partial(dialogs.ask, self))(
                error.in_words
            )

    def _take(self, edit: Edit) -> None:
        if edit.command:
            self.command_wanted.emit(edit.command)
        elif not (self._analysis.stale and edit.changes):
            with dialogs.reporting(self):
                self._analysis.perform(edit)

    def _show_state(self) -> None:
        if self._analysis.page != self._page:
            self._page = self._analysis.page
            self.grid.restore()
        if not self._analysis.stale:
            self._waiting.stop()
            self._was_fresh = True
        elif self._was_fresh:
            self._waiting.start()
            self._was_fresh = False
        self._show_words()

    def _show_waiting(self, _: float, message: str) -> None:
        if self._analysis.sheet is None and message:
            self.answer.show_sheet(Sheet(f"Solving… {message}"), self.colours, stale=False)

    def _show_words(self) -> None:
        analysis = self._analysis
        busy = analysis.runner.busy
        veil = ""
        if problem := self._document.drafts.problem:
            veil = f"Out of date: correct the marked value.\n{problem}"
        elif analysis.stale and not busy:
            veil = "Out of date: the inputs have changed. Press Run (F5)."
        elif analysis.stale and not self._waiting.isActive():
            veil = "Out of date: recomputing…"
        if analysis.sheet is None:
            self.answer.start_afresh()
        sheet = analysis.sheet or Sheet(
            "Solving…" if busy else "Cancelled. Press Run (F5) to solve."
        )
        self.grid.set_veil(veil)
        self.answer.show_sheet(sheet, self.colours, stale=bool(veil))
        self.details.setVisible(self.answer.details_button.isChecked())
        if not self.details.isHidden():
            rest = replace(sheet, tables=()) if self.tabs else sheet
            self.details.show_sheet(rest, self.colours, stale=bool(veil))
