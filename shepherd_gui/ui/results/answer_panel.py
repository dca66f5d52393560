"""The answer as a sentence, then its verdicts and figures, all copyable."""

from html import escape

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QComboBox, QGridLayout, QTextBrowser, QWidget

from shepherd_gui.figures.lettering import as_html
from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Table
from shepherd_gui.studies.meanings import headline_terms, meaning
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.ui.results.thumbnail import Thumbnail
from shepherd_gui.ui.widgets.basics import steady

_FACTS_ACROSS = 4
_NARROW = 700  # pixels
_VERDICT_COLOURS = {"yes": "green", "no": "red", "undecided": "grey"}


class AnswerPanel(QWidget):
    help_wanted = Signal(str)  # a term

    def __init__(self) -> None:
        super().__init__()
        self._sheet = Sheet("")
        self._html, self._asked = "", ""
        self._colours, self._stale = Palette(), False
        self.explains = True
        self.thumbnail = Thumbnail()
        self.thumbnail.hide()
        self.text = QTextBrowser(openLinks=False)
        self.text.setObjectName("answer")
        self.text.setAccessibleName("Answer")
        self.text.setMinimumHeight(60)
        self.text.document().setDocumentMargin(8)
        self.text.anchorClicked.connect(self._follow)
        self.choices = steady(QComboBox(placeholderText="Try another…"))
        self.choices.setToolTip("Bring one of the listed results into the panes.")
        self.choices.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.text)
        layout.addWidget(self.thumbnail, 0, 1)

    def _follow(self, link: QUrl) -> None:
        name = self._sheet.facts[int(link.path())][0]
        if link.scheme() == "guide":
            self.help_wanted.emit(name)
        else:
            self._asked = "" if name == self._asked else name
            self.show_sheet(self._sheet, self._colours, self._stale)

    @property
    def wanted_height(self) -> int:
        return round(self.text.document().size().height()) + 4

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(self._sheet.as_text())

    def show_sheet(self, sheet: Sheet, colours: Palette, stale: bool) -> None:
        labels = [choice.label for choice in sheet.choices]
        if labels != [choice.label for choice in self._sheet.choices]:
            self.choices.clear()
            self.choices.addItems(labels)
        self._sheet, self._colours, self._stale = sheet, colours, stale
        curve = next((figure for figure in sheet.extras if figure.key == "recruitment"), None)
        self.thumbnail.setVisible(curve is not None and self.width() > _NARROW)
        if curve:
            self.thumbnail.show_figure(curve, colours)
        across = _FACTS_ACROSS if self.width() > _NARROW else 2
        html = _as_html(sheet, colours, stale, self.explains, self._asked, across)
        if html != self._html:
            self._html = html
            self.text.setHtml(html)
            self.text.setTextInteractionFlags(
                Qt.TextInteractionFlag.TextSelectableByMouse
                | Qt.TextInteractionFlag.TextSelectableByKeyboard
                | Qt.TextInteractionFlag.LinksAccessibleByMouse
                | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
            )


def _as_html(
    sheet: Sheet, colours: Palette, stale: bool, explains: bool, asked: str, across: int
) -> str:
    def grid(table: Table) -> str:
        lines = [[coloured(text, "grey") for text in table.headings]]
        lines += [[coloured(text, "ink") for text in row] for row in table.rows]
        rows = ("".join(f'<td style="padding-right:16px">{c}</td>' for c in line) for line in lines)
        return f'<table style="margin-top:5px"><tr>{"</tr><tr>".join(rows)}</tr></table>'

    def coloured(text: str, colour: str) -> str:
        return (
            f'<span style="color:{colours.hex("grey" if stale else colour)}">{as_html(text)}</span>'
        )

    def link(target: str, text: str, tip: str = "") -> str:
        style = f"text-decoration:none; color:{colours.hex('blue')}"
        return f'&nbsp;<a href="{target}" title="{escape(tip)}" style="{style}">{text}</a>'

    terms = coloured(headline_terms(sheet), "grey") if explains and headline_terms(sheet) else ""
    for i, (name, _) in enumerate(sheet.facts):
        if name == asked:
            terms = coloured(f"{name}: {meaning(name)}", "ink") + link(f"guide:{i}", "More…")

    cells = [
        f'<td style="padding-right:14px">{coloured(name, "grey")} '
        f"<b>{coloured(value, _VERDICT_COLOURS.get(value, 'ink'))}</b>"
        f"{link(f'fact:{i}', '?', meaning(name)) if meaning(name) else ''}</td>"
        for i, (name, value) in enumerate(sheet.facts)
    ]
    rows = ("".join(cells[i : i + across]) for i in range(0, len(cells), across))
    table = "".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<div style="font-size:large; font-weight:600">{coloured(sheet.headline, "ink")}</div>'
        + (f"<div>{coloured(f'Basis: {sheet.basis}', 'grey')}</div>" if sheet.basis else "")
        + (f"<div>{terms}</div>" if terms else "")
        + (f'<table style="margin-top:4px" cellspacing="1">{table}</table>' if table else "")
        + "".join(
            f'<div style="margin-top:3px">{coloured(f"⚠ {caution.text}", "red")}</div>'
            for caution in sheet.cautions
        )
        + "".join(map(grid, sheet.tables))
        + "".join(
            f'<div style="margin-top:3px">{coloured(note, "ink")}</div>' for note in sheet.notes
        )
    )
