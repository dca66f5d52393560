"""The answer as a sentence, then its verdicts and figures, all copyable."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QComboBox, QGridLayout, QTextBrowser, QWidget

from shepherd_gui.figures.palette import Palette
from shepherd_gui.studies.sheet import Sheet, Table

_FACTS_ACROSS = 4
_VERDICT_COLOURS = {"yes": "green", "no": "red", "undecided": "grey"}


class AnswerPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._sheet = Sheet("")
        self._html = ""
        self.text = QTextBrowser(openLinks=False)
        self.text.setObjectName("answer")
        self.text.setAccessibleName("Answer")
        self.text.setMinimumHeight(60)
        self.text.document().setDocumentMargin(8)
        self.choices = QComboBox(placeholderText="Show another…")
        self.choices.setToolTip("Bring one of the listed results into the panes.")
        self.choices.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.text)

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
        self._sheet = sheet
        html = _as_html(sheet, colours, stale)
        if html != self._html:
            self._html = html
            self.text.setHtml(html)
            self.text.setTextInteractionFlags(
                Qt.TextInteractionFlag.TextSelectableByMouse
                | Qt.TextInteractionFlag.TextSelectableByKeyboard
            )


def _as_html(sheet: Sheet, colours: Palette, stale: bool) -> str:
    def grid(table: Table) -> str:
        lines = [[coloured(text, "grey") for text in table.headings]]
        lines += [[coloured(text, "ink") for text in row] for row in table.rows]
        rows = ("".join(f'<td style="padding-right:16px">{c}</td>' for c in line) for line in lines)
        return f'<table style="margin-top:5px"><tr>{"</tr><tr>".join(rows)}</tr></table>'

    def coloured(text: str, colour: str) -> str:
        return (
            f'<span style="color:{colours.hex("grey" if stale else colour)}">{escape(text)}</span>'
        )

    cells = [
        f'<td style="padding-right:20px">{coloured(name, "grey")} '
        f"<b>{coloured(value, _VERDICT_COLOURS.get(value, 'ink'))}</b></td>"
        for name, value in sheet.facts
    ]
    rows = ("".join(cells[i : i + _FACTS_ACROSS]) for i in range(0, len(cells), _FACTS_ACROSS))
    table = "".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<div style="font-size:large; font-weight:600">{coloured(sheet.headline, "ink")}</div>'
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
