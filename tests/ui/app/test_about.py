import re
from pathlib import Path

from PySide6.QtWidgets import QApplication

from shepherd_gui import __version__
from shepherd_gui.folders import log_path
from shepherd_gui.ui.app.about import AboutDialog


def pressed(user, label):
    user.command("about")
    about = user.window.findChild(AboutDialog)
    assert "Lesser General Public License" in about.text.toPlainText()
    user.click(about.buttons[label])
    assert about.text.toPlainText() == QApplication.clipboard().text()
    about.reject()
    return QApplication.clipboard().text()


def test_how_to_cite_agrees_with_the_citation_file(user):
    text = pressed(user, "How to cite")
    cff = " ".join((Path(__file__).parents[3] / "CITATION.cff").read_text("utf-8").split())
    assert f"Version {__version__}." in text
    assert f" version: {__version__} " in cff
    titles = re.findall(r"\(\d{4}\)\. ([^.]+)\.", text)
    assert len(titles) == 4
    assert [title for title in titles if title not in cff] == []


def test_diagnostics_end_with_the_log_and_hide_the_users_folder(user):
    log_path().parent.mkdir(parents=True)
    log_path().write_bytes(b"old\n" * 99 + b"\xff cannot read " + bytes(Path.home() / "cod.csv"))
    text = pressed(user, "Copy diagnostics")
    assert text.startswith(f"Shepherd {__version__}")
    assert re.search(r"numba \d.*Qt 6", text)
    assert re.search(r"cannot read ~.cod\.csv$", text)
