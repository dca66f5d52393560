"""The landed share and landings weights, from each set of tables that gives them."""

import numpy as np
import pytest

from tests.assessments import Assessment, csv_text, import_of

TRUTH = Assessment()
CATCH, CATCH_WEIGHT = TRUTH.catch(), TRUTH.tables["catch_weight"]
SHARE = np.outer(np.linspace(0.7, 1, 30), [0.1, 0.3, 0.7, 0.9, 1, 1])
LANDED, DISCARDED = CATCH * SHARE, CATCH * (1 - SHARE)
WEIGHT = CATCH_WEIGHT * (1 + 0.2 * (1 - SHARE))
DISCARD_WEIGHT = CATCH_WEIGHT * (1 - 0.2 * SHARE)  # so that the two make up the catch weight


def recent(values):
    return pytest.approx(values[-5:].mean(axis=0).tolist())


def lowestoft(title, code, values):
    return f"{title}\n1 {code}\n1980 2009\n1 6\n1\n" + csv_text(values.tolist(), " ")


@pytest.fixture
def read(tmp_path):
    def run(tables, without=(), **options):
        folder = TRUTH.write(tmp_path / "stock")
        for name in without:
            (folder / name).unlink()
        for name, values in tables.items():
            (folder / name).write_text(values if isinstance(values, str) else TRUTH.grid(values))
        return import_of(folder, **options)

    return run


@pytest.mark.parametrize(
    "tables",
    [
        {"landfrac.csv": SHARE},
        {"landfrac.csv": SHARE * 100},
        {"lf.dat": lowestoft("land.frac", 2, SHARE)},
        {"latage.csv": LANDED, "catage.csv": CATCH},
        {"latage.csv": LANDED * 1000, "catage.csv": CATCH},
        {"landings.n.csv": LANDED, "discards.n.csv": DISCARDED},
        {"datage.csv": DISCARDED, "catage.csv": CATCH},
        {"lf.dat": "damaged", "landings_n.csv": LANDED, "catch_n.csv": CATCH},
    ],
)
def test_each_source_gives_the_share(read, tables):
    result = read(tables | {"wlandings.csv": WEIGHT})
    model, history = result.scenario.model, result.scenario.history
    assert model.landed_share == recent(SHARE)
    assert model.landings_weight == recent(WEIGHT)
    assert history.landings == pytest.approx((LANDED * WEIGHT).sum(axis=1))
    assert history.catch == pytest.approx((CATCH * CATCH_WEIGHT).sum(axis=1))
    assert "Landings weights come from wlandings.csv" in " ".join(result.account)


@pytest.mark.parametrize("title", ["Landings in numbers", "North Sea plaice", "Catch numbers"])
def test_lowestoft_catch_files_beside_discards_are_landings(read, title):
    tables = {
        "canum.txt": lowestoft(title, 2, LANDED),
        "weca.txt": lowestoft("Mean weights", 3, WEIGHT),
        "disnum.txt": lowestoft("Discards", 22, DISCARDED),
        "wedis.txt": lowestoft("Discard weights", 23, DISCARD_WEIGHT),
    }
    model = read(tables).scenario.model
    assert model.landed_share == recent(SHARE)
    assert model.landings_weight == recent(WEIGHT)
    assert model.catch_weight == recent(CATCH_WEIGHT)


def test_a_lowestoft_total_catch_stays_one(read):
    tables = {
        "canum.txt": lowestoft("Catch numbers", 2, CATCH),
        "disnum.txt": lowestoft("Discards", 22, DISCARDED),
    }
    model = read(tables).scenario.model
    assert (model.landed_share, model.catch_weight) == (recent(SHARE), recent(CATCH_WEIGHT))


def test_older_ages_are_pooled_by_number_and_grams_are_converted(read):
    def split(values, sixth, seventh):
        return np.column_stack([values[:, :5], values[:, 5] * sixth, values[:, 5] * seventh])

    tables = {
        "catage.csv": CATCH,
        "latage_full.csv": split(LANDED, 0.75, 0.25),
        "wlandings_full.csv": split(WEIGHT, 0.9, 1.3) * 1000,
    }
    model = read(tables).scenario.model
    assert (model.landed_share, model.landings_weight) == (recent(SHARE), recent(WEIGHT))


