"""An import compared with what its source also states."""

import numpy as np
import pytest

from shepherd_gui import api
from tests.assessments import Assessment, csv_text, import_of


def totals(truth):
    return {
        "Rec": truth.tables["numbers"][:, 0].copy(),
        "SSB": np.array(truth.stock),
        "Catch": (truth.catch() * truth.tables["catch_weight"]).sum(axis=1),
        "Fbar(2-4)": truth.tables["fishing"][:, 1:4].mean(axis=1),
    }


def write(folder, truth, stated, layout="csv"):
    truth.write(folder, layout)
    rows = zip(truth.years, *(values.tolist() for values in stated.values()), strict=True)
    (folder / "summary.csv").write_text(csv_text([["Year", *stated], *rows]))
    return folder


def doubts(result):
    return [doubt.code for doubt in result.scenario.history.doubts]


def test_a_sound_assessment_agrees_in_all_four(tmp_path):
    truth = Assessment()
    stated = totals(truth)
    result = import_of(write(tmp_path, truth, stated), r=6)
    checks = {check.key: check for check in result.checks}
    assert list(checks) == ["stock", "fbar", "catch", "cohorts"]
    for key, heading in (("stock", "SSB"), ("fbar", "Fbar(2-4)"), ("catch", "Catch")):
        assert checks[key].years == tuple(truth.years)
        assert checks[key].computed == pytest.approx(stated[heading])
    assert checks["cohorts"].computed == pytest.approx(checks["cohorts"].stated)
    assert all(check.agrees and check.verdict in result.account for check in result.checks)
    assert doubts(result) == []


@pytest.mark.parametrize(
    ("heading", "factor", "years", "code"),
    [
        ("SSB", 1.34, slice(None), "stock_mismatch"),
        ("SSB", 0.94, slice(None), "stock_mismatch"),
        ("SSB", 100, slice(None), "stock_mismatch"),
        ("SSB", 1340, slice(None), "stock_mismatch"),
        ("SSB", 1.3, slice(-5, None), "stock_mismatch"),
        ("SSB", 1.3, slice(6), "stock_mismatch"),
        ("Fbar(2-4)", 1.2, slice(None), "fbar_mismatch"),
        ("Catch", 0.6, slice(None), "catch_mismatch"),
    ],
)
def test_a_gap_is_a_doubt(tmp_path, heading, factor, years, code):
    truth = Assessment()
    stated = totals(truth)
    stated[heading][years] *= factor
    result = import_of(write(tmp_path, truth, stated), r=6)
    assert doubts(result) == [code]
    assert [f"{check.key}_mismatch" for check in result.checks if not check.agrees] == [code]


@pytest.mark.parametrize("error", [0.04, -0.1])
def test_numbers_that_follow_another_m_are_a_doubt(tmp_path, error):
    truth = Assessment()
    typed = (truth.tables["mortality"][0] + error).tolist()
    assert "cohorts_mismatch" in doubts(
        import_of(truth.write(tmp_path), natural_mortality=typed, r=6)
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_state_space_model_may_stray(tmp_path, seed):
    truth, random = Assessment(), np.random.default_rng(seed)
    t = truth.tables
    for y in range(1, 30):
        alive = t["numbers"][y - 1] * np.exp(-t["fishing"][y - 1] - t["mortality"][y - 1])
        t["numbers"][y, 1:] = [*alive[:-2], alive[-2:].sum()] * random.lognormal(0, 0.12, 5)
    early = np.exp(-0.3 * t["fishing"] - 0.5 * t["mortality"])
    stated = totals(truth) | {"SSB": (t["numbers"] * t["weight"] * t["maturity"] * early).sum(1)}
    stated["Catch"] *= random.lognormal(0, 0.15, 30)
    result = import_of(write(tmp_path, truth, stated), r=6)
    assert (len(result.checks), doubts(result)) == (4, [])


@pytest.mark.parametrize(
    "factors",
    [
        {"weight": 1e3, "catch_weight": 1e3},
        {"weight": 1e3},
        {"weight": 1e-3, "catch_weight": 1e-3},
        {"numbers": 1e3},
        {"numbers": 1e-3},
    ],
)
def test_a_power_of_a_thousand_is_mended(tmp_path, factors):
    truth, clean = Assessment(), Assessment()
    for role, factor in factors.items():
        truth.tables[role] *= factor
    result = import_of(write(tmp_path, truth, totals(clean)), r=6)
    model, history = result.scenario.model, result.scenario.history
    assert history.stock == pytest.approx(clean.stock)
    assert history.catch == pytest.approx(totals(clean)["Catch"])
    assert model.weight == pytest.approx(clean.recent("weight"))
    assert model.catch_weight == pytest.approx(clean.recent("catch_weight"))
    assert "by 1,000" in " ".join(result.account)
    assert doubts(result) == []


def test_a_catch_in_another_unit_is_mended(tmp_path):
    truth = Assessment()
    stated = totals(truth)
    result = import_of(write(tmp_path, truth, stated | {"Catch": stated["Catch"] / 1000}), r=6)
    assert result.scenario.history.catch == pytest.approx(stated["Catch"])
    assert ("multiplied by 1,000" in " ".join(result.account), doubts(result)) == (True, [])


@pytest.fixture
def mismatched(tmp_path):
    truth = Assessment(sigma=0.2)
    stated = totals(truth)
    return write(tmp_path / "stock", truth, stated | {"SSB": stated["SSB"] / 1.34})


def test_the_command_gives_the_comparison(shepherd, mismatched):
    text = shepherd("import", mismatched).out
    assert text.count("is 1.34 times that in summary.csv over 1980–2009") == 1
    assert "F̄, worked out from the tables, agrees" in text
    result = shepherd("import", mismatched, "--json").json
    stock = result["checks"][0]
    assert np.divide(stock["computed"], stock["stated"]) == pytest.approx(1.34)
    assert "stock_mismatch" in [caution["code"] for caution in result["cautions"]]


def test_a_doubt_is_saved_and_stands_beside_every_answer(shepherd, mismatched, tmp_path):
    path = tmp_path / "stock.shepherd"
    assert shepherd("import", mismatched, "--out", path).status == 0
    (stock,) = api.load_project(path)
    stock["risk"] = {"runs": 64, "years": 60, "points": 9}
    stock["forecast"] = {"runs": 64, "years": 10}
    answers = {
        "advice": api.advice(stock),
        "reference": api.reference_points(stock),
        "risk": api.risk(stock, 300),
        "forecast": api.forecast(stock),
        "fit": api.fit(stock),
        "solve": api.solve(stock),
        "sweep": api.sweep(stock, "F", 0.1, 0.5, points=3, basis=True),
    }
    lacking = [name for name, each in answers.items() if "stock_mismatch" not in str(each.cautions)]
    assert lacking == []
    api.report(stock, tmp_path / "report.html", pages="data")
    assert "1.34 times" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_added_series_do_not_clear_the_life_table_of_doubt(mismatched, tmp_path):
    scenario = import_of(mismatched, r=6).scenario
    added = import_of(Assessment().write(tmp_path / "new"), r=6)
    kept = scenario.edited(added.attached_to(scenario)).history.doubts
    assert [doubt.code for doubt in kept] == ["stock_mismatch"]
