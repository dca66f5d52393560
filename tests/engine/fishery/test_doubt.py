import math

import numpy as np
import pytest
from hypothesis import assume, given, settings

from shepherd_gui.engine.evolution.present import pressure
from shepherd_gui.engine.fishery.doubt import central, gradients
from shepherd_gui.engine.fishery.runs import model_curve
from shepherd_gui.engine.task import Task
from shepherd_gui.model.population import Population
from tests import plain_model
from tests.support import HERRING, TWO_AGES, life_tables, stock


def gradient(data, u):
    model = Population.parse(data)
    return gradients(model, model_curve(model, u), Task())[0]


def closed_form(model, u):
    """g on a steady state, following one recruit year by year."""
    advance, stay = plain_model.transitions(model)
    births = np.multiply(model["fecundity"], plain_model.alive_to_spawn(model))
    alive, last, by_age = 1.0, len(births) - 1, []
    for year in range(500):
        by_age.append(alive * births[min(year, last)])
        alive *= advance[year] if year < last else stay[last]
    r0 = model["newborn_survival"] * plain_model.psi(model, u, 0, 0) * sum(by_age)
    beta = model.get("trade_off", {}).get("exponent", 0)
    return (beta - (1 - 1 / r0) * math.log(r0 - 1)) / np.average(range(1, 501), weights=by_age)


@settings(max_examples=15)
@given(life_tables())
def test_on_a_steady_state_it_is_the_closed_form(model):
    assume(stock(model).reproduction_number > 1.3)
    assert gradient(model, 1.5) == pytest.approx(closed_form(model, 1.5), rel=1e-3, abs=1e-5)


@pytest.mark.parametrize("changes", [{}, {"trade_off": {"exponent": 0.5, "reference": 1}}])
def test_it_follows_spawning_time_and_a_trade_off(changes):
    model = {**HERRING, **changes}
    assert gradient(model, 2) == pytest.approx(closed_form(model, 2), rel=1e-3)


def test_on_a_cycle_it_is_the_invasion_gradient():
    model, u = {**TWO_AGES, "r": 1.8}, 8.2
    exact = pressure(stock(model), u, Task()).gradient.value
    assert exact != pytest.approx(closed_form(model, u), rel=0.1)
    assert gradient(model, u) == pytest.approx(exact, rel=1e-3, abs=1e-5)


def test_each_curve_has_its_own_and_a_dying_stock_has_none():
    rates = (0.1, 12, 14, 30)
    models = [Population.parse({**HERRING, "r": r}) for r in rates]
    curves = np.hstack([model_curve(model, 2) for model in models])
    found = gradients(models[0], curves, Task())
    expected = [closed_form({**HERRING, "r": r}, 2) for r in rates[1:]]
    assert found == pytest.approx([np.nan, *expected], rel=5e-3, nan_ok=True)
    assert central(found) == pytest.approx(np.quantile(found[1:], [0.05, 0.95]))
    assert central(found[:1]) is None
