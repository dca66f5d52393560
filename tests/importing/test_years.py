"""Which of an assessment's years count, and what the project keeps of them."""

import numpy as np
import pytest

from shepherd_gui.model.fishery.averaging import averaged
from shepherd_gui.model.population import Population
from tests.assessments import CURVE, Assessment, csv_text, import_of


def numbers_in(data):
    if isinstance(data, dict):
        return [number for key in sorted(data) for number in numbers_in(data[key])]
    if isinstance(data, list | tuple):
        return [number for each in data for number in numbers_in(each)]
    return [data] if isinstance(data, int | float) else []


def with_catch(truth, folder, years, name="catage.csv"):
    (truth.write(folder) / name).write_text(truth.grid(truth.catch()[:years]))
    return folder


def add_to_summary(truth, folder, headings, columns):
    extra = [headings, *zip(*columns, strict=True)]
    rows = ([*row, *more] for row, more in zip(truth.summary(), extra, strict=True))
    (folder / "summary.csv").write_text(csv_text(rows))


@pytest.mark.parametrize("first_age", [0, 1, 3])
@pytest.mark.parametrize("gaps", [False, True])
def test_the_yearly_tables_average_to_the_life_table(tmp_path, first_age, gaps):
    truth, random = Assessment(first_age), np.random.default_rng(2)
    for role in truth.tables.keys() - {"numbers", "fishing"}:
        truth.tables[role] *= random.uniform(0.9, 1, (30, 6))
    share, weight = random.uniform(0.2, 1, (30, 6)), truth.tables["catch_weight"] * 1.1
    if gaps:
        truth.tables["maturity"][-3, 2] = share[-4, 1] = np.nan
        truth.tables["weight"][-2, 4] = truth.tables["catch_weight"][-4, 0] = weight[:, 0] = 0
    folder = with_catch(truth, tmp_path, 29)
    (folder / "landfrac.csv").write_text(truth.grid(share))
    (folder / "wlandings.csv").write_text(truth.grid(weight))
    scenario = import_of(folder, recent_years=4).scenario
    model, history = scenario.model, scenario.history
    assert history.averaged == (2005 - gaps, 2008)
    assert all(table for _, table in history.at_age)
    # By way of other years, so that a quantity which is not averaged at all would show.
    other = Population.parse(averaged(model, history, (1980, 1984)))
    assert other.landings_weight != model.landings_weight
    back = Population.parse(averaged(other, history, history.averaged))
    assert numbers_in(back.plain()) == pytest.approx(numbers_in(model.plain()), rel=1e-12)


def test_one_year_after_the_last_catch_is_the_interim_year(tmp_path):
    truth = Assessment()
    scenario = import_of(with_catch(truth, tmp_path, 29)).scenario
    history = scenario.history
    assert scenario.model.fishing.F == pytest.approx(truth.tables["fishing"][-6:-1, 1:4].mean())
    assert (history.catch[-1], history.fishing[-1], history.fishing_at_age[-1]) == (None,) * 3
    assert history.stock == pytest.approx(truth.stock)
    assert (history.numbers_year, len(scenario.stock_recruit.stock)) == (2009, 29)


def test_several_are_a_projection(tmp_path):
    result = import_of(with_catch(Assessment(), tmp_path / "long", 27))
    control = import_of(with_catch(Assessment(years=27), tmp_path / "control", 27)).scenario
    assert (result.scenario.model, result.scenario.history) == (control.model, control.history)
    assert "2007, 2008, 2009 follow the last catch" in " ".join(result.warnings)


def test_a_long_projection_is_known_by_its_blank_catches(tmp_path):
    truth = Assessment()
    add_to_summary(truth, truth.write(tmp_path), ["Catch"], [[500] * 20 + ["NA"] * 10])
    assert import_of(tmp_path).scenario.history.years[-1] == 1999


