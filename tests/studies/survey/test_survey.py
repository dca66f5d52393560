import csv
import pickle

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import false_discovery_control

from shepherd_gui import api
from shepherd_gui.engine.task import Cancelled, Task
from shepherd_gui.importing.many.build import survey_of
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.survey import helpers, page, stock
from shepherd_gui.studies.survey.counts import q_values
from tests.assessments import Assessment, csv_text
from tests.importing.native.test_r_data import SAMPLES
from tests.plain_change import many_series, simulated

NAMES = "=cod", "007", "Sild, øst"


@pytest.fixture
def source(tmp_path):
    return many_series(tmp_path / "series.csv", NAMES)


def survey_in(path):
    return survey_of([path], None, None, ImportOptions(), Task()).changed({("draws",): 99})


@given(st.lists(st.floats(0.001, 1), min_size=1, max_size=30))
def test_q_is_benjamini_and_hochbergs(p):
    assert q_values(p) == pytest.approx(false_discovery_control(p))


def test_a_stock_gets_what_it_gets_alone(shepherd, source):
    result = shepherd("survey", source, "--draws", 99, "--json").json
    assert [row["name"] for row in result["stocks"]] == list(NAMES)
    for row in result["stocks"]:
        only = f"--only={row['name']}"
        alone = shepherd("change", source, only, "--draws", 99, "--json").json
        assert row["step"] == alone["step"] | {"q": row["step"]["q"]}
        assert row["drift"]["statistic"] == alone["drift"]["statistic"]
        fit = shepherd("fit", source, only, "--bounded", "--json").json
        assert list(row["c"].values()) == [fit["parameters"]["c"], *fit["intervals"]["c"]]
    changed = sum(row["step"]["p"] <= 0.05 for row in result["stocks"])
    assert f"changed in {changed} of 3, where chance alone would give 0.2" in result["answer"]


def test_a_helper_gives_the_same_rows(tmp_path, warm_environment, monkeypatch):
    monkeypatch.setenv("SHEPHERD_HOME", warm_environment["SHEPHERD_HOME"])
    Assessment(sigma=0.3).write(tmp_path / "stock")
    job = stock.Job(survey_in(tmp_path / "stock").stocks[0], 99, 0)
    with helpers.helpers(2) as (process, _):
        pickle.dump(job, process.stdin)
        process.stdin.flush()
        assert pickle.load(process.stdout) is None
        assert pickle.load(process.stdout) == stock.row_of(job, Task(threads=2))


def test_a_helper_that_dies_loses_no_stock(source):
    jobs = {i: stock.Job(member, 99, 0) for i, member in enumerate(survey_in(source).stocks)}
    with helpers.helpers(2) as (process, _):
        process.kill()
        assert sorted(place for place, _ in helpers.rows_of(jobs, 1, Task())) == [0, 1, 2]


def test_cancelling_keeps_the_finished_rows_and_running_goes_on(source, monkeypatch):
    survey, memo, asked = survey_in(source), Memo(), []
    task = Task(on_partial=lambda _: task.cancel())
    with pytest.raises(Cancelled):
        page.compute(survey, task, memo)
    real = stock.row_of
    monkeypatch.setattr(stock, "row_of", lambda job, task: asked.append(job) or real(job, task))
    assert len(page.compute(survey, Task(), memo).summary["stocks"]) == 3
    assert len(asked) == 2


def test_an_interrupted_command_writes_what_it_has(shepherd, source, tmp_path, monkeypatch):
    real = stock.row_of

    def interrupted(job, task):
        if job.member.stock.name == NAMES[2]:
            raise KeyboardInterrupt
        return real(job, task)

    monkeypatch.setattr(stock, "row_of", interrupted)
    result = shepherd("survey", source, "--json", "--out", tmp_path / "out.csv")
    assert (result.status, len(result.json["stocks"])) == (130, 2)
    assert "With 1 still to do" in result.json["answer"]
    assert len((tmp_path / "out.csv").read_text("utf-8").splitlines()) == 3


def test_a_bad_stock_is_listed_and_a_short_one_is_fitted(source):
    short = [["short", 1990 + i, 50 + 9 * i, 80 + i % 3] for i in range(8)]
    with source.open("a", encoding="utf-8") as file:
        file.write(csv_text([["tiny", 1990, 1, 2], ["tiny", 1991, 2, 3], *short]))
    result = api.survey(source, draws=99)
    assert [(each.name, "5" in each.reason) for each in result.skipped] == [("tiny", True)]
    assert (result.name[-1], result.stocks[-1].step) == ("short", None)
    assert np.isnan(result.step_p[-1])
    assert "8 pairs" in result.remarks[-1]


