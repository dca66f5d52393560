import numpy as np
import pytest

from shepherd_gui.engine.dynamics.noise import sequences
from shepherd_gui.engine.dynamics.trade_off import adapted_trade_off
from shepherd_gui.engine.evolution.invasion import fitness, worked_columns
from shepherd_gui.engine.evolution.pip import (
    FINE_STEPS,
    competition_grid,
    invasion_grid,
    resident_at,
)
from shepherd_gui.engine.evolution.selection import Prober
from shepherd_gui.engine.evolution.solve import reach, singular_strategies
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import Search
from shepherd_gui.studies.evolution import outcome_map, strategy, sweep
from shepherd_gui.studies.memo import Memo
from tests import plain_model
from tests.support import (
    CHAOTIC_SARDINE,
    HERRING,
    ONE_AGE,
    SARDINE,
    THREE_AGES,
    answer,
    scenario,
    stock,
)

ONE = {**ONE_AGE, "r": 1.5}
TRADED = {**THREE_AGES, "r": 4, "trade_off": {"exponent": 1, "reference": 2}}


def noisy(model, sigma, rho=0, seed=0):
    return {**model, "noise": {"sigma": sigma, "rho": rho, "seed": seed}}


@pytest.mark.parametrize(
    ("model", "w", "mutant", "resident"),
    [
        (noisy(ONE, 0.3), 4.784, -0.0104, 0.0235),
        (noisy(ONE, 0.6), 2.590, -0.0375, 0.0479),
        (noisy(ONE, 0.6, 0.5), 2.212, -0.0437, 0.0204),
        (noisy(THREE_AGES, 0.1), 8.498, -0.00088, 0.00625),
        (noisy(THREE_AGES, 0.3), 5.946, -0.00128, 0.00230),
        (noisy(SARDINE, 0.1), 6.767, -0.00035, 0.00182),
        (noisy({**SARDINE, "fishing": {"F": 0.22}}, 0.3), 7.862, -0.00098, 0.00274),
        (noisy(CHAOTIC_SARDINE, 0.6), 5.946, -0.00172, 0.00285),
    ],
)
def test_known_strategies_under_noise(model, w, mutant, resident):
    found = answer(model).singular
    assert (found.label, found.attractor.kind) == ("ESNIS", "stochastic")
    assert found.strategy == pytest.approx(w, rel=0.015)
    assert (found.curvature_mutant.value, found.curvature_resident.value) == pytest.approx(
        (mutant, resident), rel=0.05
    )


def test_enough_noise_makes_the_sardine_run_down():
    assert answer(noisy(SARDINE, 0.3)).reason == "lower_bound"


def test_vanishing_noise_gives_the_cycle_s_answer():
    assert answer(noisy(THREE_AGES, 1e-5)).singular.strategy == pytest.approx(8.050538, abs=1e-3)


def test_the_interval_covers_the_true_strategy_as_often_as_it_claims():
    """Short runs have the same coverage, and make the known w exact by comparison."""
    search, covered = Search(start=5.2), []
    for seed in range(60):
        found = reach(Prober(stock(noisy(ONE, 0.3, seed=seed)), Task(), 0), search).singular
        covered.append(abs(found.strategy - 4.784) / found.uncertainty)
    assert np.mean(np.array(covered) <= 1) >= 0.85
    assert np.mean(np.array(covered) <= 0.33) <= 0.7  # about half, so it is not too wide either


def test_the_draws_are_a_clipped_autoregression():
    draws = sequences(0.6, 3)
    assert (draws.std(), np.corrcoef(draws[1:].ravel(), draws[:-1].ravel())[0, 1]) == pytest.approx(
        (1, 0.6), abs=0.01
    )
    assert abs(draws).max() == 3


