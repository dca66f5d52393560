import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from shepherd_gui.figures.spec import Guide
from shepherd_gui.studies.sheet import Edit


def resident_line(figure):
    return next(layer.at for layer in figure.layers if isinstance(layer, Guide) and layer.draggable)


@pytest.mark.parametrize(("key", "y"), [("pip", 8.0), ("landscape", 0.0007)])
def test_dragging_the_resident_moves_all_three_panes(user, key, y):
    viewport, start = user.spot(key, resident_line(user.figure(key)), y)
    end = user.spot(key, 7.4, y)[1]
    pane = user.window.results.grid.pane(key)
    dropped_at = pane.view.mapSceneToView(pane.plot.mapToScene(end)).x()  # 7.4, to a pixel
    for position in (start + QPoint(0, 1), start):
        user.qtbot.mouseMove(viewport, position)
        user.qtbot.wait(20)
    user.qtbot.mousePress(viewport, Qt.MouseButton.LeftButton, pos=start)
    for position in ((start + end) / 2, end):
        user.qtbot.wait(20)
        user.qtbot.mouseMove(viewport, position)
    user.qtbot.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=end)
    user.wait()
    # The line was gripped to within a pixel, and lands on the nearest of values 0.01 apart.
    reach = 0.005 + pane.view.viewPixelSize()[0]
    assert resident_line(user.figure("landscape")) == pytest.approx(dropped_at, abs=reach)
    assert resident_line(user.figure("pip")) == resident_line(user.figure("landscape"))
    assert user.figure("series").curves[0].y.std() < 1e-9  # steady at this u
    assert not user.window.isWindowModified()


def test_zooming_one_pane_recomputes_both(user):
    viewport, position = user.spot("landscape", 7.8, 0.0005)
    none = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    wheel = QWheelEvent(
        QPointF(position),
        QPointF(viewport.mapToGlobal(position)),
        QPoint(),
        QPoint(0, 240),
        *none,
        False,
    )
    QApplication.sendEvent(viewport, wheel)
    user.qtbot.waitUntil(lambda: user.scenario.view.range is not None)
    user.wait()
    axis = user.figure("pip").image.x
    assert axis.size == 101
    assert axis[-1] - axis[0] < 0.7
    assert user.figure("landscape").x.limits == user.figure("pip").x.limits
    user.click(user.control("recentre").button)
    user.wait()
    assert user.figure("pip").image.x[0] == pytest.approx(7.295892, abs=2e-5)


def test_clicking_a_cell_shows_its_contest(user):
    user.click_plot("pip", 8.25, 7.8)
    series = user.figure("series")
    assert series.title == "Contest: mutant wins"
    assert series.curves[1].y[-1] > 0.9 > 0.01 > series.curves[0].y[-1]
    user.click_plot("series", 20_000, 0.5)
    assert user.figure("series").title == "Equilibrium series"


def test_hovering_reads_out_the_cell(user):
    user.qtbot.mouseMove(*user.spot("pip", 8.2, 7.8))
    user.qtbot.waitUntil(lambda: "mutant invades" in user.window.status.readout.text())
    assert "λ(v, u) = " in user.window.status.readout.text()


def test_every_view_draws_in_both_themes(user):
    user.click(user.control("view.staircase").box)
    pictures = set()
    for theme in ("light", "dark"):
        user.command(theme)
        for view in ("invasion", "size", "mutual", "competition"):
            user.choose("view.pip", view)
            image = user.window.results.grid.pane("pip").grab().toImage()  # it owns the bits
            pictures.add(bytes(image.constBits()))
    assert len(pictures) == 8
    assert "search" in [curve.label for curve in user.figure("pip").curves]


def test_keyboard_moves_the_resident_and_maximises(user):
    grid = user.window.results.grid
    before = resident_line(user.figure("pip"))
    user.qtbot.keyClick(grid.pane("pip"), Qt.Key.Key_Right)
    user.wait()
    assert resident_line(user.figure("landscape")) == pytest.approx(before + 0.01)
    user.qtbot.keyClick(grid.pane("pip"), Qt.Key.Key_Return)
    assert [pane.figure.key for pane in grid.panes if pane.isVisible()] == ["pip"]


def test_picking_another_singular_strategy(user):
    user.example("garden-of-eden", 1)
    user.window.results.offers.choices.activated.emit(1)
    user.wait()
    assert "leads away from one response to crowding (w = 12.000)" in user.answer
    assert resident_line(user.figure("pip")) == pytest.approx(12.000284, abs=2e-5)


def test_cancel_stops_the_work_and_keeps_the_coarse_picture(user):
    user.window.document.apply(Edit({("view", "points"): 601, ("view", "pip"): "competition"}))
    user.qtbot.waitUntil(
        lambda: "mutant mean X/K" in getattr(user.figure("pip").image, "details", ()),
        timeout=60_000,
    )
    user.command("cancel")
    user.qtbot.waitUntil(lambda: user.window.analysis.runner.idle, timeout=60_000)
    assert not user.window.analysis.complete
    assert user.figure("pip").image.x.size == 601
    assert not user.window.commands["cancel"].isEnabled()
