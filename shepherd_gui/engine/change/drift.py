"""Peterman's model: ln(R/S) = ln a_t − bS + noise, with ln a_t a random walk."""

import math
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.change.pairs import TINY_VARIANCE, Dated

# Of the walk's yearly variance over the noise's, in natural logs. At the top, all is walk.
_LOG_RATIOS = -16.0, 16.0
_POINTS, _REFINEMENTS = 65, 4
_Z_OF_95 = 1.959963984540054


@dataclass(frozen=True, eq=False)
class Drift:
    statistic: float  # D
    p: float
    b: float
    walk_sd: float  # of ln a, from one year to the next
    noise_sd: float
    productivity: Floats  # the smoothed a, in each year that has a pair
    low: Floats  # its 95 % band
    high: Floats


def _best_ratio(spectrum: Floats, squares: Floats) -> tuple[float, float]:
    """The ratio of the variances with the most restricted likelihood, and D."""

    def deviance(ratios: Floats) -> Floats:
        scales = 1 + ratios[:, None] * spectrum
        fit: Floats = spectrum.size * np.log((squares / scales).sum(axis=1))
        spread: Floats = np.log(scales).sum(axis=1)
        return fit + spread

    low, high = _LOG_RATIOS
    for _ in range(_REFINEMENTS):
        logs = np.linspace(low, high, _POINTS)
        values = deviance(np.exp(logs))
        at = int(values.argmin())
        low, high = logs[max(at - 1, 0)], logs[min(at + 1, _POINTS - 1)]
    gain = float(deviance(np.zeros(1))[0] - values[at])
    return (math.exp(logs[at]), gain) if gain > 1e-9 else (0.0, 0.0)


def find_drift(pairs: Dated) -> Drift:
    n, ratio, scale = pairs.n, pairs.ratio, float(pairs.stock.mean())
    fixed = np.column_stack([np.ones(n), pairs.stock / scale])
    elapsed = (pairs.years - pairs.years[0]).astype(float)
    walk = np.minimum.outer(elapsed, elapsed)
    # The restricted likelihood is that of what the constant and b cannot explain.
    contrasts = np.linalg.qr(fixed, mode="complete")[0][:, 2:]
    spectrum, axes = np.linalg.eigh(contrasts.T @ walk @ contrasts)
    spectrum = spectrum.clip(0)
    squares = (ratio @ contrasts @ axes) ** 2
    exact = squares.sum() < n * TINY_VARIANCE
    share, statistic = (0.0, 0.0) if exact else _best_ratio(spectrum, squares)
    noise = float((squares / (1 + share * spectrum)).mean())

    inverse = np.linalg.inv(np.eye(n) + share * walk)
    doubt = np.linalg.inv(fixed.T @ inverse @ fixed)
    coefficients = doubt @ fixed.T @ inverse @ ratio
    smoother = np.eye(n) - inverse  # from the residuals to the walk
    level = coefficients[0] + smoother @ (ratio - fixed @ coefficients)
    unknown = np.array([1.0, 0.0]) - smoother @ fixed
    variance = noise * (smoother.diagonal() + ((unknown @ doubt) * unknown).sum(axis=1))
    reach = _Z_OF_95 * np.sqrt(variance.clip(0))
    with np.errstate(over="ignore"):
        middle, low, high = np.exp([level, level - reach, level + reach])
    p = math.erfc(math.sqrt(statistic / 2)) / 2
    b = float(-coefficients[1] / scale)
    return Drift(statistic, p, b, math.sqrt(share * noise), math.sqrt(noise), middle, low, high)
