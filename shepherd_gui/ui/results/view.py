"""The right-hand side of the window: the answer, the page's controls and its panes."""

from functools import partial
from itertools import zip_longest

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QSplitter, QTabBar, QVBoxLayout, QWidget

from shepherd_gui.figures.palette import Palette
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.pages import PAGES
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.ui.editor.sections import ControlBar
from shepherd_gui.ui.kinds import KINDS
from shepherd_gui.ui.results.answer_panel import AnswerPanel
from shepherd_gui.ui.results.pane_grid import PaneGrid
from shepherd_gui.ui.results.preview import PreviewDialog
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import steady
from shepherd_gui.ui.widgets.flow import FlowLayout

# A live run that answers sooner than this never dims the panes.
_VEIL_DELAY_MS = 400
_LEAST_FOR_WORDS, _MOST_FOR_WORDS = 0.2, 0.42  # shares of the height
# Below this height the plots come first: they lose their captions, and the words scroll sooner.
_CRAMPED, _MOST_WHEN_CRAMPED = 420, 0.27


class ResultsView(QSplitter):
    side_figure_wanted = Signal(str, object)  # from the panes of a preview

    def __init__(self, document: Document, analysis: Analysis) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._document, self._analysis = document, analysis
        self.colours = Palette()
        self._input_problem = ""
        self._was_fresh = True
        self._answer_height, self._sized_by_hand = 0, False
        self.splitterMoved.connect(self._keep_size)
        self.bars: dict[str, ControlBar] = {}
        self.answer, self.grid = AnswerPanel(), PaneGrid()
        self.tabs = steady(QTabBar(expanding=False, drawBase=False))
        self._preview: PreviewDialog | None = None
        analysis.preview_wanted.connect(self._show_preview)
        self.tabs.setAccessibleName("Pages")
        lower = QWidget()
        self._column = QVBoxLayout(lower)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(4)
        self.action_buttons: list[QPushButton] = []
        self._top = FlowLayout(gap=4)
        self._top.addWidget(self.tabs)
        self._column.addLayout(self._top)
        self._column.addWidget(self.grid, 1)
        self.addWidget(self.answer)
        self.addWidget(lower)
        self.setStretchFactor(1, 1)
        self.setSizes([136, 514])
        self._waiting = QTimer(self, singleShot=True, interval=_VEIL_DELAY_MS)
        self._waiting.timeout.connect(self._show_words)
        self.tabs.currentChanged.connect(self._tab_chosen)
        self.answer.choices.activated.connect(self._choice_made)
        self.grid.gestured.connect(self._react)
        analysis.runner.progressed.connect(self._show_waiting)
        analysis.sheet_changed.connect(self.show_sheet)
        analysis.state_changed.connect(self._show_state)
        self._show_state()

    def set_colours(self, colours: Palette) -> None:
        self.colours = colours
        self.show_sheet()

    def explain(self, on: bool) -> None:
        self.answer.explains, self._answer_height = on, 0
        self.grid.explain(on and self.height() >= _CRAMPED)
        self._show_words()

    def turn_page(self, by: int) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + by) % self.tabs.count())

    def _show_preview(self, edit: Edit) -> None:
        if self._preview is None:
            self._preview = PreviewDialog(self.window(), self._document, self._analysis)
            self._preview.results.grid.figure_wanted.connect(self.side_figure_wanted)
        with dialogs.reporting(self):
            self._preview.preview(edit)

    def set_input_problem(self, problem: str) -> None:
        self._input_problem = problem
        self._show_words()

    def show_sheet(self) -> None:
        sheet = self._analysis.sheet
        self.grid.show_figures(sheet.figures if sheet else (), self.colours)
        self.grid.worksheet.setVisible(bool(sheet and sheet.worksheet))
        if sheet and sheet.worksheet:
            self.grid.worksheet.show_table(sheet.worksheet, sheet.basis)
        self._show_actions(sheet.actions if sheet else ())
        self._waiting.start()
        self._show_words()

    def _show_actions(self, actions: tuple[Edit, ...]) -> None:
        while len(self.action_buttons) < len(actions):
            self.action_buttons.append(QPushButton())
            self.action_buttons[-1].clicked.connect(self._action_clicked)
            self._top.addWidget(self.action_buttons[-1])
        for button, action in zip_longest(self.action_buttons, actions):
            button.setVisible(action is not None)
            button.setEnabled(bool(action and action.changes))
            button.setText(action.label if action else "")

    def _action_clicked(self) -> None:
        button, sheet = self.sender(), self._analysis.sheet
        if sheet and isinstance(button, QPushButton):
            self._perform(sheet.actions[self.action_buttons.index(button)])

    def _react(self, gesture: Gesture) -> None:
        try:
            self._analysis.react(gesture)
        except InputError as error:
            (self.grid.worksheet.say if gesture.cell else partial(dialogs.ask, self))(str(error))

    def _perform(self, edit: Edit) -> None:
        if not self._analysis.stale:
            with dialogs.reporting(self):
                self._analysis.perform(edit)

    def _show_state(self) -> None:
        self._show_page()
        if not self._analysis.stale:
            self._waiting.stop()
            self._was_fresh = True
        elif self._was_fresh:
            self._waiting.start()
            self._was_fresh = False
        self._show_words()

    def _show_waiting(self, _: float, message: str) -> None:
        if self._analysis.sheet is None:
            self.answer.show_sheet(Sheet("Solving…", notes=(message,)), self.colours, stale=False)

    def _show_words(self) -> None:
        analysis = self._analysis
        busy = analysis.runner.busy
        veil = ""
        if self._input_problem:
            veil = f"Out of date: correct the marked value.\n{self._input_problem}"
        elif analysis.stale and not busy:
            veil = "Out of date: the inputs have changed. Press Run (F5)."
        elif analysis.stale and not self._waiting.isActive():
            veil = "Out of date: recomputing…"
        sheet = analysis.sheet or Sheet(
            "Solving…" if busy else "Cancelled. Press Run (F5) to solve."
        )
        self.grid.set_veil(veil)
        self.answer.show_sheet(sheet, self.colours, stale=bool(veil))
        self._make_room()

    def _make_room(self) -> None:
        """The answer grows to fit. It shrinks only on a new page, so that plots hold still."""
        if self._analysis.sheet is None:
            self._answer_height = 0
        elif not self._sized_by_hand:
            most = _MOST_FOR_WORDS if self.height() >= _CRAMPED else _MOST_WHEN_CRAMPED
            wanted = min(self.answer.wanted_height, round(most * self.height()))
            if wanted > self._answer_height:
                self._answer_height = max(wanted, round(_LEAST_FOR_WORDS * self.height()))
                self.setSizes([self._answer_height, self.height() - self._answer_height])

    def _keep_size(self) -> None:
        self._sized_by_hand = True

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.explain(self.answer.explains)

    def _show_page(self) -> None:
        kind, page = self._document.scenario.kind, self._analysis.page
        titles = [each.title for each in PAGES[kind]]
        self.tabs.blockSignals(True)
        if titles != [self.tabs.tabText(i) for i in range(self.tabs.count())]:
            while self.tabs.count():
                self.tabs.removeTab(0)
            for title in titles:
                self.tabs.addTab(title)
            self.tabs.setVisible(len(titles) > 1)
        self.tabs.setCurrentIndex(PAGES[kind].index(page))
        self.tabs.blockSignals(False)
        if page.key not in self.bars:
            self.bars[page.key] = ControlBar(
                self._document, kind, KINDS[kind].page_controls[page.key]()
            )
            self._column.insertWidget(1, self.bars[page.key])
        for key, bar in self.bars.items():
            bar.setVisible(key == page.key)

    def _tab_chosen(self, index: int) -> None:
        self._analysis.turn_to(PAGES[self._document.scenario.kind][index].key)

    def _choice_made(self, index: int) -> None:
        if self._analysis.sheet:
            self._perform(self._analysis.sheet.choices[index])
