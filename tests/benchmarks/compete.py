"""129 strategies for 20,000 years, against plain compiled loops."""

import tracemalloc
from dataclasses import replace

import numba
import numpy as np

from shepherd_gui.engine.compete.crowd import Crowd, run
from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import load_example
from shepherd_gui.studies.compete.experiments import trial_of
from shepherd_gui.studies.compete.page import compute
from shepherd_gui.studies.memo import Memo
from tests.benchmarks.engine import timed
from tests.plain_crowd import plain_crowd


def compete():
    loops = numba.njit(plain_crowd)
    for name, start in (("three-ages", 4), ("sardine", 6)):
        scenario = load_example(name).scenarios[0].changed({("compete", "start"): start})
        trial, model = trial_of(scenario), scenario.model
        crowd = Crowd(trial)

        def plain(trial=trial, model=model, crowd=crowd):
            entering = np.full(trial.points, model.r * model.newborn_survival)
            rates = *crowd.stock.table[:3], entering, np.ones(trial.years)
            return loops(trial.strategies, crowd.numbers.T.copy(), *rates, 1.0, 0.0, trial.mutation)

        plain()
        slow, expected = timed(plain, 5)
        fast, found = timed(lambda trial=trial: run(trial, Task(), yearly=True), 9)
        assert np.allclose(found.yearly[1:, -1], expected[-1])
        yield f"{name}: {fast * 1e3:.0f} ms, loops {slow * 1e3:.0f} ms, {slow / fast:.1f} times"
    memo = Memo()
    compute(scenario, Task(), memo)
    later = scenario.changed({("view", "year"): 12_345})
    yield f"moving the cursor: {timed(lambda: compute(later, Task(), memo), 9)[0] * 1e3:.0f} ms"
    for years in (100_000, 1_000_000):
        tracemalloc.start()
        run(replace(trial, years=years), Task())
        yield f"{years:,} years: {tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB of arrays"
        tracemalloc.stop()


ALL = [compete]
