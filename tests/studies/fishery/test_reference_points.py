import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shepherd_gui.engine.dynamics.attractors import fresh_start, settle
from shepherd_gui.engine.evolution.invasion import fitness
from shepherd_gui.engine.evolution.pip import resident_at
from shepherd_gui.engine.fishery.averages import fishery
from shepherd_gui.engine.fishery.fits import fit
from shepherd_gui.engine.fishery.reference import Equilibrium
from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import load_example
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.studies.evolution import strategy, sweep
from shepherd_gui.studies.fishery import fits, reference
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.stock.curves import carried
from tests import plain_model
from tests.support import FISHERY, HERRING, SARDINE, THREE_AGES, real_stocks, scenario, stock


def points(model, **parts):
    return reference.answer(scenario(model, **parts), Task(), Memo()).json


def codes(result):
    return {caution["code"] for caution in result["cautions"]}


@pytest.mark.parametrize("case", FISHERY["reference_points"], ids=lambda case: case["name"])
def test_reference_points_are_those_of_flbrp(case):
    found = points(case["model"])
    found |= {f"f_spr{percent}": value for percent, value in found["f_spr"].items()}
    for key, value in case["expected"].items():
        assert found[key] == (value and pytest.approx(value, rel=5e-3)), key


def test_the_herring_example_has_its_known_answers():
    herring = load_example("herring").scenarios[0]
    found = reference.answer(herring, Task(), Memo()).json
    assert [each["f_msy"] for each in found["curves"]] == pytest.approx(
        [0.1542, 0.1441, 0.1727, 0.3527], rel=1e-3
    )
    assert (found["f_01"], found["f_crash"]) == pytest.approx((0.1505, 0.5816), rel=1e-3)
    shepherd = fits.compute(herring, Task(), Memo()).summary["fits"][0]
    assert shepherd["parameters"] == pytest.approx({"a": 14.17, "K": 87600, "c": 1.1055}, rel=1e-3)
    assert (shepherd["sigma"], shepherd["rho"]) == pytest.approx((0.496, 0.139), abs=5e-4)
    selection = strategy.answer(herring, Task(), Memo()).json["selection"]
    assert selection["gradient"] == pytest.approx(0.07255, rel=1e-3)
    at_reversal = {**HERRING["fishing"], "F": selection["reverses_at"]}
    assert stock(HERRING, fishing=at_reversal).reproduction_number == pytest.approx(2, rel=1e-5)


@given(real_stocks())
def test_reference_points_equal_a_plain_loop_whatever_the_search_range(model):
    found = points(model, reference={"spr": [55]})
    assert found == points(model, reference={"spr": [55]}, search={"range": [3, 4]})

    def each(fishing):
        return plain_model.per_recruit(model, fishing)

    def slope(fishing):
        return (each(fishing + 1e-6)[0] - each(fishing - 1e-6)[0]) / 2e-6

    assert slope(found["f_01"]) == pytest.approx(slope(0) / 10, rel=1e-4)
    if f_max := found["f_max"]:
        assert each(f_max)[0] >= max(each(f_max * k)[0] for k in (0.5, 0.999, 1.001))
    for percent, fishing in found["f_spr"].items():
        assert (
            100 * each(fishing)[1] / each(0)[1] == pytest.approx(float(percent))
            if fishing
            else 100 * each(100)[1] / each(0)[1] > float(percent)
        )
    if crash := found["f_crash"]:
        assert plain_model.psi(model, 1, 1e-300, 0) * each(crash)[2] == pytest.approx(1)
    yields = [plain_model.equilibrium(model, f)[0] for f in np.linspace(0, crash or 5, 25)[:-1]]
    if f_msy := found["f_msy"]:
        assert (found["msy"], found["b_msy"]) == pytest.approx(
            plain_model.equilibrium(model, f_msy), rel=1e-6
        )
        assert found["msy"] >= max(yields) * (1 - 1e-9) or not crash
    else:
        assert yields == sorted(yields)


@given(real_stocks(), st.integers(0, 1000), st.sampled_from([0.2, 0.9]), st.sampled_from([1.2, 20]))
def test_a_fitted_stock_stays_near_its_data_or_is_cautioned(model, seed, sigma, contrast):
    random = np.random.default_rng(seed)
    spawners = 800 * contrast ** random.uniform(size=25)
    mean = [s * plain_model.psi(model, model.get("strategy"), s / model["K"], 0) for s in spawners]
    data = {
        "stock": spawners.tolist(),
        "recruits": (mean * random.lognormal(0, sigma, 25)).tolist(),
    }
    before = scenario(model, stock_recruit=data)
    result = fit("shepherd", before.stock_recruit, Task(), bounded=True)
    assert spawners.min() * (1 - 1e-9) <= result.parameters["K"] <= 10 * spawners.max() * (1 + 1e-9)
    assert 1 <= result.parameters["c"] <= 10 + 1e-9
    found = reference.answer(before.edited(carried(before, result)), Task(), Memo()).json
    near = found["b_msy"] is None or spawners.min() <= found["b_msy"] <= spawners.max()
    assert near or "beyond_data" in codes(found)
    assert bool(result.on_bound) == ("parameter_on_bound" in codes(found))


