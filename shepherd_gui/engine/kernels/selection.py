"""The first two derivatives of invasion fitness in the mutant's strategy, at v = u.

At v = u the mutant is the resident, so its derivatives in v are carried along the resident's
orbit exactly. No finite difference is taken.
"""

import math
from typing import Any

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import helper, kernel
from shepherd_gui.engine.compiler.lanes import LANES, LN2, exp2, load, log2, splat, store
from shepherd_gui.engine.kernels.layout import (
    AMPLITUDE,
    BASE,
    EXPONENT,
    NEWBORN_SURVIVAL,
    NOISE_YEARS,
    RATE,
    SHIFT,
    SIGMA,
)
from shepherd_gui.engine.kernels.orbits import follow
from shepherd_gui.engine.kernels.steps import (
    advance,
    advance_lanes,
    births,
    bump,
    crowding,
    flush_lanes,
    forcing_angle,
    growth_rate,
    lane_births,
    premium,
)

BLOCK = 16


@helper
def _derivatives(log: Any, share: Any, tilt: float, u: float) -> tuple[Any, Any]:
    """ψ_v/ψ and ψ_vv/ψ, for numbers or lanes. `share` is q/(base + q), and `tilt` is β/u."""
    crowded = 0.0 - log * share
    slope = crowded + tilt
    return slope, slope * slope + crowded * (crowded + log) - tilt / u


