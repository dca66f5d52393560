"""A survey's settings."""

from shepherd_gui.ui.editor.controls import Entry, Number
from shepherd_gui.ui.editor.sections import Section
from shepherd_gui.ui.kinds.kind import Kind, description


def _editor() -> list[Section]:
    settings = [
        Entry("view.filter", "Filter", "Words of a stock's name or group.", "all stocks"),
        Number("draws", "Draws", "Series drawn by chance for each stock's p."),
        Number("seed", "Seed", "Another seed gives other draws."),
    ]
    return [Section("", settings), description()]


KIND = Kind("Survey of many stocks", {"name": "New survey"}, _editor, {})
