"""Stock-recruit curves fitted by least squares on log recruits.

Each is ln(R/S) = ln a − crowding(S), and every parameter is fitted as its logarithm.
"""

import math
from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, least_squares
from scipy.special import expit

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.task import Task
from shepherd_gui.model.field_data import CurveName, StockRecruit

FORMULAS: dict[CurveName, str] = {
    "shepherd": "R = aS / (1 + (S/K)^c)",
    "beverton-holt": "R = aS / (1 + S/K)",
    "ricker": "R = aS exp(−bS)",
    "segmented": "R = a min(S, K)",
}
Interval = tuple[float | None, float | None]

_CHI_SQUARED_95 = 3.841458820694124
_K_BEYOND_DATA = 1e4
_C_RANGE = 0.05, 200.0
_STARTS = 6
# A fit that becomes a model keeps K within this factor of the largest stock, and c in this range.
BOUNDED_K, BOUNDED_C = 10.0, (1.0, 10.0)
PLAUSIBLE_AIC = 4.0


@dataclass(frozen=True)
class Fit:
    curve: CurveName
    parameters: dict[str, float]  # a and K, with c for Shepherd and b = 1/K for Ricker
    intervals: dict[str, Interval]  # 95 % profile likelihood; None where the data set no limit
    n: int
    rss: float
    aic: float
    sigma: float
    rho: float  # the lag-1 correlation of the residuals
    bounded: bool
    on_bound: tuple[str, ...]

    @property
    def unidentified(self) -> list[str]:
        return [name for name, interval in self.intervals.items() if None in interval]

    def recruits(self, stock: Floats) -> Floats:
        logs = np.log([self.parameters[name] for name in _names(self.curve)])
        predicted: Floats = stock * np.exp(logs[0] - crowding(self.curve, np.log(stock), logs)[0])
        return predicted


def lag_pairs(data: StockRecruit) -> NDArray[np.intp]:
    """(2, k): the indices of pairs, and of those one year later."""
    years = np.arange(len(data.stock)) if data.years is None else np.array(data.years)
    unique = np.unique(years).size == years.size  # stacked series keep their own order
    order = np.argsort(years) if unique else np.arange(years.size)
    follows = np.flatnonzero(abs(np.diff(years[order])) == 1)
    return np.array([order[follows], order[follows + 1]])


def _lag_correlation(residuals: Floats, data: StockRecruit) -> float:
    pairs = residuals[lag_pairs(data)]
    if pairs.shape[1] < 3 or pairs.std(axis=1).min() < 1e-9:
        return 0.0
    return float(np.asarray(np.corrcoef(pairs))[0, 1])


def _names(curve: CurveName) -> tuple[str, ...]:
    return ("a", "K", "c") if curve == "shepherd" else ("a", "K")


def crowding(curve: CurveName, log_stock: Floats, logs: Floats) -> tuple[Floats, list[Floats]]:
    """Its value, and its derivatives in ln K and ln c."""
    relative = log_stock - logs[1]
    if curve == "ricker":
        return np.exp(relative), [-np.exp(relative)]
    if curve == "segmented":
        return np.maximum(relative, 0), [-1.0 * (relative > 0)]
    c = np.exp(logs[2]) if curve == "shepherd" else 1.0
    share = expit(c * relative)
    return np.logaddexp(0, c * relative), [-c * share, c * relative * share][: len(logs) - 1]


