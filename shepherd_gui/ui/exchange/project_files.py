"""New, Open, Save, examples, recent files and recovery, with a prompt before losing work."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings
from PySide6.QtWidgets import QMenu, QWidget

from shepherd_gui.files.disk import clear_leftovers
from shepherd_gui.files.examples import EXAMPLES, load_example
from shepherd_gui.files.project import load_project, save_project
from shepherd_gui.model.base import did_you_mean
from shepherd_gui.model.problems import InputError
from shepherd_gui.model.project import Place, Project, parse_scenario
from shepherd_gui.studies.pages import PAGES, page_named
from shepherd_gui.ui.editor.grid import Grid
from shepherd_gui.ui.kinds import KINDS
from shepherd_gui.ui.state.autosave import Autosave, Slot, abandoned_slot
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.state.places import Places
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.dialogs import Button

_MOST_RECENT = 8
_TYPES = {".shepherd": "Shepherd project", ".json": "Shepherd project as JSON"}


def _place_of_page(project: Project, left: Place, page: str) -> Place | None:
    """In the scenario that was left, or else in the first that has such a page."""
    scenarios = project.scenarios[project.index_of(left.scenario) or 0], *project.scenarios
    having = (scenario for scenario in scenarios if page_named(scenario.kind, page))
    return next((Place(scenario=scenario.name, page=page) for scenario in having), None)


class ProjectFiles(QObject):
    def __init__(self, window: QWidget, document: Document, settings: QSettings) -> None:
        super().__init__(window)
        self._window, self._document, self._settings = window, document, settings
        self.autosave = Autosave(document, self)
        self._places = Places(settings)
        document.browsed.connect(self._remember_place)
        document.drafts.may_drop = self._may_drop_drafts
        self.recent_menu = QMenu("Open &recent", window)
        self.examples_menu = QMenu("E&xamples", window)
        for name, title in EXAMPLES.items():
            self.examples_menu.addAction(title, partial(self.open_example, name))
        self._list_recent()

    @property
    def recent(self) -> list[Path]:
        stored = self._settings.value("recent", [], list)
        return [Path(str(name)) for name in stored] if isinstance(stored, list) else []

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        return self.recent[0].parent if self.recent else Path.home()

    def new(self) -> None:
        self._replace(Project((parse_scenario(dict(KINDS["evolution"].template)),)), None)

    def open_example(self, name: str) -> None:
        self._replace(load_example(name), None)

    def choose_and_open(self) -> None:
        filters = "Shepherd projects (*.shepherd *.json);;All files (*)"
        for path in dialogs.files_to_open(self._window, "Open", str(self.folder), filters):
            self.open(path)

    def open(self, path: Path, page: str | None = None) -> None:
        """On the scenario and page where it was left, unless `page` names another page."""
        try:
            load_project(path)  # a bad file is refused before any question about saving
            if not self.may_discard():
                return
            project = load_project(path)
        except InputError as error:
            dialogs.ask(self._window, str(error))  # by its keys, as the file is what needs mending
            return
        place = self._places.recall(path)
        if place is None or project.index_of(place.scenario) is None:
            place = project.opens_on or Place()
        asked = _place_of_page(project, place, page) if page else place
        self._document.replace(Project(project.scenarios, asked or place), path.absolute())
        self._remember(path.absolute())
        clear_leftovers(path.resolve().parent)
        if page and asked is None:
            names = (each.title.lower() for each in PAGES[self._document.scenario.kind])
            dialogs.ask(self._window, f'There is no page "{page}"; {did_you_mean(page, names)}')

    def save(self) -> bool:
        return self._may_save() and self._save(self._document.path)

    def save_as(self) -> bool:
        return self._may_save() and self._save(None)

    def _save(self, path: Path | None) -> bool:
        suggestion = self._document.path or self.folder / "project.shepherd"
        path = path or dialogs.file_to_save(self._window, "Save as", suggestion, _TYPES)
        return path is not None and self._save_to(path)

    def select(self, index: int) -> bool:
        """Turn to another scenario, unless the user would rather stay with a refused value."""
        return self._document.select(index)

    def _refusal(self) -> str:
        """Why a value is refused, if one is, once every half-typed cell has been taken."""
        for grid in self._window.findChildren(Grid):
            grid.finish_typing()
        return self._document.drafts.problem

    def _agrees(self, question: str, button: Button) -> bool:
        problem = self._refusal()
        text = f"{question}\n\n{problem}"
        return not problem or dialogs.ask(self._window, text, button | Button.Cancel) == button

    def _may_save(self) -> bool:
        question = "The marked value cannot be saved. Save with its last valid value?"
        return self._agrees(question, Button.Save)

    def _may_drop_drafts(self) -> bool:
        question = "What you typed is not part of the scenario yet. Discard it?"
        return self._agrees(question, Button.Discard)

    def may_discard(self) -> bool:
        problem = self._refusal()
        if not self._document.modified:
            return self._may_drop_drafts()
        question = "Save your changes to this project?"
        if problem:
            question += f"\n\nThe marked value cannot be saved, and will be lost.\n{problem}"
        answer = dialogs.ask(self._window, question, Button.Save | Button.Discard | Button.Cancel)
        if answer == Button.Save:
            return self._save(self._document.path)
        return answer == Button.Discard

    def offer_recovery(self) -> None:
        """Cancel keeps the autosave for the next start."""
        slot = abandoned_slot()
        if slot is None:
            return
        name = slot.origin.name if slot.origin else "an untitled project"
        try:
            project = load_project(slot.path)
        except InputError as error:
            self._report_damage(slot, name, error)
            return
        question = f"Shepherd closed with unsaved changes to {name}. Open them again?"
        answer = dialogs.ask(self._window, question, Button.Open | Button.Discard | Button.Cancel)
        if answer == Button.Open:
            with dialogs.reporting(self._window):
                self._document.replace(project, slot.origin, modified=True)
                if self.autosave.write():
                    slot.discard()
        elif answer == Button.Discard:
            slot.discard()
        slot.release()

    def _report_damage(self, slot: Slot, name: str, error: InputError) -> None:
        try:
            kept = slot.set_aside()
        except OSError:
            slot.release()
            return
        text = f"The unsaved changes to {name} cannot be read. What is left of them is in {kept}."
        dialogs.ask(self._window, text, details=str(error))
        self.offer_recovery()

    def _replace(self, project: Project, path: Path | None) -> None:
        if self.may_discard():
            self._document.replace(project, path)

    def _save_to(self, path: Path) -> bool:
        with dialogs.reporting(self._window):
            save_project(self._document.as_left, path)
            self._document.path = path
            self._document.history.setClean()
            self._document.saved.emit()
            self.autosave.discard()
            self._remember(path)
            self._remember_place()
            return True
        return False

    def _remember_place(self) -> None:
        if path := self._document.path:
            self._places.remember(path, self._document.place)

    def _remember(self, path: Path) -> None:
        paths = [path, *(other for other in self.recent if other != path)]
        self._settings.setValue("recent", [str(each) for each in paths[:_MOST_RECENT]])
        self._list_recent()

    def _list_recent(self) -> None:
        for action in self.recent_menu.actions():
            self.recent_menu.removeAction(action)
            action.deleteLater()  # one of them may be what called us
        for path in self.recent:
            self.recent_menu.addAction(str(path).replace("&", "&&"), partial(self.open, path))
        self.recent_menu.setEnabled(bool(self.recent))
