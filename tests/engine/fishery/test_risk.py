import json

import numpy as np
import pytest

from shepherd_gui import api
from shepherd_gui.engine.fishery.bootstrap import Resamples, best_of, refit
from shepherd_gui.engine.fishery.fits import FORMULAS, fit
from shepherd_gui.engine.fishery.risk import Simulation
from shepherd_gui.engine.fishery.runs import Recruitment, model_curve
from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import load_example
from shepherd_gui.model.field_data import History, StockRecruit
from shepherd_gui.model.fishery.risk import RiskSettings
from shepherd_gui.model.population import Population
from shepherd_gui.studies.fishery import risk
from shepherd_gui.studies.memo import Memo
from tests import plain_model
from tests.support import FISHERY, HERRING

NOISY = {**HERRING, "noise": {"sigma": 0.5, "rho": 0.3}}
ASSESSED = load_example("herring").scenarios[0]


@pytest.mark.parametrize("case", FISHERY["risk"], ids=lambda case: case["name"])
def test_risk_is_that_of_eqsim(case):
    found = api.risk({"model": case["model"], "risk": case["settings"]})
    for key, value in case["expected"].items():
        assert found[key] == pytest.approx(value, rel={"f_msy": 0.1, "msy": 0.03}.get(key, 0.05)), (
            key
        )
    assert found.f_advised == min(found.f_msy, found.f_p05)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"first_age": 0},
        {"recruitment": "hassell", "forcing": {"amplitude": 5, "period": 7}},
        {"recruitment": "cushing", "strategy": 0.7, "r": 6},
        {"recruitment": "beverton-holt"},
        {"recruitment": "segmented"},
        {"recruitment": "ricker", "r": 2.5, "forcing": {"amplitude": 0.5, "period": 7}},
        {"recruitment": "logistic", "r": 10, "K": 3e5},
    ],
    ids=str,
)
def test_with_the_same_draws_the_kernel_is_a_plain_loop(changes):
    data = {**HERRING, **changes}
    model, start = Population.parse(data), np.geomspace(4e5, 1e4, 7)
    settings = RiskSettings.parse({"runs": 35, "years": 30, "f_cv": 0.3, "f_phi": 0.4, "seed": 1})
    history = History.parse(
        {"first_year": 2000, "first_age": model.first_age}
        | {key: [None] for key in ("stock", "recruits", "catch", "fishing")}
        | {"numbers": start.tolist(), "numbers_year": 2000}
    )
    recruitment = Recruitment(model_curve(model, model.strategy), np.array([0.5]), np.array([0.3]))
    simulation = Simulation(model, recruitment, history, settings)
    draws = simulation.luck[1, :, 2], simulation.errors[1, :, 2]
    expected = plain_model.fished_run(data, start, 0.3, 7e4, *draws)
    assert simulation.run(0.3, 7e4, 35, Task())[:, 34] == pytest.approx(
        np.array(expected), rel=1e-10
    )


def test_advice_error_has_innovations_of_the_stated_size():
    model = Population.parse(HERRING)
    recruitment = Recruitment(model_curve(model, 1.1), np.array([0.5]), np.array([0.3]))
    settings = RiskSettings.parse({"f_cv": 0.2, "f_phi": 0.6})
    errors = np.log(Simulation(model, recruitment, None, settings).errors)
    assert (errors[:, 1:] - 0.6 * errors[:, :-1]).std() == pytest.approx(0.2, rel=0.01)
    assert errors[:, 0].std() == pytest.approx(0.25, rel=0.08)


def test_without_noise_the_runs_settle_on_the_reference_points():
    calm = {"model": {**HERRING, "noise": {"sigma": 0}}}
    found, points = api.risk(calm, 60_000, runs=1, high=0.4), api.reference_points(calm)
    assert (found.f_msy, found.msy) == pytest.approx((points.f_msy, points.msy), rel=2e-3)


