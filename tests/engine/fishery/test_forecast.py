import math

import numpy as np
import pytest

from shepherd_gui import api
from shepherd_gui.engine.fishery import forecast as engine
from tests import plain_model
from tests.assessments import Assessment
from tests.support import HERRING, KUDU, ONE_AGE, SARDINE, THREE_AGES

FISHED_SARDINE = {**SARDINE, "fishing": {"F": 0.22}, "strategy": 7.796}
RUNAWAY = {**THREE_AGES, "r": 4, "strategy": 2}
TRADED = {**RUNAWAY, "trade_off": {"exponent": 1, "reference": 2}}


def forecast(model, **settings):
    return api.forecast({"model": model}, **settings)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ({**THREE_AGES, "strategy": 5}, (5, 5.23227, 7.98667)),
        (FISHED_SARDINE, (7.796, 8.40242, 9.43750)),
        (TRADED, (2, 2.04233, 2.09621)),
        (RUNAWAY, (2, 1.26702, 0.02883)),
    ],
)
def test_known_paths(model, expected):
    found = forecast(model, years=1000, genetic_cv=0.1)
    assert found.strategy.p50[[0, 100, 1000]] == pytest.approx(expected, rel=2e-3)
    assert (found.out_of_range_from is not None) == (model is RUNAWAY)


@pytest.mark.parametrize(
    "model",
    [
        {**KUDU, "strategy": 6},
        {
            **THREE_AGES,
            "strategy": 3,
            "forcing": {"amplitude": 0.5, "period": 7},
            "plus_group_survival": 0.4,
        },
        *(
            {**THREE_AGES, "recruitment": name, "strategy": 0.8}
            for name in (
                "hassell",
                "cushing",
                "beverton-holt",
                "ricker",
                "segmented",
                "logistic",
                "exponential",
            )
        ),
    ],
    ids=range(9),
)
def test_without_genetic_variance_it_is_an_ordinary_projection(model):
    model = {**model, "r": min(model["r"], 1.2), "weight": model["fecundity"]}
    found = forecast(model, years=40, genetic_cv=0)
    assert found.stock.p50 == pytest.approx(
        plain_model.series(model, model["strategy"], 41), rel=1e-9
    )
    assert (found.strategy is None) == (
        model.get("recruitment", "shepherd") not in ("shepherd", "hassell", "cushing")
    )


@pytest.mark.parametrize("first_age", [0, 1, 3])
def test_an_assessed_stock_goes_on_from_its_last_numbers(tmp_path, first_age):
    truth, longer = Assessment(first_age), Assessment(first_age, years=31)
    stock = api.import_data(truth.write(tmp_path)).scenario
    stock["model"]["fishing"] = {
        "F": 1,
        "selectivity": [0] * max(first_age - 1, 0) + truth.tables["fishing"][-1].tolist(),
    }
    found = api.forecast(stock, years=3, genetic_cv=0)
    assert found.first_year == 2009
    assert found.stock.p50[0] == pytest.approx(truth.stock[-1])
    assert found.stock.p50[1] == pytest.approx(longer.stock[-1], rel=0.04)  # next year's F differs


def test_many_competing_clones_drift_the_same_way():
    model, cv = {**THREE_AGES, "r": 3, "strategy": 2}, 0.03
    logs = np.linspace(-4, 4, 41)
    shares = np.exp(-(logs**2) / 2) / np.exp(-(logs**2) / 2).sum()
    clones = [
        plain_model.Population(model, 2 * math.exp(cv * z), 0.8 * p, 0.8)
        for z, p in zip(logs, shares, strict=True)
    ]
    for t in range(40):
        crowd = sum(clone.newborns for clone in clones)
        for clone in clones:
            clone.step(crowd, t)
    drift = np.average(cv * logs, weights=[clone.newborns for clone in clones])
    found = forecast(model, years=40, genetic_cv=cv).strategy.p50
    assert math.log(found[40] / 2) == pytest.approx(drift, rel=0.03)


@pytest.mark.parametrize("noise", [None, {"sigma": 0.4, "rho": 0.2}])
def test_ln_u_drifts_at_the_variance_times_the_selection_gradient(noise):
    model = {**HERRING, "noise": noise}
    path = forecast(model, years=1200, genetic_cv=0.005, runs=200).strategy.p50
    gradient = api.solve({"model": model, "search": {"range": [1, 2]}}).selection.gradient
    assert math.log(path[1200] / path[200]) / 1000 == pytest.approx(0.005**2 * gradient, rel=0.02)


@pytest.mark.parametrize(
    ("model", "w"),
    [
        ({**THREE_AGES, "strategy": 7}, 8.0505),
        ({**ONE_AGE, "r": 1.5, "strategy": 4, "noise": {"sigma": 0.3}}, 4.784),
    ],
)
def test_it_ends_at_the_search_s_w(model, w):
    found = forecast(model, years=8000, genetic_cv=0.05, runs=64)
    assert (found.strategy.p50[-1], found.w) == pytest.approx((w, w), rel=0.01)
    middle = (model["strategy"] + found.w) / 2
    assert found.strategy.p50[found.years_to_halfway] == pytest.approx(middle, rel=0.01)


def test_the_answer_does_not_depend_on_how_the_years_are_cut(monkeypatch):
    model = {**HERRING, "noise": {"sigma": 0.5, "rho": 0.6}}
    whole = forecast(model, runs=40).stock.p95
    monkeypatch.setattr(engine, "_VALUES_AT_ONCE", 64 * 7)
    assert forecast(model, runs=40).stock.p95 == pytest.approx(whole, rel=1e-12)


def test_the_sardine_s_biomass_recovers_long_before_its_strategy():
    found = api.forecast(api.example("sardine-forecast")[0])
    assert found.years_to_recover.stock < 10 < 200 < found.years_to_recover.strategy
    assert found.F[[0, -1]].tolist() == [0.42, 0]


def test_policies_are_sorted_and_checked():
    assert forecast(HERRING, years=3, policy={2: 0, 1: 0.1}).F.tolist() == [0.37554, 0.1, 0, 0]
    with pytest.raises(api.InputError, match=r"policy\[1\].year: repeats"):
        forecast(HERRING, policy=[{"year": 3, "F": 0}, {"year": 3, "F": 1}])
    with pytest.raises(api.InputError, match=r"policy\[0\].F: must be at least 0"):
        forecast(HERRING, policy={0: -0.1})
    with pytest.raises(api.InputError, match="years: must be at most 20000"):
        forecast(HERRING, years=10**6)


def test_a_stock_that_dies_out_gives_no_nan():
    found = forecast({**HERRING, "noise": {}}, years=2000, runs=5, policy={0: 100})
    assert "collapsed" in found.answer
    assert np.isfinite([found.strategy.p05, found.stock.p95, found.catch.p50]).all()