class _Surface:
    """The residual sum of squares over the parameters."""

    def __init__(self, curve: CurveName, data: StockRecruit, bounded: bool, task: Task) -> None:
        self._curve, self._task = curve, task
        self._log_stock = np.log(data.stock)
        self._ratio = np.log(data.recruits) - self._log_stock
        self.n = self._ratio.size
        low, high, margin = self._log_stock.min(), self._log_stock.max(), math.log(_K_BEYOND_DATA)
        centre = self._ratio.mean()
        # Ricker crowding is S/K itself, so a small K is as hopeless as it is explosive.
        least_k = high - 7 if curve == "ricker" else low - margin
        bounds = [(centre - 30, centre + 30), (least_k, high + margin), tuple(np.log(_C_RANGE))]
        if bounded:
            bounds[1:] = (low, high + math.log(BOUNDED_K)), tuple(np.log(BOUNDED_C))
            bounds[0] = -np.inf, np.inf
        self.bounds = np.array(bounds[: len(_names(curve))])

        # A coarse grid supplies the starts, as the surface has several valleys.
        inside = np.quantile(self._log_stock, np.linspace(0, 1, 30)).clip(*bounds[1])
        axes = [np.append(inside, np.linspace(bounds[1][0], bounds[1][1], 20))]
        axes += [np.linspace(bounds[2][0], bounds[2][1], 20)] if curve == "shepherd" else []
        self._grid = np.stack(np.meshgrid([0.0], *axes), axis=-1).reshape(-1, len(self.bounds))
        self._grid_rss = np.empty(len(self._grid))
        for start in range(0, len(self._grid), 50):
            task.check()
            rows = slice(start, start + 50)
            residuals = self.residuals(self._grid[rows].T[:, :, None])
            self._grid[rows, 0] = residuals.mean(axis=1)
            self._grid_rss[rows] = self.n * residuals.var(axis=1)

    def residuals(self, logs: Floats) -> Floats:
        residuals: Floats = self._ratio - logs[0] + crowding(self._curve, self._log_stock, logs)[0]
        return residuals

    def _slide(self, logs: Floats) -> tuple[float, Floats]:
        """Downhill in ln K alone. ln a has a closed form, which makes this ten times as quick."""

        def slope(log_k: float) -> float:
            logs[1] = log_k
            value, slopes = crowding(self._curve, self._log_stock, logs)
            level = self._ratio + value
            return float((level - level.sum() / self.n) @ slopes[0])

        here, step = float(logs[1]), 0.02
        side = -1 if slope(here) > 0 else 1
        while here != (end := self.bounds[1, int(side > 0)]):
            there = end if step >= abs(end - here) else here + side * step
            if side * slope(there) >= 0:
                here = brentq(slope, here, there, xtol=1e-12)
                break
            here, step = there, 2 * step
        logs[:2] = 0, here
        logs[0] = np.clip(self.residuals(logs).mean(), *self.bounds[0])
        return float((self.residuals(logs) ** 2).sum()), logs

    def _polish(
        self, start: Floats, fixed: int | None = None, tolerance: float = 1e-8
    ) -> tuple[float, Floats]:
        self._task.check()
        logs, free = np.clip(start, *self.bounds.T), np.arange(start.size) != fixed
        if free[:2].all() and free.sum() == 2:
            rss, slid = self._slide(logs.copy())
            if self.bounds[0, 0] < slid[0] < self.bounds[0, 1]:
                return rss, slid

        def residuals(values: Floats) -> Floats:
            logs[free] = values
            return self.residuals(logs)

        def jacobian(values: Floats) -> Floats:
            logs[free] = values
            slopes = crowding(self._curve, self._log_stock, logs)[1]
            return np.column_stack([-np.ones(self.n), *slopes])[:, free]

        with np.errstate(all="ignore"):  # flat directions, in scipy's trust region
            found = least_squares(
                residuals,
                logs[free],
                jacobian,
                self.bounds[free].T,
                ftol=tolerance,
                xtol=tolerance,
                gtol=tolerance,
            )
        logs[free] = found.x
        return 2 * float(found.cost), logs

    def best(self) -> tuple[float, Floats]:
        starts = self._grid[np.argsort(self._grid_rss)[: 4 * _STARTS : 4]]
        rough = (self._polish(start, tolerance=1e-4) for start in starts)
        # Only the valleys that could still be the deepest are followed to the end, once each.
        ends = sorted(rough, key=lambda found: found[0])
        valleys = {
            tuple(logs.round(1)): logs for rss, logs in ends[::-1] if rss <= 1.01 * ends[0][0]
        }
        polished = (self._polish(logs, tolerance=1e-14) for logs in valleys.values())
        return min(polished, key=lambda found: found[0])

    def profile(self, index: int, value: float, warm: Floats) -> tuple[float, Floats]:
        """The least RSS with one parameter fixed."""
        distance = self._grid[:, index] - value
        if index == 0:
            scores = self._grid_rss + self.n * distance**2
        else:
            scores = np.where(abs(distance) == abs(distance).min(), self._grid_rss, np.inf)
        starts = np.array([warm, self._grid[scores.argmin()]])
        starts[:, index] = value
        return min((self._polish(start, index) for start in starts), key=lambda found: found[0])


