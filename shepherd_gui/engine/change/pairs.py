"""Stock-recruit pairs in order of time, and noise like theirs."""

import zlib
from dataclasses import dataclass
from typing import Self

import numpy as np

from shepherd_gui.engine.arrays import Floats, Indices
from shepherd_gui.model.field_data import StockRecruit

LEVEL = 0.05  # the p at which a test finds something
_MOST_CORRELATION = 0.95
# Residuals this small are rounding: the pairs lie on the curve.
TINY_VARIANCE = 1e-12


@dataclass(frozen=True, eq=False)
class Dated:
    years: Indices  # of spawning, rising, perhaps with gaps
    stock: Floats
    recruits: Floats

    @classmethod
    def of(cls, data: StockRecruit) -> Self:
        assert data.years is not None
        order = np.argsort(data.years)
        return cls(*(np.array(each)[order] for each in (data.years, data.stock, data.recruits)))

    @property
    def n(self) -> int:
        return self.years.size

    @property
    def ratio(self) -> Floats:
        """ln(R/S)."""
        return np.log(self.recruits) - np.log(self.stock)

    @property
    def seed(self) -> int:
        """Its own, in any units, so that stocks tested together do not share their luck."""
        ranked = self.years[np.argsort(self.recruits, kind="stable")]
        return zlib.crc32(ranked.astype("<i8").tobytes())


def null_correlation(residuals: Floats, years: Indices) -> float:
    """Their lag-1 correlation, raised by as much as fitting a short series lowers it."""
    follows = np.flatnonzero(np.diff(years) == 1)
    centred, seen = residuals - residuals.mean(), 0.0
    if follows.size > 2 and centred.var() > TINY_VARIANCE:
        products = (centred[follows] * centred[follows + 1]).mean() * (years.size - 1)
        seen = float(products / (centred @ centred))
    return min(max(seen + (2 + 4 * seen) / years.size, 0.0), _MOST_CORRELATION)


def red_noise(years: Indices, rho: float, draws: int, random: np.random.Generator) -> Floats:
    """(draws, n) of AR(1) with variance 1. Its memory fades across gaps in the years."""
    noise = random.standard_normal((draws, years.size))
    for t, kept in enumerate((rho ** np.diff(years)).tolist(), 1):
        noise[:, t] = kept * noise[:, t - 1] + (1 - kept**2) ** 0.5 * noise[:, t]
    return noise


def p_value(statistic: float, null: Floats) -> float:
    return (1 + int((null >= statistic).sum())) / (1 + null.size)
