"""The derivatives of `selection` off cycles, as weighted averages over many orbits at once."""

import math
from typing import Any

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import helper, kernel
from shepherd_gui.engine.compiler.lanes import (
    LANES,
    LN2,
    SINGLE_NEGLIGIBLE,
    Lanes,
    exp2,
    load_like,
    log2,
    splat_like,
    splat_quarter,
    splat_single,
    store,
)
from shepherd_gui.engine.kernels.layout import (
    AMPLITUDE,
    BASE,
    EXPONENT,
    LIFETIME_BIRTHS,
    NEWBORN_SURVIVAL,
    NOISE_YEARS,
    RATE,
    SHARE,
    SHIFT,
    SIGMA,
    STAY,
    STEADY,
)
from shepherd_gui.engine.kernels.orbits import follow
from shepherd_gui.engine.kernels.steps import (
    BLOCK,
    advance_scaled,
    bump,
    derivatives,
    first_to_stay,
    forcing_angle,
    premium,
    rewind,
    scaled_births,
)

# Rows of `sums`: the weights, the weighted growth of each log-derivative, and the sum of X + 1/X.
WEIGHT, GRADIENT, CURVATURE, EXTREMES = range(4)
SINGLE_ROUNDING = 3e-7  # about what single precision adds to a gradient
_SINGLE_RANGE = 1e6  # of X, either way from K


@kernel("void(matrix, vector, f8, vector, i8, i8, matrix, matrix)")
def spread(
    table: Floats, law: Floats, u: float, x: Floats, t: int, gap: int, z: Floats, phases: Floats
) -> None:
    """Start each lane of z (m, LANES), scaled, `gap` steps further along the orbit of x."""
    scratch, point = np.empty(gap), np.empty(x.size)
    for i in range(x.size):
        point[i] = x[i]
    for lane in range(LANES):
        follow(table, law, u, point, t + lane * gap, scratch)
        # Tiny offsets part the lanes of a chaotic orbit, and leave a torus as it is.
        offset = 1 + 1e-6 * (lane + 1) * (1 - 2 * (lane % 2))
        for i in range(x.size):
            z[i, lane] = offset * point[i] / table[STEADY, i] if table[STEADY, i] > 1e-250 else 0.0
        if law[AMPLITUDE] != 0:
            angle = forcing_angle(law, t + (lane + 1) * gap)
            phases[0, lane], phases[1, lane] = math.sin(angle), math.cos(angle)


@helper
def _divide_by_growth(table: Floats, y: Floats, bends: bool, zero: Lanes) -> tuple[Lanes, Lanes]:
    """Rewind y, leaving only the shape of each derivative in it, and return their growth."""
    z, first, second = y[0], y[1], y[2]
    size = gain = second_gain = zero
    for i in range(table.shape[1]):
        size += table[STEADY, i] * load_like(z, i, zero)
        gain += table[STEADY, i] * load_like(first, i, zero)
        second_gain += table[STEADY, i] * load_like(second, i, zero)
    gain = gain / size
    second_gain = second_gain / size - gain * gain
    for i in range(table.shape[1] - 1, -1, -1):
        own, slope = load_like(z, i, zero), load_like(first, i, zero)
        if bends:
            shape = (gain * gain - second_gain) * own - 2.0 * gain * slope
            store(second, BLOCK + i, load_like(second, i, zero) + shape)
        store(first, BLOCK + i, slope - gain * own)
    rewind(z, 0, zero)
    return gain, second_gain


@helper
def _average(
    table: Floats,
    law: Floats,
    u: float,
    y: Floats,
    phases: Floats,
    noise: Floats,
    group: int,
    done: int,
    start: int,
    stop: int,
    blocks: int,
    bends: bool,
    sums: Floats,
    zero: Lanes,
) -> None:
    z, first, second = y[0], y[1], y[2]
    base, shift, tilt = law[BASE], law[SHIFT], law[EXPONENT] / u
    entering = law[NEWBORN_SURVIVAL] * law[LIFETIME_BIRTHS] * premium(law, u)
    mean_rate, amplitude, sigma = entering * law[RATE], entering * law[AMPLITUDE], law[SIGMA]
    groups, staying = LANES // z.shape[1], first_to_stay(table)
    for block in range(start, stop):
        now = scaled_births(table, z, BLOCK, zero)
        first_births = scaled_births(table, first, BLOCK, zero)
        second_births = scaled_births(table, second, BLOCK, zero)
        store(sums, EXTREMES, load_like(sums, EXTREMES, zero) + now + 1.0 / now)
        for t in range(BLOCK):
            row = BLOCK - 1 - t
            rate, year = splat_like(mean_rate, zero), (done + block - start) * BLOCK + t
            if amplitude != 0:
                angle = forcing_angle(law, year)
                rate += amplitude * math.cos(angle) * load_like(phases, 0, zero)
                rate += amplitude * math.sin(angle) * load_like(phases, 1, zero)
            if sigma != 0:
                draw = load_like(noise, (year & (NOISE_YEARS - 1)) * groups + group, zero)
                rate *= exp2(sigma / LN2 * draw)
            log = log2(shift + now)
            power = exp2(u * log)
            inverse = 1.0 / (base + power)
            survival = rate * inverse
            slope, bend = derivatives(LN2 * log, power * inverse, tilt, u)
            first_recruits = survival * (first_births + slope * now)
            if bends:
                second_recruits = second_births + 2.0 * slope * first_births + bend * now
                second_births = advance_scaled(
                    table, staying, second, row, survival * second_recruits
                )
            now = advance_scaled(table, staying, z, row, survival * now)
            first_births = advance_scaled(table, staying, first, row, first_recruits)
        gain, second_gain = _divide_by_growth(table, y, bends, zero)
        if block >= 0:
            weight = bump((block + 0.5) / blocks)
            store(sums, WEIGHT, load_like(sums, WEIGHT, zero) + weight * BLOCK)
            store(sums, GRADIENT, load_like(sums, GRADIENT, zero) + weight * gain)
            store(sums, CURVATURE, load_like(sums, CURVATURE, zero) + weight * second_gain)


