import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from shepherd_gui.engine.harvest import continuous, delay
from shepherd_gui.engine.task import Task
from shepherd_gui.model.harvest import HarvestModel, HarvestScenario
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.harvest.page import compute
from shepherd_gui.studies.memo import Memo

RATES, CAPACITIES, SHARES = st.floats(0.05, 5), st.floats(0.1, 1e6), st.floats(0.01, 0.99)


def model(**values):
    return HarvestModel.parse(values)


@given(RATES, CAPACITIES, st.floats(0.01, 3))
def test_logistic_trajectory_has_its_closed_form(r, capacity, fraction):
    times, levels = continuous.trajectory(model(r=r, K=capacity), fraction * capacity, 10 / r)
    assert levels == pytest.approx(
        capacity / (1 + (1 / fraction - 1) * np.exp(-r * times)), rel=1e-7
    )


@given(RATES, CAPACITIES, SHARES)
def test_constant_effort(r, capacity, share):
    outlook = continuous.prospects(model(r=r, K=capacity, effort=share * r))
    end = outlook.destination
    assert (end.abundance, outlook.maximum_yield) == pytest.approx(
        (capacity * (1 - share), r * capacity / 4)
    )
    root = math.sqrt(max(0, 1 - share * r * end.abundance / outlook.maximum_yield))
    assert end.recovery_time * r == pytest.approx(2 / (1 + math.copysign(root, 0.5 - share)))
    assert (outlook.tipping_shock, outlook.extinction_time) == (None, None)


@given(RATES, CAPACITIES, SHARES)
def test_constant_quota(r, capacity, share):
    outlook = continuous.prospects(model(r=r, K=capacity, quota=share * r * capacity / 4))
    lower, upper = outlook.equilibria
    root = math.sqrt(1 - share)
    assert (lower.abundance, upper.abundance) == pytest.approx(
        (capacity / 2 * (1 - root), capacity / 2 * (1 + root))
    )
    assert (lower.stability, outlook.destination) == ("unstable", upper)
    assert (upper.recovery_time * r, outlook.tipping_shock) == pytest.approx(
        (1 / root, -capacity * root)
    )


@pytest.mark.parametrize(("quota", "start"), [(3, 1.5), (5, 4), (5.1, 10), (9, 30), (9, 1)])
def test_time_to_extinction_is_the_integral_of_the_slowness(quota, start):
    subject = model(r=2, K=10, quota=quota, initial=start)
    expected = quad(lambda n: 1 / (quota - 2 * n * (1 - n / 10)), 0, start)[0]
    assert continuous.prospects(subject).extinction_time == pytest.approx(expected)
    assert continuous.trajectory(subject, start, 1e3)[1][-1] == pytest.approx(0, abs=1e-6)


def test_budworm_equilibria_and_tipping():
    outlook = continuous.prospects(model(growth="budworm", r=0.5, q=10, initial=9))
    assert [e.abundance for e in outlook.equilibria] == pytest.approx(
        [0, 0.683375, 2, 7.316625], abs=1e-6
    )
    assert [e.stability for e in outlook.equilibria] == ["unstable", "stable", "unstable", "stable"]
    assert outlook.tipping_shock == pytest.approx(2 - 7.316625)


@given(st.floats(5.5, 100))
def test_budworm_has_three_equilibria_just_inside_the_cusp(q):
    low, high = continuous.budworm_folds(q)
    rates = low * 0.9999, low * 1.0001, high * 0.9999, high * 1.0001
    assert [len(continuous.equilibria(model(growth="budworm", r=r, q=q))) - 1 for r in rates] == [
        1,
        3,
        3,
        1,
    ]


def test_delay_cycle():
    cycle = delay.limit_cycle(2.1, None, Task())
    assert (cycle.period, cycle.low, cycle.high) == pytest.approx(
        (4.5416, 0.0381, 3.2026), abs=5e-5
    )


@pytest.mark.parametrize(("shape", "limit"), [(None, math.pi / 2), (2, 4), (3, 8 / 3)])
def test_delay_loses_stability_where_the_characteristic_equation_says(shape, limit):
    assert delay.stability_limit(shape) == pytest.approx(limit)
    assert delay.leading_root(limit, shape).real == pytest.approx(0, abs=1e-9)
    swings = [
        np.ptp(delay.history(limit * factor, shape, 1.05, 150, Task())[-2000:])
        for factor in (0.85, 1.15)
    ]
    assert swings[0] < 0.01 < 0.5 < swings[1]


def test_gamma_delay_matches_a_plain_convolution():
    step, shape, rt = 0.001, 4, 3.0
    ages = (np.arange(6000) + 0.5) * step
    kernel = (
        shape**shape
        * ages ** (shape - 1)
        * np.exp(-shape * ages)
        / math.factorial(shape - 1)
        * step
    )
    levels = [0.5] * 6000
    for _ in range(4000):
        levels.append(levels[-1] * math.exp(step * rt * (1 - kernel @ levels[:-6001:-1])))
    assert delay.history(rt, shape, 0.5, 4, Task()) == pytest.approx(levels[5999:-1:5], rel=2e-3)


@pytest.mark.parametrize(
    "values",
    [
        {"r": 1, "quota": 0.25},
        {"r": 1, "quota": 0.1875, "initial": 0.25},
        {"r": 1, "quota": 900},
        {"r": 1, "effort": 1},
        {"r": 1e-6, "K": 1e18, "effort": 1000},
        {"growth": "budworm", "r": 1000, "q": 0.001},
        {"growth": "budworm", "r": 0.5, "q": 10, "initial": 2},
        {"growth": "delay", "r": 1, "delay": 6},
        {"growth": "delay", "r": 1, "delay": 1 / math.e},
        {"growth": "delay", "r": 1, "delay": 1.5708},
        {"growth": "delay", "r": 1, "delay": 10, "delay_shape": 1},
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "views", [{}, {"logistic": "stock", "budworm": "hysteresis", "delay": "period"}], ids=bool
)
def test_edge_cases_give_words_and_finite_plots(values, views):
    sheet = compute(
        HarvestScenario.parse({"name": "x", "model": values, "view": views}), Task(), Memo()
    )
    assert "nan" not in sheet.as_text()
    assert np.isfinite([figure.ranges() for figure in sheet.figures]).all()
    assert np.isfinite(sheet.figure("trajectories").curves[0].y).all()


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"r": -1}, "r: must be at least"),
        ({"r": 1, "quota": -1}, "quota: must be at least 0"),
        ({"growth": "delay", "r": 2, "delay": 4}, "rT = 8"),
    ],
)
def test_bad_input(values, message):
    with pytest.raises(InputError, match=message):
        model(**values)
