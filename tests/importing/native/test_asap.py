"""ASAP's .rdat is parsed as data, and gives the run's own spawning stock and catch."""

import numpy as np
import pytest

from shepherd_gui.engine.task import Cancelled, Task
from shepherd_gui.importing.formats.r_source import parse
from shepherd_gui.importing.sources import gather
from shepherd_gui.model.problems import InputError
from tests.assessments import CURVE, Assessment, import_of
from tests.importing.native.text_mutations import outcomes_of_damage

INPUTS = "# ASAP VERSION 3.0\n# A made-up stock\n# Number of Years\n30\n# First Year\n1980\n"


def source_of(value, dput):
    """As ADMB2R writes it, or as R 4 does."""
    if isinstance(value, dict):
        items = ",\n".join(f"{name} = {source_of(item, dput)}" for name, item in value.items())
        names = ", ".join(f'"{name}"' for name in value)
        return f"list({items})" if dput else f"structure(list(\n{items}),\n.Names = c({names}))\n"
    if not isinstance(value, np.ndarray):
        return f"{value}{'L' * (dput and isinstance(value, int))}"
    numbers = f"c(\n{', '.join(f'{number:.12e}' for number in value.ravel('F'))})"
    if value.ndim == 1:
        return numbers
    return f"structure({numbers},\n{'dim' if dput else '.Dim'} = c{value.shape})"


class SimulatedRun:
    """Each fleet has a part of F, and weights of its own."""

    def __init__(self, fleets=1, discards=False, eggs=1, weighting=1):
        made = Assessment()
        t, total = made.tables, made.tables["fishing"] + made.tables["mortality"]
        self.tables, self.kept = t, np.array([0.3, 0.6, 0.9, 1, 1, 1]) if discards else np.ones(6)
        spawned = t["maturity"] * (eggs if eggs > 1 else t["weight"])
        self.stock = (t["numbers"] * np.exp(-0.25 * total) * spawned).sum(1)
        rates, weights = {}, {"WAA.ssb": t["weight"], "WAA.catch.all": t["catch_weight"]}
        self.landings, self.discards = np.zeros((2, fleets, 30))
        for fleet in range(1, fleets + 1):
            part = 2 * fleet / (fleets * (fleets + 1))
            for rate, kind, share, amounts, size in (
                ("directed", "catch", self.kept, self.landings, 1 + fleet / 10),
                ("discarded", "discard", 1 - self.kept, self.discards, 0.7),
            ):
                rates[f"FAA.{rate}.fleet{fleet}"] = t["fishing"] * part * share
                weights[f"WAA.{kind}.fleet{fleet}"] = t["weight"] * size
                amounts[fleet - 1] = (made.catch() * part * share * t["weight"] * size).sum(1)
        self.results = {
            "parms": {"styr": 1980, "endyr": 2009, "nages": 6, "nfleets": fleets},
            "options": {
                "isfecund": int(eggs > 1),
                "frac.yr.spawn": 0.25,
                "Freport.agemin": 2,
                "Freport.agemax": 4,
                "Freport.wtopt": weighting,
            },
            "WAA.mats": weights,
            "fleet.FAA": rates,
            "N.age": t["numbers"],
            "F.age": t["fishing"],
            "M.age": t["mortality"],
            "maturity": t["maturity"] * eggs,
            "SSB": self.stock,
            "F.report": t["fishing"][:, 1:4].mean(1) * weighting,
            "catch.pred": self.landings,
            "discard.pred": self.discards,
        }

    def text(self, dput=False):
        heading = "### This file written with ADMB2R version 1.15\n\n" * (not dput)
        return heading + source_of(self.results, dput)

    def write(self, path, dput=False):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(self.text(dput))
        return path


@pytest.mark.parametrize("dput", [False, True])
@pytest.mark.parametrize(
    "shape", [{}, {"fleets": 3}, {"fleets": 2, "discards": True}, {"eggs": 4000}], ids=str
)
def test_the_tables_give_the_runs_own_totals(tmp_path, shape, dput):
    run = SimulatedRun(**shape)
    imported = import_of(run.write(tmp_path / "cod.rdat", dput), r=1.0)
    computed = {check.key: check.computed for check in imported.checks}
    assert computed["stock"] == pytest.approx(run.stock)
    assert computed["catch"] == pytest.approx((run.landings + run.discards).sum(0))
    fishing = imported.scenario.model.fishing
    assert fishing.F == pytest.approx(run.tables["fishing"][-5:, 1:4].mean())
    assert bool(imported.warnings) == ("eggs" in shape)
    assert ("F is the sum over" in " ".join(imported.account)) == ("fleets" in shape)


