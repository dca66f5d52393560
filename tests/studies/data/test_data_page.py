"""The Data page: schedules, lifetime figures and tables."""

import csv

import numpy as np
import pytest

from shepherd_gui.engine.task import Task
from shepherd_gui.files.exports import export_rows, figure_rows
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import page_with_key, reported_pages
from tests.assessments import discarding_stock
from tests.support import KUDU, ONE_AGE, SARDINE, THREE_AGES, scenario, stock


def sheet_of(each):
    return page_with_key("data").study.compute(each, Task(), Memo())


@pytest.mark.parametrize(
    "model", [ONE_AGE, SARDINE, KUDU, THREE_AGES | {"plus_group_survival": 0.8}]
)
def test_lifetime_figures_are_those_of_a_cohort_followed_year_by_year(model):
    births, advance, stay = stock(model).table[:3]
    alive, young = np.eye(births.size)[0], []
    for _ in range(2000):
        young.append(births @ alive)
        alive = stay * alive + np.append(0, (advance * alive)[:-1])
    found = sheet_of(scenario(model | {"fishing": {"F": 0.3}})).summary
    assert found["generation_time"] == pytest.approx(np.average(range(1, 2001), weights=young))
    assert found["unfished_r0"] == pytest.approx(
        model["r"] * model["newborn_survival"] * sum(young)
    )


def test_an_assessment_s_columns_are_drawn_by_age():
    model = discarding_stock(first_age=0).model
    shares, fecundity, weight = sheet_of(discarding_stock(first_age=0)).figures
    drawn = {curve.label: curve.y.tolist() for curve in shares.curves}
    assert drawn["survival"] == [*model.survival, model.plus_group_survival]
    assert (drawn["maturity"], max(drawn["selectivity"])) == (list(model.maturity), 1)
    assert fecundity.curves[0].y.tolist() == list(model.fecundity)
    columns = model.weight, model.catch_weight, model.landings_weight
    assert [tuple(curve.y) for curve in weight.curves] == list(columns)
    assert shares.curves[0].x.tolist() == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("model", "axis", "survival"), [(KUDU, "Stage", KUDU["survival"]), (ONE_AGE, "Age", [0])]
)
def test_a_bare_life_table_has_two_plots_and_no_tables(model, axis, survival):
    sheet = sheet_of(scenario(model))
    shares, _ = sheet.figures
    assert (shares.x.label, shares.curves[0].y.tolist()) == (axis, survival)
    assert shares.curves[0].marker != "none"
    assert (sheet.tables, [action.command for action in sheet.actions]) == ((), ["import"])


def test_the_history_exports_in_full(tmp_path):
    each, path = discarding_stock(interim=True), tmp_path / "history.csv"
    export_rows(figure_rows([each], "data", "history", Task(), Memo()), PageSetup(), path, Task())
    _, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    history = each.history
    columns = history.years, history.recruits, history.stock, history.mean_fishing(each.model)
    expected = list(zip(*columns, history.catch, history.landings, strict=True))
    assert [tuple(float(cell) if cell else None for cell in row[1:]) for row in rows] == expected
    assert sheet_of(each).tables[0].rows[-1][3] == "–"


def test_imported_files_are_listed_and_can_be_opened():
    each = discarding_stock()
    sheet = sheet_of(each)
    rows = {name: rest for name, *rest in sheet.tables[1].rows}
    assert list(rows) == [table.name for table in each.imports]
    assert rows["landfrac.csv"] == ["landed share", "Year, 1, 2, 3, 4, 5, 6", "31 lines"]
    assert rows["natmor.txt"][1] == "Natural mortality"
    assert [action.command for action in sheet.actions] == ["stored_data", "import"]


def test_without_an_assessment_the_history_is_whichever_series_there_is():
    pairs = {"stock": [1, 2, 3, 4, 5], "recruits": [2, 3, 4, 4, 5]}
    sheet = sheet_of(scenario(ONE_AGE, stock_recruit=pairs))
    assert sheet.tables[0].values[2] == (3, 3, 4)
    assert dict(sheet.facts)["Generation time"] == "needs a life table"
    assert "no_life_table" in {caution.code for caution in sheet.cautions}
    observed = {"years": [1990, 1991], "adults": {"values": [5, None]}}
    (table,) = sheet_of(scenario(SARDINE, observed=observed)).tables
    assert (table.headings, table.rows) == (("Year", "Adults Σx"), (("1990", "5"), ("1991", "–")))


def test_a_report_opens_with_the_overview_and_has_data_only_for_an_assessment():
    bare, assessed = (
        [p.key for p in reported_pages(s)] for s in (scenario(KUDU), discarding_stock())
    )
    assert (bare[0], assessed[0], assessed[-1]) == ("overview", "overview", "data")
    assert "data" not in bare
