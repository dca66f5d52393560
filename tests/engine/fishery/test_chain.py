import numpy as np
import pytest
from hypothesis import given, settings

from shepherd_gui.engine.fishery.chain import chain
from shepherd_gui.engine.fishery.risk import Simulation
from shepherd_gui.engine.fishery.runs import Recruitment, model_curve
from shepherd_gui.engine.task import Task
from shepherd_gui.model.fishery.risk import RiskSettings
from shepherd_gui.model.population import Population
from tests import plain_model
from tests.support import HERRING, real_stocks


def simulated(data, sigma, **draws):
    model = Population.parse(data)
    curve = Recruitment(model_curve(model, model.strategy), np.array([sigma]), np.array([0.2]))
    return Simulation(model, curve, None, RiskSettings.parse(draws))


def chain_of(simulation, b_lim, trigger=0.0):
    return chain(simulation, lambda: simulation, b_lim, trigger, Task())


def on_grid(simulation, grid, b_lim, trigger):
    """The median catch and the risk at each F."""
    pooled = np.array([simulation.pooled(f, trigger, Task()) for f in grid])
    return np.median(pooled[:, 1], axis=1), (pooled[:, 0] < b_lim).mean(axis=1)


@pytest.mark.parametrize(("b_lim", "limited_by_risk"), [(2e4, False), (1.6e5, True)])
def test_the_chain_is_what_a_dense_grid_gives(b_lim, limited_by_risk):
    runs = simulated(HERRING, 0.5, runs=160, years=100, f_cv=0.2, f_phi=0.4)
    found, grid = chain_of(runs, b_lim, 1.4 * b_lim), np.geomspace(0.03, 1, 240)
    catch, risk = on_grid(runs, grid, b_lim, 0)
    safe = np.interp(0.05, on_grid(runs, grid, b_lim, 1.4 * b_lim)[1], grid)
    assert found.safe.value == pytest.approx(safe, rel=0.005)
    assert found.limit.value == pytest.approx(np.interp(0.5, risk, grid), rel=0.005)
    assert found.peak.value == pytest.approx(grid[catch.argmax()], rel=0.05)  # the top is flat
    assert np.interp(found.peak.value, grid, catch) > 0.997 * catch.max()
    assert found.f_msy == (found.safe if limited_by_risk else found.peak).value
    assert found.msy == pytest.approx(np.interp(found.f_msy, grid, catch), rel=0.002)
    low, high = np.interp([found.low, found.high], grid, catch) / found.msy
    assert found.low < found.f_msy <= found.high <= found.safe.value
    assert (low, high) == pytest.approx((0.95, 1 if limited_by_risk else 0.95), abs=0.003)


@settings(max_examples=8)
@given(real_stocks().filter(lambda model: model["recruitment"] == "beverton-holt"))
def test_without_noise_the_peak_is_the_equilibrium_s(model):
    found = chain_of(simulated(model, 0.0, runs=1, years=1000), None)
    best = max(plain_model.equilibrium(model, f)[0] for f in np.geomspace(0.01, 16, 100))
    if found.peak.absence == "rising":
        assert plain_model.equilibrium(model, 16)[0] > 0.97 * best
        return
    catch, stock = plain_model.equilibrium(model, found.f_msy)
    assert catch > 0.999 * best
    assert (found.msy, found.b_msy) == pytest.approx((catch, stock), rel=1e-4)
    assert (found.safe.absence, found.limit.absence) == ("no_b_lim", "no_b_lim")


def test_a_trigger_moves_f_p05_alone():
    runs = simulated(HERRING, 0.5, runs=64, years=100, f_cv=0.2)
    plain, ruled = chain_of(runs, 3e4), chain_of(runs, 3e4, 2e5)
    assert (ruled.peak, ruled.limit) == (plain.peak, plain.limit)
    assert ruled.safe.value > 1.5 * plain.safe.value


@pytest.mark.parametrize(
    ("changes", "b_lim", "point", "absence"),
    [
        ({}, 5e6, "safe", "unfished"),
        ({"r": 0.01}, 100, "peak", "no_yield"),
        ({"fishing": {"selectivity": [0] * 6 + [1]}}, 100, "safe", "never"),
    ],
)
def test_a_point_that_does_not_exist_has_its_reason(changes, b_lim, point, absence):
    found = chain_of(simulated({**HERRING, **changes}, 0.3, runs=32, years=400), b_lim)
    assert getattr(found, point).value is None
    assert getattr(found, point).absence == absence
    assert found.f_msy is None or absence == "never"
