"""The About box."""

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from shepherd_gui import __version__
from shepherd_gui.engine.compiler.versions import library_versions
from shepherd_gui.folders import shipped


def show_about(parent: QWidget) -> QMessageBox:
    libraries = library_versions()
    box = QMessageBox(parent)
    box.setWindowTitle("About Shepherd")
    box.setIconPixmap(QApplication.windowIcon().pixmap(72))
    box.setText(
        f"<h3>Shepherd {__version__}</h3>The evolution of density regulation in fished stocks."
    )
    box.setInformativeText(
        f"Built on {libraries} and others. It uses Qt "
        f"{qVersion()} "
        "and PySide6 under the GNU Lesser General Public License, version 3. It never uses the "
        "network."
    )
    # The build gathers this file; from a checkout or a wheel, each library brings its own licence.
    notices = shipped("resources").parent / "THIRD-PARTY-NOTICES.txt"
    if notices.exists():
        box.setDetailedText(notices.read_text(encoding="utf-8"))
    box.finished.connect(box.deleteLater)
    box.open()
    return box
