import math

import numpy as np
import pytest
from scipy.optimize import brentq

from shepherd_gui import api
from shepherd_gui.engine.task import Task
from shepherd_gui.files.project import load_project
from shepherd_gui.model.fishery.basis import ALL_CURVES, EDITOR
from shepherd_gui.studies.basis.runs import points_of, runs_of
from shepherd_gui.studies.basis.terms import terms_of
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import page_with_key
from shepherd_gui.studies.stock.curves import refitted
from tests import plain_model
from tests.assessments import Assessment, Discarding, discarding_stock
from tests.support import DATA

STOCK = discarding_stock()  # fished past its collapse
LASTING = STOCK.changed({("model", "fishing", "F"): 0.2})


def on_basis(stock=STOCK, **parts):
    return stock.changed({("basis", key): value for key, value in parts.items()})


def points(stock):
    memo = Memo()
    return points_of(runs_of(terms_of(stock, Task(), memo), Task(), memo), Task(), memo)


def shown(key, stock):
    return page_with_key(key).study.compute(stock, Task(), Memo())


def test_a_new_import_has_the_default_basis():
    terms = terms_of(STOCK, Task(), Memo())
    bend = api.fit(STOCK.plain(), "segmented", bounded=True).parameters.K
    assert (terms.curves, terms.measure, terms.rate_years) == (ALL_CURVES, "landings", (2005, 2009))
    assert (terms.basis.f_cv, terms.basis.f_phi) == (0.212, 0.423)
    assert terms.b_lim == pytest.approx(bend, rel=0.005)
    assert terms.b_trigger == terms.b_pa == pytest.approx(terms.b_lim * math.exp(1.645 * 0.2))


def test_the_other_rules_for_b_lim():
    data = STOCK.stock_recruit
    best = sorted(zip(data.recruits, data.stock, strict=True))[-8:]
    for rule, stocks in (("lowest", Discarding().stock), ("top-quarter", [s for _, s in best])):
        found = terms_of(on_basis(b_lim_rule=rule), Task(), Memo())
        assert found.b_lim == pytest.approx(min(stocks))


def test_f_lim_is_where_the_bent_curve_no_longer_replaces_b_lim():
    stocks, model = np.linspace(100, 2000, 30), Assessment().model()
    recruits = 3 * np.minimum(stocks, 500) * np.exp(0.01 * np.sin(stocks))
    data = {"stock": stocks.tolist(), "recruits": recruits.tolist()}
    stock = STOCK.changed({("stock_recruit",): data, ("risk", "years"): 2000})  # time to recover
    expected = brentq(lambda f: 3 * plain_model.per_recruit(model, f)[1] - 1, 0, 3)
    for parts in ({}, {"curves": "ricker", "f_cv": 0.6, "b_trigger": 1500}):
        found = points(on_basis(stock, b_lim=500, **parts))
        assert found.limit.value == pytest.approx(expected, rel=0.01)


def test_the_yield_of_the_basis_is_landings_unless_it_says_catch():
    rates = Discarding().means()
    weights = {"catch": rates["catch_weight"]}
    weights["landings"] = rates["landed_share"] * rates["landings_weight"]
    calm = STOCK.changed({("model", "noise"): {"sigma": 0}, ("risk", "years"): 200})
    for measure, weight in weights.items():
        found = points(on_basis(calm, curves="editor", f_cv=0, b_lim=100, **{"yield": measure}))
        curve = {key: getattr(STOCK.model, key) for key in ("r", "K", "strategy")}
        model = {**Assessment().model(), **curve, "catch_weight": weight}
        assert found.msy == pytest.approx(plain_model.equilibrium(model, found.f_msy)[0], rel=1e-4)


def test_a_trigger_never_moves_the_peak_and_is_named():
    stock = STOCK.plain()
    for basis, peak in ((False, "f_msy"), (True, "f_peak")):
        low, high = (api.risk(stock, 400, basis=basis, b_trigger=each) for each in (450, 600))
        assert low[peak] == high[peak] > 0
        assert high.f_p05 > low.f_p05
        assert "with the trigger" + " at 600" * (not basis) in high.answer


@pytest.mark.parametrize("first_age", [0, 1, 2])
def test_rate_years_rewrite_the_life_table(first_age):
    stock, rates = discarding_stock(first_age), Discarding(first_age).means(1990, 1992)
    earlier = on_basis(stock, rate_years="1990-1992")
    model = earlier.model
    for name in ("catch_weight", "landed_share", "landings_weight", "weight", "maturity"):
        assert getattr(model, name)[-6:] == pytest.approx(rates[name])
    assert model.fishing.F == pytest.approx(rates["fishing"][1:4].mean())
    assert model.fishing.selectivity[-6:] == pytest.approx(rates["fishing"] / model.fishing.F)
    assert "F now = mean of 1990–92" in terms_of(earlier, Task(), Memo()).line
    back = on_basis(earlier, rate_years="2005-2009").model
    for name in ("survival", "fecundity", "catch_weight"):
        assert getattr(back, name) == pytest.approx(getattr(stock.model, name))