def test_the_seed_decides_the_answer_and_the_threads_do_not():
    def summary(threads, seed):
        each = ASSESSED.changed({("risk",): {"runs": 400, "points": 5, "seed": seed, "years": 40}})
        return risk.answer(each, Task(threads=threads), Memo()).summary

    assert summary(1, 4) == summary(3, 4)
    assert summary(1, 4)["points"] != summary(1, 5)["points"]


@pytest.mark.parametrize("curve", FORMULAS)
def test_each_refit_is_the_bounded_fit_of_its_resample(curve):
    data = ASSESSED.stock_recruit
    counts = np.random.default_rng(1).multinomial(54, np.full(54, 1 / 54), 8)
    _, misfits = Resamples(data, counts.astype(float)).fit(curve)
    for drawn, misfit in zip(counts, misfits, strict=True):
        pairs = {
            key: np.repeat(getattr(data, key), drawn).tolist() for key in ("stock", "recruits")
        }
        assert 54 * misfit == pytest.approx(
            fit(curve, StockRecruit(**pairs), Task(), True, "").rss, rel=1e-5
        )


def test_the_true_curve_wins_the_bootstrap_when_the_data_are_clear():
    random = np.random.default_rng(0)
    stock = random.uniform(10, 300, 60)
    data = StockRecruit(
        stock=stock.tolist(),
        recruits=(3 * stock * np.exp(-stock / 80) * random.lognormal(0, 0.1, 60)).tolist(),
    )
    recruitment, shares = best_of([refit(data, curve, None, 200, 0, Task()) for curve in FORMULAS])
    assert dict(zip(FORMULAS, shares, strict=True))["ricker"] > 0.9
    assert np.median(recruitment.sigma) == pytest.approx(0.1, rel=0.25)


@pytest.mark.parametrize(
    ("changes", "settings", "words"),
    [
        ({}, {"b_lim": 5e6}, "even with no fishing"),
        ({}, {"b_lim": 1, "high": 0.1}, "stays under 5 %"),
        ({"r": 0.01}, {"b_lim": 100, "years": 2000, "high": 50}, "dies out"),
    ],
)
def test_a_missing_f_p05_is_explained_and_nothing_is_nan(changes, settings, words):
    found = api.risk({"model": {**NOISY, **changes}}, runs=40, points=6, **settings)
    assert (found.f_p05, found.f_advised) == (None, None)
    assert words in found.answer
    json.dumps(
        [
            found.points.risk.tolist(),
            found.points.catch.p05.tolist(),
            found.points.stock.p95.tolist(),
        ],
        allow_nan=False,
    )


@pytest.mark.parametrize(
    ("model", "settings", "message"),
    [
        (NOISY, {"b_lim": 0}, "risk.b_lim: must be above 0"),
        (NOISY, {}, "risk.b_lim: is required"),
        (NOISY, {"b_lim": 1, "runs": 10**6}, "risk.runs: must be at most 50000"),
        (NOISY, {"b_lim": 1, "runs": 50_000, "years": 2000}, "over the limit of 10,000,000"),
        (NOISY, {"b_lim": 1, "bootstrap": True}, "needs stock-recruit data"),
        ({**NOISY, "noise": {"rho": 1}}, {"b_lim": 1}, "model.noise.rho: must be below 1"),
        ({**NOISY, "noise": {"sigma": -1}}, {"b_lim": 1}, "model.noise.sigma: must be at least 0"),
        (HERRING, {"b_lim": 1}, "how much recruitment varies"),
    ],
)
def test_impossible_settings_are_refused(model, settings, message):
    with pytest.raises(api.InputError, match=message):
        api.risk({"model": model}, **settings)


def test_risk_and_reference_points_ignore_the_trade_off():
    traded = {**NOISY, "trade_off": {"exponent": 2, "reference": 3}}
    for call in (api.reference_points, lambda stock: api.risk(stock, 6e4, runs=32, points=9)):
        assert call({"model": traded}).f_msy == call({"model": NOISY}).f_msy
