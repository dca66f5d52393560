"""The offline guide: the pages of docs/, as they are."""

import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QListWidget, QTextBrowser, QWidget

from shepherd_gui.folders import shipped


def guide_pages() -> dict[str, str]:
    """File names and titles, from the links of the index."""
    index = (shipped("docs") / "index.md").read_text(encoding="utf-8")
    return {
        "index.md": "Contents",
        **{name: title for title, name in re.findall(r"\[([^]]+)]\(([\w-]+\.md)\)", index)},
    }


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shepherd guide")
        self.resize(980, 640)
        pages = guide_pages()
        self._names = list(pages)
        self.contents = QListWidget()
        self.contents.setFixedWidth(210)
        self.contents.addItems(list(pages.values()))
        self.contents.currentRowChanged.connect(self._turn_to)
        self.find_field = QLineEdit(placeholderText="Find in this page")
        self.find_field.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self, self.find_field.setFocus)
        self.text = QTextBrowser(openLinks=False)
        self.text.anchorClicked.connect(self._follow)
        grid = QGridLayout(self)
        grid.addWidget(self.contents, 0, 0, 2, 1)
        grid.addWidget(self.find_field, 0, 1)
        grid.addWidget(self.text, 1, 1)

    def show_page(self, name: str) -> None:
        self.contents.setCurrentRow(self._names.index(name))
        self.show()
        self.raise_()

    def _turn_to(self, row: int) -> None:
        self.text.setMarkdown((shipped("docs") / self._names[row]).read_text(encoding="utf-8"))
        document = self.text.document()
        document.setDocumentMargin(14)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(4)
                frame.setFormat(style)
        block = document.begin().next()
        while block.isValid():
            if block.blockFormat().headingLevel():
                spacing = block.blockFormat()
                spacing.setTopMargin(16)
                QTextCursor(block).setBlockFormat(spacing)
            block = block.next()

    def _follow(self, link: QUrl) -> None:
        if link.path() in self._names:
            self.show_page(link.path())

    def _find(self) -> None:
        if not self.text.find(self.find_field.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self.find_field.text())
