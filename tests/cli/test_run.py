import csv
import subprocess
import sys

import pytest

from shepherd_gui.files.examples import EXAMPLES
from tests import plain_model
from tests.support import THREE_AGES, write_project


@pytest.fixture
def project(tmp_path):
    rates = {"Garden": 1.47, "Doomed": 0.5, "Runaway": 1.9}
    scenarios = ({"name": name, "model": {**THREE_AGES, "r": r}} for name, r in rates.items())
    return write_project(tmp_path / "p.json", *scenarios)


def test_run_gives_the_contract_keys_for_every_outcome(shepherd, project):
    garden, doomed, runaway = shepherd("run", project, "--json").json["scenarios"]
    assert [each["outcome"] for each in (garden, doomed, runaway)] == [
        "singular",
        "extinct",
        "runaway",
    ]
    assert garden["strategy"] == pytest.approx(11.038991, abs=2e-5)
    assert (garden["ess"], garden["convergence_stable"], garden["nis"]) == ("yes", "yes", "yes")
    assert (garden["attractor"]["kind"], garden["attractor"]["period"]) == ("cycle", 2)
    assert garden["attractor"]["lyapunov"] < 0
    assert garden["singular_strategies"] == []
    assert doomed.keys() == garden.keys()
    assert (doomed["strategy"], doomed["ess"]) == (None, "undecided")


def test_run_all_lists_the_garden_of_eden(shepherd, project):
    (result,) = shepherd("run", project, "--all", "--json", "--scenario", "Garden").json[
        "scenarios"
    ]
    garden = result["singular_strategies"][1]
    assert garden["strategy"] == pytest.approx(12.000284, abs=2e-5)
    assert (garden["ess"], garden["convergence_stable"], garden["nis"]) == ("yes", "no", "no")


def test_run_explains_in_words(shepherd, project):
    out = shepherd("run", project).out
    assert "(w = 11.039), which no rival can invade and which invades its neighbours" in out
    assert "cannot replace itself" in out
    assert "lower bound" in out


def test_pip_writes_a_row_per_cell(shepherd, project, tmp_path):
    model, out = {**THREE_AGES, "r": 1.47}, tmp_path / "pip.csv"
    grid = ["--centre", 10, "--half-width", 0.5, "--points", 3, "--out", out]
    assert shepherd("pip", project, *grid).status == 0
    rows = list(csv.DictReader(out.read_text().splitlines()))
    assert (len(rows), rows[2]["resident"], rows[2]["mutant"]) == (9, "9.5", "10.5")
    assert float(rows[2]["invasion"]) == pytest.approx(
        plain_model.invasion_fitness(model, 10.5, 9.5)
    )
    shepherd("pip", project, *grid, "--view", "competition", "--full-run")
    row = list(csv.DictReader(out.read_text().splitlines()))[2]
    means = [float(row["resident_mean"]), float(row["mutant_mean"])]
    assert means == pytest.approx(plain_model.contest(model, 9.5, 10.5, 50_000), abs=1e-9)
    assert row["outcome"] == "mutant_wins"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "--scenario", "garden "], 'did you mean "Garden"'),
        (["pip", "--points", 2002], "--points: must be at most 2001"),
        (["pip", "--half-width", "nan"], "--half-width: must be a finite number"),
        (["pip", "--centre", 0.2], "leaves the valid strategies"),
        (["pip", "--out", "no/such/folder.csv"], "cannot be written"),
        (["pip", "--scenario", "Doomed"], "nothing to invade"),
    ],
)
def test_bad_input_exits_2(shepherd, project, arguments, message):
    result = shepherd(arguments[0], project, *arguments[1:])
    assert (result.status, result.out) == (2, "")
    assert message in result.err


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_prints_as_a_project_that_runs(shepherd, tmp_path, name):
    assert name in shepherd("examples").out
    (tmp_path / "e.json").write_text(shepherd("examples", name).out, "utf-8")
    results = shepherd("run", tmp_path / "e.json", "--json").json["scenarios"]
    assert all(result["answer"] and result.get("outcome") != "unresolved" for result in results)


def test_command_needs_no_display_and_refuses_without_a_traceback(warm_environment):
    code = (
        "import sys, shepherd_gui.cli as c; s = c.main(['run', 'missing.json']); print(s, "
        "{'PySide6', 'numba'} & set(sys.modules))"
    )
    result = subprocess.run(
        [sys.executable, "-c", code], env=warm_environment, capture_output=True, text=True
    )
    assert result.stdout == "2 set()\n"
    assert (
        result.stderr == "shepherd: missing.json: cannot be read: there is no such file or folder\n"
    )
