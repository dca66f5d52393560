"""The About box, with how to cite Shepherd and what to send with a report of a fault."""

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from shepherd_gui import __version__
from shepherd_gui.engine.compiler.versions import library_versions
from shepherd_gui.folders import shipped
from shepherd_gui.studies.report.methods import citation
from shepherd_gui.ui.app.diagnostics import diagnostics
from shepherd_gui.ui.widgets.basics import plain_label, resize_within_screen


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About Shepherd")
        icon = QLabel()
        icon.setPixmap(QApplication.windowIcon().pixmap(72))
        top = QHBoxLayout()
        top.addWidget(icon)
        title = (
            f"<h3>Shepherd {__version__}</h3>The evolution of density regulation in fished stocks."
        )
        top.addWidget(QLabel(title), 1)
        self.text = QPlainTextEdit(readOnly=True)
        self.text.setAccessibleName("Details")
        self.text.setPlainText(
            f"Built on {library_versions()} and others. It uses Qt {qVersion()} and PySide6 under "
            "the GNU Lesser General Public License, version 3. It never uses the network."
        )
        self._said = plain_label()
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        box.rejected.connect(self.reject)
        actions = {"How to cite": self._cite, "Copy diagnostics": self._diagnose}
        # The build gathers this file; from a checkout or a wheel, each library brings its own.
        self._notices = shipped("resources").parent / "THIRD-PARTY-NOTICES.txt"
        if self._notices.exists():
            actions["Licences"] = self._show_licences
        self.buttons = {label: box.addButton(label, box.ButtonRole.ActionRole) for label in actions}
        for label, action in actions.items():
            self.buttons[label].clicked.connect(action)
        column = QVBoxLayout(self)
        column.addLayout(top)
        for widget in (self.text, self._said, box):
            column.addWidget(widget)
        resize_within_screen(self, 620, 400)
        self.finished.connect(self.deleteLater)

    def _copy(self, text: str) -> None:
        self.text.setPlainText(text)
        QApplication.clipboard().setText(text)
        self._said.setText("This is now on the clipboard.")

    def _cite(self) -> None:
        self._copy(citation())

    def _diagnose(self) -> None:
        self._copy(diagnostics())

    def _show_licences(self) -> None:
        self.text.setPlainText(self._notices.read_text(encoding="utf-8"))
        self._said.clear()