@kernel(
    "void(matrix, vector, f8, block, matrix, matrix, i8, i8, i8, i8, i8, b1, matrix)",
    allocates=False,
)
def in_doubles(
    table: Floats,
    law: Floats,
    u: float,
    y: Floats,
    phases: Floats,
    noise: Floats,
    group: int,
    done: int,
    start: int,
    stop: int,
    blocks: int,
    bends: bool,
    sums: Floats,
) -> None:
    """Run blocks `start` to `stop` of a weighted average over `blocks`; negative ones burn in.

    y (3, BLOCK + m, QUARTER) holds the scaled residents and their derivatives, the second only if
    `bends`. `done` counts the blocks that y has already taken. The lanes are the `group`-th
    quarter of the columns of `noise`.
    """
    zero = splat_quarter(0.0)
    _average(table, law, u, y, phases, noise, group, done, start, stop, blocks, bends, sums, zero)


@helper
def _summary(sums: Floats, row: int) -> tuple[float, float]:
    lanes = sums.shape[2]
    early = late = squares = 0.0
    for lane in range(lanes):
        early += sums[0, row, lane] / sums[0, WEIGHT, lane] / lanes
        late += sums[1, row, lane] / sums[1, WEIGHT, lane] / lanes
    for lane in range(lanes):
        both = (
            sums[0, row, lane] / sums[0, WEIGHT, lane] + sums[1, row, lane] / sums[1, WEIGHT, lane]
        )
        squares += (both - early - late) * (both - early - late) / 4
    scatter = math.sqrt(squares / (lanes * (lanes - 1)))
    return (early + late) / 2, max(scatter, abs(early - late) / 2) + 1e-15


@kernel("UniTuple(f8, 2)(block, i8)", allocates=False)
def summarise(sums: Floats, row: int) -> tuple[float, float]:
    """The mean of one row of two successive `sums`, and its error.

    That is the scatter between lanes, or the drift from one half to the other if it is larger.
    """
    return _summary(sums, row)


@helper
def _singles(rows: int, columns: int) -> Any:
    return np.zeros((rows, columns, LANES), np.float32)


@kernel("UniTuple(f8, 4)(matrix, vector, f8, vector, i8, i8, i8, b1)")
def in_singles(
    table: Floats, law: Floats, u: float, x: Floats, t: int, gap: int, blocks: int, bends: bool
) -> tuple[float, float, float, float]:
    """The gradient, the curvature, and the error of each, in single precision and without noise.

    In chaos the scatter is far above that rounding. NaN if X leaves the range that is safe.
    """
    m = x.size
    starts, start_phases = np.empty((m, LANES)), np.zeros((2, LANES))
    spread(table, law, u, x, t, gap, starts, start_phases)
    y, sums = _singles(3, BLOCK + m), _singles(2, 4)
    rates: Any = np.empty((5, m), np.float32)
    phases = _singles(1, 2)[0]
    for i in range(m):
        for row in (STAY, STEADY, SHARE):
            value = table[row, i] / (table[STEADY, 0] if row == STEADY else 1.0)
            rates[row, i] = value if value > 1e6 * SINGLE_NEGLIGIBLE else 0.0
        for lane in range(LANES):
            y[0, BLOCK + i, lane] = starts[i, lane]
    for lane in range(LANES):
        phases[0, lane], phases[1, lane] = start_phases[0, lane], start_phases[1, lane]
    done, zero = 0, splat_single(0.0)
    for half in range(2):
        start = 0 if half else -max(4, blocks // 4)
        _average(
            rates,
            law,
            u,
            y,
            phases,
            phases,
            0,
            done,
            start,
            blocks,
            blocks,
            bends,
            sums[half],
            zero,
        )
        done += blocks - start
        for lane in range(LANES):
            if not sums[half, EXTREMES, lane] < _SINGLE_RANGE:
                return math.nan, math.nan, math.nan, math.nan
    gradient, error = _summary(sums, GRADIENT)
    curvature, curvature_error = _summary(sums, CURVATURE) if bends else (math.nan, math.inf)
    return gradient, error + SINGLE_ROUNDING, curvature, curvature_error + SINGLE_ROUNDING
