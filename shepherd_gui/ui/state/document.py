"""The open project. Every change to it passes through here, as a named undoable step."""

import time
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QUndoCommand, QUndoStack

from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.problems import InputError
from shepherd_gui.model.project import MAX_SCENARIOS, Project
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.state.drafts import Drafts

_MERGE_SECONDS = 1.5
_State = tuple[Project, int]


class _Step(QUndoCommand):
    def __init__(self, document: "Document", label: str, after: _State) -> None:
        super().__init__(label)
        self._document = document
        self._before, self._after = (document.project, document.index), after
        self._time = time.monotonic()

    def absorb(self, label: str, after: _State) -> bool:
        """The keystrokes of one value, or one drag of a slider, are one step.

        Qt's own merging is not used, as PySide never frees the commands that it merges away.
        """
        recent = time.monotonic() - self._time < _MERGE_SECONDS
        if not (recent and label == self.text() and after[1] == self._after[1]):
            return False
        self._after, self._time = after, time.monotonic()
        self.redo()
        return True

    def redo(self) -> None:
        self._document.show(*self._after)

    def undo(self) -> None:
        self._document.show(*self._before)


class Document(QObject):
    changed = Signal()
    saved = Signal()
    switched = Signal()  # the current scenario is another one; `changed` follows

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project, self.index = project, 0
        self.path: Path | None = None
        self.drafts = Drafts(self)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(500)
        self._open_step: _Step | None = None  # the last step, if later edits may join it

    @property
    def scenario(self) -> BaseScenario:
        return self.project.scenarios[self.index]

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def undo_actions(self, parent: QObject) -> tuple[QAction, QAction]:
        """Undo and redo, for a menu."""
        history = self.history
        return history.createUndoAction(parent, "&Undo"), history.createRedoAction(parent, "&Redo")

    def show(self, project: Project, index: int, switched: bool = False) -> None:
        switched |= index != self.index or len(project.scenarios) != len(self.project.scenarios)
        self.project, self.index = project, index
        if switched:
            self.switched.emit()
        self.changed.emit()

    def replace(self, project: Project, path: Path | None, modified: bool = False) -> None:
        self.path = path
        self.history.clear()
        if modified:
            self.history.resetClean()
        self.show(project, 0, switched=True)

    def select(self, index: int) -> None:
        if index != self.index:
            self.show(self.project, index)

    def apply(self, edit: Edit) -> None:
        """Raises InputError, and changes nothing, if the result would be invalid."""
        scenario = self.scenario.edited(edit.changes)
        if scenario == self.scenario:
            return
        scenarios = list(self.project.scenarios)
        scenarios[self.index] = scenario
        project = Project(tuple(scenarios))
        if all(path[0] == "view" for path in edit.changes):
            self.show(project, self.index)
        else:
            self._push(edit.label, (project, self.index), edit.merges)

    def _push(self, label: str, after: _State, merges: bool = False) -> None:
        history, last = self.history, self._open_step
        at_top = history.canUndo() and not history.canRedo() and not history.isClean()
        if not (merges and at_top and last and last.absorb(label, after)):
            step = _Step(self, label, after)
            self._open_step = step if merges else None
            history.push(step)

    def add(self, scenario: BaseScenario, label: str) -> None:
        scenarios = self.project.scenarios
        if len(scenarios) >= MAX_SCENARIOS:
            raise InputError(f"A project holds at most {MAX_SCENARIOS} scenarios.")
        scenario = scenario.changed({("name",): self.project.unused_name(scenario.name)})
        at = self.index + 1
        project = Project((*scenarios[:at], scenario, *scenarios[at:]))
        self._push(label, (project, at))

    def remove(self) -> None:
        rest = self.project.scenarios[: self.index] + self.project.scenarios[self.index + 1 :]
        if rest:
            after = Project(rest), min(self.index, len(rest) - 1)
            self._push("Delete scenario", after)
