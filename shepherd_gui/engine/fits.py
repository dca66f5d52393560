"""Stock-recruit curves fitted by least squares on log recruits.

Each is ln(R/S) = ln a − crowding(S), and every parameter is fitted as its logarithm.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import brentq, least_squares
from scipy.special import expit

from shepherd_gui.engine.stock import Floats
from shepherd_gui.engine.task import Task
from shepherd_gui.model.field_data import StockRecruit

CurveName = Literal["shepherd", "beverton-holt", "ricker"]
FORMULAS: dict[CurveName, str] = {
    "shepherd": "R = aS / (1 + (S/K)^c)",
    "beverton-holt": "R = aS / (1 + S/K)",
    "ricker": "R = aS exp(−bS)",
}
Interval = tuple[float | None, float | None]

_CHI_SQUARED_95 = 3.841458820694124
_K_BEYOND_DATA = 1e4
_C_RANGE = 0.05, 200.0
_STARTS = 6


@dataclass(frozen=True)
class Fit:
    curve: CurveName
    parameters: dict[str, float]  # a and K, with c for Shepherd and b = 1/K for Ricker
    intervals: dict[str, Interval]  # 95 % profile likelihood; None where the data set no limit
    n: int
    rss: float
    aic: float

    @property
    def unidentified(self) -> list[str]:
        return [name for name, interval in self.intervals.items() if None in interval]

    def recruits(self, stock: Floats) -> Floats:
        logs = np.log([self.parameters[name] for name in _names(self.curve)])
        predicted: Floats = stock * np.exp(logs[0] - _crowding(self.curve, np.log(stock), logs)[0])
        return predicted


def _names(curve: CurveName) -> tuple[str, ...]:
    return ("a", "K", "c") if curve == "shepherd" else ("a", "K")


def _crowding(curve: CurveName, log_stock: Floats, logs: Floats) -> tuple[Floats, list[Floats]]:
    """Its value, and its derivatives in ln K and ln c."""
    relative = log_stock - logs[1]
    if curve == "ricker":
        return np.exp(relative), [-np.exp(relative)]
    c = math.exp(logs[2]) if curve == "shepherd" else 1.0
    share = expit(c * relative)
    return np.logaddexp(0, c * relative), [-c * share, c * relative * share][: logs.size - 1]


class _Surface:
    """The residual sum of squares over the parameters."""

    def __init__(self, curve: CurveName, data: StockRecruit, task: Task) -> None:
        self._curve, self._task = curve, task
        self._log_stock = np.log(data.stock)
        self._ratio = np.log(data.recruits) - self._log_stock
        self.n = self._ratio.size
        low, high, margin = self._log_stock.min(), self._log_stock.max(), math.log(_K_BEYOND_DATA)
        centre = self._ratio.mean()
        # Ricker crowding is S/K itself, so a small K is as hopeless as it is explosive.
        least_k = high - 7 if curve == "ricker" else low - margin
        bounds = [(centre - 30, centre + 30), (least_k, high + margin), tuple(np.log(_C_RANGE))]
        self.bounds = np.array(bounds[: len(_names(curve))])
        # A coarse grid supplies the starts, as the surface has several valleys.
        inside = np.quantile(self._log_stock, np.linspace(0, 1, 30))
        axes = [np.append(inside, np.linspace(least_k, high + margin, 20))]
        axes += [np.log(np.geomspace(_C_RANGE[0], _C_RANGE[1], 20))] if curve == "shepherd" else []
        self._grid = np.stack(np.meshgrid([0.0], *axes), axis=-1).reshape(-1, len(self.bounds))
        self._grid_rss = np.empty(len(self._grid))
        for row, logs in enumerate(self._grid):
            task.check()
            residuals = self._residuals(logs)
            logs[0], self._grid_rss[row] = residuals.mean(), self.n * residuals.var()

    def _residuals(self, logs: Floats) -> Floats:
        residuals: Floats = self._ratio - logs[0] + _crowding(self._curve, self._log_stock, logs)[0]
        return residuals

    def _polish(self, start: Floats, fixed: int | None = None) -> tuple[float, Floats]:
        self._task.check()
        logs, free = np.clip(start, *self.bounds.T), np.arange(start.size) != fixed

        def residuals(values: Floats) -> Floats:
            logs[free] = values
            return self._residuals(logs)

        def jacobian(values: Floats) -> Floats:
            logs[free] = values
            slopes = _crowding(self._curve, self._log_stock, logs)[1]
            return np.column_stack([-np.ones(self.n), *slopes])[:, free]

        tolerance = 1e-14 if fixed is None else 1e-8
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
        return min(map(self._polish, starts), key=lambda found: found[0])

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


def _limit(surface: _Surface, best: Floats, index: int, side: int, cutoff: float) -> float | None:
    """Where the profile first rises through `cutoff`; None if it never does."""
    bound = surface.bounds[index, int(side > 0)]
    inside, warm, step = best[index], best, 0.1
    while (bound - inside) * side > 1e-6:
        outside = inside + side * min(step, abs(bound - inside))
        rss, logs = surface.profile(index, outside, warm)
        if rss > cutoff:
            # A rise that comes only from another parameter meeting its bound limits nothing.
            if index == 0 and abs(logs[1] - surface.bounds[1, 0]) < 1e-3:
                return None

            def excess(value: float, warm: Floats = warm) -> float:
                return surface.profile(index, value, warm)[0] - cutoff

            return math.exp(
                brentq(excess, inside, outside, xtol=1e-5) if excess(inside) < 0 else inside
            )
        inside, warm, step = outside, logs, 2 * step
    return None


def fit(curve: CurveName, data: StockRecruit, task: Task) -> Fit:
    surface = _Surface(curve, data, task)
    rss, logs = surface.best()
    n, names = surface.n, _names(curve)
    # Data that lie exactly on a curve would otherwise have an infinite likelihood.
    floored = max(rss, n * 1e-20)
    cutoff = floored * math.exp(_CHI_SQUARED_95 / n)
    parameters = dict(zip(names, np.exp(logs).tolist(), strict=True))
    intervals: dict[str, Interval] = {
        name: (_limit(surface, logs, i, -1, cutoff), _limit(surface, logs, i, 1, cutoff))
        for i, name in enumerate(names)
    }
    if curve == "ricker":
        low, high = intervals["K"]
        parameters["b"], intervals["b"] = 1 / parameters["K"], (high and 1 / high, low and 1 / low)
    # The variance of the errors counts as a parameter.
    aic = n * (math.log(2 * math.pi * floored / n) + 1) + 2 * (len(names) + 1)
    return Fit(curve, parameters, intervals, n, rss, aic)
