"""Assessments in the shapes that people bring, and the options that go with them."""

import numpy as np
import pytest

from shepherd_gui import api
from shepherd_gui.model.problems import InputError
from tests.assessments import Assessment, csv_text, import_of


def series(truth, heading, values, corner="Year"):
    return csv_text(
        [[corner, heading], *zip(truth.years, np.asarray(values).tolist(), strict=True)]
    )


def mean_f(truth, rows=slice(-5, None)):
    return truth.tables["fishing"][rows, 1:4].mean()


@pytest.mark.parametrize("catches", ["end", "are forecast too", "are not given"])
def test_a_projection_is_set_aside(tmp_path, catches):
    truth = Assessment()
    truth.tables["numbers"][-3:, 0] = 2000
    truth.tables["fishing"][-3:] = 0.9 if catches == "are not given" else [[0.9], [1.0], [1.1]]
    truth.write(tmp_path, "csv")
    if catches != "are not given":
        (tmp_path / "catage.csv").write_text(truth.grid(truth.catch()[:-3]))
    if catches == "are forecast too":
        weights = (truth.catch() * truth.tables["catch_weight"]).sum(axis=1)
        (tmp_path / "caton.csv").write_text(series(truth, "Catch", weights))
    result = import_of(tmp_path, r=6)
    assert result.scenario.model.fishing.F == pytest.approx(mean_f(truth, slice(-8, -3)))
    assert result.scenario.stock_recruit.years[-1] == 2005
    assert "2007, 2008, 2009" in " ".join(result.account + result.warnings)


def test_the_last_year_can_be_given(shepherd, tmp_path):
    truth = Assessment()
    folder = truth.write(tmp_path / "stock")
    result = shepherd("import", folder, "--last-year", 2004, "--r", 6, "--json").json
    assert result["model"]["fishing"]["F"] == pytest.approx(mean_f(truth, slice(20, 25)))
    assert api.import_data(folder, last_year=2004, r=6).model["fishing"]["F"] == pytest.approx(
        mean_f(truth, slice(20, 25))
    )
    with pytest.raises(InputError, match="from 1980 to 2009, not 2015"):
        api.import_data(folder, last_year=2015)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("natmort.csv", "M\n0.25\n"),
        ("natmort.csv", "0.25\n"),
        ("M.txt", "0.25\n"),
        ("m.csv", "M,0.25\n"),
        ("natmor.txt", "M = 0.25\n"),
        ("assumed.csv", "M\n0.25\n"),
        ("nm.csv", "Natural mortality;0,25\n"),
        ("natmort.csv", "age,M\nall,0.25\n"),
        ("natmort.csv", csv_text([["Year", "M"], *([y, 0.25] for y in range(1980, 2010))])),
        ("natmor.txt", "Natural mortality\n1 5\n1980 2009\n1 6\n3\n0.25\n"),
    ],
)
def test_one_m_for_all_ages(tmp_path, name, text):
    (Assessment().write(tmp_path) / "natmor.txt").unlink()
    (tmp_path / name).write_text(text)
    model = import_of(tmp_path, r=6).scenario.model
    assert [*model.survival, model.plus_group_survival] == pytest.approx([np.exp(-0.25)] * 6)


def test_m_and_maturity_can_be_typed(shepherd, tmp_path):
    truth = Assessment()
    folder = truth.write(tmp_path / "stock")
    whole = import_of(folder, r=6).scenario.model
    for name in ("natmor.txt", "matprop.txt"):
        (folder / name).unlink()
    refused = shepherd("import", folder)
    assert refused.status == 2
    assert "--natural-mortality" in refused.out and "--maturity" in refused.out
    typed = {"natural_mortality": "0.7,0.4,0.3,0.2,0.2,0.2", "maturity": "0 0.2 0.7 1 1 1"}
    flags = "--natural-mortality", typed["natural_mortality"], "--maturity", typed["maturity"]
    for model in (
        shepherd("import", folder, *flags, "--r", 6, "--json").json["model"],
        api.import_data(folder, **typed, r=6).model,
    ):
        assert model["survival"] == pytest.approx(whole.survival)
        assert model["fecundity"] == pytest.approx(whole.fecundity)
    with pytest.raises(InputError, match=r"3 values of maturity .* ages 1 to 6"):
        api.import_data(folder, natural_mortality=0.2, maturity=[0, 0.5, 1])


@pytest.mark.parametrize("top", [1.002, 1.03, 100.2])
def test_maturity_may_pass_its_limit_by_rounding(tmp_path, top):
    truth = Assessment()
    truth.tables["maturity"] *= 100 if top > 2 else 1
    truth.tables["maturity"][:, -2:] = top
    model = import_of(truth.write(tmp_path, "csv"), r=6).scenario.model
    assert model.maturity == pytest.approx(Assessment().recent("maturity"))


def test_a_folder_of_one_series_is_read_as_that_file(tmp_path):
    rows = [[year, 100 + year % 7 * 9, 50 + year % 5, 0] for year in range(1990, 2010)]
    (tmp_path / "sag.csv").write_text(
        csv_text([["Year", "SSB", "recruitment", "recruitment_age"], *rows])
    )
    folder, file = import_of(tmp_path), import_of(tmp_path / "sag.csv")
    assert folder.scenario.model == file.scenario.model
    assert folder.scenario.model.first_age == 0
    assert not any("Not used" in line for line in folder.account)


