"""A list of names to tick."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem


class TickList(QListWidget):
    def __init__(self, label: str, names: Sequence[str], ticked: Collection[str]) -> None:
        super().__init__()
        self.setAccessibleName(label)
        self.setMinimumHeight(44)
        # The style's own empty box cannot be seen in the dark theme.
        self.setStyleSheet("QListWidget::indicator:unchecked { border: 1px solid gray }")
        for name in names:
            state = Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked
            QListWidgetItem(name, self).setCheckState(state)

    @property
    def ticked(self) -> list[str]:
        items = map(self.item, range(self.count()))
        return [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]
