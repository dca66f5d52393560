"""The open project. Every change to it passes through here, as a named undoable step."""

import time
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QUndoCommand, QUndoStack

from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.problems import InputError
from shepherd_gui.model.project import MAX_SCENARIOS, Place, Project
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.state.drafts import Drafts

_MERGE_SECONDS = 1.5
_DRAFT = "the marked value"
_State = tuple[Project, int]


class _Step(QUndoCommand):
    def __init__(self, document: "Document", label: str, after: _State, switches: bool) -> None:
        super().__init__(label)
        self._document, self._switches = document, switches
        self._before, self._after = (document.project, document.index), after
        self._time = time.monotonic()
        self.retracted = False

    def leaves(self, index: int) -> bool:
        """Whether undoing or redoing it turns away from this scenario."""
        return self._switches or index != self._after[1]

    def is_open_to(self, label: str, index: int) -> bool:
        recent = time.monotonic() - self._time < _MERGE_SECONDS
        return recent and label == self.text() and index == self._after[1]

    def absorb(self, after: _State) -> None:
        """The keystrokes of one value, or one drag of a slider, are one step.

        Qt's own merging is not used, as PySide never frees the commands that it merges away.
        """
        self._after, self._time = after, time.monotonic()
        self.redo()

    def redo(self) -> None:
        self._document.show(*self._after, self._switches)

    def undo(self) -> None:
        self._document.show(*self._before, self._switches)
        self.setObsolete(self.retracted)  # the stack then forgets it