class _KinkedSurface:
    """The segmented curve's, which is a parabola in ln K between any two observed stocks."""

    def __init__(self, data: StockRecruit) -> None:
        self._log_stock = np.log(data.stock)
        self._ratio = np.log(data.recruits) - self._log_stock
        self.n = self._ratio.size
        order = np.argsort(self._log_stock)
        stock, ratio = self._log_stock[order], self._ratio[order]
        self.bounds = np.array([(-np.inf, np.inf), stock[[0, -1]]])
        self._intervals = stock[:-1], stock[1:]
        # For each interval, the pairs below K fix ln a, and those above fix ln a + ln K.
        self._below = _running_moments(ratio)
        self._above = _running_moments((ratio + stock)[::-1])[:, ::-1]

    def residuals(self, logs: Floats) -> Floats:
        residuals: Floats = self._ratio - logs[0] + np.maximum(self._log_stock - logs[1], 0)
        return residuals

    def _least(self, slope: float | None) -> tuple[float, Floats]:
        (count, mean, squares), (count_above, mean_above, squares_above) = self._below, self._above
        bend = np.clip(mean_above - (mean if slope is None else slope), *self._intervals)
        best = (count * mean + count_above * (mean_above - bend)) / self.n
        a = best if slope is None else np.full_like(bend, slope)
        misfit = count * (mean - a) ** 2 + count_above * (mean_above - a - bend) ** 2
        at = (squares + squares_above + misfit).argmin()
        logs = np.array([a[at], bend[at]])
        return float((self.residuals(logs) ** 2).sum()), logs

    def best(self) -> tuple[float, Floats]:
        return self._least(None)

    def profile(self, index: int, value: float, warm: Floats) -> tuple[float, Floats]:
        if index == 0:
            return self._least(value)
        residuals = self.residuals(np.array([0, value]))
        return self.n * float(residuals.var()), np.array([residuals.mean(), value])


def _running_moments(values: Floats) -> Floats:
    """(3, n − 1): the count, mean and sum of squared deviations of the first 1, 2, … values."""
    count, centred = np.arange(1.0, values.size), values[:-1] - values.mean()
    mean = np.cumsum(centred) / count
    return np.array([count, mean + values.mean(), np.cumsum(centred**2) - count * mean**2])


def _limit(
    surface: _Surface | _KinkedSurface, best: Floats, index: int, side: int, cutoff: float
) -> float | None:
    """Where the profile first rises through `cutoff`; None if it never does."""
    bound = surface.bounds[index, int(side > 0)]
    inside, warm, step = best[index], best, 0.1
    while (bound - inside) * side > 1e-6:
        outside = inside + side * min(step, abs(bound - inside))
        rss, logs = surface.profile(index, outside, warm)
        if rss > cutoff:
            # A rise that comes only from another parameter meeting its bound limits nothing.
            if index == 0 and side > 0 and abs(logs[1] - surface.bounds[1, 0]) < 1e-3:
                return None

            def excess(value: float, warm: Floats = warm) -> float:
                return surface.profile(index, value, warm)[0] - cutoff

            return math.exp(
                brentq(excess, inside, outside, xtol=1e-5) if excess(inside) < 0 else inside
            )
        inside, warm, step = outside, logs, 2 * step
    return None


def fit(
    curve: CurveName, data: StockRecruit, task: Task, bounded: bool = False, intervals: str = "aKc"
) -> Fit:
    """`intervals` names the parameters that get one, as they take most of the time."""
    surface = _KinkedSurface(data) if curve == "segmented" else _Surface(curve, data, bounded, task)
    rss, logs = surface.best()
    n, names = surface.n, _names(curve)
    # Data that lie exactly on a curve would otherwise have an infinite likelihood.
    floored = max(rss, n * 1e-20)
    cutoff = floored * math.exp(_CHI_SQUARED_95 / n)
    parameters = dict(zip(names, np.exp(logs).tolist(), strict=True))
    limits: dict[str, Interval] = {
        name: (_limit(surface, logs, i, -1, cutoff), _limit(surface, logs, i, 1, cutoff))
        for i, name in enumerate(names)
        if name in intervals
    }
    at_bound = abs(surface.bounds - logs[:, None]).min(axis=1) < 1e-5
    if curve == "ricker":
        parameters["b"] = 1 / parameters["K"]
        if "K" in limits:
            low, high = limits["K"]
            limits["b"] = high and 1 / high, low and 1 / low
    # The variance of the errors counts as a parameter.
    aic = n * (math.log(2 * math.pi * floored / n) + 1) + 2 * (len(names) + 1)
    sigma, rho = math.sqrt(rss / (n - len(names))), _lag_correlation(surface.residuals(logs), data)
    on_bound = tuple(compress(names, at_bound))
    return Fit(curve, parameters, limits, n, rss, aic, sigma, rho, bounded, on_bound)
