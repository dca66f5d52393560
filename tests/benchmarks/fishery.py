"""A real stock: import, reference points, risk and forecasts."""

import subprocess
import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

from shepherd_gui import api
from shepherd_gui.engine.fishery.bootstrap import best_of, refit
from shepherd_gui.engine.fishery.forecast import Course
from shepherd_gui.engine.fishery.forecast import forecast as project
from shepherd_gui.engine.fishery.runs import Start
from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import load_example
from shepherd_gui.importing.assessment.sorting import sort_tables
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.sources import gather
from shepherd_gui.model.fishery.basis import ALL_CURVES
from shepherd_gui.model.population import Population
from tests.assessments import Assessment
from tests.benchmarks.engine import timed
from tests.support import CHAOTIC_SARDINE, FISHERY, THREE_AGES, answer

# A statement that prints its process's peak MB. On Linux `getrusage` would count the parent's too.
PRINT_PEAK = (
    "print(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) * 1024 // 10**6)"
    if sys.platform == "linux"
    else "import resource; print(resource.getrusage(0).ru_maxrss // 10**6)"
)


def folder_to_answer():
    with tempfile.TemporaryDirectory() as name:
        folder, project = (
            Assessment(sigma=0.5, years=55).write(Path(name) / "stock"),
            Path(name) / "p.json",
        )
        script = (
            "from shepherd_gui.cli import main;"
            f"main(['import', r'{folder}', '--out', r'{project}']); main(['reference', "
            f"r'{project}']);"
            f"{PRINT_PEAK}"
        )
        seconds, done = timed(
            lambda: subprocess.run([sys.executable, "-c", script], capture_output=True, check=True),
            3,
        )
    megabytes = int(done.stdout.split()[-1])
    yield f"a new process, from a folder to reference points: {seconds:.1f} s, {megabytes} MB"


def sort_files():
    truth = Assessment(years=55)
    with tempfile.TemporaryDirectory() as name:
        for i in range(25):
            truth.write(Path(name) / f"run{i}", ("lowestoft", "csv")[i % 2])
        tables = gather([Path(name)])[:200]
        seconds, _ = timed(lambda: sort_tables(tables, ImportOptions(), Task()))
    yield f"{len(tables)} tables of 55 years read and sorted: {seconds:.1f} s"


def _numpy_risk(model, values, runs, years, cv=0.212, phi=0.423):
    """The same simulation and percentiles, with each year one array operation over F and runs."""
    random, noise = np.random.default_rng(0), model["noise"]
    natural = -np.log([*model["survival"], model["plus_group_survival"]])
    selectivity, births = np.array(model["fishing"]["selectivity"]), np.array(model["fecundity"])
    x = np.tile(np.geomspace(4e5, 1e4, natural.size), (values.size, runs, 1))
    luck, miss, kept = np.zeros(runs), np.zeros(runs), []
    for year in range(years):
        luck = noise["rho"] * luck + noise["sigma"] * np.sqrt(
            1 - noise["rho"] ** 2
        ) * random.standard_normal(runs)
        miss = phi * miss + cv * random.standard_normal(runs)
        fishing = np.outer(values, np.exp(miss))[:, :, None] * selectivity
        total = fishing + natural
        spawners, survival = (x * np.exp(-0.67 * total)) @ births, np.exp(-total)
        if year >= years - 50:
            kept.append([spawners, (x * fishing / total * (1 - survival)) @ model["catch_weight"]])
        x *= survival
        x[..., -2] += x[..., -1]
        x[..., 1:] = x[..., :-1].copy()
        x[..., 0] = (
            model["r"]
            * spawners
            / (1 + (spawners / model["K"]) ** model["strategy"])
            * np.exp(luck)
        )
    return np.quantile(np.array(kept), [0.05, 0.5, 0.95], axis=(0, 3))


def risk():
    case = FISHERY["risk"][0]
    stock = {"model": case["model"], "risk": case["settings"]}
    api.risk(stock, runs=1)
    slow, _ = timed(lambda: _numpy_risk(case["model"], np.linspace(0, 0.4, 41), 1000, 200))
    fast, _ = timed(lambda: api.risk(stock), 5)
    times = f"numpy {slow:.2f} s, engine {fast:.3f} s: {slow / fast:.1f} times"
    yield f"1,000 runs × 41 F × 200 years: {times}"
    tracemalloc.start()
    api.risk(stock, runs=10_000)
    yield f"peak arrays at ten times the runs: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB"
    tracemalloc.stop()
    data = load_example("herring").scenarios[0].stock_recruit
    seconds, _ = timed(
        lambda: best_of([refit(data, curve, None, 1000, 0, Task()) for curve in ALL_CURVES]), 3
    )
    yield f"1,000 bootstrap refits: {seconds:.2f} s"


def noise():
    for name, model in (("three ages", THREE_AGES), ("sardine, F = 0.42", CHAOTIC_SARDINE)):
        seconds, _ = timed(partial(answer, {**model, "noise": {"sigma": 0.3}}), 3)
        yield f"search with verdicts, {name}, σ = 0.3: {seconds:.2f} s"


def forecast():
    model, u = Population.parse(FISHERY["risk"][0]["model"]), 1.1055
    courses = [Course((), cv) for cv in (0, 0.025, 0.05, 0.1)]
    for years in (100, 1000, 10_000):
        seconds, _ = timed(
            partial(project, model, u, Start(), courses, years, 1000, 6e4, Task()),
            3 if years < 5000 else 1,
        )
        yield f"1,000 runs × {years:,} years × 4 genetic CVs: {seconds * 1e3:.0f} ms"
    tracemalloc.start()
    project(model, u, Start(), courses, 10_000, 1000, 6e4, Task())
    yield f"peak arrays at 10,000 years: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB"
    tracemalloc.stop()


ALL = [folder_to_answer, sort_files, risk, noise, forecast]