def test_cells_without_catch_or_weight_are_passed_over(read):
    catch, weight = CATCH.copy(), WEIGHT.copy()
    catch[-1, 1] = catch[-5:, 0] = weight[-2, 2] = 0
    result = read({"catage.csv": catch, "latage.csv": catch * SHARE, "wlandings.csv": weight})
    model, yearly = result.scenario.model, result.scenario.history.at_age
    assert model.landed_share[:2] == pytest.approx((SHARE[-6, 0], SHARE[-5:-1, 1].mean()))
    assert model.landings_weight[2] == pytest.approx(WEIGHT[[-5, -4, -3, -1], 2].mean())
    assert yearly.landed_share[-1][1] is yearly.landings_weight[-2][2] is None
    assert "give no landed share at age 1" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"lf.dat": lowestoft("", 2, SHARE).replace("0.07", "O.07", 1)}, "lf.dat was not read"),
        ({"landfrac.csv": "Year,1,2\n1950,0.5,1\n1951,0.5,1\n"}, "none of the stock's years"),
        ({"latage.csv": CATCH * 2, "catage.csv": CATCH}, "lies outside 0 to 1"),
        ({"wlandings.csv": WEIGHT}, "No table gives the share"),
        ({"latage.csv": CATCH, "catage.csv": CATCH, "wlandings.csv": CATCH_WEIGHT}, ""),
    ],
)
def test_tables_that_tell_nothing_leave_the_stock_alone(read, tables, warning):
    plain, result = read({}), read(tables)
    assert result.scenario.model == plain.scenario.model
    assert result.scenario.history == plain.scenario.history
    assert warning in " ".join(result.warnings)


def test_landings_that_end_early_do_not_move_the_years(read):
    tables = {"landfrac.csv": SHARE[:-2], "wlandings.csv": WEIGHT[:-2]}
    scenario = read(tables, without=["weca.txt"]).scenario
    assert scenario.history.averaged == (2005, 2009)
    assert scenario.model.landed_share == pytest.approx(SHARE[-5:-2].mean(axis=0))
    assert scenario.model.catch_weight == pytest.approx(WEIGHT[-5:-2].mean(axis=0))
    assert scenario.history.landings[-2:] == (None, None)


def test_the_user_gives_the_roles(read):
    files = [("landed_share", "a.csv"), ("landings weights", "b.csv")]
    model = read({"a.csv": SHARE, "b.csv": WEIGHT}, files=files).scenario.model
    assert (model.landed_share, model.landings_weight) == (recent(SHARE), recent(WEIGHT))


def test_reported_landings_are_not_taken_for_the_catch(read):
    landings = (LANDED * CATCH_WEIGHT).sum(axis=1) * 1.01
    rows = [["Year", "Landings"], *zip(TRUTH.years, landings.tolist(), strict=True)]
    history = read({"landfrac.csv": SHARE, "totals.csv": csv_text(rows)}).scenario.history
    assert history.landings == pytest.approx(landings)
    assert history.catch == pytest.approx((CATCH * CATCH_WEIGHT).sum(axis=1))


def test_one_long_table_with_a_column_for_each_quantity(tmp_path):
    names = "stock_n", "harvest", "m", "mat", "stock_wt", "catch_wt"
    roles = "numbers", "fishing", "mortality", "maturity", "weight", "catch_weight"
    columns = {name: TRUTH.tables[role] for name, role in zip(names, roles, strict=True)}
    columns |= {"catch_n": CATCH, "landings_n": LANDED, "landings_wt": WEIGHT}
    rows = [
        [1980 + y, 1 + a, *(values[y, a] for values in columns.values())]
        for y, a in np.ndindex(30, 6)
    ]
    (tmp_path / "cod.csv").write_text(csv_text([["year", "age", *columns], *rows]))
    model = import_of(tmp_path / "cod.csv").scenario.model
    assert (model.landed_share, model.landings_weight) == (recent(SHARE), recent(WEIGHT))
