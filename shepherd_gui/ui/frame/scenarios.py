"""The choice of a project's scenario, and what can be done to it."""

from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QInputDialog, QMenu, QToolButton, QWidget

from shepherd_gui.model.problems import InputError
from shepherd_gui.model.project import parse_scenario
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.exchange.project_files import ProjectFiles
from shepherd_gui.ui.kinds import KINDS
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import configured, steady


class Scenarios(QWidget):
    def __init__(self, document: Document, files: ProjectFiles) -> None:
        super().__init__()
        self._document, self._files = document, files
        self.names = configured(steady(QComboBox()), minimumContentsLength=6, maxVisibleItems=20)
        self.names.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.names.setAccessibleName("Scenario")
        self.names.activated.connect(self._chosen)
        self.add_menu = QMenu("&Add", self)
        for key, kind in KINDS.items():
            self.add_menu.addAction(kind.title, partial(self._add, key))
        self.duplicate = QAction("&Duplicate", self, shortcut=QKeySequence("Ctrl+D"))
        self.rename = QAction("&Rename…", self)
        self.delete = QAction("De&lete", self)
        self.describe = QAction("Edit descri&ption…", self)
        self.describe.triggered.connect(self._describe)
        self.duplicate.triggered.connect(self._duplicate)
        self.rename.triggered.connect(self._rename)
        self.delete.triggered.connect(document.remove)
        menu = QMenu(self)
        self.fill(menu)
        more = configured(QToolButton(), text="⋯", toolTip="Add, duplicate, rename or delete")
        more.setAccessibleName("Scenario commands")
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        more.setMenu(menu)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 0, 6, 0)
        row.setSpacing(2)
        row.addWidget(self.names, 1)
        row.addWidget(more)
        document.changed.connect(self._load)
        self._load()

    def fill(self, menu: QMenu) -> None:
        menu.addMenu(self.add_menu)
        menu.addActions([self.duplicate, self.rename, self.describe, self.delete])

    def _load(self) -> None:
        box, names = self.names, [scenario.name for scenario in self._document.project.scenarios]
        if names != [box.itemText(i) for i in range(box.count())]:
            box.clear()
            box.addItems(names)
            box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 30, 600))
        box.setCurrentIndex(self._document.index)
        self.delete.setEnabled(len(names) > 1)

    def _chosen(self, index: int) -> None:
        self._files.select(index)
        self._load()  # the user may have chosen to stay

    def _add(self, kind: str) -> None:
        with dialogs.reporting(self):
            self._document.add(
                parse_scenario({"kind": kind, **KINDS[kind].template}), "Add scenario"
            )

    def _duplicate(self) -> None:
        with dialogs.reporting(self):
            self._document.add(self._document.scenario, "Duplicate scenario")

    def _describe(self) -> None:
        scenario = self._document.scenario
        prompt = "Notes on this scenario, for the editor and the report:"
        text, accepted = QInputDialog.getMultiLineText(
            self, "Description", prompt, scenario.description
        )
        if accepted:
            with dialogs.reporting(self):
                self._document.apply(Edit({("description",): text}, "Edit description"))

    def _rename(self) -> None:
        document, old = self._document, self._document.scenario.name
        name, accepted = QInputDialog.getText(self, "Rename", "The scenario's name:", text=old)
        if accepted and (name := name.strip()) != old:
            with dialogs.reporting(self):
                if document.project.unused_name(name) != name:
                    raise InputError(f'Another scenario is already named "{name}".')
                document.apply(Edit({("name",): name}, "Rename scenario"))
