"""Seeded runs of the commons game's birth-death process."""

import math
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.commons.mean_field import game_array
from shepherd_gui.engine.kernels.commons import simulate
from shepherd_gui.engine.task import Task
from shepherd_gui.model.commons import CommonsModel, Stochastic

_SAMPLES = 301
_EVENTS_PER_CHUNK = 200_000


@dataclass(frozen=True)
class Ensemble:
    times: Floats
    runs: Floats  # (runs, times, 3): n, x and N. x is NaN once the harvesters have died out

    @property
    def collapse_chance(self) -> float:
        """The share of runs whose last unit of resource is gone by the end."""
        return float((self.runs[:, -1, 0] == 0).mean())

    @property
    def collapse_interval(self) -> tuple[float, float]:
        """Wilson's 95 % interval."""
        count, chance, z = len(self.runs), self.collapse_chance, 1.959964
        centre = (count * chance + z * z / 2) / (count + z * z)
        half = z * math.sqrt(count * chance * (1 - chance) + z * z / 4) / (count + z * z)
        return max(centre - half, 0.0), min(centre + half, 1.0)

    @property
    def mean(self) -> Floats:
        """(times, 3)."""
        mean: Floats = np.ma.masked_invalid(self.runs).mean(axis=0).filled(np.nan)
        return mean


def ensemble(model: CommonsModel, settings: Stochastic, task: Task) -> Ensemble:
    """Each run has a stream of its own, so the result depends on the seed and not on threads."""
    game, start, units = game_array(model), model.start, settings.resource_units
    times = np.linspace(0, model.horizon, _SAMPLES)
    low = round(start.x * start.N)

    def run(seed: np.random.SeedSequence) -> Floats:
        random, counts, done = np.random.default_rng(seed), np.empty((_SAMPLES, 3)), 0
        state = np.array([low, round(start.N) - low, max(1, round(start.n * units)), 0.0])
        while done < _SAMPLES:
            task.check()
            done = simulate(game, units, random, state, times, done, _EVENTS_PER_CHUNK, counts)
        total = counts[:, 0] + counts[:, 1]
        return np.column_stack(
            [counts[:, 2] / units, counts[:, 0] / np.where(total, total, np.nan), total]
        )

    runs = np.empty((settings.runs, _SAMPLES, 3))
    for done, result in enumerate(
        task.map(run, np.random.SeedSequence(settings.seed).spawn(settings.runs)), 1
    ):
        runs[done - 1] = result
        task.progress(done / settings.runs, "Stochastic runs")
        task.publish(lambda: Ensemble(times, runs[:done]))  # noqa: B023  # called at once
    return Ensemble(times, runs)