@given(st.integers(0, 1000))
def test_the_segmented_fit_beats_a_fine_scan(seed):
    random = np.random.default_rng(seed)
    spawners = random.integers(1, 15, 20).astype(float)
    recruits = np.minimum(spawners, 7) * random.lognormal(0, 0.6, 20)
    result = fit(
        "segmented", StockRecruit(stock=spawners.tolist(), recruits=recruits.tolist()), Task()
    )
    bends = np.linspace(spawners.min(), spawners.max(), 4001)[:, None]
    scanned = 20 * np.log(recruits / np.minimum(spawners, bends)).var(axis=1)
    assert scanned.min() - 2e-3 <= result.rss <= scanned.min() + 1e-12


def test_mutants_feel_the_time_of_spawning():
    model = {
        **THREE_AGES,
        "r": 2.2,
        "fishing": {"F": 0.1},
        "spawning": {"fishing_before": 0.4, "natural_before": 0.6},
    }
    resident = resident_at(stock(model), 8, None, Task())
    values, _ = fitness(stock(model), resident, np.array([5.0, 11.0]), 4096, Task())
    assert values == pytest.approx(
        [plain_model.invasion_fitness(model, v, 8) for v in (5, 11)], abs=1e-8
    )


@pytest.mark.parametrize("recruitment", ["shepherd", "hassell", "cushing", "segmented"])
@pytest.mark.parametrize("first_age", [0, 1])
def test_the_dynamics_settle_on_the_equilibrium(recruitment, first_age):
    fishing = {"F": 0.1, "selectivity": [0.5, *HERRING["fishing"]["selectivity"][1:]]}
    model = {**HERRING, "recruitment": recruitment, "first_age": first_age, "fishing": fishing}
    settled = settle(stock(model), 1.1055, fresh_start(stock(model), 1.1055), Task(), 8000)
    catch, spawners, _ = fishery(stock(model), settled)
    assert (catch.value, spawners.value) == pytest.approx(plain_model.equilibrium(model, 0.1))


@pytest.mark.parametrize(("u", "stable"), [(4.4, True), (4.6, False)])
def test_stability_changes_where_the_multiplier_passes_minus_one(u, stable):
    model = {"newborn_survival": 1, "survival": [], "fecundity": [1], "r": 1.8}
    assert Equilibrium(stock(model).model, u).is_stable(0) == stable  # at u = 2/(1 − 1/r)


def test_selection_on_a_steady_state_is_the_closed_form():
    r0 = 3 * 1.095
    mean_age = (0.375 + 2 * 0.3 + 3 * 0.42) / 1.095
    found = strategy.answer(scenario({**THREE_AGES, "r": 3, "strategy": 1.5}), Task(), Memo())
    assert found.json["selection"]["gradient"] == pytest.approx(
        -(1 - 1 / r0) * math.log(r0 - 1) / mean_age
    )
    assert "selection favours gentler" in found.headline


def test_the_present_strategy_is_never_a_search_bound():
    assert points(SARDINE, search={"range": [9, 12]})["strategy"] == pytest.approx(7.795892)
    runaway = points({**HERRING, "strategy": None})
    assert (runaway["f_msy"], runaway["strategy"]) == (None, None)
    assert runaway["f_crash"] == pytest.approx(0.5816, rel=1e-3)
    assert "no_present_strategy" in codes(runaway)


def test_no_number_of_a_runaway_moves_with_the_range():
    def numbers(low):
        parts = {
            "search": {"range": [low, 4], "start": 2},
            "sweep": {"high": 0.2, "points": 3},
            "view": {"points": 5},
        }
        each = scenario(
            {**HERRING, "fishing": {**HERRING["fishing"], "F": 0}, "strategy": None}, **parts
        )
        sheets = [study.compute(each, Task(), Memo()) for study in (strategy, sweep, reference)]
        curves = [c.y.tolist() for sheet in sheets for f in sheet.figures for c in f.curves]
        return [sheet.as_text() for sheet in sheets], repr(curves), sheets[1].summary["msy"]

    assert numbers(0.1) == numbers(0.5)


def test_a_bare_series_gives_no_verdict_on_fishing():
    data = {"stock": [1, 2, 3, 4, 5.0], "recruits": [2, 3, 3.5, 3, 3.2]}
    model = {"newborn_survival": 1, "survival": [], "fecundity": [1], "r": 2.5, "strategy": 2}
    bare = scenario(model, stock_recruit=data, sweep={"points": 2})
    for study in (reference, sweep):
        sheet = study.answer(bare, Task(), Memo())
        assert "no_life_table" in codes(sheet.json)
        assert "No amount" not in sheet.as_text()
