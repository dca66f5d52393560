"""Groups of controls that edit the document. A bad value stays where it is, with its reason."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from shepherd_gui.model.problems import InputError, Problem
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.editor.controls import Changes, Control
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.state.drafts import Draft


def _overlap(one: Changes, other: Changes) -> bool:
    return any(a[: len(b)] == b[: len(a)] for a in one for b in other)


class Form(QWidget):
    def __init__(self, document: Document, kind: str, controls: Sequence[Control]) -> None:
        super().__init__()
        self._document, self._kind, self.controls = document, kind, controls
        self._drafts = document.drafts
        self._outdated = True
        self.problem = ""
        for control in controls:
            control.proposed.connect(partial(self._propose, control))
        document.changed.connect(self.load)
        self._drafts.revised.connect(self._revise)

    def load(self) -> None:
        self._outdated = self._document.scenario.kind != self._kind or not self.isVisible()
        if self._outdated:
            return
        data = self._document.shown
        for control in self.controls:
            control.data, shown = data, bool(control.shown_if(data))
            self._show_control(control, shown)
            if shown and control not in self._drafts.held:
                control.load(data)

    def showEvent(self, event: QShowEvent) -> None:
        if self._outdated:
            self.load()

    def _propose(self, control: Control, changes: Changes) -> None:
        drafts, before = self._drafts, self._document.scenario
        edit = Edit(changes, f"Change {control.label}", merges=control.merges)
        if control.starts_afresh:
            self._document.end_step()
        if not self._make_way(control, changes):
            self.load()
            return
        any_drafts = bool(drafts.held)
        self._retry_with(control, edit)
        if problems := self._try(edit):
            self._hold(control, edit, problems)
        else:
            # Typing an input again, in whichever form, replaces what was typed for it before.
            for owner in [o for o, draft in drafts.held.items() if draft.path == control.path]:
                del drafts.held[owner]
        if any_drafts or problems:
            drafts.announce()
        elif self._document.scenario is before:
            self.load()

    def _make_way(self, control: Control, changes: Changes) -> bool:
        """A click that would rewrite a refused value needs the user's word."""
        doomed = [
            owner
            for owner, draft in self._drafts.active.items()
            if draft.path != control.path and draft.changes.keys() & changes.keys()
        ]
        if control.takes_typing or not doomed:
            return True
        if agreed := self._drafts.may_drop():
            for owner in doomed:
                self._drafts.held.pop(owner, None)
            self._drafts.announce()
        return agreed

    def _retry_with(self, control: Control, edit: Edit) -> None:
        """This change may be what a refused value lacked, or the other way round."""
        for owner, draft in self._drafts.active.items():
            if owner is control or _overlap(draft.changes, edit.changes):
                continue
            problems = self._try(Edit({**draft.changes, **edit.changes}, edit.label))
            if not problems:
                del self._drafts.held[owner]
            elif not self._problems_of(edit.changes):
                draft.problems = problems

    def _problems_of(self, changes: Changes) -> tuple[Problem, ...]:
        try:
            self._document.scenario.edited(changes)
        except InputError as error:
            return error.problems
        return ()

    def _try(self, edit: Edit) -> tuple[Problem, ...]:
        try:
            self._document.apply(edit)
        except InputError as error:
            return error.problems
        return ()

    def _hold(self, control: Control, edit: Edit, problems: tuple[Problem, ...]) -> None:
        document = self._document
        draft = Draft(
            control.path,
            edit.changes,
            problems,
            partial(control.enter, control.entered()),
            lambda: control.shown_if(document.shown),
            None if control.merges else self._drafts.held.get(control),
        )
        self._drafts.hold(control, draft)
        document.retract(edit.label)
        draft.step = document.history.index()

    def _revise(self) -> None:
        self.load()
        active = self._drafts.active
        mine = {control: active[control] for control in self.controls if control in active}
        if not (mine or self.problem):
            return
        blamed: dict[Control, list[Problem]] = {control: [] for control in self.controls}
        for control, draft in mine.items():
            for problem in draft.problems:
                blamed[self._owner(problem, control)].append(problem)
        reasons = {control: control.mark(problems) for control, problems in blamed.items()}
        for control, draft in mine.items():
            draft.reason = reasons[self._owner(draft.problems[0], control)]
        self._show_reasons(reasons)
        self.problem = next(filter(None, reasons.values()), "")

    def _owner(self, problem: Problem, proposer: Control) -> Control:
        data = self._document.shown
        controls = (proposer, *self.controls)
        return next((c for c in controls if c.owns(problem.path) and c.shown_if(data)), proposer)

    def _show_control(self, control: Control, shown: bool) -> None:
        raise NotImplementedError

    def _show_reasons(self, reasons: dict[Control, str]) -> None:
        raise NotImplementedError