def test_fitness_under_noise_matches_a_plain_loop():
    model = noisy(THREE_AGES, 0.3)
    resident = resident_at(stock(model), 4, None, Task())
    values, errors = fitness(stock(model), resident, np.array([1.0, 2.0]), 32_768, Task())
    luck = np.random.default_rng(5).lognormal(0, 0.3, 40_000)
    plain = [
        plain_model.invasion_fitness({**THREE_AGES, "luck": luck}, v, 4, 200, 39_000)
        for v in (1, 2)
    ]
    assert (abs(values - plain) < 10 * errors).all()
    assert (abs(values) > 10 * errors).all()


def test_bad_years_can_kill_a_stock_whose_mean_recruitment_would_do():
    assert answer(noisy({**ONE, "r": 0.99}, 0.8)).outcome == "extinct"
    assert answer(noisy({**ONE, "r": 1.3}, 0.8)).outcome != "extinct"


def test_every_page_works_under_noise():
    span = {"parameter": "sigma", "low": 0.1, "high": 0.3, "points": 2}
    plane = {
        "x": {"parameter": "sigma", "low": 0.1, "high": 0.3},
        "y": {"parameter": "r", "low": 0.5, "high": 1.65},
        "points": 2,
    }
    each = scenario(
        noisy(THREE_AGES, 0.3), sweep=span, map=plane, view={"points": 5}, search={"range": [5, 10]}
    )
    swept = sweep.compute(each, Task(), Memo()).summary["points"]
    assert [point["strategy"] for point in swept] == pytest.approx([8.498, 5.946], rel=0.015)
    assert outcome_map.compute(each, Task(), Memo()).figures[0].image.details["w"][
        1
    ] == pytest.approx([8.498, 5.946], rel=0.04)
    landscape, series, _ = strategy.compute(each, Task(), Memo()).figures
    assert landscape.curves[0].y.argmax() == 2  # the hill is at w
    assert series.legend[0].label == "90 % of years"
    assert len(singular_strategies(stock(each.model.plain()), each.search, Task(), 2)) == 1


def test_a_trade_off_ends_the_runaway_where_the_closed_form_says():
    found = answer(TRADED).singular
    assert (found.strategy, found.curvature_mutant.value) == pytest.approx(
        (2.096403, -0.1425), rel=2e-4
    )


def test_mutants_and_contests_pay_the_trade_off():
    resident = resident_at(stock(TRADED), 6, None, Task())
    values, _ = fitness(stock(TRADED), resident, np.array([4.0, 7.0]), 32_768, Task())
    assert values == pytest.approx(
        [plain_model.invasion_fitness(TRADED, v, 6, steps=8400) for v in (4, 7)], abs=3e-3
    )
    grid = competition_grid(stock(TRADED), np.array([2.0, 2.3]), Task(), 2000)
    assert [grid.resident_means[1, 0], grid.mutant_means[1, 0]] == pytest.approx(
        plain_model.contest(TRADED, 2, 2.3, 2000)
    )


def test_the_trade_off_that_adapts_the_herring_to_no_fishing():
    trade_off = adapted_trade_off(stock(HERRING).model, 1.1055, 0)
    assert trade_off.exponent == pytest.approx(1.6522, abs=1e-3)
    unfished = {**HERRING, "fishing": {}, "trade_off": trade_off.plain()}
    assert answer(unfished, start=1.5).singular.strategy == pytest.approx(1.1055)


@pytest.mark.parametrize(("fishing", "sigma", "low", "high"), [(0, 0.3, 6, 7), (0.42, 0.1, 5, 12)])
def test_columns_that_are_filled_in_agree_with_their_own_runs(fishing, sigma, low, high):
    noisy = stock(SARDINE, fishing={"F": fishing}, noise={"sigma": sigma})
    u = np.linspace(low, high, 101)
    grid = invasion_grid(noisy, None, u, Task())
    filled = np.setdiff1d(np.arange(101), worked_columns(u))
    assert filled.size > 50
    assert not grid.values.diagonal()[filled].any()
    for j in filled[::17]:
        own, error = fitness(noisy, resident_at(noisy, u[j], None, Task()), u, FINE_STEPS, Task())
        assert (abs(grid.values[:, j] - own) <= 4 * np.hypot(error, grid.errors[:, j])).all()
        assert np.median(grid.errors[:, j] / error) < 2
