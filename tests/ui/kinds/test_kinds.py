import pytest

from shepherd_gui.files.project import load_project
from shepherd_gui.studies.sheet import Edit


def add(user, title):
    menu = user.window.scenarios.add_menu
    next(action for action in menu.actions() if action.text() == title).trigger()
    user.wait()


def test_harvest_edit_click_and_undo(user):
    add(user, "Harvesting policy")
    user.type("model.quota", "0.21")
    user.wait()
    assert "a loss of more than 0.4" in user.answer
    user.click_plot("trajectories", 5, 0.2)
    assert user.figure("trajectories").curves[0].y[-1] == pytest.approx(0, abs=1e-6)
    user.choose("model.growth", "budworm")
    user.click_plot("policy", 10, 0.5)
    user.apply_preview()
    assert (user.scenario.model.q, user.scenario.model.r) == pytest.approx((10, 0.5), rel=0.02)
    assert "refuge" in user.answer
    user.choose("model.growth", "delay")
    user.type("model.r", "1")
    user.type("model.delay", "2,1")
    user.wait()
    assert "period 9.5374" in user.answer
    while user.window.document.history.canUndo():
        user.command("undo")
    user.wait()
    assert "w = 7.796" in user.answer


def test_commons_map_and_portrait_are_linked(user):
    user.example("commons")
    user.click_plot("portrait", 0.1, 0.1)
    assert user.answer.startswith("In this model the resource collapses")
    user.click(user.control("as_payoffs").button)
    user.wait()
    user.click_plot("map", -4, 4)
    user.apply_preview()
    incentives = user.scenario.model.matrix.incentives()
    assert (incentives["L0"], incentives["H1"]) == pytest.approx((-4, 4), abs=0.2)
    user.type("model.e_L", "2")
    assert "must be below e_H" in user.window.document.drafts.problem


def test_stochastic_runs_need_a_capacity_and_then_lie_over_the_mean_field(user):
    add(user, "Commons game")
    user.click(user.control("model.stochastic").box)
    assert "needs a finite capacity" in user.window.document.drafts.problem
    user.click(user.control("model.death_rates").box)
    user.wait()
    assert "Chance of collapse" in user.answer
    assert "With crowding: " in user.answer
    assert "one run" in [curve.label for curve in user.figure("portrait").curves]


def test_a_mixed_project_saves_and_exports(user, tmp_path):
    from shepherd_gui.cli import main

    add(user, "Harvesting policy")
    add(user, "Commons game")
    user.window.document.apply(Edit({("map", "points"): 11}, "Map"))
    user.files.append(tmp_path / "mixed.shepherd")
    user.command("save")
    assert load_project(tmp_path / "mixed.shepherd") == user.window.document.project
    user.quit()
    for name in ("f.svg", "f.csv"):
        assert (
            main(["export", str(tmp_path / "mixed.shepherd"), "--out", str(tmp_path / name)]) == 0
        )
        text = (tmp_path / name).read_text("utf-8")
        assert all(
            title in text for title in ("Pairwise invasibility", "stock over time", "and restraint")
        )