@kernel("UniTuple(f8, 3)(matrix, vector, f8, vector, i8, i8)")
def on_cycle(
    table: Floats, law: Floats, u: float, x: Floats, t: int, period: int
) -> tuple[float, float, float]:
    """λ_v and λ_vv on the cycle through x, and how much λ_v still changed when it stopped."""
    m = x.size
    point, first, second = x.copy(), np.zeros(m), np.zeros(m)
    terms = np.empty((period, 4))
    now = births(table, point)
    for k in range(period):
        log, power = crowding(law, u, now)
        inverse = 1 / (law[BASE] + power)
        survival = law[NEWBORN_SURVIVAL] * premium(law, u) * growth_rate(law, t + k) * inverse
        terms[k, 0] = survival
        terms[k, 1], terms[k, 2] = _derivatives(log, power * inverse, law[EXPONENT] / u, u)
        terms[k, 3] = now
        now = advance(table, point, survival * now)
    size = 0.0
    for i in range(m):
        size += x[i]
    gradient = curvature = change = 0.0
    for _ in range(max(8, 4000 // period)):
        first_births, second_births = births(table, first), births(table, second)
        for k in range(period):
            survival, slope, bend, now = terms[k, 0], terms[k, 1], terms[k, 2], terms[k, 3]
            second_recruits = second_births + 2 * slope * first_births + bend * now
            second_births = advance(table, second, survival * second_recruits)
            first_births = advance(table, first, survival * (first_births + slope * now))
        gain = second_gain = 0.0
        for i in range(m):
            gain += first[i] / size
            second_gain += second[i] / size
        second_gain -= gain * gain
        # Divide the mutant by its growth, so that only the shape of each derivative remains.
        for i in range(m):
            second[i] += (gain * gain - second_gain) * x[i] - 2 * gain * first[i]
            first[i] -= gain * x[i]
        change = abs(gain - gradient * period) + abs(second_gain - curvature * period)
        gradient, curvature = gain / period, second_gain / period
        if change < 1e-15:
            break
    return gradient, curvature, change


@kernel("void(matrix, vector, f8, vector, i8, i8, block, matrix)")
def spread(
    table: Floats, law: Floats, u: float, x: Floats, t: int, gap: int, y: Floats, phases: Floats
) -> None:
    """Start each lane of y[0] `gap` steps further along the orbit of x, at its own phase of r."""
    scratch = np.empty(gap)
    for lane in range(LANES):
        follow(table, law, u, x, t + lane * gap, scratch)
        for i in range(x.size):
            # Tiny offsets part the lanes of a chaotic orbit, and leave a torus as it is.
            y[0, i, lane] = x[i] * (1 + 1e-7 * (lane + 1))
        angle = forcing_angle(law, t + (lane + 1) * gap)
        phases[0, lane], phases[1, lane] = math.sin(angle), math.cos(angle)


@kernel("void(matrix, vector, f8, block, matrix, matrix, i8, i8, i8, i8, matrix)")
def on_orbits(
    table: Floats,
    law: Floats,
    u: float,
    y: Floats,
    phases: Floats,
    noise: Floats,
    done: int,
    start: int,
    stop: int,
    blocks: int,
    sums: Floats,
) -> None:
    """Run blocks `start` to `stop` of a weighted average over `blocks`; negative ones burn in.

    y (3, m, LANES) holds the residents and their two derivatives. `sums` (3, LANES) gathers the
    weights, and the weighted growth of the first and of the second log-derivative. `done`
    counts the blocks that y has already taken. Each lane has its own column of `noise`.
    """
    x, first, second = y[0], y[1], y[2]
    base, shift, tilt = law[BASE], law[SHIFT], law[EXPONENT] / u
    entering = law[NEWBORN_SURVIVAL] * premium(law, u)
    for block in range(start, stop):
        now = lane_births(table, x)
        first_births, second_births = lane_births(table, first), lane_births(table, second)
        for t in range(BLOCK):
            rate, year = splat(law[RATE]), (done + block - start) * BLOCK + t
            if law[AMPLITUDE] != 0:
                angle = forcing_angle(law, year)
                sine = load(phases, 0) * math.cos(angle) + load(phases, 1) * math.sin(angle)
                rate += law[AMPLITUDE] * sine
            if law[SIGMA] != 0:
                rate *= exp2(law[SIGMA] / LN2 * load(noise, year & (NOISE_YEARS - 1)))
            log = log2(shift + now)
            power = exp2(u * log)
            inverse = 1.0 / (base + power)
            survival = entering * rate * inverse
            slope, bend = _derivatives(LN2 * log, power * inverse, tilt, u)
            second_recruits = second_births + 2.0 * slope * first_births + bend * now
            second_births = advance_lanes(table, second, survival * second_recruits)
            first_births = advance_lanes(table, first, survival * (first_births + slope * now))
            now = advance_lanes(table, x, survival * now)
        flush_lanes(x)
        size, gain, second_gain = splat(0.0), splat(0.0), splat(0.0)
        for i in range(x.shape[0]):
            size += load(x, i)
            gain += load(first, i)
            second_gain += load(second, i)
        gain = gain / size
        second_gain = second_gain / size - gain * gain
        for i in range(x.shape[0]):
            shape = (gain * gain - second_gain) * load(x, i) - 2.0 * gain * load(first, i)
            store(second, i, load(second, i) + shape)
            store(first, i, load(first, i) - gain * load(x, i))
        if block >= 0:
            weight = bump((block + 0.5) / blocks)
            store(sums, 0, load(sums, 0) + weight * BLOCK)
            store(sums, 1, load(sums, 1) + weight * gain)
            store(sums, 2, load(sums, 2) + weight * second_gain)


@kernel("UniTuple(f8, 2)(block, i8)")
def summarise(sums: Floats, row: int) -> tuple[float, float]:
    """The mean of one row of two successive `sums`, and its error.

    That is the scatter between lanes, or the drift from one half to the other if it is larger.
    """
    early = late = squares = 0.0
    for lane in range(LANES):
        early += sums[0, row, lane] / sums[0, 0, lane] / LANES
        late += sums[1, row, lane] / sums[1, 0, lane] / LANES
    for lane in range(LANES):
        both = sums[0, row, lane] / sums[0, 0, lane] + sums[1, row, lane] / sums[1, 0, lane]
        squares += ((both - early - late) / 2) ** 2
    scatter = math.sqrt(squares / (LANES * (LANES - 1)))
    return (early + late) / 2, max(scatter, abs(early - late) / 2) + 1e-15
