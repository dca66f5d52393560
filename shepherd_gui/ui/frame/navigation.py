"""Every page of a scenario, under the question that it answers. It never moves."""

from functools import partial
from itertools import groupby

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QHBoxLayout, QLabel, QToolButton, QWidget

from shepherd_gui.studies.pages import GROUPS, PAGES, Page
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets.basics import configured


def groups_of(kind: str) -> list[list[Page]]:
    return [list(pages) for _, pages in groupby(PAGES[kind], lambda page: page.group or page.key)]


class Navigation(QWidget):
    def __init__(self, document: Document, analysis: Analysis) -> None:
        super().__init__()
        self._document, self._analysis = document, analysis
        self.setAccessibleName("Pages")
        self.buttons: dict[Page, QToolButton] = {}
        self._one_of = QButtonGroup(self)
        self._boxes: dict[QWidget, str] = {}
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        for kind in PAGES:
            for number, pages in enumerate(groups_of(kind), 1):
                self._boxes[box := self._box(pages, number)] = kind
                row.addWidget(box)
        analysis.state_changed.connect(self._show_page)
        self._show_page()

    def _box(self, pages: list[Page], number: int) -> QWidget:
        box = QWidget()
        box.setObjectName("group")
        grid = QGridLayout(box)
        grid.setContentsMargins(3, 1, 2, 0)
        grid.setSpacing(0)
        question = QLabel(GROUPS.get(pages[0].group, " "), indent=4)
        question.setObjectName("caption")
        question.setMinimumWidth(1)  # on a narrow screen it gives way before any button does
        grid.addWidget(question, 0, 0, 1, len(pages) + 1)
        grid.setColumnStretch(len(pages), 1)
        for column, page in enumerate(pages):
            button = configured(QToolButton(), text=page.title, checkable=True, objectName="page")
            button.setToolTip(f"Ctrl+{number}" + ", again for the next page" * (len(pages) > 1))
            button.setCursor(Qt.CursorShape.PointingHandCursor)
            button.clicked.connect(partial(self._chosen, page))
            self._one_of.addButton(button)
            self.buttons[page] = button
            grid.addWidget(button, 1, column)
        return box

    def _chosen(self, page: Page, *_: object) -> None:
        self._analysis.turn_to(page.key)

    def _show_page(self) -> None:
        for box, kind in self._boxes.items():
            box.setVisible(kind == self._document.scenario.kind)
        self.buttons[self._analysis.page].setChecked(True)

    def turn(self, by: int) -> None:
        pages = PAGES[self._document.scenario.kind]
        self._chosen(pages[(pages.index(self._analysis.page) + by) % len(pages)])

    def turn_in_group(self, index: int) -> None:
        """To its first page, or from one of its pages to the next."""
        for pages in groups_of(self._document.scenario.kind)[index : index + 1]:
            here = pages.index(self._analysis.page) if self._analysis.page in pages else -1
            self._chosen(pages[(here + 1) % len(pages)])
