"""An FLR long table, from the file to a scenario, against bare parsing of the same file."""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.interpret import interpret
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.sources import gather
from tests.benchmarks.engine import timed
from tests.benchmarks.fishery import PRINT_PEAK

# Years and ages, which with eight slots make 10,000, 100,000 and a million rows.
_SIZES = (50, 25), (250, 50), (1000, 125)


def write_long_table(path, years, ages):
    random, age = np.random.default_rng(1), np.arange(1, ages + 1)
    ones = np.ones((years, ages))
    fishing = random.uniform(0.02, 0.06, (years, 1)) * np.minimum(age / 4, 1)
    numbers = 1e5 * random.lognormal(0, 0.3, (years, 1)) * np.exp(-0.14 * (age - 1))
    for year in range(1, years):
        numbers[year, 1:] = (numbers[year - 1] * np.exp(-0.1 - fishing[year - 1]))[:-1]
    weight = (1 - np.exp(-0.2 * age)) ** 3 * random.lognormal(0, 0.05, ones.shape)
    slots = {
        "stock.n": numbers,
        "harvest": fishing,
        "m": 0.1 * ones,
        "mat": np.minimum(age / 5, 1) * ones,
        "stock.wt": weight,
        "catch.wt": 1.1 * weight,
        "harvest.spwn": 0 * ones,
        "m.spwn": 0 * ones,
    }
    with path.open("w") as file:
        file.write("slot,age,year,unit,season,area,iter,data\n")
        for slot, values in slots.items():
            for (y, a), value in np.ndenumerate(values):
                file.write(f"{slot},{a + 1},{2021 - years + y},unique,all,unique,1,{value:.6g}\n")


def _bare(path):
    with path.open(newline="") as file:
        rows = csv.reader(file)
        next(rows)
        return [float(row[-1]) for row in rows]


def _imported(path):
    assert interpret(gather([path]), ImportOptions(), Task()).scenario


def importing():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "stock.csv"
        for years, ages in _SIZES:
            write_long_table(path, years, ages)
            repeats = range(3 if years < 1000 else 1)
            bare = min(timed(lambda: _bare(path))[0] for _ in repeats)
            whole = min(timed(lambda: _imported(path))[0] for _ in repeats)
            yield f"{8 * years * ages:,} rows: {whole:.2f} s, {whole / bare:.0f} times bare parsing"
        script = f"from shepherd_gui import api; api.import_data({str(path)!r}); {PRINT_PEAK}"
        peak = int(subprocess.check_output([sys.executable, "-c", script]))
        yield f"peak memory of a new process, for the last: {peak} MB"


ALL = [importing]
