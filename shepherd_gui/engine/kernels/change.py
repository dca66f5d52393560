"""The least squares of a step in each parameter, on a grid, for a few series side by side."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import helper, kernel
from shepherd_gui.engine.compiler.lanes import (
    Lanes,
    load_like,
    minimum,
    splat_quarter,
    store,
)

# The rows of a curve's sums. A step leaves EARLY + LATE + CROSS × LATE_SUM, each of its own curve.
_EARLY, _CROSS, _LATE, _LATE_SUM = range(4)


@helper
def _best_pair(sums: Floats, first: int, stride: int, count: int, best: Lanes) -> Lanes:
    """Over any two of an even `count` of curves. Taking two at once halves the loads."""
    for i in range(0, count, 2):
        one, other = 4 * (first + i * stride), 4 * (first + (i + 1) * stride)
        cross_one = load_like(sums, one + _CROSS, best)
        cross_other = load_like(sums, other + _CROSS, best)
        least_one = least_other = splat_quarter(np.inf)
        for j in range(count):
            row = 4 * (first + j * stride)
            late, total = load_like(sums, row + _LATE, best), load_like(sums, row + _LATE_SUM, best)
            least_one = minimum(least_one, late + cross_one * total)
            least_other = minimum(least_other, late + cross_other * total)
        best = minimum(best, least_one + load_like(sums, one + _EARLY, best))
        best = minimum(best, least_other + load_like(sums, other + _EARLY, best))
    return best


@kernel("void(block, block, i8, matrix, block)", allocates=False)
def step_squares(
    crowding: Floats, series: Floats, margin: int, scratch: Floats, least: Floats
) -> None:
    """Fill `least` (groups, 4, QUARTER): the RSS with a step in a, in K, in c, and with none.

    `crowding` is (n, values of c, values of K), `series` (groups, n, QUARTER) holds ln(R/S), and
    `scratch` has 8 rows of QUARTER for each curve. A step has `margin` pairs on either side.
    """
    n, shapes, sizes = crowding.shape
    curves, zero = shapes * sizes, splat_quarter(0.0)
    running = scratch[4 * curves :]  # each curve's sum and squares so far, then of all years
    for group in range(series.shape[0]):
        none = in_a = in_k = in_c = splat_quarter(np.inf)
        for curve in range(curves):
            total = squares = zero
            c, k = divmod(curve, sizes)
            for t in range(n):
                value = load_like(series, group * n + t, zero) + crowding[t, c, k]
                total, squares = total + value, squares + value * value
            store(running, 4 * curve, zero)
            store(running, 4 * curve + 1, zero)
            store(running, 4 * curve + 2, total)
            store(running, 4 * curve + 3, squares)
            none = minimum(none, squares - total * total * (1 / n))
        for t in range(n - margin):
            ratio = load_like(series, group * n + t, zero)
            early_share, late_share, share = 1 / (t + 1), 1 / (n - t - 1), 1 / n
            for c in range(shapes):
                for k in range(sizes):
                    row, value = 4 * (c * sizes + k), ratio + crowding[t, c, k]
                    early = load_like(running, row, zero) + value
                    squares = load_like(running, row + 1, zero) + value * value
                    store(running, row, early)
                    store(running, row + 1, squares)
                    late = load_like(running, row + 2, zero) - early
                    whole = load_like(running, row + 3, zero)
                    store(scratch, row + _EARLY, squares - early * early * share)
                    store(scratch, row + _CROSS, early * (-2 * share))
                    store(scratch, row + _LATE, whole - squares - late * late * share)
                    store(scratch, row + _LATE_SUM, late)
                    if t + 1 >= margin:
                        apart = whole - early * early * early_share - late * late * late_share
                        in_a = minimum(in_a, apart)
            if t + 1 >= margin:
                for c in range(shapes):
                    in_k = _best_pair(scratch, c * sizes, 1, sizes, in_k)
                for k in range(sizes):
                    in_c = _best_pair(scratch, k, sizes, shapes, in_c)
        store(least, 4 * group, in_a)
        store(least, 4 * group + 1, in_k)
        store(least, 4 * group + 2, in_c)
        store(least, 4 * group + 3, none)
