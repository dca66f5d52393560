"""Groups of controls that edit the document. A bad value stays where it is, with its reason."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from shepherd_gui.model.problems import InputError, Problem
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.editor.controls import Changes, Control
from shepherd_gui.ui.state.document import Document


class Form(QWidget):
    validity_changed = Signal()

    def __init__(self, document: Document, kind: str, controls: Sequence[Control]) -> None:
        super().__init__()
        self._document, self._kind, self.controls = document, kind, controls
        self._refused: dict[Control, Changes] = {}
        self._applying = False
        self._outdated = True
        self.problem = ""
        for control in controls:
            control.proposed.connect(partial(self._propose, control))
        document.changed.connect(self.load)

    def load(self) -> None:
        if self._refused and not self._applying:  # undo, or another scenario
            self._refused.clear()
            self._report([])
        self._outdated = self._document.scenario.kind != self._kind or not self.isVisible()
        if self._outdated:
            return
        data = self._document.scenario.shown()
        for control in self.controls:
            control.data, shown = data, bool(control.shown_if(data))
            self._show_control(control, shown)
            if not shown:
                self._refused.pop(control, None)
            elif control not in self._refused:
                control.load(data)

    def showEvent(self, event: QShowEvent) -> None:
        if self._outdated:
            self.load()

    def _propose(self, control: Control, changes: Changes) -> None:
        """Refused values are tried again too, as this change may be what they lacked."""
        self._refused.pop(control, None)
        earlier = {path: value for held in self._refused.values() for path, value in held.items()}
        problems = self._try(control, {**earlier, **changes})
        if not problems:
            self._refused.clear()
        elif not earlier or self._try(control, changes):
            self._refused[control] = changes
        self._applying = True
        self.load()
        self._applying = False
        self._report(list(problems) if self._refused else [])

    def _try(self, control: Control, changes: Changes) -> tuple[Problem, ...]:
        self._applying = True
        try:
            self._document.apply(Edit(changes, f"Change {control.label}", merges=control.merges))
        except InputError as error:
            return error.problems
        except TypeError:  # a held value whose section this change switches off
            return (Problem(control.path, "cannot be combined with the marked value"),)
        finally:
            self._applying = False
        return ()

    def _report(self, problems: list[Problem]) -> None:
        blamed: dict[Control, list[Problem]] = {control: [] for control in self.controls}
        for problem in problems:
            owners = (c for c in self.controls if c.owns(problem.path) and not c.isHidden())
            blamed[next(owners, next(reversed(self._refused)))].append(problem)
        reasons = {control: control.mark(mine) for control, mine in blamed.items()}
        self._show_reasons(reasons)
        self.problem = next(filter(None, reasons.values()), "")
        self._document.drafts.report(self, self.problem)
        self.validity_changed.emit()

    def _show_control(self, control: Control, shown: bool) -> None:
        raise NotImplementedError

    def _show_reasons(self, reasons: dict[Control, str]) -> None:
        raise NotImplementedError
