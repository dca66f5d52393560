"""What a newcomer meets: explanations, traps, and a small screen."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, QSize, Qt, QUrl
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QDialog, QSlider

from shepherd_gui.engine.grids import fill_plane
from shepherd_gui.engine.task import Task, _Pace
from shepherd_gui.figures import readout
from shepherd_gui.figures.sweep import outcomes
from shepherd_gui.studies.meanings import meaning
from shepherd_gui.studies.pages import PAGES
from shepherd_gui.ui.app.help import HelpWindow


def roll(widget):
    for turn in (-120, 120, 120):
        event = QWheelEvent(
            QPointF(5, 5),
            QPointF(5, 5),
            QPoint(),
            QPoint(0, turn),
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(widget, event)


def test_the_wheel_changes_only_the_control_that_has_the_focus(user):
    before, window = user.scenario, user.window
    window.results.grid.pane("pip").setFocus()
    for widget in (*window.findChildren(QComboBox), *window.findChildren(QSlider)):
        roll(widget)
    assert user.scenario == before
    user.control("model.r").slider.setFocus()
    roll(user.control("model.r").slider)
    assert user.scenario.model.r > before.model.r


def test_the_welcome_card_leads_somewhere_and_stays_dismissed(user):
    user.click(user.window.welcome.buttons["Type a life table"])
    assert (user.scenario.name, user.control("life_table").grid.hasFocus()) == ("New stock", True)
    user.click(user.window.welcome.buttons["Dismiss"])
    user.quit()
    user.launch()
    assert not user.window.welcome.isVisible()


def test_verdicts_and_panes_explain_themselves(user):
    results, sheet = user.window.results, user.window.analysis.sheet
    assert "how abruptly recruitment falls" in user.answer
    assert all(meaning(name) for name, _ in sheet.facts)
    assert [curve.label for curve in results.answer.thumbnail.figure.curves] == ["w = 7.8"]
    results.answer.text.anchorClicked.emit(QUrl("fact:1"))
    assert "no similar mutant can spread" in user.answer
    pane = results.grid.pane("pip")
    assert pane.view.width() == pytest.approx(pane.view.height(), abs=3)
    user.click(pane.ask)
    assert user.window.findChild(HelpWindow).text.textCursor().selectedText() == pane.figure.title


def test_control_tab_turns_the_pages(user):
    user.qtbot.keyClick(user.window, Qt.Key.Key_Tab, Qt.KeyboardModifier.ControlModifier)
    assert user.window.analysis.page.title == "Yield"
    user.command("previous_page")
    assert user.window.analysis.page.title == "Strategy"


def test_hover_clears_and_does_not_pass_off_a_neighbours_result(user):
    viewport, position = user.spot("pip", 7.9, 7.6)
    user.qtbot.mouseMove(viewport, position)
    user.qtbot.waitUntil(lambda: "Resident u" in user.window.readout.text())
    QApplication.sendEvent(user.window.results.grid.pane("pip"), QEvent(QEvent.Type.Leave))
    assert not user.window.readout.text()
    planes, axis = [], np.arange(13.0)
    task = Task(on_partial=planes.append, threads=1, _partial_pace=_Pace(0))
    fill_plane(axis, axis, 4, lambda x, y: [0, x, 1, 1], task)
    (coarse,) = outcomes(planes[48], ("F", "r"), (0, 0))
    assert "w = 2" in readout.describe(coarse, 2, 0, (1, 1))
    assert readout.describe(coarse, 3, 0, (1, 1)).endswith("not computed yet")


@pytest.mark.parametrize("scale", [1, 1.25, 1.5])
def test_every_page_and_dialog_fits_a_small_laptop(user, scale):
    # Scaling leaves this many of Qt's pixels, less a task bar and a title bar.
    room, window = QSize(1366, 768) / scale - QSize(0, 72), user.window

    def check(widget):
        widget.resize(room)
        user.qtbot.wait(10)
        assert widget.size() == room, widget

    for example in ("herring", "commons", "harvest"):
        window.files.open_example(example)
        for page in PAGES[user.scenario.kind]:
            window.analysis.turn_to(page.key)
            if page.key not in ("sweep", "outcome_map"):
                user.qtbot.waitUntil(lambda: window.analysis.sheet is not None, timeout=60_000)
            check(window)
            bar = window.results.bars[page.key]
            assert all(c.geometry().right() <= bar.width() for c in bar.controls if c.isVisible())
    for command in ("import", "export", "report", "compare", "help"):
        user.command(command)
        dialog = next(d for d in window.findChildren(QDialog) if d.isVisible())
        assert window.screen().availableSize().width() >= dialog.width()
        check(dialog)
        dialog.reject()
