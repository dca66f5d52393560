"""Values that were typed or pasted, and that the scenario refused."""

from PySide6.QtCore import QObject, Signal


class Drafts(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._problems: dict[object, str] = {}

    @property
    def problem(self) -> str:
        return next(filter(None, self._problems.values()), "")

    def report(self, form: object, problem: str) -> None:
        self._problems[form] = problem
        self.changed.emit()
