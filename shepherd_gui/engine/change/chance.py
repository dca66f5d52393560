"""How large a step chance alone would show, and how often a real one would be found."""

from dataclasses import dataclass, replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.change.pairs import LEVEL, Dated, null_correlation, p_value, red_noise
from shepherd_gui.engine.change.step import MARGIN, Grid, Steps, gain
from shepherd_gui.engine.compiler.lanes import QUARTER, lane_array
from shepherd_gui.engine.kernels.change import step_squares
from shepherd_gui.engine.task import Task

_PAIRS_IN_CHUNK = 8000  # over its series: a few milliseconds
_MOST_FOR_POWER = 1000


@dataclass(frozen=True, eq=False)
class Null:
    """Series drawn from the best constant curve, at the stocks observed."""

    sigma: float
    rho: float
    largest: Floats  # each one's largest statistic of all three

    def p(self, statistic: float) -> float:
        return p_value(statistic, self.largest)

    @property
    def critical(self) -> float:
        """A statistic above it has p ≤ LEVEL. It is infinite if the draws are too few for that."""
        allowed = int(LEVEL * (1 + self.largest.size) + 1e-9)
        return float(np.sort(self.largest)[-allowed]) if allowed else np.inf


def statistics(crowding: Floats, series: Floats) -> Floats:
    """(draws, 3), for a, K and c, from `series` (draws, n) of ln(R/S)."""
    draws, n = series.shape
    groups = -(-draws // QUARTER)
    padded = np.zeros((groups * QUARTER, n))
    padded[:draws] = series - series.mean(axis=1, keepdims=True)
    lanes = np.ascontiguousarray(padded.reshape(groups, QUARTER, n).swapaxes(1, 2))
    least = np.empty((groups, 4, QUARTER))
    step_squares(crowding, lanes, MARGIN, lane_array(8 * crowding[0].size, width=QUARTER), least)
    return gain(least[:, 3:], least[:, :3], n).swapaxes(1, 2).reshape(-1, 3)[:draws]


def _largest(
    pairs: Dated, mean: Floats, null: Null, draws: int, seed: tuple[int, int], task: Task
) -> Floats:
    crowding, random = Grid(pairs.stock).crowding, np.random.default_rng((*seed, pairs.seed))
    size = max(_PAIRS_IN_CHUNK // pairs.n // QUARTER, 1) * QUARTER
    chunks = (
        mean + null.sigma * red_noise(pairs.years, null.rho, min(size, draws - start), random)
        for start in range(0, draws, size)
    )
    found: list[Floats] = []
    for chunk in task.map(lambda series: statistics(crowding, series).max(axis=1), chunks):
        found.append(chunk)
        task.progress(min(len(found) * size / draws, 1), "Drawing series by chance")
    return np.concatenate(found)


def draw_null(pairs: Dated, steps: Steps, draws: int, seed: int, task: Task) -> Null:
    sigma = float(np.sqrt((steps.residuals**2).sum() / (pairs.n - 3)))
    noise = Null(sigma, null_correlation(steps.residuals, pairs.years), np.empty(0))
    mean = steps.constant.ratio(pairs.stock)
    return replace(noise, largest=_largest(pairs, mean, noise, draws, (seed, 0), task))


def power(pairs: Dated, steps: Steps, null: Null, seed: int, task: Task) -> float:
    """The share of such series in which a doubling of c at mid-time is found."""
    doubled = replace(steps.constant, c=2 * steps.constant.c)
    late = np.arange(pairs.n) >= pairs.n // 2
    mean = np.where(late, doubled.ratio(pairs.stock), steps.constant.ratio(pairs.stock))
    draws = min(null.largest.size, _MOST_FOR_POWER)
    return float((_largest(pairs, mean, null, draws, (seed, 1), task) > null.critical).mean())
