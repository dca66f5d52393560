"""The answer at a clicked point, which changes the scenario only if the user says so."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QWidget

from shepherd_gui.studies.pages import page_with_key
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.results.side_view import SideView
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import resize_within_screen


class PreviewDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, analysis: Analysis) -> None:
        super().__init__(parent)
        resize_within_screen(self, 860, 500)
        self._document, self._analysis, self._edit = document, analysis, Edit({})
        self.results = SideView()
        self.runner = self.results.runner
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        role = QDialogButtonBox.ButtonRole.ActionRole
        self.apply_button = buttons.addButton("Apply to this scenario", role)
        self.add_button = buttons.addButton("Add as a new scenario", role)
        self.apply_button.clicked.connect(self._apply)
        self.add_button.clicked.connect(self._add)
        for button in (self.apply_button, self.add_button):
            button.setAutoDefault(False)
        grid = QGridLayout(self)
        grid.addWidget(self.results, 0, 0, 1, 2)
        grid.addWidget(self.results.progress, 1, 0)
        grid.addWidget(buttons, 1, 1)
        grid.setRowStretch(0, 1)
        document.changed.connect(self.reject)  # the point was one of the old scenario

    def preview(self, edit: Edit) -> None:
        scenario, memo = self._document.scenario.edited(edit.changes), self._analysis.memo
        page = page_with_key(edit.page) if edit.page else self._analysis.page
        self._edit = edit
        self.setWindowTitle(f"Preview: {edit.label}")
        self.results.compute(lambda task: page.study.compute(scenario, task, memo))
        self.show()

    def _apply(self) -> None:
        self.accept()
        with dialogs.reporting(self):
            self._analysis.perform(self._edit)

    def _add(self) -> None:
        self.accept()
        old, edit = self._document.scenario, self._edit
        name = f"{old.name[:140]}, {edit.label}"
        with dialogs.reporting(self):
            self._document.add(old.edited({**edit.changes, ("name",): name}), "Add scenario")
            self._analysis.turn_to(edit.page or self._analysis.page.key)

    def done(self, result: int) -> None:
        self.runner.cancel()
        super().done(result)