@pytest.mark.parametrize("program", ["plain", "SAM", "FLR"])
def test_each_series_may_have_a_file_of_its_own(tmp_path, program):
    truth = Assessment()
    (truth.write(tmp_path, "csv") / "summary.csv").unlink()
    given = {"ssb": truth.stock, "fbar": truth.tables["fishing"][:, 1:4].mean(axis=1).tolist()}
    for name, values in given.items():
        pairs = list(zip(truth.years, values, strict=True))
        rows = {
            "plain": [["Year", name], *pairs],
            "SAM": [['""', "Estimate", "Low", "High"], *([y, v, v / 2, v * 2] for y, v in pairs)],
            "FLR": [["age", "year", "iter", "data"], *(["all", y, 1, v] for y, v in pairs)],
        }[program]
        (tmp_path / f"{name}{'table' * (program == 'SAM')}.csv").write_text(csv_text(rows))
    result = import_of(tmp_path, r=6)
    fishing, history = result.scenario.model.fishing, result.scenario.history
    assert (fishing.ages, fishing.F) == ((2, 4), pytest.approx(mean_f(truth)))
    assert [check.key for check in result.checks if check.agrees] == ["stock", "fbar", "cohorts"]
    assert history.stock_sd == (pytest.approx(np.log(2) / 1.959964) if program == "SAM" else None)


@pytest.mark.parametrize(
    ("numbers", "fishing"),
    [("ntable", "faytable"), ("tab_ntable", "cod-faytable"), ("N_at_age", "FatAge"), ("N", "Fay")],
)
def test_the_names_of_results(tmp_path, numbers, fishing):
    truth = Assessment()
    output = truth.write(tmp_path, "csv") / "output"
    for old, new in (("natage", numbers), ("fatage", fishing)):
        text = (output / f"{old}.csv").read_text().replace("Year", '""')  # as R writes row names
        (output / f"{old}.csv").unlink()
        (output / f"{new}.csv").write_text(text)
    assert import_of(tmp_path, r=6).scenario.model.fishing.F == pytest.approx(mean_f(truth))


@pytest.mark.parametrize(("first_age", "lag"), [(0, 1), (1, 2), (2, 0)])
def test_a_lag_pairs_the_stock_with_later_recruits(tmp_path, first_age, lag):
    truth = Assessment(first_age)
    pairs = import_of(truth.write(tmp_path), lag=lag, r=6).scenario.stock_recruit
    assert pairs.stock == pytest.approx(truth.stock[: 30 - lag])
    assert pairs.recruits == pytest.approx(truth.tables["numbers"][lag:, 0])


@pytest.mark.parametrize("fbar", [None, (1, 3)])
def test_a_recruit_age_leaves_fbar_on_the_same_fish(tmp_path, fbar):
    truth = Assessment(first_age=0)
    scenario = import_of(truth.write(tmp_path), recruit_age=1, fbar=fbar, r=6).scenario
    assert scenario.model.fishing.F == pytest.approx(mean_f(truth))
    yearly = truth.tables["fishing"][:, 1:4].mean(axis=1)
    assert scenario.history.mean_fishing(scenario.model) == pytest.approx(yearly)
    assert scenario.stock_recruit.recruits == pytest.approx(truth.tables["numbers"][1:, 0])


def test_a_forecast_starts_from_the_last_years_own_f(tmp_path):
    truth = Assessment()
    t = truth.tables
    t["fishing"][-1] *= 3
    t["fishing_before"][:] = t["natural_before"][:] = 0
    (truth.write(tmp_path) / "summary.csv").unlink()
    alive = t["numbers"][-1] * np.exp(-t["fishing"][-1] - t["mortality"][-1])
    later = np.array([0, *alive[:-2], alive[-2:].sum()]) @ (t["weight"] * t["maturity"])[-1]
    result = api.forecast(api.import_data(tmp_path).scenario, years=3, runs=64)
    assert result.stock["p50"][2010 - result.first_year] == pytest.approx(later)


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_importing_nothing_is_an_error(shepherd, tmp_path, flags):
    (Assessment().write(tmp_path / "stock") / "f.txt").unlink()
    result = shepherd("import", tmp_path / "stock", *flags)
    assert (result.status, "nothing was imported" in result.err) == (2, True)
    with pytest.raises(InputError, match="No table gives fishing mortality"):
        api.import_data(tmp_path / "stock")


SOURCES = {
    "life table": "age,survival,fecundity\n1,0.6,0\n2,0.7,2\n3,0,4\n",
    "series": csv_text([["year", "count"], *([2000 + y, 5 + y % 3] for y in range(9))]),
}


@pytest.mark.parametrize(
    ("source", "flag", "value"),
    [
        ("assessment", "--census", "before"),
        ("assessment", "--past-fishing", 0.2),
        ("assessment", "--rows", "year-classes"),
        ("assessment", "--adult-survival", 0.5),
        ("assessment", "--sheet", "N"),
        ("life table", "--lag", 1),
        ("life table", "--fbar", "1-2"),
        ("life table", "--natural-mortality", 0.2),
        ("life table", "--last-year", 2000),
        ("life table", "--curve", "ricker"),
        ("series", "--scenario", "Cod"),
    ],
)
def test_a_flag_that_does_not_apply_is_an_error(shepherd, tmp_path, source, flag, value):
    path = tmp_path / "table.csv"
    if source in SOURCES:
        path.write_text(SOURCES[source])
    else:
        path = Assessment().write(tmp_path / "stock")
    result = shepherd("import", path, flag, value, "--out", tmp_path / "p.shepherd")
    assert (result.status, f"{flag} does not apply" in result.err) == (2, True)
    assert not (tmp_path / "p.shepherd").exists()
