"""Keeps the visible page's sheet in step with the document."""

import time
from dataclasses import dataclass

from PySide6.QtCore import QObject, QTimer, Signal

from shepherd_gui.engine.task import Task
from shepherd_gui.files.result_store import ResultStore
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import PAGES, Page, main_page, page_named
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.state.workers import Runner

# During a drag a run gets this long to show something before a newer edit replaces it.
_GRACE_MS = 250


@dataclass(frozen=True)
class _Request:
    page: Page
    scenario: BaseScenario

    def has_inputs_of(self, other: "_Request") -> bool:
        return (
            self.page == other.page
            and self.scenario.kind == other.scenario.kind
            and all(
                getattr(self.scenario, name) == getattr(other.scenario, name)
                for name in self.page.inputs
            )
        )


class Analysis(QObject):
    sheet_changed = Signal()
    state_changed = Signal()  # the page, or whether the sheet is stale or complete
    preview_wanted = Signal(object)  # an Edit

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.memo = Memo(ResultStore())
        self.runner = Runner(self)
        self.page = main_page(document.scenario.kind)
        document.note_page(self.page.title.lower())
        self.live = True
        self.sheet: Sheet | None = None
        self.complete = False
        self._shown: _Request | None = None
        self._running: _Request | None = None
        self._started = 0.0
        self._held = QTimer(self, singleShot=True)
        self._held.timeout.connect(self.run)
        self.runner.partial.connect(self._show_partial)
        self.runner.succeeded.connect(self._show_final)
        self.runner.failed.connect(self._show_failure)
        document.switched.connect(self._switch)
        document.changed.connect(self._follow_document)

    @property
    def _wanted(self) -> _Request:
        return _Request(self.page, self._document.scenario)

    @property
    def stale(self) -> bool:
        return self._shown is not None and not self._shown.has_inputs_of(self._wanted)

    def set_live(self, live: bool) -> None:
        self.live = live
        if live and self.stale:
            self.run()

    def turn_to(self, key: str) -> None:
        if key != self.page.key:
            self.page = next(p for p in PAGES[self._document.scenario.kind] if p.key == key)
            self._start_afresh()

    def run(self) -> None:
        self._held.stop()
        request, memo = self._wanted, self.memo

        def work(task: Task) -> Sheet:
            return request.page.study.compute(request.scenario, task, memo)

        self._running, self._started, self.complete = request, time.monotonic(), False
        self.runner.start(work)
        self.state_changed.emit()

    def cancel(self) -> None:
        self._held.stop()
        self.runner.cancel()
        self.state_changed.emit()

    def react(self, gesture: Gesture) -> None:
        # A line that is being dragged is ahead of the sheet.
        if (
            self.sheet is None
            or not (self.sheet.figures or gesture.text)
            or (self.stale and gesture.action not in ("drag", "type"))
        ):
            return
        edit = self.page.react(self._document.scenario, self.sheet, gesture)
        if edit and edit.previewed:
            self.preview_wanted.emit(edit)
        elif edit:
            self.perform(edit)

    def perform(self, edit: Edit) -> None:
        if edit.adds is None:
            self._document.apply(edit)
        elif not self._document.add(edit.adds, edit.label):
            return
        if edit.page:
            self.turn_to(edit.page)

    def _switch(self) -> None:
        scenario = self._document.scenario
        names = self._document.opening_page, getattr(getattr(scenario, "view", None), "page", "")
        wanted = (page_named(scenario.kind, name) for name in names if name)
        self.page = next(filter(None, wanted), self.page)
        self._start_afresh()

    def _start_afresh(self) -> None:
        pages = PAGES[self._document.scenario.kind]
        self.page = self.page if self.page in pages else main_page(self._document.scenario.kind)
        self._document.note_page(self.page.title.lower())
        self.sheet = self._shown = None
        self.run()
        self.sheet_changed.emit()

    def _follow_document(self) -> None:
        wanted, running = self._wanted, self._running
        if running is None or (wanted == running and not self._held.isActive()):
            self.state_changed.emit()
        elif not (self.live or wanted.has_inputs_of(running)):
            self.cancel()
        elif self.runner.busy and self._shown is not running:
            waited = int(1000 * (time.monotonic() - self._started))
            self._held.start(max(0, _GRACE_MS - waited))
            self.state_changed.emit()
        else:
            self.run()

    def _show_partial(self, sheet: Sheet, complete: bool = False) -> None:
        self.sheet, self._shown, self.complete = sheet, self._running, complete
        if self._held.isActive():
            self.run()
        self.sheet_changed.emit()
        self.state_changed.emit()

    def _show_final(self, sheet: Sheet) -> None:
        self._show_partial(sheet, complete=True)

    def _show_failure(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self._show_final(
                Sheet("This page needs a change of settings.", notes=(error.in_words,))
            )
            return
        self._show_final(Sheet("The computation failed unexpectedly."))
        raise error