def test_discards_give_a_landed_share_and_landings_weights(tmp_path):
    run = SimulatedRun(fleets=2, discards=True)
    tables = {table.role: table for table in gather([run.write(tmp_path / "cod.rdat")])}
    assert tables["landed_share"].rows[-1][1:] == pytest.approx(run.kept)
    heavier = (1.1 + 2 * 1.2) / 3
    assert tables["landings_weight"].rows[-1][1:] == pytest.approx(
        heavier * run.tables["weight"][0]
    )


def test_a_weighted_f_is_not_taken_for_the_plain_mean(tmp_path):
    run = SimulatedRun(weighting=2)
    imported = import_of(run.write(tmp_path / "cod.rdat"), r=1.0)
    assert imported.scenario.history.fishing == pytest.approx(run.tables["fishing"][:, 1:4].mean(1))
    assert "weighted by numbers" in imported.warnings[0]


def test_a_folder_gives_its_results_once(tmp_path):
    run, folder = SimulatedRun(), tmp_path / "cod"
    for name in "BASE.RDAT", "asap3.rdat":
        run.write(folder / name)
    (folder / "BASE.DAT").write_text(INPUTS)
    imported = import_of(folder, r=1.0)
    assert imported.scenario.history.stock == pytest.approx(run.stock)
    assert "holds the same results as BASE.RDAT" in " ".join(imported.account)


@pytest.mark.parametrize("in_folder", [False, True])
def test_inputs_name_the_file_of_results(tmp_path, shepherd, in_folder):
    (folder := tmp_path / "run").mkdir()
    (folder / "cod.dat").write_text(INPUTS)
    result = shepherd("import", folder if in_folder else folder / "cod.dat")
    assert result.status == 2
    assert "import the .rdat file" in result.err + result.out


def test_fit_takes_results_and_an_assessments_folder(tmp_path, shepherd):
    run = SimulatedRun()
    result = shepherd("fit", run.write(tmp_path / "cod.rdat"), "--curve", "ricker", "--json")
    stock, recruits = run.stock[:-1], run.tables["numbers"][1:, 0]
    squares = np.polyfit(stock, np.log(recruits / stock), 1, full=True)[1][0]
    assert result.json["rss"] == pytest.approx(squares)
    result = shepherd("fit", Assessment().write(tmp_path / "tables"), "--json")
    assert result.json["parameters"] == pytest.approx(CURVE, rel=1e-4)


def test_the_forms_of_r_source():
    value = parse(
        "list(`a b` = c(1L, NA, -2.5e-1, -1.#IND, TRUE), r = 3:1, s = c('x', \"y)\"), # no\n"
        "none = NULL, inner = list(1, 2, z = 7))",
        Task(),
    )
    assert value.get("a b").numbers == pytest.approx([1, np.nan, -0.25, np.nan, 1], nan_ok=True)
    assert value.get("r").numbers.tolist() == [3, 2, 1]
    assert value.get("s").strings == ("x", "y)")
    assert value.get("inner", "z").numbers.tolist() == [7]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("list(a = 1,\nb = exp(2))", r'"exp\(" on line 2.*nothing in a file is run'),
        ("list(" * 100_000, "nested more than 50 deep"),
        ("c(1:999999999)", "limit of 20,000,000 numbers"),
        ("list(t.series = list(year = 1))", "Beaufort"),
        ("list(a = 1)", "not the .rdat file of an ASAP 3 run"),
        (SimulatedRun().text().replace("nages = 6", "nages = 7"), "N.age of 30 years by 7 ages"),
    ],
    ids=range(6),
)
def test_a_fault_is_named(tmp_path, text, message):
    (path := tmp_path / "cod.rdat").write_text(text)
    with pytest.raises(InputError, match=f"cod.rdat: .*{message}"):
        gather([path])


def test_results_are_refused_wherever_they_are_cut(tmp_path):
    text, path = SimulatedRun().text(), tmp_path / "cod.rdat"
    for end in *range(60, 500, 7), *range(500, len(text) - 2, 991):
        path.write_text(text[:end])
        with pytest.raises(InputError, match="is cut short"):
            gather([path])


def test_oversized_results_are_refused(tmp_path):
    with SimulatedRun().write(tmp_path / "cod.rdat").open("ab") as file:
        file.truncate(200_000_001)
    with pytest.raises(InputError, match="limit of 200 MB"):
        gather([tmp_path / "cod.rdat"])


def test_reading_reports_progress_and_can_be_cancelled(tmp_path, monkeypatch):
    monkeypatch.setattr("shepherd_gui.engine.task._Pace.due", lambda _: True)
    task = Task(on_progress=lambda *_: task.cancel())
    with pytest.raises(Cancelled):
        gather([SimulatedRun().write(tmp_path / "cod.rdat")], task=task)


def test_damage_gives_only_messages(tmp_path):
    text = SimulatedRun(discards=True).text()
    assert outcomes_of_damage(text, tmp_path / "cod.rdat") == {"read", "refused"}
