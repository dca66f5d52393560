import math

import numpy as np
import pytest
from hypothesis import given

from shepherd_gui.engine.evolution.selection import Prober
from shepherd_gui.engine.evolution.solve import singular_strategies
from shepherd_gui.engine.task import Cancelled, Task
from shepherd_gui.model.evolution import Search
from tests import plain_model
from tests.support import ONE_AGE, REFERENCE, THREE_AGES, answer, life_tables, stock

CHAOTIC = [case for case in REFERENCE if case["tolerance"] is None]


def test_extinct_below_replacement():
    assert answer({**THREE_AGES, "r": 0.9}).outcome == "extinct"


def test_bad_years_can_kill_a_stock_whose_mean_r0_is_above_one():
    # One class: the stock persists if the geometric mean of r(t) is above 1.
    def model(amplitude):
        return {**ONE_AGE, "r": 1.1, "forcing": {"amplitude": amplitude, "period": 10}}

    def log_mean(amplitude):
        return np.log(1.1 + amplitude * np.sin(2 * np.pi * np.arange(10) / 10)).mean()

    assert log_mean(0.62) > 0 > log_mean(0.64)
    assert answer(model(0.62)).outcome != "extinct"
    assert answer(model(0.64)).outcome == "extinct"


def test_steady_stock_below_two_rises_until_it_oscillates():
    capped = answer(THREE_AGES, start=2, range=[1, 5])
    assert (capped.reason, capped.attractor.kind) == ("upper_bound", "fixed")
    assert answer(THREE_AGES, start=2).singular.strategy == pytest.approx(8.050538, abs=2e-5)


def test_steady_stock_above_two_falls_to_the_lower_bound():
    result = answer({**THREE_AGES, "r": 1.9})
    assert (result.outcome, result.resident.strategy) == ("runaway", 0.1)


def test_runaway_survives_numbers_beyond_floating_point():
    assert answer({**ONE_AGE, "r": 50}, start=1, range=[0.001, 5]).reason == "lower_bound"


@pytest.mark.parametrize("start", [3, 6, 10])
def test_no_selection_at_r0_of_two(start):
    assert answer({**THREE_AGES, "r": 2 / 1.095}, start=start).outcome == "neutral"


@pytest.mark.parametrize("start", [0.5, 10, 11, 11.99])
def test_search_does_not_jump_to_the_garden_of_eden(start):
    result = answer({**THREE_AGES, "r": 1.47}, start=start)
    assert result.singular.strategy == pytest.approx(11.038991, abs=2e-5)
    steps = np.diff(result.path)
    assert (steps > 0).all() or (steps < 0).all()


def test_search_stops_between_two_roots_closer_than_its_stride():
    # As r falls, the ESNIS and the Garden of Eden close in on each other and vanish.
    def roots(r):
        return singular_strategies(
            stock(THREE_AGES, r=r), Search(range=(10.5, 12.5), start=11), Task()
        )

    none, pair = 1.44, 1.47
    for _ in range(18):
        middle = (none + pair) / 2
        none, pair = (none, middle) if len(roots(middle)) == 2 else (middle, pair)
    first, second = (singular.strategy for singular in roots(pair))
    assert second - first < 0.02  # the stride here is 0.11
    assert answer({**THREE_AGES, "r": pair}).singular.strategy == pytest.approx(first, abs=1e-6)


@pytest.mark.parametrize("case", CHAOTIC, ids=lambda case: case["name"])
def test_chaotic_verdicts_do_not_flip_with_the_initial_density(case):
    density = case["model"].get("initial_density", 0.8)
    results = [
        answer(
            {**case["model"], "initial_density": density * factor}, start=0.99 * case["strategy"]
        ).singular
        for factor in (1, 1 + 1e-9, 1.001, 0.97)
    ]
    for name in ("ess", "convergence_stable", "nis", "global_ess", "neighbours_coexist"):
        assert not {"yes", "no"} <= {getattr(singular, name) for singular in results}
    assert max(s.interval[0] for s in results) < min(s.interval[1] for s in results)


def test_coexisting_attractors_are_reported_only_where_they_exist():
    assert answer(THREE_AGES).singular.other_attractor is None
    model = {**THREE_AGES, "r": 1.47}
    singular = answer(model, start=12.1).singular
    fresh = plain_model.series(model, singular.strategy, 20_000)
    assert singular.attractor.period == 12
    assert singular.other_attractor is not None
    on_ours = float(np.dot(model["fecundity"], singular.resident.state))
    assert abs(np.array(fresh[-12:]) - on_ours).min() > 1e-4 or fresh[-1] != pytest.approx(
        fresh[-13]
    )


@given(life_tables())
def test_gradient_on_a_steady_stock_has_its_closed_form(model):
    # λ_v = −ln(R0 − 1) / u × (1 − 1/R0) / generation time.
    u, subject = 0.9, stock(model)
    advance, stay = plain_model.transitions(model)
    alive, births = np.eye(len(stay))[0], []
    for _ in range(200):
        births.append(alive @ model["fecundity"])
        alive = alive * stay + np.roll(alive * advance, 1) * (np.arange(len(stay)) > 0)
    generation = np.average(np.arange(1, 201), weights=births)
    r0 = model["r"] * model["newborn_survival"] * sum(births)
    assert subject.reproduction_number == pytest.approx(r0)
    expected = -math.log(r0 - 1) / u * (1 - 1 / r0) / generation
    assert Prober(subject, Task()).fresh(u).gradient.value == pytest.approx(expected, abs=1e-6)


@given(life_tables())
def test_only_the_product_of_r_and_newborn_survival_matters(model):
    scaled = {
        **model,
        "r": 2 * model["r"],
        "newborn_survival": model["newborn_survival"] / 2,
        "K": 500,
    }
    first, second = answer(model), answer(scaled)
    assert first.reason == second.reason
    assert first.resident.strategy == pytest.approx(second.resident.strategy, rel=1e-9)


def test_a_semelparous_stock_evolves_like_one_class():
    salmon = {"newborn_survival": 1, "survival": [1, 1], "fecundity": [0, 0, 1], "r": 1.8}
    assert answer(salmon, start=4).singular.strategy == pytest.approx(5.049666, abs=2e-5)


def test_a_cancelled_task_stops():
    task = Task()
    task.cancel()
    with pytest.raises(Cancelled):
        singular_strategies(stock(THREE_AGES), Search(), task)
