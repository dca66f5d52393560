"""On files that R itself wrote, from the script beside them."""

import csv
import gzip
import os
import random
import shutil
import struct
from pathlib import Path

import pytest

from shepherd_gui.engine.task import Cancelled, Task
from shepherd_gui.importing.formats import r_data
from shepherd_gui.importing.sources import gather
from shepherd_gui.importing.stocks import WhichStock
from shepherd_gui.model.problems import InputError
from tests.assessments import import_of

SAMPLES = Path(__file__).parents[2] / "data" / "r"
HEADER = b"X\n" + struct.pack(">3i", 2, 0x40202, 0x20300)


def truth(column):
    with (SAMPLES / "truth.csv").open() as file:
        return [float(row[column]) for row in csv.DictReader(file)]


@pytest.mark.parametrize(
    "name",
    ["workspace.RData", "version-2.rda", "text.RData", "stock.rds", "sexes.rds", "sam.RData"],
)
def test_a_stock_gives_what_r_worked_out(name):
    result = import_of(SAMPLES / name)
    history, model = result.scenario.history, result.scenario.model
    assert history.stock == pytest.approx(truth("ssb"))
    assert history.catch == pytest.approx(truth("catch"))
    assert (model.fishing.ages, model.fishing.F) == (
        (2, 4),
        pytest.approx(sum(truth("fbar")[-5:]) / 5),
    )
    assert (model.K, model.strategy) == pytest.approx((900, 2), rel=1e-3)
    assert model.plus_group_survival > 0
    assert result.checks
    assert all(check.agrees for check in result.checks)
    assert history.stock_sd == (pytest.approx(0.2) if name == "sam.RData" else None)


def test_it_is_found_in_a_folder_and_under_any_name(tmp_path):
    (tmp_path / "run").mkdir()
    shutil.copy(SAMPLES / "sam.RData", tmp_path / "run" / "model.RData")
    shutil.copy(SAMPLES / "code.RData", tmp_path / "functions.RData")
    assert import_of(tmp_path).scenario.history.stock == pytest.approx(truth("ssb"))
    shutil.copy(SAMPLES / "workspace.RData", tmp_path / "results")
    assert import_of(tmp_path / "results").scenario.history.stock == pytest.approx(truth("ssb"))


def test_a_list_of_stocks_asks_which():
    with pytest.raises(WhichStock) as asked:
        import_of(SAMPLES / "stocks.rds")
    assert asked.value.names == ("north", "süd")
    history = import_of(SAMPLES / "stocks.rds", only="süd").scenario.history
    assert history.stock == pytest.approx([2 * each for each in truth("ssb")])


def test_frames_and_matrices_are_read_as_tables():
    pairs = import_of(SAMPLES / "series.rds").scenario.stock_recruit
    assert pairs.years[:3] == (1990, 1991, 1993)
    assert pairs.stock[:2] == pytest.approx(truth("ssb")[:2])
    history = import_of(SAMPLES / "matrices.RData").scenario.history
    assert history.stock == pytest.approx(truth("ssb"))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("inputs.rds", "no stock numbers.*import the one that holds the results"),
        ("code.RData", r"only helper \(a function\), cache \(an environment\)"),
    ],
)
def test_a_file_without_results_says_what_it_holds(name, message):
    with pytest.raises(InputError, match=message):
        import_of(SAMPLES / name)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ((SAMPLES / "workspace.RData").read_bytes()[:900], "cut short"),
        (HEADER + struct.pack(">2i", 19, 1) * 6000, "nested deeper than the limit"),
        (HEADER + struct.pack(">2i", 14, 2**31 - 1), "cut short"),
        (gzip.compress(HEADER + bytes(3_000_000)), "larger than the limit of 2 MB"),
        (b"year,ssb\n1990,3\n", "is not R data"),
    ],
    ids=["cut", "nested", "long", "large", "text"],
)
def test_limits_and_damage_are_named(tmp_path, monkeypatch, content, message):
    monkeypatch.setattr(r_data, "MAX_UNPACKED_BYTES", 2_000_000)
    (tmp_path / "stock.RData").write_bytes(content)
    with pytest.raises(InputError, match=message):
        import_of(tmp_path / "stock.RData")


def test_reading_can_be_cancelled():
    task = Task()
    task.cancel()
    with pytest.raises(Cancelled):
        gather([SAMPLES / "workspace.RData"], None, task)


def mutated(data, seed):
    draw, data = random.Random(seed), bytearray(data)
    # Most bytes are numbers at age, so the small integers that give the structure are sought out.
    marks = [at for at in range(3, len(data) - 4) if data[at : at + 2] == b"\0\0" and data[at + 3]]
    for _ in range(draw.choice((1, 1, 3))):
        at = draw.choice(marks) if marks and draw.random() < 0.7 else draw.randrange(len(data))
        word = struct.pack(">i", draw.choice((0, -1, 2, 10, 13, 16, 19, 238, 254, 255, 2**31 - 1)))
        data[at : at + 4] = draw.choice((word, word, draw.randbytes(4), draw.randbytes(1)))
    return bytes(data)


@pytest.mark.parametrize(
    "name", ["workspace.RData", "text.RData", "sam.RData", "series.rds", "sexes.rds"]
)
def test_damage_gives_a_stock_or_a_message(tmp_path, name):
    """MUTATIONS=5000 in the environment tries many more."""
    data, path, refused = gzip.decompress((SAMPLES / name).read_bytes()), tmp_path / name, 0
    for seed in range(int(os.environ.get("MUTATIONS", "60"))):
        path.write_bytes(mutated(data, seed))
        try:
            import_of(path, r=1.0)
        except InputError:
            refused += 1
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    assert refused
