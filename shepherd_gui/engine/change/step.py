"""The best step in each of a, K and c of the Shepherd curve, on a fixed grid. It needs no numba."""

from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats, Indices
from shepherd_gui.engine.change.pairs import TINY_VARIANCE, Dated

PARAMETERS = "a", "K", "c"
MARGIN = 10  # pairs on each side of a step
LEAD = 4.0  # by which a parameter's statistic must lead the next, to be named
_SIZES, _SHAPES = 24, 10
_LARGEST_K, _C_RANGE = 10.0, (1.0, 10.0)  # the bounds of a fit that becomes a model


@dataclass(frozen=True)
class Shepherd:
    a: float
    K: float
    c: float

    def ratio(self, stock: Floats) -> Floats:
        """ln(R/S)."""
        ratio: Floats = np.log(self.a) - np.logaddexp(0, self.c * np.log(stock / self.K))
        return ratio


@dataclass(frozen=True)
class Candidate:
    statistic: float
    split: int  # the number of pairs before it
    year: int  # the first after it
    before: Shepherd
    after: Shepherd


@dataclass(frozen=True, eq=False)
class Steps:
    constant: Shepherd
    residuals: Floats  # about the constant curve
    years: Indices  # in which a step is tried
    evidence: Floats  # (3, years): n ln(RSS_constant/RSS_step) for a, K and c
    best: dict[str, Candidate]

    @property
    def leader(self) -> str:
        return max(self.best, key=lambda name: self.best[name].statistic)

    @property
    def statistic(self) -> float:
        return self.best[self.leader].statistic

    @property
    def contenders(self) -> list[str]:
        """The leader, and those that it does not clearly lead."""
        return [name for name, step in self.best.items() if self.statistic - step.statistic < LEAD]


class Grid:
    def __init__(self, stock: Floats) -> None:
        self.sizes = np.geomspace(stock.min(), _LARGEST_K * stock.max(), _SIZES)
        self.shapes = np.geomspace(*_C_RANGE, _SHAPES)
        relative = np.log(stock[:, None, None] / self.sizes)
        self.crowding: Floats = np.logaddexp(0, self.shapes[:, None] * relative)  # (n, c, K)

    def curve(self, log_a: float, c: int, k: int) -> Shepherd:
        return Shepherd(float(np.exp(log_a)), float(self.sizes[k]), float(self.shapes[c]))


def gain(constant: Floats, stepped: Floats, n: int) -> Floats:
    """The statistic, from the two residual sums of squares."""
    floor = n * TINY_VARIANCE
    found: Floats = n * np.log(np.maximum(constant, floor) / np.maximum(stepped, floor))
    return found.clip(0)


def _squares(level: Floats, splits: Indices) -> list[Floats]:
    """The RSS of a step in a (split, c, K), in K (split, c, K, K) and in c (split, c, c, K)."""
    n, count = len(level), splits[:, None, None]
    sums, squares = level.cumsum(axis=0), (level**2).cumsum(axis=0)
    early, late = sums[splits - 1], sums[-1] - sums[splits - 1]
    in_a = squares[-1] - early**2 / count - late**2 / (n - count)
    early_squares, late_squares = squares[splits - 1], squares[-1] - squares[splits - 1]

    def paired(axis: int) -> Floats:
        def added(before: Floats, after: Floats) -> Floats:
            return np.expand_dims(before, axis + 1) + np.expand_dims(after, axis)

        return added(early_squares, late_squares) - added(early, late) ** 2 / n

    return [in_a, paired(2), paired(1)]


def find_steps(pairs: Dated) -> Steps:
    grid, n, centre = Grid(pairs.stock), pairs.n, float(pairs.ratio.mean())
    level = (pairs.ratio - centre)[:, None, None] + grid.crowding  # ln a, if the curve is right
    spread = n * level.var(axis=0)
    c, k = map(int, np.unravel_index(spread.argmin(), spread.shape))
    constant = grid.curve(centre + level[:, c, k].mean(), c, k)
    splits = np.arange(MARGIN, n - MARGIN + 1)
    tables = _squares(level, splits)
    evidence = np.array([gain(spread.min(), t.reshape(splits.size, -1).min(1), n) for t in tables])
    best = {}
    for name, table, by_year in zip(PARAMETERS, tables, evidence, strict=True):
        at, *rest = map(int, np.unravel_index(table.argmin(), table.shape))
        split = int(splits[at])
        first = (rest[0], rest[1]) if name == "K" else (rest[0], rest[-1])
        second = (rest[0], rest[2]) if name == "K" else (rest[-2], rest[-1])
        sides = level[:split, *first], level[split:, *second]
        logs = [side.mean() for side in sides] if name == "a" else [np.concatenate(sides).mean()]
        before, after = grid.curve(centre + logs[0], *first), grid.curve(centre + logs[-1], *second)
        best[name] = Candidate(float(by_year[at]), split, int(pairs.years[split]), before, after)
    residuals = pairs.ratio - constant.ratio(pairs.stock)
    return Steps(constant, residuals, pairs.years[splits], evidence, best)
