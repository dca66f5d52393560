import math

import numpy as np
import pytest
from scipy.optimize import differential_evolution

from shepherd_gui.engine.dynamics.attractors import constant_past
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.fishery.fits import FORMULAS, fit
from shepherd_gui.engine.task import Task
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.studies.stock.curves import carried
from tests.support import THREE_AGES, scenario


def sample(seed, a=3, capacity=100, c=5, top=200):
    random = np.random.default_rng(seed)
    stock = random.uniform(10, top, 30)
    recruits = a * stock / (1 + (stock / capacity) ** c) * random.lognormal(0, 0.3, 30)
    return stock, recruits, StockRecruit(stock=stock.tolist(), recruits=recruits.tolist())


def test_ricker_is_the_regression_of_log_ratio_on_stock():
    stock, recruits, data = sample(1)
    (slope, intercept), (rss,), *_ = np.polyfit(stock, np.log(recruits / stock), 1, full=True)
    result = fit("ricker", data, Task())
    assert (result.parameters["a"], result.parameters["b"], result.rss) == pytest.approx(
        (math.exp(intercept), -slope, rss)
    )
    assert result.aic == pytest.approx(30 * math.log(2 * math.pi * rss / 30) + 30 + 6)
    # In a linear model the profile is a parabola.
    half = math.sqrt(rss * math.expm1(3.841458820694124 / 30) / (30 * stock.var()))
    assert result.intervals["b"] == pytest.approx((-slope - half, -slope + half), rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_shepherd_finds_the_global_minimum_and_its_profile(seed):
    stock, recruits, data = sample(seed)

    def rss(p):
        return (np.log(recruits * (1 + (stock / p[1]) ** p[2]) / (p[0] * stock)) ** 2).sum()

    result = fit("shepherd", data, Task())
    bounds = [(0.5, 20), (10, 500), (0.5, 30)]
    assert result.rss == pytest.approx(
        differential_evolution(rss, bounds, rng=0, tol=1e-9).fun, rel=1e-7
    )
    for c in result.intervals["c"]:
        at_limit = differential_evolution(
            lambda p, c=c: rss([*p, c]), bounds[:2], rng=0, tol=1e-9
        ).fun
        assert 30 * math.log(at_limit / result.rss) == pytest.approx(3.8415, abs=0.01)


def test_data_that_never_bend_leave_k_and_c_unidentified():
    assert {"K", "c"} <= set(fit("shepherd", sample(0, capacity=1e5)[2], Task()).unidentified)


@pytest.mark.parametrize("curve", FORMULAS)
@pytest.mark.parametrize("a", [0.1, 3])
def test_a_carried_fit_makes_the_model_recruit_like_the_curve(curve, a):
    result = fit(curve, sample(2, a=a)[2], Task())
    before = scenario(THREE_AGES)
    model = before.edited(carried(before, result)).model
    for stock in (20.0, 150.0):
        first_class = constant_past(
            Stock.of(model), result.parameters.get("c", 1), stock / model.K
        )[0]
        assert first_class * model.K == pytest.approx(result.recruits(np.array([stock]))[0])
