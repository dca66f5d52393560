"""The offline guide: the pages of docs/, as they are."""

import re

from PySide6.QtCore import QRegularExpression, Qt, QUrl, Signal
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QListWidget, QTextBrowser, QWidget

from shepherd_gui.folders import shipped
from shepherd_gui.ui.widgets.basics import resize_within_screen

_PICTURE_WIDTH = 680


def guide_pages() -> dict[str, str]:
    """File names and titles, from the links of the index."""
    index = (shipped("docs") / "index.md").read_text(encoding="utf-8")
    return {
        "index.md": "Contents",
        **{name: title for title, name in re.findall(r"\[([^]]+)]\(([\w-]+\.md)\)", index)},
    }


class HelpWindow(QDialog):
    sample_wanted = Signal(object)  # its path, in a list

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shepherd guide")
        resize_within_screen(self, 980, 640)
        pages = guide_pages()
        self._names, self._titles = list(pages), list(pages.values())
        self._texts = [(shipped("docs") / name).read_text(encoding="utf-8") for name in pages]
        self.contents = QListWidget()
        self.contents.setFixedWidth(210)
        self.contents.addItems(list(pages.values()))
        self.contents.currentRowChanged.connect(self._turn_to)
        self.find_field = QLineEdit(placeholderText="Search the guide", clearButtonEnabled=True)
        self.find_field.textChanged.connect(self._search)
        self.find_field.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self, self.find_field.setFocus)
        self.text = QTextBrowser(openLinks=False)
        self.text.setSearchPaths([str(shipped("docs"))])
        self.text.anchorClicked.connect(self._follow)
        grid = QGridLayout(self)
        grid.addWidget(self.contents, 0, 0, 2, 1)
        grid.addWidget(self.find_field, 0, 1)
        grid.addWidget(self.text, 1, 1)

    def show_page(self, name: str, words: str = "") -> None:
        """With `words`, at the heading or row that begins with them, or else their first use."""
        self.find_field.clear()
        self.contents.setCurrentRow(self._names.index(name))
        self.show()
        self.raise_()
        for pattern in ("^{}", "{}") if words else ():
            wanted = QRegularExpression(pattern.format(QRegularExpression.escape(words)))
            if not (found := self.text.document().find(wanted)).isNull():
                self.text.moveCursor(QTextCursor.MoveOperation.End)  # so that it comes to the top
                self.text.setTextCursor(found)
                break

    def _search(self, query: str) -> None:
        """Leaves the pages that have every word, and turns to the one that has them most."""
        words, scores = query.casefold().split(), []
        for row, (title, text) in enumerate(zip(self._titles, self._texts, strict=True)):
            scores.append(min((text.casefold().count(word) for word in words), default=0))
            self.contents.item(row).setText(f"{title} ({scores[-1]})" if words else title)
            self.contents.setRowHidden(row, bool(words) and not scores[-1])
        if any(scores):
            self.contents.setCurrentRow(scores.index(max(scores)))
        if words and not any(scores):
            self.text.setPlainText("No page of the guide has all of those words.")
        else:
            self._turn_to(self.contents.currentRow())

    def _turn_to(self, row: int) -> None:
        self.text.setMarkdown(self._texts[row])
        document = self.text.document()
        document.setDocumentMargin(14)
        self._fit_pictures(self._texts[row])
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
        self._find()

    def _fit_pictures(self, page: str) -> None:
        document, ratio = self.text.document(), self.devicePixelRatioF()
        for name in re.findall(r"!\[[^]]*]\(([^)]+)\)", page):
            picture = QImage(str(shipped("docs") / name)).scaledToWidth(
                round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
            )
            picture.setDevicePixelRatio(ratio)
            document.addResource(document.ResourceType.ImageResource, QUrl(name), picture)
        document.markContentsDirty(0, document.characterCount())

    def _follow(self, link: QUrl) -> None:
        if link.path() in self._names:
            self.show_page(link.path())
        elif link.path().endswith(".csv"):
            self.sample_wanted.emit([shipped("docs") / link.path()])

    def _find(self) -> None:
        """The next use of the phrase in this page, or else of its first word."""
        query = self.find_field.text().strip()
        if query and query.casefold() not in self.text.toPlainText().casefold():
            query = query.split()[0]
        if query and not self.text.find(query):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(query)
