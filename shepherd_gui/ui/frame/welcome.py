"""Things for a new user to try on the first example."""

from functools import partial

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton

from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.editor.controls import Changes
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets.basics import configured, corner_button
from shepherd_gui.ui.widgets.flow import FlowLayout

_TRIES = {
    "Raise F to 0.42, past the 0.31 at which its evolved strategy is lost and chaos begins.": Edit(
        {("model", "fishing", "F"): 0.42}, "Fish until resilience is lost"
    ),
    "Let a few mutants with the evolved strategy loose in a stock that has a gentler one.": Edit(
        {("view", "contest"): (7.4, 7.8)}, "Watch a rival invade"
    ),
    "Let recruitment vary from year to year, and see where evolution ends then.": Edit(
        {("model", "noise"): {"sigma": 0.3}}, "Add good and bad years"
    ),
}
_OWN_STOCK = {"Import your stock…": "import", "Type a life table": "life_table"}


class Welcome(QFrame):
    command_wanted = Signal(str)

    def __init__(self, document: Document, analysis: Analysis, settings: QSettings) -> None:
        super().__init__()
        self._document, self._analysis, self._settings = document, analysis, settings
        self._example = document.scenario
        self.setObjectName("welcome")
        self.buttons: dict[str, QPushButton] = {}
        self._flow = FlowLayout(gap=6)
        self._flow.addWidget(QLabel("Try:"))
        for tip, edit in _TRIES.items():
            self._offer(edit, tip)
        self._flow.addWidget(QLabel("  Or:"))
        for label, command in _OWN_STOCK.items():
            self._offer(Edit({}, label, command=command))
        self.close_button = corner_button("×", "Dismiss. Help, Welcome brings it back")
        self.close_button.clicked.connect(partial(self.set_wanted, False))
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 3, 4, 3)
        row.addLayout(self._flow, 1)
        row.addWidget(self.close_button)
        analysis.state_changed.connect(self._follow)

    def _offer(self, edit: Edit, tip: str = "") -> None:
        self.buttons[edit.label] = button = configured(QPushButton(edit.label), toolTip=tip)
        button.clicked.connect(partial(self._take, edit))
        self._flow.addWidget(button)

    def _take(self, edit: Edit, *_: object) -> None:
        """Each try starts from the example as it came, so that it does what it says."""
        if edit.command:
            self.command_wanted.emit(edit.command)
        else:
            fresh = self._example.edited(edit.changes).plain()
            changes: Changes = {(key,): fresh[key] for key in ("model", "view")}
            self._analysis.perform(Edit(changes, edit.label))

    def set_wanted(self, wanted: bool, *_: object) -> None:
        self._settings.setValue("welcomed", not wanted)
        self._follow()

    def _follow(self) -> None:
        on_example = (
            self._document.path is None and self._document.scenario.name == self._example.name
        )
        dismissed = self._settings.value("welcomed", False, bool)
        self.setVisible(on_example and self._analysis.page.key == "strategy" and not dismissed)
