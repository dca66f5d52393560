import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from shepherd_gui.engine.change.chance import draw_null, power, statistics
from shepherd_gui.engine.change.drift import find_drift
from shepherd_gui.engine.change.pairs import Dated, red_noise
from shepherd_gui.engine.change.step import Grid, find_steps
from shepherd_gui.engine.task import Task
from shepherd_gui.model.field_data import StockRecruit
from tests import plain_change as plain


def dated(seed, **world):
    return Dated.of(StockRecruit.parse(plain.simulated(seed, **world)[0]))


def test_the_statistics_are_those_of_a_plain_loop():
    pairs = dated(1, n=23, later=(3, 50, 2))
    expected = plain.looped_statistics(pairs.stock, pairs.ratio)
    assert [s.statistic for s in find_steps(pairs).best.values()] == pytest.approx(expected)
    assert plain.vectorised_statistics(pairs.stock, [pairs.ratio])[0] == pytest.approx(expected)


@given(st.integers(0, 1000), st.integers(20, 70), st.integers(1, 11), st.floats(-8, 12))
def test_the_kernel_agrees_with_numpy_in_any_units(seed, n, draws, scale):
    stock = dated(seed, n=n).stock
    series = np.random.default_rng(seed).standard_normal((draws, n))
    found = statistics(Grid(stock * 10**scale).crowding, series + scale)
    assert found == pytest.approx(plain.vectorised_statistics(stock, series), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "later"), [("a", (9, 100, 2)), ("K", (3, 40, 2)), ("c", (3, 100, 6))]
)
def test_a_clear_step_is_named_and_dated(name, later):
    steps = find_steps(dated(2, sigma=0.05, later=later, feedback=False))
    step, place = steps.best[name], "aKc".index(name)
    assert (steps.contenders, step.year) == ([name], 1985)
    grid_step = 10 ** (1 / 9)  # of c; that of K is about the same
    assert 1 / grid_step < getattr(step.after, name) / later[place] < grid_step


@pytest.mark.parametrize("kept", [slice(None), [*range(15), *range(24, 50)]], ids=["all", "gap"])
def test_drift_is_the_gain_that_a_kalman_filter_finds(kept):
    whole = dated(3, rho=0.9)
    recruits = whole.recruits * np.random.default_rng(0).lognormal(0, 0.15, 50)
    pairs = Dated(whole.years[kept], whole.stock[kept], recruits[kept])

    def deviance(share):
        return plain.kalman_deviance(pairs.years, pairs.stock, pairs.ratio, share)

    best = minimize_scalar(lambda x: deviance(np.exp(x)), bounds=(-8, 8), method="bounded")
    drift = find_drift(pairs)
    assert drift.statistic == pytest.approx(deviance(0) - best.fun, abs=1e-3)
    assert drift.statistic > 5
    assert (drift.walk_sd / drift.noise_sd) ** 2 == pytest.approx(np.exp(best.x), rel=0.01)


def test_without_drift_the_band_is_that_of_least_squares():
    stock = np.linspace(10, 200, 30)
    ratio = 1 - 0.01 * stock + 0.3 * (-1) ** np.arange(30)
    drift = find_drift(Dated(np.arange(30), stock, stock * np.exp(ratio)))
    (_, level), covariance = np.polyfit(stock, ratio, 1, cov=True)
    assert (drift.statistic, drift.p) == (0, 0.5)
    assert np.log(drift.high) == pytest.approx(level + 1.959964 * covariance[1, 1] ** 0.5)


def test_noise_forgets_across_a_gap():
    noise = red_noise(np.array([0, 1, 4]), 0.8, 40_000, np.random.default_rng(0))
    assert np.cov(noise.T)[1] == pytest.approx([0.8, 1, 0.8**3], abs=0.02)


def test_the_draws_do_not_depend_on_the_cores():
    pairs = dated(4)
    one, three = (draw_null(pairs, find_steps(pairs), 499, 7, Task(threads=n)) for n in (1, 3))
    assert np.array_equal(one.largest, three.largest)
    assert one.p(one.critical + 1e-9) <= 0.05 < one.p(one.critical - 1e-9)


def test_false_alarms_are_rare_with_slow_noise_and_feedback():
    """The benchmark `false_alarms` is the whole study."""
    assert all(0.01 < share <= 0.09 for share in plain.rejections(300, 99, n=40, rho=0.5))


def test_the_stated_power_is_about_that_seen_in_simulation():
    seen, _ = plain.rejections(100, 99, later=(3, 100, 4), feedback=False)
    stated = []
    for pairs in (dated(seed, feedback=False) for seed in range(20)):
        steps = find_steps(pairs)
        stated.append(power(pairs, steps, draw_null(pairs, steps, 199, 0, Task()), 0, Task()))
    assert seen > 0.5
    assert np.mean(stated) == pytest.approx(seen, abs=0.2)
