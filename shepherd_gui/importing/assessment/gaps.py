"""Tables of years by ages with values missing, or in another unit."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.findings import Findings

Mask = NDArray[np.bool_]


class Filled(NamedTuple):
    values: Floats
    gaps: Mask  # where the values only stand in, and so enter no mean
    borrowed: tuple[int, ...] = ()  # the columns that had no value in any year


def fill_gaps(values: Floats, otherwise: Floats | None = None) -> Filled:
    """NaN is filled from the nearest years. Some value must be known.

    An age that has no value in any year takes that in `otherwise`, or else the nearest age's.
    """
    gaps, filled, rows = np.isnan(values), values.copy(), np.arange(len(values))
    never = gaps.all(axis=0)
    if otherwise is not None:
        filled[:, never] = np.where(otherwise > 0, otherwise, np.nan)[:, never]
    ages = np.flatnonzero(np.isfinite(filled).any(axis=0))
    for age in ages:
        known = np.isfinite(filled[:, age])
        filled[:, age] = np.interp(rows, rows[known], filled[known, age])
    nearest = ages[abs(np.arange(values.shape[1])[:, None] - ages).argmin(axis=1)]
    # Such an age has nothing else to average, whichever years are chosen later.
    gaps[:, never] = gaps.all(axis=1, keepdims=True)
    return Filled(filled[:, nearest], gaps, tuple(np.flatnonzero(never).tolist()))


def thousandfold(ratio: float) -> float:
    """The nearest power of 1,000."""
    return 1000.0 ** round(float(np.log10(ratio)) / 3)


def typical_ratio(a: Floats | None, b: Floats | None) -> float | None:
    if a is None or b is None or not (both := (a > 0) & (b > 0)).any():
        return None
    return float(np.median(a[both] / b[both]))


def unit_gap(ratio: float | None) -> float:
    """The power of 1,000 that a ratio is near. It is 1 for one, such as 50, that is near none."""
    return thousandfold(ratio) if ratio and 1 / 3 < ratio / thousandfold(ratio) < 3 else 1.0


def in_unit_of(stock: Floats, weights: Floats, what: str, findings: Findings) -> Floats:
    """Other weights, in the unit of the stock weights."""
    both = (stock > 0) & (weights > 0)
    factor = thousandfold(np.median(weights[both] / stock[both])) if both.any() else 1.0
    if factor != 1:
        findings.warnings.append(
            f"The {what} are about {factor:g} times the stock weights, so they were converted to "
            "the stock weights' unit."
        )
    return weights / factor
