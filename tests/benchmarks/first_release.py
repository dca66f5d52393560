"""The same work in this checkout and in the first release, which is taken from git."""

import io
import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path

from tests.support import HERRING, SARDINE, stock

COMMIT = "60b05f9"
HERE = Path(__file__).parents[2]
_LONG_LIVED = {
    "newborn_survival": 0.25,
    "survival": [0.97] * 199,
    "fecundity": [0] * 10 + [0.2] * 190,
}
# What the first release could not express is left out.
_HERRING = {
    **{key: HERRING[key] for key in ("newborn_survival", "survival", "fecundity", "r", "K")},
    "plus_group_survival": HERRING["plus_group_survival"],
    "fishing": {"selectivity": HERRING["fishing"]["selectivity"]},
}
_TIMER = """
import json, sys, time
try:
    from shepherd_gui.studies.evolution import outcome_map, strategy, sweep
except ImportError:
    from shepherd_gui.studies import outcome_map, strategy, sweep
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.studies.memo import Memo

work = {"map": outcome_map.compute, "sweep": sweep.compute, "search": strategy.solved}
for kind, parts, threads in json.load(sys.stdin):
    scenario, pictures = EvolutionScenario.parse({"name": "Stock", **parts}), []
    task = Task(on_partial=lambda _: pictures.append(time.perf_counter()), threads=threads)
    start = time.perf_counter()
    work[kind](scenario, task, Memo())
    end = time.perf_counter()
    print(json.dumps([end - start, [*pictures, end][0] - start]))
"""


def checkout():
    """None without git, or without that commit."""
    folder = Path(os.environ["SHEPHERD_HOME"]) / COMMIT
    if not folder.exists():
        try:
            archive = subprocess.run(
                ["git", "archive", COMMIT], cwd=HERE, capture_output=True, check=True
            )
        except (OSError, subprocess.CalledProcessError):
            return None
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
    return folder


def _seconds(folder, jobs):
    """For each job, until its end and until its first picture. Two small ones load the kernels."""
    small = {"model": SARDINE, "sweep": {"points": 3, "low": 0.3, "high": 0.45}}
    warming = [("sweep", small, 2), ("search", {"model": {**SARDINE, "r": 1.88}}, 2)]
    done = subprocess.run(
        [sys.executable, "-c", _TIMER],
        input=json.dumps(warming + jobs),
        cwd=folder,
        env={**os.environ, "SHEPHERD_HOME": home_of(folder)},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return [json.loads(line) for line in done.stdout.splitlines()[len(warming) :]]


def home_of(folder):
    return os.environ["SHEPHERD_HOME"] if folder == HERE else str(folder / "home")


def against_first_release():
    long_lived = {**_LONG_LIVED, "r": 1.8 / stock(_LONG_LIVED, r=1).reproduction_number}
    jobs = {
        "sardine map, 50 × 50": ("map", {"model": SARDINE}, 2),
        "sardine sweep, 61 values": ("sweep", {"model": SARDINE}, 2),
        "herring sweep, 61 values": ("sweep", {"model": _HERRING}, 2),
        "200 classes on a torus": ("search", {"model": long_lived}, 2),
    }
    old = checkout()
    now = _seconds(HERE, list(jobs.values()))
    then = _seconds(old, list(jobs.values())) if old else [None] * len(jobs)
    for name, (seconds, first), before in zip(jobs, now, then, strict=True):
        picture = f", first picture after {1e3 * first:.0f} ms" if first < seconds else ""
        ratio = (
            f"{before[0]:.1f} s at {COMMIT}: {before[0] / seconds:.1f} times"
            if before
            else "no git"
        )
        yield f"{name}: {seconds:.2f} s{picture}; {ratio}"


def cores():
    jobs = [("map", {"model": SARDINE}, threads) for threads in (1, 2) * 3]
    times = [seconds for seconds, _ in _seconds(HERE, jobs)]
    one, two = min(times[::2]), min(times[1::2])
    yield f"sardine map, best of 3: {one:.1f} s on one core; {one / two:.2f} times as fast on two"


ALL = [against_first_release, cores]
