"""Reports of Stock Synthesis give one stock with the run's own spawning output and catch."""

import numpy as np
import pytest

from shepherd_gui.engine.task import Cancelled, Task
from shepherd_gui.importing.sources import gather
from shepherd_gui.importing.stocks import WhichStock
from shepherd_gui.model.problems import InputError
from tests.assessments import import_of
from tests.importing.native.synthesis_runs import (
    MATURITY,
    YEARS,
    SimulatedRun,
    mortality_of,
    weight_of,
)
from tests.importing.native.text_mutations import outcomes_of_damage

EVERYTHING = {"sexes": 2, "areas": 2, "seasons": 2, "fleets": 3, "discards": True, "month": 9}
STARTER = "#V3.30.20.00;_safe\n#C starter file\ndata.ss\ncontrol.ss\n0 # init_values_src\n"


def tables_of(path):
    return {
        table.role: np.array([row[1:] for row in table.rows[2:]], dtype=float)
        for table in gather([path])
        if table.role != "summary"
    }


def test_a_plain_run_gives_its_own_rates(tmp_path):
    run = SimulatedRun()
    tables = tables_of(run.write(tmp_path))
    fishing = np.array([run.fishing(1, 1, 1, year) for year in YEARS])
    assert tables["fishing"] == pytest.approx(fishing)
    for role, row in (
        ("mortality", mortality_of(1)),
        ("weight", weight_of(1)),
        ("maturity", MATURITY),
        ("catch_weight", 1.1 * weight_of(1)),
    ):
        assert tables[role] == pytest.approx(np.tile(row, (len(YEARS), 1)))
    imported = import_of(tmp_path / "Report.sso", r=1.0)
    assert imported.scenario.model.fishing.F == pytest.approx(fishing[-5:, 2:5].mean())
    assert list(imported.scenario.history.years) == list(YEARS)
    assert imported.scenario.history.stock_sd == pytest.approx(0.15)
    assert imported.warnings == []


@pytest.mark.parametrize("early", [False, True])
@pytest.mark.parametrize(
    "shape",
    [
        {"sexes": 2, "month": 4},
        {"areas": 3, "fleets": 2},
        {"seasons": 4, "month": 7},
        {"fleets": 2, "discards": True},
        {"sexes": 2, "fleets": 2, "pope": True},
        {"eggs": 5000},
        EVERYTHING,
    ],
    ids=lambda shape: "-".join(shape),
)
def test_one_stock_has_the_survivors_spawning_output_and_catch_of_the_parts(tmp_path, shape, early):
    run = SimulatedRun(**shape)
    t = tables_of(run.write(tmp_path, early=early))
    numbers, f, m = t["numbers"], t["fishing"], t["mortality"]
    spawners = numbers * np.exp(-f * t["fishing_before"] - m * t["natural_before"])
    caught = numbers * f / (f + m) * (1 - np.exp(-f - m))
    landed = t.get("landed_share", 1) * t.get("landings_weight", t["catch_weight"])
    assert numbers == pytest.approx(run.of("numbers"))
    assert numbers * np.exp(-f - m) == pytest.approx(run.of("survivors"))
    assert (spawners * t["weight"] * t["maturity"]).sum(1) == pytest.approx(run.of("stock"))
    assert (caught * t["catch_weight"]).sum(1) == pytest.approx(run.of("catch"))
    assert (caught * landed).sum(1) == pytest.approx(run.of("landings"))
    assert t.get("landed_share", np.ones((1, 7)))[-1] == pytest.approx(run.kept)
    assert t["maturity"].max() <= 1


def test_the_account_says_what_was_combined(tmp_path):
    imported = import_of(SimulatedRun(**EVERYTHING).write(tmp_path), r=1.0)
    account = " ".join(imported.account)
    assert "3 fleets, 2 sexes, 2 areas, 2 seasons" in account
    assert "Spawning is in month 9" in account
    assert {"stock", "catch", "cohorts"} <= {check.key for check in imported.checks if check.agrees}


def test_eggs_are_not_called_a_weight(tmp_path):
    run = SimulatedRun(eggs=5000)
    imported = import_of(run.write(tmp_path), r=1.0)
    assert imported.scenario.history.stock == pytest.approx(run.of("stock"))
    assert "eggs" in imported.warnings[0]


def test_a_retrospective_run_ends_with_its_data(tmp_path):
    path = tmp_path / "Report.sso"
    path.write_text(SimulatedRun().text().replace("Retro_year: 2011", "Retro_year: 2008"))
    assert import_of(path, r=1.0).scenario.history.years[-1] == 2008