def test_names_stay_text_in_files(shepherd, source, tmp_path):
    files = [tmp_path / f"out.{suffix}" for suffix in ("xlsx", "csv", "html", "pdf", "png")]
    assert shepherd("survey", source, *(f"--out={path}" for path in files)).status == 0
    cells = openpyxl.load_workbook(files[0]).worksheets[0]["A"]
    assert [(cell.value, cell.data_type) for cell in cells[1:]] == [(name, "s") for name in NAMES]
    with files[1].open(encoding="utf-8-sig") as file:
        assert [row["name"] for row in csv.DictReader(file)] == ["'=cod", *NAMES[1:]]
    assert all(word in files[2].read_text("utf-8") for word in ("Sild, øst", "Benjamini, Y."))


def test_a_saved_survey_needs_no_source(source, tmp_path):
    first = api.survey(source, draws=99, out=tmp_path / "saved.shepherd")
    source.unlink()
    again = api.survey(tmp_path / "saved.shepherd")
    assert (again.answer, again.step_p.tolist()) == (first.answer, first.step_p.tolist())


def test_a_listed_age_moves_no_recruits_unless_they_are_said_to_need_it(source, tmp_path):
    table = tmp_path / "by stock.csv"
    table.write_text("Stock;Long name;Region;Recruit age\n007;Bond;North;2\n=COD;;South;0\n")
    plain, moved = (api.survey(source, table, draws=19, rows=r) for r in (None, "calendar-years"))
    assert (plain.pairs.tolist(), plain.label[1], plain.group[0]) == ([30] * 3, "Bond", "South")
    assert "recruit ages of by stock.csv move none" in plain.cautions[0].text
    assert "no row for Sild, øst" in plain.cautions[1].text
    assert moved.pairs.tolist() == [30, 28]
    assert "age of the recruits" in moved.skipped[0].reason


@pytest.mark.parametrize(("heading", "pairs"), [("StockKeyLabel", 28), ("stock", None)])
def test_an_age_in_the_series_settles_it_only_in_standard_graphs(tmp_path, heading, pairs):
    rows = [[heading, "Year", "SSB", "recruitment", "recruitment_age"]]
    for name in "ab":
        rows += ([name, *row, 2] for row in zip(*simulated(1, n=30)[0].values(), strict=True))
    (path := tmp_path / "sag.csv").write_text(csv_text(rows))
    if pairs:
        assert api.survey(path, draws=19).pairs.tolist() == [pairs] * 2
    else:
        with pytest.raises(api.InputError, match="already stand in their spawning year"):
            api.survey(path)
    assert api.survey(path, draws=19, rows="year-classes").pairs.tolist() == [30] * 2


def test_a_folder_of_assessments_gives_each_ones_advice(tmp_path):
    Assessment(sigma=0.3).write(tmp_path / "all" / "north", "csv")
    (Assessment(sigma=0.4).write(tmp_path / "all" / "south") / "natmor.txt").unlink()
    (tmp_path / "stocks.csv").write_text('stock,minfbar,maxfbar,Blim\nnorth,3,5,"1,000"\n')
    result = api.survey(tmp_path / "all", tmp_path / "stocks.csv", draws=99)
    alone = api.import_data(tmp_path / "all" / "north", fbar=(3, 5)).scenario
    advice, (row,) = api.advice(alone, b_lim=1000), result.stocks
    assert (row.f_now, row.advice.f_msy, row.advice.b_lim) == (advice.f_now, advice.f_msy, 1000)
    assert row.advice.keys() == advice.keys() - {"name"}
    assert row.selection == api.solve(alone).selection
    assert (result.skipped[0].name, "mortality" in result.skipped[0].reason) == ("south", True)


def test_r_data_and_projects_are_sources():
    assert api.survey(SAMPLES / "stocks.rds", draws=19).name == ["north", "süd"]
    result = api.survey([api.example("sardine")[1], *api.example("budworm")[:1]])
    assert (result.pairs.tolist(), result.stocks[0].selection.direction is None) == ([0], False)
    assert "harvest scenario" in result.skipped[0].reason


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--draws", "3"], "--draws"),
        (["--group", "sea"], "needs a table"),
        (["--sheet", "a"], "sheet"),
        (["--out", "x.exe"], "must end in"),
    ],
)
def test_bad_flags_are_refused(shepherd, source, flags, message):
    result = shepherd("survey", source, *flags)
    assert (result.status, message in result.err) == (2, True), result.err
