"""The model's main inputs, then this page's settings, then the rest under folded headings."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from shepherd_gui.ui.editor.sections import Editor, Section
from shepherd_gui.ui.kinds import KINDS
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document

_LETTERS_ACROSS = 35


class SidePanel(QScrollArea):
    def __init__(
        self, document: Document, analysis: Analysis, offers: QWidget, picture: QWidget
    ) -> None:
        super().__init__(widgetResizable=True)
        self._document, self._analysis = document, analysis
        self._shown: tuple[str, str] | None = None
        self._main: dict[str, Editor] = {}
        self._rest: dict[str, Editor] = {}
        self._of_page: dict[str, Editor] = {}
        self._offers = offers
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(max(256, _LETTERS_ACROSS * self.fontMetrics().horizontalAdvance("n")))
        self.setWidget(QWidget())
        self._column = QVBoxLayout(self.widget())
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addWidget(offers)
        self._picture = QVBoxLayout()
        self._picture.setContentsMargins(6, 4, 6, 2)
        self._picture.addWidget(picture)
        self._column.addLayout(self._picture)
        self._column.addStretch()
        analysis.state_changed.connect(self._show_page)
        self._show_page()

    def _show_page(self) -> None:
        kind, page = shown = self._document.scenario.kind, self._analysis.page.key
        if shown == self._shown:
            return
        self._shown = shown
        if kind not in self._main:
            first, *rest = KINDS[kind].editor()
            self._main[kind] = Editor(self._document, kind, [first])
            self._rest[kind] = Editor(self._document, kind, rest)
            self._column.insertWidget(0, self._main[kind])
            self._column.insertWidget(self._column.count() - 1, self._rest[kind])
        if page not in self._of_page and page in KINDS[kind].page_controls:
            controls = [control for row in KINDS[kind].page_controls[page]() for control in row]
            self._of_page[page] = Editor(self._document, kind, [Section("This page", controls)])
            self._column.insertWidget(self._column.indexOf(self._offers) + 1, self._of_page[page])
        for editors, wanted in ((self._main, kind), (self._rest, kind), (self._of_page, page)):
            for key, editor in editors.items():
                editor.setVisible(key == wanted)
        self._rest[kind].follow_page(page)
        self._order_tabs([self._main[kind], self._of_page.get(page), self._rest[kind]])

    def _order_tabs(self, editors: list[Editor | None]) -> None:
        """As they are seen, and not as they were made."""
        stops = [
            widget
            for editor in filter(None, editors)
            for widget in editor.findChildren(QWidget)
            if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.window() is self.window()
        ]
        for before, after in pairwise(stops):
            self.setTabOrder(before, after)

    def go_to(self, name: str) -> None:
        """Unfold a control of the lower sections, and give it the focus."""
        control = self._rest[self._document.scenario.kind].reveal(name)
        self._column.activate()
        self.ensureWidgetVisible(control)
        control.setFocus(Qt.FocusReason.ShortcutFocusReason)