@pytest.mark.parametrize(
    ("encoding", "newline", "indent"),
    [("utf-8-sig", "\r\n", ""), ("utf-16", "\r\n", ""), ("ascii", "\r", ""), ("ascii", "\n", " ")],
)
def test_a_report_is_known_by_its_contents_however_it_is_saved(tmp_path, encoding, newline, indent):
    run, path = SimulatedRun(), tmp_path / "final run.txt"
    path.write_text(run.text(indent=indent), encoding=encoding, newline=newline)
    assert tables_of(path)["numbers"] == pytest.approx(run.of("numbers"))


def test_a_folder_gives_its_report_and_not_its_inputs_or_peels(tmp_path):
    run, folder = SimulatedRun(sexes=2), tmp_path / "hake"
    run.write(folder / "model")
    SimulatedRun().write(folder / "retro" / "1")
    for name in "starter.ss", "control.ss_new", "CompReport.sso", "Forecast-report.sso":
        (folder / "model" / name).write_text(STARTER)
    assert import_of(folder, r=1.0).scenario.history.stock == pytest.approx(run.of("stock"))


def test_of_two_runs_in_a_folder_either_can_be_chosen(tmp_path):
    runs = {"north": SimulatedRun(), "south": SimulatedRun(areas=2)}
    for name, run in runs.items():
        run.write(tmp_path / "runs" / name)
    with pytest.raises(WhichStock, match="2 stocks: north, south"):
        import_of(tmp_path / "runs")
    for name, run in runs.items():
        history = import_of(tmp_path / "runs", only=name, r=1.0).scenario.history
        assert history.stock == pytest.approx(run.of("stock"))


@pytest.mark.parametrize("name", ["starter.ss", "hake.ctl", "hake.dat", "CompReport.sso"])
@pytest.mark.parametrize("in_folder", [False, True])
def test_inputs_name_the_file_of_results(tmp_path, shepherd, name, in_folder):
    (folder := tmp_path / "run").mkdir()
    (folder / name).write_text(STARTER)
    result = shepherd("import", folder if in_folder else folder / name)
    assert result.status == 2
    assert "import the Report.sso" in result.err + result.out


def test_fit_takes_a_report(tmp_path, shepherd):
    run = SimulatedRun(sexes=2)
    result = shepherd("fit", run.write(tmp_path), "--curve", "ricker", "--json")
    stock, recruits = run.of("stock"), run.of("numbers")[:, 0]
    squares = np.polyfit(stock, np.log(recruits / stock), 1, full=True)[1][0]
    assert result.json["rss"] == pytest.approx(squares)


def test_a_report_is_refused_wherever_it_is_cut(tmp_path):
    text, path = SimulatedRun(discards=True).text(), tmp_path / "Report.sso"
    between = text.index("\nDISCARD_AT_AGE") + 1
    for end in between, *range(400, len(text) - 2, 997):
        path.write_text(text[:end])
        with pytest.raises(InputError, match="is cut short"):
            gather([path])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("V3.30.20.00", "V3.24U", r"Stock Synthesis 3\.24.*ss_trans"),
        ("NUMBERS_AT_AGE", "OTHER", "no section NUMBERS_AT_AGE.*detailed output"),
        ("2003 B TIME ", "2003 B TIME 1 ", "20 values for 19 columns in the row"),
        ("2003 B TIME ", "2003 B TIME -", "negative values in NUMBERS_AT_AGE"),
        ("2003 B TIME ", "2003 B FORE ", "skips a year"),
        ("Method: 0", "9" * 300_000, "endless line"),
    ],
    ids=range(6),
)
def test_a_fault_is_named(tmp_path, old, new, message):
    (path := tmp_path / "Report.sso").write_text(SimulatedRun().text().replace(old, new))
    with pytest.raises(InputError, match=f"Report.sso: .*{message}"):
        gather([path])


def test_an_oversized_report_is_refused(tmp_path):
    with SimulatedRun().write(tmp_path).open("ab") as file:
        file.truncate(200_000_001)
    with pytest.raises(InputError, match="limit of 200 MB"):
        gather([tmp_path / "Report.sso"])


def test_reading_reports_progress_and_can_be_cancelled(tmp_path, monkeypatch):
    monkeypatch.setattr("shepherd_gui.engine.task._Pace.due", lambda _: True)
    heard = []

    def hear(done, doing):
        heard.append(doing)
        if "CATCH_AT_AGE" in doing:
            task.cancel()

    task = Task(on_progress=hear)
    with pytest.raises(Cancelled):
        gather([SimulatedRun().write(tmp_path)], task=task)
    assert "Reading NUMBERS_AT_AGE" in heard


@pytest.mark.parametrize("early", [False, True])
def test_damage_gives_only_messages(tmp_path, early):
    text = SimulatedRun(sexes=1 + early, discards=True).text(early)
    assert outcomes_of_damage(text, tmp_path / "Report.sso") == {"read", "refused"}
