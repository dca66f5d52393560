import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from shepherd_gui import api
from shepherd_gui.cli import main
from shepherd_gui.folders import shipped
from tests.assessments import Assessment
from tests.support import THREE_AGES, write_project

PACKAGE = Path(api.__file__).parent


def test_the_documented_examples_run(tmp_path, monkeypatch):
    for name, age in (("cod", 1), ("sprat", 0), ("incomplete", 1)):
        Assessment(age, sigma=0.1).write(tmp_path / "assessments" / name)
    (tmp_path / "assessments" / "incomplete" / "f.txt").unlink()
    monkeypatch.chdir(tmp_path)
    page, names = (shipped("docs") / "python.md").read_text("utf-8"), {}
    for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(block, names)
    assert names["survey"].name == ["cod", "sprat"]
    assert (tmp_path / "kobe.pdf").read_bytes().startswith(b"%PDF")
    assert api.load_project("three-ages.shepherd")[0]["model"]["r"] == 1.65
    assert [name for name in api.__all__ if f"`{name}" not in page] == []


def test_importing_it_and_reference_points_need_neither_qt_nor_the_compiler(home):
    script = (
        "import sys; from shepherd_gui import api; api.reference_points(api.example('herring')[0]);"
        "print(sorted({'PySide6', 'numba', 'matplotlib'} & set(sys.modules)))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
    assert not list(home.rglob("*.nbi"))


def test_results_are_those_of_the_command_line(tmp_path, capsys):
    api.save_project(api.example("herring"), tmp_path / "p.json")
    main(["reference", str(tmp_path / "p.json"), "--json", "--spr", "35"])
    printed, result = (
        json.loads(capsys.readouterr().out),
        api.reference_points(tmp_path / "p.json", spr=35),
    )
    assert list(result) == list(printed)
    assert (result.f_msy, result.f_spr["35"], result.curves[2].msy) == (
        printed["f_msy"],
        printed["f_spr"]["35"],
        printed["curves"][2]["msy"],
    )


def test_numpy_values_are_taken_as_they_are():
    stock = np.arange(10, 130, 10)
    result = api.fit({"stock": stock, "recruits": 2 * stock / (1 + (stock / 50) ** 3)})
    assert dict(result.parameters) == pytest.approx({"a": 2, "K": 50, "c": 3})
    model = {**THREE_AGES, "fecundity": np.array([1.5, 2, 4]), "r": np.float32(1.625)}
    contest = api.pip({"model": model}, "competition", centre=np.int64(8), points=np.int64(3))
    assert contest.outcome.shape == contest.mutant_mean.shape == (3, 3)


def test_a_bad_value_gets_the_message_of_a_bad_file(tmp_path):
    bad = {"name": "Stock", "model": {**THREE_AGES, "survival": [0.6, 1.7]}}
    with pytest.raises(api.InputError) as direct:
        api.solve(bad)
    with pytest.raises(api.InputError) as from_file:
        api.solve(write_project(tmp_path / "p.json", bad))
    assert str(from_file.value).endswith(str(direct.value))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: api.sweep(s, "F", points=1), "sweep.points: must be at least 2"),
        (lambda s: api.pip(s, "contest"), "view.pip: must be"),
        (lambda s: api.pip(s, centre="8"), "must be a number"),
        (lambda s: api.reference_points(s, spr=120), "reference.spr[0]: must be below 100"),
        (lambda s: api.figure(s, "yeild"), 'did you mean "yield"'),
        (lambda s: api.figure(s, width=3), 'did you mean "width_mm"'),
        (lambda s: api.fit(s), "has no stock-recruit data"),
        (lambda s: api.fit(s, "hockey"), "curve: must be"),
        (lambda s: api.solve(3), "expected the path of a file"),
        (lambda s: api.import_data("nowhere"), "there is no such file"),
        (lambda s: api.sweep(api.example("harvest")[0]), "needs an evolution scenario"),
    ],
)
def test_every_bad_argument_is_an_input_error(call, message):
    with pytest.raises(api.InputError, match=re.escape(message)):
        call({"model": THREE_AGES})


def test_every_folder_is_small_and_says_what_it_holds():
    for marker in PACKAGE.rglob("__init__.py"):
        assert len(list(marker.parent.glob("*.py"))) <= 15, marker.parent
        assert marker.read_text("utf-8").startswith('"""'), marker