def test_earlier_recruits_play_no_part_from_a_year_on():
    cut = STOCK.changed({("stock_recruit",): STOCK.stock_recruit.since(1992).plain()})
    assert points(on_basis(from_year=1992)) == points(cut) != points(STOCK)


@pytest.mark.parametrize("key", ["r", "K", "strategy"])
def test_editing_the_curve_makes_it_the_basis(key):
    edited = STOCK.edited({("model", key): 1.3 * getattr(STOCK.model, key)})
    assert edited.stated_basis.curves == EDITOR
    assert "the editor's Shepherd curve" in terms_of(edited, Task(), Memo()).line
    assert points(edited).msy != pytest.approx(points(on_basis(curves="editor")).msy, rel=0.01)


def test_editing_anything_else_leaves_the_basis():
    assert STOCK.edited({("model", "fishing", "F"): 0.1}).stated_basis == STOCK.stated_basis


@pytest.mark.parametrize("curve", ["ricker", "segmented"])
def test_other_curves_leave_the_evolution_panes_filled(curve):
    stock = on_basis(refitted(LASTING, curve, Task(), Memo()), curves=curve)
    sheet = shown(
        "strategy", stock.changed({("view", "points"): 5, ("search",): {"range": [1, 4]}})
    )
    assert not stock.model.has_strategy
    assert [bool(figure.layers) for figure in sheet.figures] == [True] * 3
    assert "Shepherd curve" in sheet.basis
    assert sheet.summary["selection"]["strategy"] == pytest.approx(STOCK.model.strategy)


def test_a_real_stock_s_sweep_runs_from_no_fishing_to_the_collapse():
    sheet = shown("sweep", LASTING)
    rows, rates = sheet.summary["points"], Discarding().means()
    model = {**Assessment().model(), **{k: getattr(STOCK.model, k) for k in ("r", "K", "strategy")}}
    model["catch_weight"] = rates["landed_share"] * rates["landings_weight"]
    crash = brentq(lambda f: model["r"] * plain_model.per_recruit(model, f)[2] - 1, 0, 9)
    assert [figure.key for figure in sheet.figures] == ["selection", "spawning", "yield"]
    assert (rows[0]["value"], rows[-1]["value"]) == pytest.approx((0, crash))
    for row in rows[:-1]:
        held = row["held_yield"], row["held_spawning_stock"]
        assert held == pytest.approx(plain_model.equilibrium(model, row["value"]), rel=1e-4)
        r0 = model["r"] * plain_model.per_recruit(model, row["value"])[2]
        assert np.sign(row["gradient"]) == np.sign(2 - r0)
        assert row["gradient_low"] < row["gradient_high"]


def test_selection_whose_interval_spans_zero_is_undecided():
    def at(fishing):
        stock = STOCK.changed({("model", "fishing", "F"): fishing, ("search",): {"range": [1, 2]}})
        return api.solve(stock.plain())

    clear = at(0).selection
    assert clear.gradient_low < clear.gradient < clear.gradient_high < 0
    assert clear.direction == "gentler"
    near = at(0.95 * clear.reverses_at)
    assert near.selection.gradient_low < near.selection.gradient < -1e-3
    assert near.selection.gradient_high > 0
    assert near.selection.direction == "undecided"
    assert "undecided" in near.answer


@pytest.mark.parametrize("version", [1, 2])
def test_older_formats_keep_the_editor_s_curve_and_the_catch(version):
    scenarios = load_project(DATA / f"version-{version}.shepherd").scenarios
    for each in (each for each in scenarios if each.kind == "evolution"):
        basis, risk = each.stated_basis, each.risk
        assert each.basis is None
        assert basis.curves == (ALL_CURVES if risk.bootstrap else EDITOR)
        assert (basis.b_lim, basis.b_trigger) == (risk.b_lim, risk.b_trigger)
        assert terms_of(each, Task(), Memo()).measure == "catch"


@pytest.mark.parametrize(
    ("risk", "curves"),
    [
        ({}, EDITOR),
        ({"b_lim": 400, "f_cv": 0.1}, ALL_CURVES),
        ({"b_lim": 400, "f_cv": 0.1, "bootstrap": False}, EDITOR),
    ],
)
def test_without_a_stated_basis_the_risk_settings_say_what_was_meant(risk, curves):
    old = type(STOCK).parse({**STOCK.plain(), "basis": None, "risk": risk})
    assert old.stated_basis.curves == curves
    assert not risk or (old.stated_basis.b_lim, old.stated_basis.f_cv) == (400, 0.1)
    assert old.changed({("risk", "runs"): 50}).stated_basis == old.stated_basis
