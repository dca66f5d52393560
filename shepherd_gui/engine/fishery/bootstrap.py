"""The four bounded curves refitted to many resamples at once.

A resample is a vector of counts over the pairs, so every sum over it is a matrix product.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.fits import BOUNDED_C, BOUNDED_K, crowding, lag_pairs
from shepherd_gui.engine.fishery.runs import Recruitment, curve_rows
from shepherd_gui.engine.kernels.layout import CEILING, SLOPE
from shepherd_gui.engine.task import Task
from shepherd_gui.model.field_data import CurveName, StockRecruit

_GRID_K, _GRID_C, _POLISHES = 64, 14, 14
_CELLS_AT_ONCE = 20_000  # resamples times pairs


@dataclass(frozen=True, eq=False)
class Refits:
    """One curve fitted to each resample."""

    curves: Floats  # (8, resamples), with the rows of `layout`
    sigma: Floats
    rho: Floats
    aic: Floats

    def scaled(self, factor: float) -> "Refits":
        """With `factor` times the recruits at every stock."""
        curves = self.curves.copy()
        curves[[SLOPE, CEILING]] *= factor
        return replace(self, curves=curves)


class Resamples:
    """`counts` is (resamples, pairs). Fits are (3, resamples): ln a, ln K and ln c."""

    def __init__(self, data: StockRecruit, counts: Floats) -> None:
        self._log_stock = np.log(data.stock)
        self._ratio = np.log(data.recruits) - self._log_stock
        self._shares = counts / counts.shape[1]
        drawn = np.where(counts > 0, self._log_stock, np.nan)
        self._low, self._high = np.nanmin(drawn, axis=1), np.nanmax(drawn, axis=1)

    def _mean(self, values: Floats) -> Floats:
        means: Floats = (self._shares * values).sum(axis=-1)
        return means

    def residuals(self, curve: CurveName, logs: Floats) -> Floats:
        residuals: Floats = (
            self._ratio - logs[0, :, None] + crowding(curve, self._log_stock, logs[:, :, None])[0]
        )
        return residuals

    def _centred(self, curve: CurveName, logs: Floats) -> tuple[Floats, Floats]:
        """Set ln a to its best value; return the residuals and their mean square."""
        residuals = self.residuals(curve, logs)
        shift = self._mean(residuals)
        logs[0] += shift
        residuals -= shift[:, None]
        return residuals, self._mean(residuals**2)

    def fit(self, curve: CurveName, capacity: float | None = None) -> tuple[Floats, Floats]:
        """The parameters and the mean squared residual. With K given, a alone is fitted."""
        logs = np.zeros((3, len(self._shares)))
        if capacity:
            logs[1] = math.log(capacity)
        elif curve in ("ricker", "segmented"):
            logs[1] = self._ricker() if curve == "ricker" else self._bend()
        else:
            logs = self._polished(curve, self._on_grid(curve))
        return logs, self._centred(curve, logs)[1]

    def _ricker(self) -> Floats:
        """A regression of ln(R/S) on S."""
        stock = np.exp(self._log_stock - self._high[:, None])
        spread = stock - self._mean(stock)[:, None]
        decay = -self._mean(spread * self._ratio) / np.maximum(self._mean(spread**2), 1e-300)
        bend: Floats = self._high - np.log(
            decay.clip(1 / BOUNDED_K, np.exp(self._high - self._low))
        )
        return bend

    def _bend(self) -> Floats:
        """Between any two observed stocks, the segmented curve's misfit is a parabola in ln K."""
        order = np.argsort(self._log_stock)
        stock, ratio, shares = self._log_stock[order], self._ratio[order], self._shares[:, order]
        stock, ratio = stock - stock[0], ratio - ratio.mean()

        def moments(values: Floats, above: bool) -> list[Floats]:
            sums = [np.cumsum(shares * values**power, axis=1) for power in range(3)]
            return [each[:, -1:] - each[:, :-1] if above else each[:, :-1] for each in sums]

        (count, total, squares), (count_above, total_above, squares_above) = (
            moments(ratio, False),
            moments(ratio + stock, True),
        )
        free = total_above / np.maximum(count_above, 1e-12) - total / np.maximum(count, 1e-12)
        bend = free.clip(stock[:-1], stock[1:])
        mean = total + total_above - count_above * bend
        misfit = squares + squares_above - 2 * bend * total_above + count_above * bend**2 - mean**2
        best = np.take_along_axis(bend, misfit.argmin(axis=1)[:, None], axis=1)[:, 0]
        within: Floats = (best + self._log_stock.min()).clip(self._low, self._high)
        return within

    def _on_grid(self, curve: CurveName) -> Floats:
        capacities = np.linspace(
            self._log_stock.min(), self._log_stock.max() + math.log(BOUNDED_K), _GRID_K
        )
        shapes = np.linspace(0, math.log(BOUNDED_C[1]), _GRID_C if curve == "shepherd" else 1)
        grid = np.array(np.meshgrid([0.0], capacities, shapes)).reshape(3, -1)
        residuals = self.residuals(curve, grid).T
        misfits = self._shares @ residuals**2 - (self._shares @ residuals) ** 2
        step = capacities[1] - capacities[0]
        misfits[
            (grid[1] < self._low[:, None] - step)
            | (grid[1] > self._high[:, None] + math.log(BOUNDED_K) + step)
        ] = np.inf
        return grid[:, misfits.argmin(axis=1)]

    def _polished(self, curve: CurveName, logs: Floats) -> Floats:
        """Levenberg-Marquardt in ln K and ln c; one that pushes on its bound is held."""
        zeros = np.zeros_like(self._low)
        lowest = np.array([self._low, zeros + math.log(BOUNDED_C[0])])
        highest = np.array(
            [
                self._high + math.log(BOUNDED_K),
                zeros + math.log(BOUNDED_C[1]) * (curve == "shepherd"),
            ]
        )
        logs[1:] = logs[1:].clip(lowest, highest)
        (residuals, misfit), damping = self._centred(curve, logs), zeros + 1e-3
        for _ in range(_POLISHES):
            power = np.exp(logs[2])[:, None] * (self._log_stock - logs[1][:, None])
            slopes = expit(power) * np.array(
                [np.broadcast_to(-np.exp(logs[2])[:, None], power.shape), power]
            )
            slopes -= self._mean(slopes)[..., None]
            gradient = self._mean(slopes * residuals)
            free = ~(
                ((logs[1:] <= lowest) & (gradient > 0)) | ((logs[1:] >= highest) & (gradient < 0))
            )
            a, d = self._mean(slopes**2) * (1 + damping) + 1e-14
            b, (p, q) = self._mean(slopes[0] * slopes[1]) * free.all(axis=0), gradient * free
            trial = logs.copy()
            trial[1:] = (
                logs[1:] - np.array([d * p - b * q, a * q - b * p]) / (a * d - b * b)
            ).clip(lowest, highest)
            trial_residuals, trial_misfit = self._centred(curve, trial)
            better = trial_misfit < misfit
            logs[:, better], residuals[better], misfit[better] = (
                trial[:, better],
                trial_residuals[better],
                trial_misfit[better],
            )
            damping = np.where(better, damping / 5, np.maximum(10 * damping, 0.1))
        return logs


