import pytest

from shepherd_gui.engine.sweeps.continuation import Course
from shepherd_gui.studies.evolution import sweep
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.results.preview import PreviewDialog


def configure(user, **sections):
    user.window.document.apply(Edit({(key,): value for key, value in sections.items()}, "Set up"))


def test_sweep_states_its_threshold_and_a_click_previews_the_point(user):
    configure(user, sweep={"high": 0.33, "points": 4}, search={"range": [5, 13]})
    user.turn_to("Sweep")
    user.wait()
    assert "The ESNIS is lost at F = 0.312587" in user.answer
    before = user.scenario
    user.click_plot("branches", 0.21, 9.4)
    assert "w = 9.465" in user.dialog(PreviewDialog).results.answer.toPlainText()
    assert (user.scenario, user.window.analysis.page.title) == (before, "Sweep")
    user.apply_preview()
    assert (user.window.analysis.page.title, user.scenario.model.fishing.F) == ("Strategy", 0.22)
    assert "w = 9.465" in user.answer
    user.turn_to("Yield")
    user.wait()
    assert [curve.label for curve in user.figure("yield").curves][:2] == [
        "u held at 7.796",
        "stock evolves",
    ]


def test_cancelling_keeps_the_points(user):
    configure(user, sweep={"low": 0.3, "points": 2001})
    user.turn_to("Sweep")
    user.qtbot.waitUntil(lambda: "Swept" in user.answer, timeout=60_000)
    user.command("cancel")
    user.qtbot.waitUntil(lambda: user.window.analysis.runner.idle, timeout=60_000)
    assert 0 < user.figure("branches").curves[0].x.size < 2001


def test_bad_ranges_are_explained(user):
    configure(user, sweep={"low": 0.1, "high": 0.2, "points": 2}, search={"range": [5, 11]})
    user.turn_to("Sweep")
    user.type("sweep.low", "5")
    assert "reversed" in user.window.document.drafts.problem
    user.type("sweep.low", "-1")
    user.wait()
    assert "F = -1 is not valid" in user.answer


def test_reopened_project_shows_its_sweep_without_a_rerun(user, tmp_path, monkeypatch):
    configure(user, sweep={"high": 0.2, "points": 3}, search={"range": [5, 11]})
    user.turn_to("Sweep")
    user.wait()
    before = user.answer
    user.files += [tmp_path / "p.shepherd"] * 2
    user.command("save")
    user.quit()
    monkeypatch.setattr(sweep, "sweep", lambda *_: pytest.fail("the sweep ran again"))
    user.launch()
    user.command("open")
    user.turn_to("Sweep")
    user.wait()
    assert user.answer == before


def test_map_colours_outcomes_and_a_click_loads_the_cell(user):
    configure(
        user,
        map={"x": {"high": 0.22}, "y": {"parameter": "r", "low": 0.85, "high": 2.35}, "points": 4},
    )
    user.turn_to("Map")
    user.wait()
    image = user.figure("map").image
    unfished = [image.categories[code].label for code in image.values[:, 0]]
    assert unfished[:1] + unfished[2:] == ["extinct", "uninvadable (ESNIS)", "ever gentler"]
    assert image.details["w"][2, 3] == pytest.approx(9.464937, abs=2e-5)
    user.click_plot("map", 0.22, 1.85)
    user.click(user.dialog(PreviewDialog).add_button)
    user.wait()
    assert [s.model.fishing.F for s in user.window.document.project.scenarios][:2] == [0, 0.22]
    assert "w = 9.465" in user.answer


def test_recruitment_without_a_strategy_shows_dynamics_and_says_why(user):
    user.choose("model.recruitment", "beverton-holt")
    assert "has no strategy" in user.figure("pip").message
    assert user.figure("series").curves[0].y[-1] == pytest.approx(0.9614, abs=1e-4)  # R0 − 1
    user.turn_to("Yield")
    user.wait()
    assert user.figure("yield").curves[0].y.max() > 0


def test_a_sweep_goes_on_where_it_was_after_a_visit_to_yield(user, monkeypatch):
    worked, step = [], Course._step

    def counted(course, value, source):
        worked.append((value, course.held, course.effort))
        return step(course, value, source)

    monkeypatch.setattr(Course, "_step", counted)
    configure(user, sweep={"low": 0.3001, "points": 2001})
    for page in ("Sweep", "Yield", "Sweep"):
        user.turn_to(page)
        enough = len(worked) + 6
        user.qtbot.waitUntil(lambda enough=enough: len(worked) > enough, timeout=60_000)
    assert sum(value == 0.3001 and held is None for value, held, _ in worked) == 1
