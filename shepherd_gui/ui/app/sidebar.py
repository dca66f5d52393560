"""The left-hand side of the window: the project's scenarios, and the current one's editor."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QInputDialog,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QScrollArea,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from shepherd_gui.model.problems import InputError
from shepherd_gui.model.project import parse_scenario
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.editor.sections import Editor
from shepherd_gui.ui.kinds import KINDS
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import configured


class ScenarioList(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.names = QListWidget()
        self.names.setAccessibleName("Scenarios")
        self.names.setMinimumHeight(44)
        self.names.currentRowChanged.connect(document.select)
        self.names.itemChanged.connect(self._renamed)
        self.add_menu = QMenu("&Add", self)
        for key, kind in KINDS.items():
            self.add_menu.addAction(kind.title, partial(self._add, key))
        self.duplicate = QAction("&Duplicate", self, shortcut=QKeySequence("Ctrl+D"))
        self.rename = QAction("&Rename", self)
        self.delete = QAction("De&lete", self)
        self.describe = QAction("Edit descri&ption…", self)
        self.describe.triggered.connect(self._describe)
        self.duplicate.triggered.connect(self._duplicate)
        self.rename.triggered.connect(self._start_renaming)
        self.delete.triggered.connect(document.remove)
        buttons = QHBoxLayout()
        add = configured(
            QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup), text="Add "
        )
        add.setMenu(self.add_menu)
        buttons.addWidget(add)
        for action in (self.duplicate, self.rename, self.delete):
            button = QToolButton()
            button.setDefaultAction(action)
            buttons.addWidget(button)
        buttons.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 0, 6, 0)
        column.setSpacing(3)
        column.addWidget(self.names)
        column.addLayout(buttons)
        document.changed.connect(self._load)
        self._load()

    def _load(self) -> None:
        names = [scenario.name for scenario in self._document.project.scenarios]
        self.names.blockSignals(True)
        while self.names.count() > len(names):
            self.names.takeItem(self.names.count() - 1)
        for row, name in enumerate(names):
            if row == self.names.count():
                item = QListWidgetItem(name, self.names)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            self.names.item(row).setText(name)
        self.names.setCurrentRow(self._document.index)
        self.names.blockSignals(False)
        self.delete.setEnabled(len(names) > 1)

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

    def _start_renaming(self) -> None:
        self.names.editItem(self.names.currentItem())

    def _renamed(self, item: QListWidgetItem) -> None:
        name, document = item.text().strip(), self._document
        with dialogs.reporting(self):
            if name != document.scenario.name and document.project.unused_name(name) != name:
                raise InputError(f'Another scenario is already named "{name}".')
            document.apply(Edit({("name",): name}, "Rename scenario"))
        self._load()


class Sidebar(QSplitter):
    problem_changed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._document = document
        self._editors: dict[str, Editor] = {}
        self.scenarios = ScenarioList(document)
        holder = QWidget()
        self._column = QVBoxLayout(holder)
        self._column.setContentsMargins(0, 0, 0, 0)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(holder)
        self.addWidget(self.scenarios)
        self.addWidget(scroll)
        self.setStretchFactor(1, 1)
        self.setSizes([100, 560])
        self.setMinimumWidth(330)
        document.changed.connect(self._show_editor)
        self._show_editor()

    @property
    def editor(self) -> Editor:
        return self._editors[self._document.scenario.kind]

    def _show_editor(self) -> None:
        kind = self._document.scenario.kind
        if kind not in self._editors:
            self._editors[kind] = Editor(self._document, kind, KINDS[kind].editor())
            self._editors[kind].validity_changed.connect(self._report)
            self._column.addWidget(self._editors[kind])
        for key, editor in self._editors.items():
            editor.setVisible(key == kind)

    def _report(self) -> None:
        editor = self._editors.get(self._document.scenario.kind)
        self.problem_changed.emit(editor.problem if editor else "")