@pytest.mark.parametrize("case", ["ends early", "summary goes on", "survey", "closure"])
def test_years_that_are_no_projection(tmp_path, case):
    truth = Assessment()
    if case == "closure":
        truth.tables["fishing"][-2:] = 0
    with_catch(truth, tmp_path, {"ends early": 20, "closure": 30}.get(case, 28))
    if case == "summary goes on":
        add_to_summary(truth, tmp_path, ["Catch"], [[500] * 30])
    if case == "survey":
        table = tmp_path / "catage.csv"
        table.write_text("Acoustic survey\n" + table.read_text())
    result = import_of(tmp_path)
    assert result.scenario.history.averaged == (2005, 2009)
    assert ("end in 1999" in " ".join(result.warnings)) == (case == "ends early")


def test_zero_weights_are_missing_and_maturity_is_clipped(tmp_path):
    truth = Assessment()
    truth.tables["weight"][-2:, 4:] = truth.tables["catch_weight"][-1, 0] = 0
    truth.tables["maturity"][:, -1] = 1.002
    result, clean = import_of(truth.write(tmp_path)), Assessment()
    model, history = result.scenario.model, result.scenario.history
    for role in ("weight", "catch_weight", "maturity"):
        assert getattr(model, role) == pytest.approx(clean.recent(role))
    assert history.stock == pytest.approx(clean.stock)
    assert (history.averaged, history.at_age.weight[-1][4:]) == ((2005, 2009), (None, None))
    assert "zero or no weight at ages 5, 6 in 2008, 2009" in " ".join(result.account)


@pytest.mark.parametrize(
    ("headings", "found"),
    [
        (["SSB_lo", "SSB_hi"], True),
        (["Low_SSB", "High_SSB"], True),
        (["Fbar_lo", "Fbar_hi"], False),
        (["Low", "High"], False),  # they follow F̄
    ],
)
def test_the_stocks_interval_gives_its_deviation(tmp_path, headings, found):
    truth = Assessment()
    spread = np.exp(1.959964 * np.linspace(0.1, 0.25, 30))
    ends = [(truth.stock / spread).tolist(), (truth.stock * spread).tolist()]
    add_to_summary(truth, truth.write(tmp_path), headings, ends)
    assert import_of(tmp_path).scenario.history.stock_sd == (pytest.approx(0.25) if found else None)


def test_bare_bounds_follow_their_quantity(tmp_path):
    truth = Assessment()
    headings = ["Year", "R(age 1)", "Low", "High", "SSB", "Low", "High"]
    rows = ([y, 9, 1, 20, s, s / 2, s * 2] for y, s in zip(truth.years, truth.stock, strict=True))
    (truth.write(tmp_path) / "summary.csv").write_text(csv_text([headings, *rows]))
    assert import_of(tmp_path).scenario.history.stock_sd == pytest.approx(np.log(2) / 1.959964)


@pytest.mark.parametrize(
    ("options", "curves"),
    [({}, None), ({"curve": "ricker"}, ("ricker",)), ({"r": CURVE["a"]}, ("editor",))],
)
def test_a_new_stock_has_a_basis(tmp_path, options, curves):
    assert import_of(Assessment().write(tmp_path), **options).scenario.basis.curves == curves


@pytest.mark.parametrize(("years", "from_year"), [(30, 1995), (18, None)])
def test_added_series_leave_the_model_alone_and_the_basis_valid(tmp_path, years, from_year):
    scenario = import_of(Assessment().write(tmp_path / "old")).scenario.changed(
        {("basis", "from_year"): 1995, ("basis", "rate_years"): (2000, 2009)}
    )
    added = import_of(Assessment(sigma=0.2, years=years).write(tmp_path / "new"))
    new = scenario.edited(added.attached_to(scenario))
    assert (new.model, len(new.history.years)) == (scenario.model, years)
    assert (new.basis.from_year, new.basis.rate_years) == (from_year, None)
