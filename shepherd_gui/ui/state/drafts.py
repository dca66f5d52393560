"""Values that were typed or pasted, and that the scenario refused."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from shepherd_gui.model.problems import KeyPath, Problem


@dataclass(eq=False)
class Draft:
    path: KeyPath  # of its control. The same input may have a control in several forms
    changes: Mapping[KeyPath, object]
    problems: tuple[Problem, ...]
    show: Callable[[], None]  # puts it back in its control, as it was typed
    applies: Callable[[], object]  # not while its input is switched off
    earlier: "Draft | None" = None  # what undo goes back to, if that was refused too
    step: int = 0  # how many undo steps came before it
    reason: str = ""  # as its form words it


class Drafts(QObject):
    """One for the whole document, so that no form drops what another holds."""

    revised = Signal()  # for the forms, which word the reasons before `changed` follows
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.held: dict[object, Draft] = {}  # by control, the newest last
        self._undone: list[tuple[object, Draft]] = []
        # Whether the user lets the drafts go. Whoever can ask puts the question here.
        self.may_drop: Callable[[], bool] = lambda: True

    @property
    def active(self) -> dict[object, Draft]:
        return {owner: draft for owner, draft in self.held.items() if draft.applies()}

    @property
    def problem(self) -> str:
        return next(filter(None, (draft.reason for draft in self.active.values())), "")

    def announce(self) -> None:
        self.revised.emit()
        self.changed.emit()

    def hold(self, owner: object, draft: Draft) -> None:
        self.held.pop(owner, None)
        self.held[owner] = draft
        self.forget_undone()

    def forget_undone(self) -> None:
        self._undone.clear()

    def clear(self) -> None:
        had_any = self.held or self._undone
        self.held.clear()
        self.forget_undone()
        if had_any:
            self.announce()

    def can_undo(self, step: int) -> bool:
        """Whether a draft is newer than the last of this many undo steps."""
        return any(draft.step >= step for draft in self.active.values())

    def can_redo(self, step: int) -> bool:
        return bool(self._undone) and self._undone[-1][1].step <= step

    def undo(self) -> None:
        owner, draft = max(reversed(self.active.items()), key=lambda item: item[1].step)
        self._undone.append((owner, self.held.pop(owner)))
        self._put_back(owner, draft.earlier)

    def redo(self) -> None:
        self._put_back(*self._undone.pop())

    def _put_back(self, owner: object, draft: Draft | None) -> None:
        if draft:
            self.held[owner] = draft
            draft.show()
        self.announce()
