import gc
from pathlib import Path

import matplotlib
import pytest
from PySide6.QtCore import QPointF, Qt, QThread
from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMainWindow, QToolButton, QWidget

from shepherd_gui.ui.app.runtime import dispose
from shepherd_gui.ui.app.window import MainWindow
from shepherd_gui.ui.results.answer_panel import AnswerText
from shepherd_gui.ui.results.answer_words import in_detail
from shepherd_gui.ui.results.preview import PreviewDialog
from shepherd_gui.ui.widgets import dialogs


class User:
    """Works the real widgets, and answers message boxes and file dialogs from a script."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot = qtbot
        self.messages, self.replies, self.files, self.windows = [], [], [], []
        monkeypatch.setattr(dialogs, "ask", self._ask)
        monkeypatch.setattr(QFileDialog, "getSaveFileName", self._file)
        monkeypatch.setattr(QFileDialog, "getOpenFileName", self._file)
        monkeypatch.setattr(
            QFileDialog, "getOpenFileNames", lambda *_: ([str(p) for p in self.files.pop(0)], "")
        )

    def _ask(self, parent, text, buttons=dialogs.Button.Ok, details=""):
        self.messages.append(text)
        return buttons if buttons == dialogs.Button.Ok else self.replies.pop(0)

    def _file(self, *_):
        return str(self.files.pop(0)), ""

    def launch(self):
        self.window = window = MainWindow()
        self.windows.append(window)
        window.resize(1366, 738)
        window.show()
        window.activateWindow()
        window.start()
        self.wait()

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.window.analysis.runner.busy, timeout=120_000)
        QApplication.processEvents()

    @property
    def answer(self):
        """With its details."""
        results = self.window.results
        details = AnswerText(in_detail)
        details.show_sheet(results.answer.text.sheet, results.colours, stale=False)
        return f"{results.answer.text.toPlainText()}\n{details.toPlainText()}"

    @property
    def scenario(self):
        return self.window.document.scenario

    def control(self, name):
        """Its section is unfolded first, if need be."""
        found = self.window.findChildren(QWidget, name)
        if not any(each.isVisible() for each in found):
            for heading in self.window.findChildren(QToolButton, "heading"):
                holds = any(each in heading.section.controls for each in found)
                if holds and heading.isVisible() and not heading.isChecked():
                    self.click(heading)
                    QApplication.processEvents()
        return next(each for each in found if each.isVisible())

    def click(self, widget):
        spot = widget.rect().center()
        spot.setX(min(spot.x(), 8))  # a check box answers only on its box and label
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=spot)

    def retype(self, field, text):
        field.setFocus()
        field.selectAll()
        self.qtbot.keyClicks(field, text)

    def type(self, name, text):
        self.retype(self.control(name).field, text)

    def pick(self, box, value):
        """Move to an entry of a combo box with the arrow keys."""
        index = max(box.findData(value), box.findText(str(value)))
        assert index >= 0
        while (current := box.currentIndex()) != index:
            self.qtbot.keyClick(box, Qt.Key.Key_Down if current < index else Qt.Key.Key_Up)
            assert box.currentIndex() != current

    def choose(self, name, value):
        self.pick(self.control(name).box, value)
        self.wait()

    def unfold(self, title):
        headings = self.window.findChildren(QToolButton, "heading")
        heading = next(b for b in headings if b.text() == title and b.isVisible())
        if not heading.isChecked():
            self.click(heading)

    def settle(self, dialog):
        self.qtbot.waitUntil(
            lambda: not getattr(dialog, "busy", dialog.runner.busy), timeout=120_000
        )

    def dialog(self, kind):
        """The open dialog of this kind, once it has done its work."""

        def find():
            return next((d for d in self.window.findChildren(kind) if d.isVisible()), None)

        self.qtbot.waitUntil(lambda: find() is not None)
        self.settle(find())
        return find()

    def command(self, name):
        self.window.commands[name].trigger()

    def example(self, name, index=0):
        self.window.files.open_example(name)
        self.select(index)

    def select(self, index):
        box = self.window.scenarios.names
        box.setCurrentIndex(index)
        box.activated.emit(index)
        self.wait()

    def turn_to(self, title):
        buttons = self.window.navigation.buttons
        self.click(next(button for page, button in buttons.items() if page.title == title))

    def figure(self, key):
        return self.window.results.grid.pane(key).figure

    def spot(self, key, x, y):
        pane = self.window.results.grid.pane(key)
        pane.grab()  # the view's transform is brought up to date by painting
        return pane.plot.viewport(), pane.plot.mapFromScene(pane.view.mapViewToScene(QPointF(x, y)))

    def click_plot(self, key, x, y):
        viewport, position = self.spot(key, x, y)
        self.qtbot.mouseClick(viewport, Qt.MouseButton.LeftButton, pos=position)
        self.wait()

    def drag(self, key, start, end):
        (viewport, here), (_, there) = self.spot(key, *start), self.spot(key, *end)
        self.qtbot.mouseMove(viewport, here)
        self.qtbot.wait(20)
        self.qtbot.mousePress(viewport, Qt.MouseButton.LeftButton, pos=here)
        for share in (0.3, 0.6, 1):
            self.qtbot.wait(20)
            self.qtbot.mouseMove(viewport, here + (there - here) * share)
        self.qtbot.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=there)
        self.wait()

    def press(self, label):
        """One of the buttons that the page's answer offers."""
        results = self.window.results
        buttons = (*results.offers.buttons, *results.supplies.buttons)
        self.click(next(b for b in buttons if b.text() == label and b.isVisible()))
        self.wait()

    def apply_preview(self):
        self.click(self.dialog(PreviewDialog).apply_button)
        self.wait()

    def quit(self):
        while self.windows:
            window = self.windows.pop()
            window.document.history.setClean()
            self.replies[:] = [dialogs.Button.Discard]  # if a refused value was left marked
            window.close()
            assert not any(thread.isRunning() for thread in window.findChildren(QThread))
            dispose(window)


@pytest.fixture(scope="session", autouse=True)
def known_font(qapp):
    """Layouts are measured in one font everywhere, even where the platform offers none."""
    for style in ("", "-Bold", "-Oblique"):
        path = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"DejaVuSans{style}.ttf"
        assert QFontDatabase.addApplicationFont(str(path)) >= 0
    font = QFont("DejaVu Sans")
    font.setPointSizeF(12 * 72 / qapp.primaryScreen().logicalDotsPerInch())
    qapp.setFont(font)


@pytest.fixture
def user(qtbot, monkeypatch):
    gc.disable()  # as in the application, where only the GUI thread collects
    user = User(qtbot, monkeypatch)
    user.launch()
    yield user
    user.quit()
    gc.collect()
    gc.enable()
    assert not [w for w in QApplication.topLevelWidgets() if isinstance(w, QMainWindow | QDialog)]
