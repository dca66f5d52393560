"""The answer in brief over the plots, and the same in detail on request. All of it is copyable."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QCursor, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QTextBrowser, QToolButton, QToolTip

from shepherd_gui.figures.lettering import as_html
from shepherd_gui.figures.palette import Palette
from shepherd_gui.studies.meanings import meaning
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.ui.results.answer_words import Ink, in_brief
from shepherd_gui.ui.widgets.basics import configured

_MOST_LINES = 6  # of the answer in brief; beyond them it scrolls


class AnswerText(QTextBrowser):
    page_wanted = Signal(str)
    details_wanted = Signal()

    def __init__(self, words: Callable[[Sheet, Ink], str], name: str = "details") -> None:
        super().__init__(openLinks=False)
        self._words, self._html, self.sheet = words, "", Sheet("")
        self.setObjectName(name)
        self.setAccessibleName("Answer" if name == "brief" else "Details")
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.document().setDocumentMargin(6)
        self.anchorClicked.connect(self._follow)

    def show_sheet(self, sheet: Sheet, colours: Palette, stale: bool) -> None:
        self.sheet, html = sheet, self._words(sheet, Ink(colours, stale))
        if html != self._html:
            self._html, place = html, self.verticalScrollBar().value()
            self.setHtml(html)
            self.verticalScrollBar().setValue(place)

    def _follow(self, link: QUrl) -> None:
        if link.scheme() == "page":
            self.page_wanted.emit(link.path())
        elif link.scheme() == "details":
            self.details_wanted.emit()
        else:
            name = self.sheet.facts[int(link.path())][0]
            QToolTip.showText(QCursor.pos(), f"<p>{as_html(f'{name}: {meaning(name)}')}</p>", self)


class AnswerPanel(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("answer")
        self.text = AnswerText(in_brief, "brief")
        self.details_button = configured(
            QToolButton(), text="Details", checkable=True, autoRaise=True
        )
        self.details_button.setToolTip("Every figure, note and caution of this answer")
        self.details_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.details_button.setArrowType(Qt.ArrowType.RightArrow)
        self.text.details_wanted.connect(self._open_details)
        row = QHBoxLayout(self)
        row.setContentsMargins(2, 0, 4, 0)
        row.addWidget(self.text, 1)
        row.addWidget(self.details_button)
        self.start_afresh()

    def _open_details(self) -> None:
        self.details_button.setChecked(True)

    def show_sheet(self, sheet: Sheet, colours: Palette, stale: bool) -> None:
        self.text.show_sheet(sheet, colours, stale)
        self._grow()

    def start_afresh(self) -> None:
        """Until then it only grows, so that the plots hold still."""
        self.setFixedHeight(3 * self.fontMetrics().height() + 8)

    def _grow(self) -> None:
        document = self.text.document().clone()
        document.setTextWidth(self.text.width())  # as it would be without a scroll bar
        most = _MOST_LINES * self.fontMetrics().height() + 16
        wanted = min(round(document.size().height()) + 4, most)
        if self.isVisible() and wanted > self.height():
            self.setFixedHeight(wanted)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.start_afresh()
            self._grow()
