import numpy as np
import pytest

from shepherd_gui import api
from shepherd_gui.engine.task import Task
from shepherd_gui.files.exports import figure_rows
from shepherd_gui.studies.comparison import compared
from shepherd_gui.studies.forecast import page
from shepherd_gui.studies.memo import Memo
from tests.assessments import Discarding, csv_text, discarding_stock
from tests.plain_change import simulated
from tests.plain_model import fished_year

STOCK = discarding_stock()


@pytest.mark.parametrize("basis", [False, True])
@pytest.mark.parametrize("first_age", [0, 1, 2])
def test_the_last_assessed_year_is_fished_as_it_was(first_age, basis):
    truth, stock = Discarding(first_age), discarding_stock(first_age).plain()
    last, mean = truth.means(2009, 2009), truth.means()
    found = api.forecast(stock, basis=basis, years=2, genetic_cv=0, policy={2010: 0})
    catch, landings, spawners, later = fished_year(last, last["numbers"], last["fishing"], 0)
    assert found.F == pytest.approx([last["fishing"][1:4].mean(), 0, 0])
    assert found.catch.p50[0] == pytest.approx(landings if basis else catch)
    # The youngest age does not spawn, so next year's stock is all survivors.
    expected = spawners, fished_year(mean, later, [0] * 6, 0)[2]
    assert found.stock.p05[:2] == pytest.approx(expected)
    assert found.stock.p95[:2] == pytest.approx(expected)


def test_it_settles_where_risk_says():
    stock = STOCK.changed({("risk",): {"runs": 400, "years": 100}}).plain()
    ahead = api.forecast(stock, basis=True, years=100, runs=400, genetic_cv=0, policy={2010: 0.2})
    risk = api.risk(stock, basis=True, low=0, high=0.2, points=2).points
    for name in ("stock", "catch"):
        for band, tolerance in (("p05", 0.06), ("p50", 0.02), ("p95", 0.03)):
            settled = ahead[name][band][50:].mean()
            assert settled == pytest.approx(risk[name][band][1], rel=tolerance)
    assert ahead.below_b_lim[50:].mean() == pytest.approx(risk.constant_f.risk[1], abs=0.02)


@pytest.mark.parametrize("flags", [(), ("--basis",)])
def test_a_policy_takes_calendar_years(shepherd, tmp_path, flags):
    api.save_project(STOCK.plain(), path := tmp_path / "stock.shepherd")

    def under(change):
        return shepherd("forecast", path, "--policy", change, "--genetic-cv", 0, "--json", *flags)

    found = under("2015=0").json
    assert found["F"][5:7] == [STOCK.model.fishing.F, 0]
    assert "then F = 0 from 2015" in found["answer"]
    assert found == under("6=0").json
    scripted = api.forecast(path, basis=bool(flags), genetic_cv=0, policy={2015: 0})
    assert scripted.stock.p50.tolist() == found["stock"]["p50"]
    late = {each["code"]: each["text"] for each in under("2040=0").json["cautions"]}
    assert "2040 lies past the forecast's horizon, 2029" in late["past_horizon"]
    early = under("1999=0")
    assert early.status == 2
    assert "--policy: 1999 is before the forecast starts, in 2009" in early.err


@pytest.mark.parametrize("with_data", [True, False])
def test_overlay_and_compare_draw_the_scenario_s_own_policy(with_data):
    kept = [{"name": "Closed", "policy": [{"year": 1, "F": 0}]}]
    stock, memo = STOCK.changed({("forecast", "others"): kept}), Memo()
    if not with_data:
        stock = stock.changed({(key,): None for key in ("basis", "stock_recruit", "fitted_noise")})
    sheet = page.compute(stock, Task(), memo)
    (row,) = figure_rows([stock], "forecast", None, Task(), memo, overlay=True)
    own = sheet.summary
    assert own["others"][0]["stock"]["p50"][-1] > 1.3 * own["stock"]["p50"][-1]
    for figures in (row.figures, compared("Forecast", [("A", sheet)]).figures):
        drawn = {figure.key: figure.curves[0].y for figure in figures}
        for name in ("stock", "catch", "strategy"):
            assert drawn[name] == pytest.approx(own[name]["p50"])
        assert np.all(drawn["policy"] > 0)


def test_a_stock_that_leaves_its_data_in_the_first_year(tmp_path):
    """As a series does whose recruits are counted in other units than its stock."""
    pairs, _ = simulated(1, n=25)
    rows = [[year, stock, 1e6 * born] for year, stock, born in zip(*pairs.values(), strict=True)]
    (tmp_path / "sr.csv").write_text(csv_text([["year", "ssb", "recruits"], *rows]))
    found = api.forecast(api.import_data(tmp_path / "sr.csv").scenario, runs=32)
    assert found.out_of_range_from <= 1
    assert "no_life_table" in [caution.code for caution in found.cautions]