def _refitted(
    data: StockRecruit, counts: Floats, curve: CurveName, capacity: float | None
) -> Floats:
    """(11, resamples): the curve's rows, then its σ, ρ and AIC."""
    resamples, n, pairs = Resamples(data, counts), counts.shape[1], lag_pairs(data)
    logs, misfit = resamples.fit(curve, capacity)
    parameters = 1 if capacity else 3 if curve == "shepherd" else 2
    rho = np.zeros(len(counts))
    if pairs.shape[1] > 2:
        # A resample has no order, so ρ comes from the original series.
        before, after = (
            each - each.mean(axis=1, keepdims=True)
            for each in np.moveaxis(resamples.residuals(curve, logs)[:, pairs], 1, 0)
        )
        rho = (before * after).sum(axis=1) / np.sqrt(
            (before**2).sum(axis=1) * (after**2).sum(axis=1) + 1e-30
        )
    sigma = np.sqrt(misfit * n / (n - parameters))
    aic = n * np.log(np.maximum(misfit, 1e-20)) + 2 * parameters
    return np.vstack([curve_rows(curve, *np.exp(logs)), sigma, rho.clip(-0.99, 0.99), aic])


def refit(
    data: StockRecruit, curve: CurveName, capacity: float | None, runs: int, seed: int, task: Task
) -> Refits:
    """The resamples depend on the seed alone, so every curve meets the same ones."""
    n = len(data.stock)
    size = max(20, _CELLS_AT_ONCE // n)

    def batch(start: int) -> Floats:
        random = np.random.default_rng([seed, 2, start])
        counts = random.multinomial(n, np.full(n, 1 / n), min(size, runs - start))
        return _refitted(data, counts.astype(float), curve, capacity)

    parts = []
    for part in task.map(batch, range(0, runs, size)):
        parts.append(part)
        task.progress(min(len(parts) * size / runs, 1), "Refitting the curves to resampled data")
    table = np.concatenate(parts, axis=1)
    return Refits(table[:8], *table[8:])


def best_of(refits: Sequence[Refits]) -> tuple[Recruitment, list[float]]:
    """Each resample's best curve by AIC, and the share of them that each curve wins."""
    winners = np.argmin([each.aic for each in refits], axis=0)
    curves, sigma, rho = (
        np.choose(winners, [getattr(each, name) for each in refits])
        for name in ("curves", "sigma", "rho")
    )
    shares = np.bincount(winners, minlength=len(refits)) / winners.size
    return Recruitment(curves, sigma, rho, fitted=True), shares.tolist()
