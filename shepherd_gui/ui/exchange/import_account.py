"""What an import did, in words, beside the plot of its check."""

from collections.abc import Collection
from html import escape

from PySide6.QtWidgets import QHBoxLayout, QTextBrowser, QWidget

from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.stock.checks import check_figure
from shepherd_gui.importing.findings import without_flags
from shepherd_gui.importing.interpret import Imported
from shepherd_gui.ui.plots.pane import Pane


def _paragraph(text: str, tag: str = "span") -> str:
    return f'<div style="margin-bottom:3px"><{tag}>{escape(without_flags(text))}</{tag}></div>'


class ImportAccount(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.text, self.check = QTextBrowser(), Pane()
        self.text.setAccessibleName("What was read")
        self.check.ask.hide()
        self.check.maximise.hide()
        self.check.menu.clear()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.text, 1)
        row.addWidget(self.check, 1)

    def say(self, text: str, urgent: bool = False) -> None:
        tag = "b" if urgent else "span"
        self.text.setHtml("".join(_paragraph(line, tag) for line in text.split("\n")))
        self.check.hide()

    def show_import(self, imported: Imported, shown_elsewhere: Collection[str]) -> None:
        parts = [_paragraph(f"⚠ {warning}", "b") for warning in imported.warnings]
        parts += (_paragraph(line) for line in imported.account if line not in shown_elsewhere)
        self.text.setHtml("".join(parts))
        self.check.setVisible(bool(imported.checks))
        if imported.checks:
            compared = {c.name: (c.years, c.stated, c.computed) for c in imported.checks}
            colours = Palette(dark=self.palette().base().color().lightness() < 128)
            self.check.show_figure(check_figure(compared), colours)
