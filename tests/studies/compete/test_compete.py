import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from shepherd_gui import api
from shepherd_gui.engine.compete.crowd import Crowd, Trial, run
from shepherd_gui.engine.dynamics.noise import luck
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.contests import Contests
from shepherd_gui.engine.task import Task
from shepherd_gui.studies.compete import page
from shepherd_gui.studies.compete.outcome import hills
from tests.plain_crowd import plain_crowd
from tests.support import SARDINE, THREE_AGES, scenario, write_project

STOCK = {"name": "Three ages", "model": THREE_AGES}
KINDS = {
    "ages": {},
    "plus group, fished": {"plus_group_survival": 0.4, "fishing": {"F": 0.2}},
    "forced": {"forcing": {"amplitude": 0.3, "period": 5.5}},
    "noisy": {"noise": {"sigma": 0.3, "rho": 0.4, "seed": 2}},
    "trade-off": {"trade_off": {"exponent": 0.2, "reference": 3}},
    "stages": {"structure": "stage", "survival": [0.6, 0.7, 0.5], "duration": [1, 2, 3]},
    "hassell": {"recruitment": "hassell", "r": 6},
}


def test_the_known_answers():
    """On its way, each of the last two passes through chaos, so only its end can be compared."""
    result = api.compete(STOCK, start=4)
    found = [result[key][year] for year in (1000, 20_000) for key in ("mean", "spread")]
    assert found == pytest.approx([4.52628, 0.07779, 8.03401, 0.0857], abs=5e-6)
    assert (result.outcome, result.w) == ("settled", api.solve(STOCK).strategy)
    assert abs(math.log(result.mean[result.since] / result.mean[-1])) < 0.05
    assert abs(math.log(result.mean[result.since - 150] / result.mean[-1])) > 0.04
    fished = api.compete({"model": {**SARDINE, "fishing": {"F": 0.22}}}, start=16)
    assert [fished.mean[-1], fished.spread[-1]] == pytest.approx([9.47219, 0.07909], abs=5e-6)
    branching = api.compete(api.example("branching")[0])
    assert (branching.outcome, branching.disagrees) == ("split", False)
    assert branching.peaks == pytest.approx([6.727, 9.514], abs=5e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_what_plain_loops_give(kind):
    model, years, u = THREE_AGES | KINDS[kind], 300, np.geomspace(2, 4, 19)
    found = api.compete(
        {"model": model}, start=3, low=2, high=4, points=19, mutation=0.3, years=years
    )
    births, advance, stay = Stock.of(scenario(model).model).table[:3]
    base, shift = (0, 1) if kind == "hassell" else (1, 0)
    entering = 0.25 * model["r"] * (u / 3) ** (0.2 * (kind == "trade-off"))
    good = luck(0.3, 0.4, 2)[:years] if kind == "noisy" else np.ones(years)
    good = good + (kind == "forced") * 0.3 / 1.65 * np.sin(2 * np.pi * np.arange(years) / 5.5)
    x, first = np.zeros((19, 3)), 11
    for _ in range(400):  # a constant past
        arriving = [entering[first] * 0.8 / (base + (shift + 0.8) ** u[first])]
        x[first] = stay * x[first] + np.append(arriving, (advance * x[first])[:-1])
    expected = plain_crowd(u, x, births, advance, stay, entering, good, base, shift, 0.3)
    assert found.mean[1:] == pytest.approx(expected[:, 0], rel=1e-9)
    assert found.spread[1:] == pytest.approx(expected[:, 1], abs=1e-7)


@pytest.mark.parametrize(("model", "pair"), [(THREE_AGES, (8.5, 8.05)), (SARDINE, (7.0, 7.8))])
def test_two_strategies_without_mutation_are_the_papers_contest(model, pair):
    population = scenario(model).model
    contest = Contests(Stock.of(population), np.array(pair)[:, None], Task())
    contest.run(3000)
    trial = Trial(population, *sorted(pair), 2, pair[0], 0.0, 3000, rivals=((0, pair[1]),))
    newborns = run(trial, Task()).crowd_in(3000, Task()).newborns
    assert newborns[[*map(trial.place_of, pair)]] == pytest.approx(contest.newborns[:, 0], rel=1e-8)


def test_fitness_in_one_strategys_stock_is_invasion_fitness():
    trial = Trial(scenario(THREE_AGES).model, 8.0, 9.0, 3, 9.0, 0.0, 5000)
    fitness = run(trial, Task()).crowd_in(5000, Task()).fitness()
    grid = api.pip(STOCK, centre=8.5, half_width=0.5, points=3)
    assert fitness[[0, 2]] == pytest.approx(grid.invasion[[0, 2], 2], abs=1e-8)
    assert abs(fitness[0]) > 1e-4


@given(st.integers(0, 700), st.integers(1, 700), st.integers(2, 40))
def test_any_year_is_found_again_from_the_checkpoints(year, event, points):
    model, events = scenario(THREE_AGES).model, (((event, 0.1),), ((event // 2, 5.0),))
    trial = Trial(model, 3.0, 6.0, points, 4.0, 0.05, 700, *events)
    found = run(trial, Task(), yearly=True)
    assert found.crowd_in(year, Task()).newborns.sum() == pytest.approx(found.yearly[0, year])
    assert found.frames.sum(axis=1) == pytest.approx(1)


def test_the_picture_does_not_grow_with_the_years():
    runs = [
        run(Trial(scenario(THREE_AGES).model, 2, 32, 9, 4, 0.02, n), Task())
        for n in (2000, 200_000)
    ]
    assert len({(each.frames.size, each.checkpoints.size, each.yearly) for each in runs}) == 1


def test_a_rival_comes_as_a_hundredth_of_the_stock():
    crowd = Crowd(Trial(scenario(THREE_AGES).model, 3, 6, 5, 3, 0.0, 99, rivals=((50, 6.0),)))
    list(crowd.advance(50, Task()))
    assert crowd.newborns[-1] / crowd.newborns[0] == pytest.approx(0.01)


def test_fishing_moves_the_end_to_its_own_w():
    own = api.compete({"model": SARDINE}, start=8, policy={5000: 0.22})
    assert (own.outcome, own.since > 5000) == ("settled", True)
    assert own.w == api.solve({"model": SARDINE | {"fishing": {"F": 0.22}}}).strategy
    planned = {"model": SARDINE, "forecast": {"policy": [{"year": 5000, "F": 0.22}]}}
    assert np.array_equal(api.compete(planned, start=8).mean, own.mean)


@pytest.mark.parametrize(
    ("settings", "outcome", "words"),
    [
        ({"start": 4, "years": 1200}, "moving", "still moving"),
        ({"start": 4, "high": 6}, "edge", "no answer"),
        ({"policy": {100: 2}}, "extinct", "dies out"),
        ({"mutation": 0}, "alone", "no mutation and no rival"),
        ({"start": 4, "mutation": 0, "rivals": {10: 6}}, "won", "u = 6.037 has won"),
        ({"start": 6, "mutation": 0, "rivals": {10: 12}}, "coexist", "live on together"),
        ({"years": 1}, "moving", "still moving"),
    ],
)
def test_the_headline_says_what_happened(shepherd, settings, outcome, words):
    result = api.compete(STOCK, **settings)
    assert (result.outcome, words in result.answer) == (outcome, True), result.answer
    assert np.isnan(result.mean[-1]) == (outcome == "extinct")


def test_it_says_when_the_search_ends_elsewhere():
    result = api.compete(api.example("leaving-eden")[0])
    assert result.disagrees
    assert "u = 11.04" in result.answer and "but the search ends at w = 12" in result.answer


def test_only_a_deep_valley_parts_two_hills():
    assert [top for top, _ in hills(np.array([0.1, 0.3, 0.2, 0.3, 0.1]))] == [1]
    assert hills(np.array([0.4, 0.1, 0.496, 0, 0.004])) == [(0, 0.4), (2, pytest.approx(0.596))]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--points", 5000], "--points: must be at most 1"),
        (["--years", 10**7], "--years: must be at most 1"),
        (["--start", 40, "--to", 32], "--start: 40 lies outside"),
        (["--rival", "5=99"], "--rival: 99 lies outside"),
        (["--from", 9, "--to", 3], "--to: must be above"),
    ],
)
def test_limits_are_refused(shepherd, tmp_path, flags, message):
    write_project(tmp_path / "p.json", STOCK)
    result = shepherd("compete", tmp_path / "p.json", *flags)
    assert (result.status, message in result.err) == (2, True), result.err


def test_the_film_and_the_numbers_are_exported(shepherd, tmp_path, monkeypatch):
    monkeypatch.setattr(page, "_FILM_FRAMES", 3)
    write_project(project := tmp_path / "p.json", STOCK)
    for name in ("film.gif", "numbers.csv"):
        assert (
            shepherd("export", project, "--page", "compete", "--out", tmp_path / name).status == 0
        )
    with Image.open(tmp_path / "film.gif") as film:
        assert film.n_frames == 3
    assert "Shares through time" in (tmp_path / "numbers.csv").read_text("utf-8")
    assert "Compete page" in shepherd("export", project, "--out", tmp_path / "no.gif").err
