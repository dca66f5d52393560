"""No traceback reaches a user."""

import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from shepherd_gui import api
from shepherd_gui.cli import common, examples
from shepherd_gui.files import disk
from shepherd_gui.files.examples import example_path
from shepherd_gui.folders import log_path
from tests.plain_change import many_series, simulated

THREE = example_path("three-ages")
LONG = "x" * 300
needs_full_disk = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")


def spawned(environment, *arguments, **streams):
    command = [sys.executable, "-m", "shepherd_gui.cli", *map(str, arguments)]
    return subprocess.run(command, env=environment, stderr=subprocess.PIPE, text=True, **streams)


@needs_full_disk
@pytest.mark.parametrize("arguments", [["fit", example_path("herring"), "--json"], ["examples"]])
def test_output_to_a_full_disk(warm_environment, arguments):
    with Path("/dev/full").open("w") as full:
        done = spawned(warm_environment, *arguments, stdout=full)
    assert done.stderr == "shepherd: the output cannot be written: the disk is full\n"
    assert done.returncode == 2


@needs_full_disk
@pytest.mark.parametrize("name", ["numbers.xlsx", "numbers.csv", "report.docx"])
def test_an_export_to_a_full_disk(warm_environment, tmp_path, name):
    (path := tmp_path / name).symlink_to("/dev/full")
    flags = ["--page", "data", *["--report"] * name.startswith("report")]
    done = spawned(warm_environment, "export", example_path("herring"), "--out", path, *flags)
    assert done.stderr == f"shepherd: {path}: cannot be written: the disk is full\n"


def test_a_closed_pipe_is_silent(warm_environment):
    reader, writer = os.pipe()
    os.close(reader)
    done = spawned(warm_environment, "examples", "sardine", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


@pytest.mark.parametrize(
    "arguments",
    [
        *([command, f"{LONG}.csv"] for command in ("import", "fit", "change", "survey", "run")),
        ["export", THREE, "--out", f"{LONG}.csv"],
        ["pip", THREE, "--points", 3, "--out", f"{LONG}.csv"],
    ],
)
def test_a_very_long_name(shepherd, arguments):
    result = shepherd(*arguments)
    assert (result.status, LONG in result.err, result.err.count("\n")) == (2, True, 1)
    with pytest.raises(api.InputError):
        api.import_data(LONG)


def test_an_unexpected_error_goes_to_the_log(shepherd, monkeypatch):
    monkeypatch.setattr(examples, "execute", lambda options: 1 / 0)
    result = shepherd("examples")
    assert (result.status, "Traceback" in result.err, str(log_path()) in result.err) == (
        1,
        False,
        True,
    )
    assert "Traceback" in log_path().read_text("utf-8")


def test_a_save_waits_for_a_file_that_is_held(tmp_path, monkeypatch):
    refusals, real = [PermissionError(13, "held")] * 2, Path.replace

    def replace(source, target):
        if refusals:
            raise refusals.pop()
        return real(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(disk, "_PAUSES", (0, 0))
    api.save_project(api.example("kudu"), tmp_path / "p.json")
    refusals += [PermissionError(13, "held")] * 3
    with pytest.raises(api.InputError, match="open in another program"):
        api.save_project(api.example("sardine"), tmp_path / "p.json")
    assert api.load_project(tmp_path / "p.json") == api.example("kudu")


def test_progress_tells_the_time_left():
    assert "30 s left" in common.progress_line(0.25, 10, "Running")
    assert "left" not in common.progress_line(0.25, 0.5, "Running")
    assert len(common.progress_line(0.001, 100, "x" * 200)) == len(common.progress_line(1, 0, ""))


def test_pandas_in():
    pairs, driver = simulated(1)
    frame = pd.DataFrame(pairs).convert_dtypes()
    assert api.fit(frame, "ricker").rss == api.fit(pairs, "ricker").rss
    warmth = pd.Series([pd.NA, *driver["values"][1:]], driver["years"], dtype="Float64")
    assert api.change(frame, drivers={"warmth": warmth}, draws=19).driver.pairs == 49
    frame.loc[3, "recruits"] = pd.NA
    for data in (frame, dict(frame)):
        with pytest.raises(api.InputError, match=r"recruits\[3\]"):
            api.fit(data)


def test_pandas_out(tmp_path):
    risk = api.risk(api.example("herring")[0], 60_000, runs=32, years=40, points=3)
    frame = pd.DataFrame(risk.points)
    assert frame["F"].tolist() == risk.points.F.tolist()
    assert frame["catch_p50"].tolist() == risk.points["catch"].p50.tolist()
    assert len(pd.DataFrame(api.sweep(THREE, "F", 0, 0.1, points=4).points)) == 4
    survey = api.survey(many_series(tmp_path / "s.csv", ["<a>", "b"]), draws=19)
    assert pd.DataFrame(survey)["c"].tolist() == [row.c.value for row in survey.stocks]
    assert pd.DataFrame(survey.stocks)["name"].tolist() == ["<a>", "b"]
    assert "&lt;a&gt;" in survey._repr_html_()


def test_a_result_prints_briefly():
    result = api.compete(THREE)
    lines = repr(result).splitlines()
    assert (lines[0], lines[1][:8]) == (result.answer, "Caution:")
    assert "  years: [0, 1, 2, 3 … 20,001 in all]" in lines
    assert len(result._repr_html_()) < 4000
