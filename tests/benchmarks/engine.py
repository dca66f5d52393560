"""The engine beside the baseline."""

import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from shepherd_gui.engine.commons import mean_field
from shepherd_gui.engine.evolution import contests, pip
from shepherd_gui.engine.grids import evenly_spaced
from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import load_example
from tests.benchmarks import baseline
from tests.support import CHAOTIC_SARDINE, SARDINE, THREE_AGES, answer, stock


def timed(work, repeats=1):
    """The median time, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return float(np.median(times)), result


def _competition(model, w, every):
    """The baseline may skip rows and columns, as all cells cost it about the same."""
    axis, weights = evenly_spaced(w - 0.5, w + 0.5, 101), baseline.lag_weights(model)
    baseline.competition(weights, model["r"], axis[:1], 2000, 0.0)
    run = partial(baseline.competition, weights, model["r"], axis[::every].copy(), 50_000)
    slow, expected = timed(partial(run, 0.0))
    slow *= axis.size**2 / expected[0].size
    fast, grid = timed(lambda: pip.competition_grid(stock(model), axis, Task()), 3)
    means = np.array([grid.resident_means, grid.mutant_means])[:, ::every, ::every]
    speed = f"baseline {slow:.1f} s, engine {fast:.3f} s: {slow / fast:.0f} times"
    return speed, expected, means, run


def competition_cycle(every=5):
    speed, expected, means, _ = _competition(THREE_AGES, 8.05, every)
    differing = (contests.contest_outcomes(*expected) != contests.contest_outcomes(*means)).sum()
    yield speed
    yield (
        f"of {means[0].size} cells, {differing} differ in outcome; the largest difference in a "
        f"mean is {abs(expected - means).max():.1e}"
    )


def competition_chaos():
    yield _competition(CHAOTIC_SARDINE, 13.76, 6)[0]


def full_competition():
    yield from competition_cycle(1)
    speed, expected, means, run = _competition(CHAOTIC_SARDINE, 13.76, 1)
    yield f"in chaos: {speed}"
    with ThreadPoolExecutor(2) as pool:
        nudged, control = (
            contests.contest_outcomes(*means) for means in pool.map(run, (1e-9, -1e-9))
        )
    outcomes = contests.contest_outcomes(*expected)
    robust = outcomes == nudged
    yield (
        f"the baseline agrees with itself under a 1e-9 nudge in {robust.sum()} of {robust.size} "
        "cells"
    )
    differing = contests.contest_outcomes(*means) != outcomes
    yield f"of those, the engine differs in {differing[robust].sum()}"
    yield (
        "and the baseline under the opposite nudge differs in "
        f"{(control != outcomes)[robust].sum()}"
    )


def search():
    for name, model in (("three ages", THREE_AGES), ("sardine", SARDINE)):
        baseline.published_search(model)
        slow, _ = timed(partial(baseline.published_search, model), 5)
        fast, _ = timed(partial(answer, model), 51)
        yield (
            f"{name}: baseline {slow * 1e3:.0f} ms, engine {fast * 1e3:.2f} ms: {slow / fast:.0f} "
            "times"
        )
    yield f"chaotic sardine: {timed(partial(answer, CHAOTIC_SARDINE), 3)[0]:.2f} s"


def scaling():
    sixty = {**SARDINE, "survival": SARDINE["survival"][:1] * 59, "fecundity": [2.3] * 60}

    def contests(model=SARDINE, points=101, steps=50_000):
        axis = evenly_spaced(7.3, 8.3, points)
        return pip.competition_grid(stock(model), axis, Task(), steps, full_run=True)

    def invasions(model=SARDINE, points=101, steps=pip.FINE_STEPS):
        chaotic = stock(model, fishing={"F": 0.42})
        return pip.invasion_grid(chaotic, None, evenly_spaced(13.3, 13.8, points), Task(), steps)

    for name, work, steps in (
        ("competition", contests, 50_000),
        ("chaotic invasion", invasions, pip.FINE_STEPS),
    ):
        usual, _ = timed(work, 3)
        larger = {
            "cells": {"points": 319},
            "steps": {"steps": 10 * steps},
            "classes": {"model": sixty},
        }
        ratios = (
            f"{what} {timed(partial(work, **size))[0] / usual:.1f}" for what, size in larger.items()
        )
        yield f"{name}: {usual:.2f} s; ten times the " + ", ".join(ratios) + " times as long"
        peaks = []
        for count in (steps, 10 * steps):
            tracemalloc.start()
            work(points=21, steps=count)
            peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
            tracemalloc.stop()
        yield (
            f"{name}: peak arrays {peaks[0]:.2f} MB, and {peaks[1]:.2f} MB with ten times the steps"
        )
    usual, larger = (timed(partial(answer, model), 11)[0] for model in (SARDINE, sixty))
    yield f"search: {usual * 1e3:.1f} ms; ten times the classes {larger / usual:.1f} times as long"


def commons_map():
    for name, index in (("commons", 0), ("commons", 2), ("finite-commons", 2)):
        example = load_example(name).scenarios[index]
        seconds, _ = timed(partial(mean_field.incentive_map, example.model, example.map, Task()))
        yield f"101 × 101, {example.name}: {seconds:.1f} s"


ALL = [competition_cycle, competition_chaos, full_competition, search, scaling, commons_map]
