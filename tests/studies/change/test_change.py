import math

import numpy as np
import pytest

from shepherd_gui import api
from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import load_example
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import PAGES
from tests.assessments import csv_text
from tests.plain_change import simulated

QUICK = {"runs": 64, "years": 60, "points": 9}


@pytest.fixture
def stock():
    return api.example("changed-stock")[0] | {"risk": QUICK, "forecast": {"runs": 32, "years": 9}}


@pytest.fixture
def table(tmp_path):
    def write(change=lambda rows: rows, **world):
        pairs, driver = simulated(5, **world)
        rows = [list(row) for row in zip(*pairs.values(), driver["values"], strict=True)]
        (tmp_path / "sr.csv").write_text(csv_text([["year", "ssb", "rec", "sst"], *change(rows)]))
        return tmp_path / "sr.csv"

    return write


def codes(result):
    return [caution["code"] for caution in result["cautions"]]


@pytest.mark.parametrize(
    ("world", "verdict", "words"),
    [
        ({}, "none", "would be found"),
        ({"later": (3, 100, 7), "feedback": False}, "changed", "no proof that it evolved"),
        ({"later": (8, 100, 2), "sigma": 0.2}, "undecided", "the data do not say"),
    ],
)
def test_the_three_headlines(world, verdict, words):
    result = api.change(simulated(2, **world)[0])
    assert (result.step.verdict, words in result.answer) == (verdict, True)
    assert (result.step.parameter is not None) == (verdict == "changed")
    assert (result.driver, result.selection) == (None, None)


@pytest.mark.parametrize("lag", [0, 2])
def test_a_driver_is_fitted_by_least_squares(shepherd, table, lag):
    result = shepherd("change", table(effect=0.4), "--driver", "sst", "--driver-lag", lag, "--json")
    pairs, driver = simulated(5, effect=0.4)
    stock, values = np.array(pairs["stock"])[lag:], driver["values"][: 50 - lag]
    design = np.column_stack([np.ones(50 - lag), stock, values])
    expected = np.linalg.lstsq(design, np.log(pairs["recruits"][lag:] / stock))[0][2]
    assert result.json["driver"]["effect"] == pytest.approx(expected)
    assert result.json["driver"]["pairs"] == 50 - lag
    assert lag or result.json["driver"]["p"] < 0.01


def test_trying_more_lags_costs_significance():
    pairs, driver = simulated(5, effect=0.15)
    given = {"drivers": {"sst": dict(zip(driver["years"], driver["values"], strict=True))}}
    many = api.change(pairs, driver_lag=range(6), **given).driver
    assert many.p > api.change(pairs, driver_lag=many.lag, **given).driver.p


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows[:19], "19 pairs"),
        (lambda rows: [[*row[:3], 4] for row in rows], "is constant"),
        (lambda rows: rows[:12] + [[*row[:3], "NA"] for row in rows[12:]], "covers 12 of the 50"),
        (lambda rows: rows + rows[:1], "1960 has several pairs"),
    ],
)
def test_what_cannot_be_tested_is_refused_by_its_cause(shepherd, table, change, message):
    result = shepherd("change", table(change), "--driver", "sst")
    assert (result.status, message in result.err) == (2, True), result.err


def test_gaps_zeros_and_a_short_driver_are_told(shepherd, table):
    def thinned(rows):
        rows[3][2] = 0
        return [[*row[:3], "" if row[0] > 1999 else row[3]] for row in rows[:20] + rows[24:]]

    result = shepherd("change", table(thinned), "--driver", "sst", "--json").json
    assert (result["pairs"], result["driver"]["pairs"]) == (45, 35)
    assert "no pairs for 1963, 1980–83" in " ".join(result["notes"])
    assert "zero or negative" in " ".join(result["warnings"])


def test_an_imposed_curve_is_a_caution():
    assert "imposed_curve" in codes(api.change(simulated(1, sigma=0.03)[0]))
    assert "imposed_curve" not in codes(api.change(simulated(1)[0]))


def test_each_period_is_what_the_other_pages_give_for_it(stock):
    result = api.change(stock)
    assert [period.from_year for period in result.periods] == [None, result.step.year]
    for period in result.periods:
        stock["basis"]["from_year"] = period.from_year
        advice = api.advice(stock)
        assert advice.f_msy == period.f_msy
        assert api.solve(stock).selection.gradient == period.selection.gradient
        assert codes(advice).count("stock_changed") == (period.from_year is None)


def test_past_selection_follows_its_formula(stock):
    past, fit = api.change(stock).past_selection, api.fit(stock, bounded=True).parameters
    size = np.array(stock["stock_recruit"]["stock"]) / fit.K
    g = -fit.c * np.log(size) * size**fit.c / (1 + size**fit.c) / past.generation_time
    assert past.gradient == pytest.approx(g)
    split = past.step_year - 1961
    assert past.summed == pytest.approx(g[split // 2 : split + (60 - split) // 2].sum())
    change = math.log(past.c_after / past.c_before) / past.summed
    assert past.genetic_cv == (pytest.approx(math.sqrt(change)) if change > 0 else None)


def test_a_level_multiplies_r(stock):
    driver = api.change(stock).driver
    warmer = stock | {"change": stock["change"] | {"level": driver.mean + 1}}
    scaled = stock | {
        "model": stock["model"] | {"r": stock["model"]["r"] * math.exp(driver.effect)}
    }
    assert api.solve(warmer).R0 == pytest.approx(api.solve(scaled).R0)
    assert api.reference_points(warmer).f_msy == pytest.approx(api.reference_points(scaled).f_msy)
    assert api.advice(warmer).f_msy > api.advice(stock).f_msy


def test_every_page_tells_once_of_a_what_if(stock):
    changes = {("change", "level"): 16, ("risk",): QUICK, ("forecast", "runs"): 32}
    changes |= {("sweep", "points"): 3, ("map", "points"): 3, ("view", "points"): 5}
    scenario, memo = load_example("changed-stock").scenarios[0].changed(changes), Memo()
    for page in PAGES["evolution"]:
        found = [caution.code for caution in page.study.compute(scenario, Task(), memo).cautions]
        assert (found.count("what_if"), found.count("what_if_beyond")) == (1, 1), page.title
        assert found.count("stock_changed") <= 1, page.title
