"""The growth of rare mutants, one to a lane, on a resident orbit that they share."""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import helper, kernel
from shepherd_gui.engine.compiler.lanes import (
    EXP2_LIMIT,
    LANES,
    LN2,
    NEGLIGIBLE,
    Lanes,
    exp2,
    flushed,
    load,
    log2,
    maximum,
    minimum,
    splat,
    store,
)
from shepherd_gui.engine.kernels.layout import BASE, NEWBORN_SURVIVAL, SHIFT
from shepherd_gui.engine.kernels.steps import (
    advance,
    advance_lanes,
    births,
    growth_rate,
    lane_births,
    lane_premium,
    luck,
    premium,
)


@kernel("void(vector, vector, i8, matrix)", allocates=False)
def environment(law: Floats, newborns: Floats, t: int, out: Floats) -> None:
    """All that a mutant feels of the resident at each step: s0 r(t) e^ε, and log2(shift + X)."""
    for k in range(newborns.size):
        out[k, 0] = law[NEWBORN_SURVIVAL] * growth_rate(law, t + k) * luck(law, t + k)
        out[k, 1] = math.log2(max(law[SHIFT] + newborns[k], NEGLIGIBLE))


@helper
def _grow(table: Floats, base: float, rate: Lanes, log: float, v: Lanes, y: Floats) -> Lanes:
    """Step y (m, LANES), scale it back to a total of 1 and return its log2 growth."""
    advance_lanes(table, y, rate * lane_births(table, y) / (base + exp2(v * log)))
    total = splat(NEGLIGIBLE)
    for i in range(y.shape[0]):
        total += load(y, i)
    inverse = 1.0 / total
    for i in range(y.shape[0]):
        store(y, i, flushed(load(y, i) * inverse))
    return log2(total)


@kernel("void(matrix, vector, matrix, vector, matrix, block, matrix)", allocates=False)
def weighted_growth(
    table: Floats, law: Floats, felt: Floats, weights: Floats, v: Floats, y: Floats, out: Floats
) -> None:
    """Step y (groups, m, LANES) through `felt`, adding weighted log growth to `out`."""
    for group in range(y.shape[0]):
        mutants, total, gain = y[group], splat(0.0), lane_premium(law, load(v, group))
        for k in range(weights.size):
            growth = _grow(table, law[BASE], felt[k, 0] * gain, felt[k, 1], load(v, group), mutants)
            total += weights[k] * growth
        store(out, group, load(out, group) + LN2 * total)


@kernel("void(matrix, vector, matrix, i8, matrix, block, matrix)")
def cycle_growth(
    table: Floats, law: Floats, felt: Floats, rounds: int, v: Floats, y: Floats, out: Floats
) -> None:
    """ln(spectral radius of the period's product) / period, by power iteration.

    The least and greatest growth of any class over a period enclose that radius (Collatz and
    Wielandt). A lane gets its answer when they first meet, and keeps its NaN if they never do.
    """
    m, period = y.shape[1], felt.shape[0]
    before, bounds = np.empty((m, LANES)), np.empty((2, LANES))
    for group in range(y.shape[0]):
        mutants, gain = y[group], lane_premium(law, load(v, group))
        for _ in range(rounds):
            for i in range(m):
                store(before, i, load(mutants, i))
            total = splat(0.0)
            for k in range(period):
                total += _grow(
                    table, law[BASE], felt[k, 0] * gain, felt[k, 1], load(v, group), mutants
                )
            least, greatest = splat(1.0), splat(1.0)
            for i in range(m):
                ratio = (load(mutants, i) + NEGLIGIBLE) / (load(before, i) + NEGLIGIBLE)
                least, greatest = minimum(least, ratio), maximum(greatest, ratio)
            store(bounds, 0, total)
            store(bounds, 1, greatest - least)
            waiting = False
            for lane in range(LANES):
                if math.isnan(out[group, lane]):
                    if bounds[1, lane] < 1e-13:
                        out[group, lane] = LN2 * bounds[0, lane] / period
                    else:
                        waiting = True
            if not waiting:
                break


@kernel("void(matrix, vector, matrix, f8, vector, vector)", allocates=False)
def log_births(table: Floats, law: Floats, felt: Floats, v: float, y: Floats, out: Floats) -> None:
    """ln X of one mutant y (m,) after each step of `felt`."""
    now, log_scale, gain = births(table, y), 0.0, premium(law, v)
    for k in range(out.size):
        power = math.exp(LN2 * min(max(v * felt[k, 1], -EXP2_LIMIT), EXP2_LIMIT))
        now = advance(table, y, gain * felt[k, 0] * now / (law[BASE] + power))
        out[k] = math.log(now + NEGLIGIBLE) + log_scale
        total = NEGLIGIBLE
        for i in range(y.size):
            total += y[i]
        if not 1e-10 < total < 1e10:
            log_scale += math.log(total)
            now /= total
            for i in range(y.size):
                y[i] /= total