class Document(QObject):
    changed = Signal()
    saved = Signal()
    switched = Signal()  # the current scenario is another one; `changed` follows
    browsed = Signal()  # `place` is another one
    _stepped = Signal()

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project, self.index = project, 0
        self.path: Path | None = None
        self.page = ""  # the name of the one in view
        self.opening_page = ""  # while a project is being opened, the page that it asks for
        self.drafts = Drafts(self)
        self.drafts.changed.connect(self._stepped)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(500)
        self._open_step: _Step | None = None  # the last step, if later edits may join it
        self._shown: tuple[BaseScenario, dict[str, Any]] | None = None

    @property
    def scenario(self) -> BaseScenario:
        return self.project.scenarios[self.index]

    @property
    def shown(self) -> dict[str, Any]:
        """The scenario as plain data, made once for all the forms. Not to be altered."""
        if self._shown is None or self._shown[0] is not self.scenario:
            self._shown = self.scenario, self.scenario.shown()
        return self._shown[1]

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def place(self) -> Place:
        return Place(scenario=self.scenario.name, page=self.page)

    @property
    def as_left(self) -> Project:
        """The project to save: it opens where the user is now."""
        return Project(self.project.scenarios, self.place)

    def note_page(self, name: str) -> None:
        self.page = name
        self.browsed.emit()

    def undo_actions(self, parent: QObject) -> tuple[QAction, QAction]:
        """Undo and redo, for a menu. A refused value is a step of its own."""
        undo, redo = QAction(parent), QAction(parent)
        undo.triggered.connect(self.undo)
        redo.triggered.connect(self.redo)
        self._actions = undo, redo
        self._stepped.connect(self._name_actions)
        self._name_actions()
        return undo, redo

    def _name_actions(self) -> None:
        history, drafts = self.history, self.drafts
        names = (
            _DRAFT if drafts.can_undo(history.index()) else history.undoText(),
            _DRAFT if drafts.can_redo(history.index()) else history.redoText(),
        )
        possible = history.canUndo(), history.canRedo()
        verbs = "&Undo", "&Redo"
        for action, verb, name, can in zip(self._actions, verbs, names, possible, strict=True):
            action.setText(f"{verb} {name}".strip())
            action.setEnabled(can or name == _DRAFT)

    def undo(self) -> None:
        if self.drafts.can_undo(self.history.index()):
            self.drafts.undo()
        elif self._may_take(self.history.index() - 1):
            self.history.undo()
        self._stepped.emit()

    def redo(self) -> None:
        if self.drafts.can_redo(self.history.index()):
            self.drafts.redo()
        elif self._may_take(self.history.index()):
            self.history.redo()
        self._stepped.emit()

    def _may_take(self, position: int) -> bool:
        self.end_step()
        if not self.drafts.active:
            return True
        step = self.history.command(position)
        return not (isinstance(step, _Step) and step.leaves(self.index)) or self.drafts.may_drop()

    def show(self, project: Project, index: int, switched: bool = False) -> None:
        if switched := switched or index != self.index:
            self.drafts.clear()
        self.project, self.index = project, index
        if switched:
            self.switched.emit()
        self.changed.emit()
        if self.drafts.held:
            self.drafts.announce()  # their inputs may have been switched on or off

    def replace(self, project: Project, path: Path | None, modified: bool = False) -> None:
        place = project.opens_on or Place()
        self.path, self.opening_page = path, place.page
        self.end_step()
        self.history.clear()
        if modified:
            self.history.resetClean()
        self.show(project, project.index_of(place.scenario) or 0, switched=True)
        self.opening_page = ""
        self._stepped.emit()

    def select(self, index: int) -> bool:
        """False if the user would rather stay with a refused value."""
        if index != self.index and self.drafts.may_drop():
            self.show(self.project, index)
        return index == self.index

    def apply(self, edit: Edit) -> None:
        """Raises InputError, and changes nothing, if the result would be invalid."""
        scenario = self.scenario.edited(edit.changes)
        if scenario == self.scenario:
            return
        scenarios = list(self.project.scenarios)
        scenarios[self.index] = scenario
        after = Project(tuple(scenarios)), self.index
        if all(path[0] == "view" for path in edit.changes):
            self.show(*after)
        elif edit.merges and (step := self._step_open_to(edit.label)):
            step.absorb(after)
        else:
            self._push(edit.label, after, merges=edit.merges)

    def _step_open_to(self, label: str) -> _Step | None:
        history, step = self.history, self._open_step
        at_top = history.canUndo() and not history.canRedo() and not history.isClean()
        return step if at_top and step and step.is_open_to(label, self.index) else None

    def end_step(self) -> None:
        """The next edit starts another undo step."""
        self._open_step = None

    def retract(self, label: str) -> None:
        """Forget the keystrokes on the way to a refused value: nobody meant the 1 of 1.4."""
        if step := self._step_open_to(label):
            self.end_step()
            step.retracted = True
            self.history.undo()

    def _push(
        self, label: str, after: _State, merges: bool = False, switches: bool = False
    ) -> None:
        step = _Step(self, label, after, switches)
        self._open_step = step if merges else None
        self.drafts.forget_undone()
        self.history.push(step)
        self._stepped.emit()

    def add(self, scenario: BaseScenario, label: str) -> bool:
        """False if the user would rather stay with a refused value."""
        if len(self.project.scenarios) >= MAX_SCENARIOS:
            raise InputError(f"A project holds at most {MAX_SCENARIOS} scenarios.")
        duplicates = scenario is self.scenario
        if not self.drafts.may_drop():
            return False
        scenario = self.scenario if duplicates else scenario  # with a cell that was half typed
        scenario = scenario.changed({("name",): self.project.unused_name(scenario.name)})
        scenarios, at = self.project.scenarios, self.index + 1
        self._push(
            label, (Project((*scenarios[:at], scenario, *scenarios[at:])), at), switches=True
        )
        return True

    def add_import(self, scenario: BaseScenario, label: str) -> bool:
        """It takes the place of an example that the user has neither edited nor saved."""
        if self.path or self.modified:
            return self.add(scenario, label)
        if agreed := self.drafts.may_drop():
            self._push(label, (Project((scenario,)), 0), switches=True)
        return agreed

    def remove(self) -> None:
        if len(self.project.scenarios) > 1 and self.drafts.may_drop():
            rest = self.project.scenarios[: self.index] + self.project.scenarios[self.index + 1 :]
            after = Project(rest), min(self.index, len(rest) - 1)
            self._push("Delete scenario", after, switches=True)
