"""What a newcomer meets: explanations, traps, and a small screen."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QSlider, QToolTip

from shepherd_gui.engine.grids import fill_plane
from shepherd_gui.engine.task import Task, _Pace
from shepherd_gui.figures import readout
from shepherd_gui.figures.evolution.sweep import outcomes
from shepherd_gui.studies.meanings import meaning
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


def test_each_thing_to_try_does_what_it_says(user):
    def tried(label):
        user.click(user.window.welcome.buttons[label])
        user.wait()
        return user.window.analysis.sheet

    assert "ESNIS" in user.answer
    fished = tried("Fish until resilience is lost")
    assert "ESNIS" not in fished.headline
    assert "swing chaotically" in dict(fished.key_facts).values()
    assert tried("Watch a rival invade").figure("series").title.startswith("Contest: mutant")
    assert tried("Add good and bad years").figure("series").title == "One run"
    user.command("undo")
    assert user.scenario.model.noise is None


def test_the_welcome_strip_leads_to_a_life_table_and_stays_dismissed(user):
    user.click(user.window.welcome.buttons["Type a life table"])
    assert (user.scenario.name, user.control("life_table").grid.hasFocus()) == ("New stock", True)
    user.command("welcome")
    assert user.window.welcome.isVisible()
    user.click(user.window.welcome.close_button)
    user.quit()
    user.launch()
    assert not user.window.welcome.isVisible()


def test_verdicts_and_panes_explain_themselves(user):
    results, sheet = user.window.results, user.window.analysis.sheet
    assert "how abruptly recruitment falls" in user.answer
    assert all(meaning(name) for name, _ in sheet.facts)
    assert [curve.label for curve in results.thumbnail.figure.curves] == ["w = 7.8"]
    results.details.show_sheet(sheet, results.colours, stale=False)
    results.details.anchorClicked.emit(
        QUrl(f"fact:{[name for name, _ in sheet.facts].index('ESS')}")
    )
    assert "no similar mutant can spread" in QToolTip.text()
    pane = results.grid.pane("pip")
    assert pane.view.width() == pytest.approx(pane.view.height(), abs=3)
    user.click(pane.ask)
    assert user.window.findChild(HelpWindow).text.textCursor().selectedText() == pane.figure.title


def test_hover_clears_and_does_not_pass_off_a_neighbours_result(user):
    viewport, position = user.spot("pip", 7.9, 7.6)
    user.qtbot.mouseMove(viewport, position)
    user.qtbot.waitUntil(lambda: "Resident u" in user.window.status.readout.text())
    QApplication.sendEvent(user.window.results.grid.pane("pip"), QEvent(QEvent.Type.Leave))
    assert not user.window.status.readout.text()
    planes, axis = [], np.arange(13.0)
    task = Task(on_partial=planes.append, threads=1, _partial_pace=_Pace(0))
    fill_plane(axis, axis, 4, lambda x, y: [0, x, 1, 1], task)
    (coarse,) = outcomes(planes[48], ("F", "r"), (0, 0))
    assert "w = 2" in readout.describe(coarse, 2, 0, (1, 1))
    assert readout.describe(coarse, 3, 0, (1, 1)).endswith("not computed yet")
