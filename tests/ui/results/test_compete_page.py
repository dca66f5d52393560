import pytest


@pytest.fixture
def competing(user):
    user.example("three-ages")
    user.turn_to("Compete")
    user.wait()
    return user


def test_the_cursor_can_be_dragged_and_played(competing):
    user = competing
    user.drag("crowd", (10_000, 9), (4000, 9))
    year = user.scenario.view.year
    assert year == pytest.approx(4000, abs=100)
    assert user.figure("mix").title == f"The mix in year {year:,}"
    user.click(user.control("play").button)
    user.qtbot.waitUntil(lambda: user.scenario.view.year > year + 300)
    user.turn_to("Strategy")
    paused = user.scenario.view.year
    user.qtbot.wait(300)
    assert user.scenario.view.year == paused
    assert not user.window.document.modified


def test_each_experiment_is_one_gesture_and_one_undo(competing):
    user = competing
    start = next(curve for curve in user.figure("crowd").curves if curve.draggable)
    user.drag("crowd", (0, start.y[0]), (0, 7))
    assert user.scenario.compete.start == pytest.approx(7, rel=0.03)
    user.click_plot("mix", 11, 0.05)
    (rival,) = user.scenario.compete.rivals
    assert (rival.year, rival.strategy) == (10_000, pytest.approx(11, rel=0.03))
    user.press("Begin fishing in year 10,000")
    assert "From year 10,000, F =" in user.answer
    for _ in range(3):
        user.command("undo")
    assert user.scenario.compete.start is None


def test_a_pair_is_sent_from_the_pip(user):
    user.example("three-ages")
    user.click_plot("pip", 8.5, 8.05)
    user.press("Send this pair to Compete")
    assert "u = 8.051 has won" in user.answer
    assert len(user.figure("crowd").curves) == 2
