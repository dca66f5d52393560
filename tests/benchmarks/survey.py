"""A survey against the step test alone in numpy. SURVEY_SERIES and SURVEY_ASSESSMENTS in the
environment name real sources; without them, stocks of the same sizes are simulated."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.many.build import survey_of
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.survey.helpers import helpers
from shepherd_gui.studies.survey.page import compute
from tests.assessments import Assessment, csv_text
from tests.benchmarks.engine import timed
from tests.benchmarks.fishery import PRINT_PEAK
from tests.plain_change import simulated, vectorised_statistics

_DRAWS, _SAMPLED = 199, 20  # numpy's time is scaled up from the second


def _series(folder, count):
    rows = [["stockid", "year", "ssb", "recruits"]]
    for seed in range(count):
        pairs, _ = simulated(seed, n=20 + seed * 7 % 55, rho=0.4)
        rows += ([f"S{seed}", *row] for row in zip(*pairs.values(), strict=True))
    (path := Path(folder) / f"{count}.csv").write_text(csv_text(rows))
    return path


def _assessments(folder):
    for number in range(39):
        Assessment(sigma=0.3 + number / 200, years=40).write(Path(folder) / "all" / f"S{number}")
    return Path(folder) / "all"


def _surveyed(source, threads):
    """The survey, and the seconds to have read it, to its first row and to its end."""
    shown, start = [], time.perf_counter()
    task = Task(on_partial=lambda _: shown.append(time.perf_counter()), threads=threads)
    with helpers(threads):
        found = survey_of([source], None, None, ImportOptions(), task).changed({("draws",): _DRAWS})
        read = time.perf_counter()
        compute(found, task, Memo())
    return found, read - start, shown[0] - read, time.perf_counter() - start


def survey():
    with tempfile.TemporaryDirectory() as folder:
        sources = {
            "series": os.environ.get("SURVEY_SERIES") or _series(folder, 328),
            "assessments": os.environ.get("SURVEY_ASSESSMENTS") or _assessments(folder),
        }
        _surveyed(_series(folder, 3), 1)  # loads the engine
        for kind, source in sources.items():
            found, read, first, two = _surveyed(Path(source), 2)
            one = _surveyed(Path(source), 1)[-1]
            yield (
                f"{len(found.stocks)} {kind}: {two:.1f} s, of which {read:.1f} s reading; first "
                f"row {first:.1f} s later; one core {one:.1f} s, {one / two:.2f} times"
            )
            if kind == "series":
                slow = sum(map(_plain_seconds, found.stocks))
                yield f"the step test alone in numpy: {slow:.0f} s, {slow / two:.1f} times"


def _plain_seconds(member):
    stock = np.array(member.stock.stock_recruit.stock)
    if stock.size < 20:
        return 0
    series = np.random.default_rng(0).standard_normal((_SAMPLED, stock.size))
    return timed(lambda: vectorised_statistics(stock, series))[0] * _DRAWS / _SAMPLED


def survey_scaling():
    with tempfile.TemporaryDirectory() as folder:
        for count in (328, 3280):
            path = str(_series(folder, count))
            script = (
                f"from shepherd_gui import api; api.survey({path!r}, draws={_DRAWS}); {PRINT_PEAK}"
            )
            command = [sys.executable, "-c", script]
            seconds, peak = timed(lambda command=command: int(subprocess.check_output(command)))
            yield f"{count:,} series in a new process: {seconds:.0f} s, {peak} MB and its helpers"


ALL = [survey, survey_scaling]
