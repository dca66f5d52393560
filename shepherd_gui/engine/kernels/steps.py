"""One step of the model, for one population or for many side by side in lanes."""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import helper, portable
from shepherd_gui.engine.compiler.lanes import (
    EXP2_LIMIT,
    LN2,
    NEGLIGIBLE,
    Lanes,
    exp2,
    flushed,
    load,
    load_like,
    log2,
    maximum,
    minimum,
    splat,
    splat_like,
    store,
)
from shepherd_gui.engine.kernels.layout import (
    ADVANCE,
    AMPLITUDE,
    BASE,
    BEVERTON_HOLT,
    BIRTHS,
    CEILING,
    CURVE_BASE,
    CURVE_SHIFT,
    DECAY,
    DECLINE,
    EXPONENT,
    FORM,
    LOGISTIC,
    LUCK,
    NOISE_YEARS,
    PER_CAPACITY,
    PERIOD,
    POWER,
    RATE,
    REFERENCE,
    RICKER,
    SEGMENTED,
    SHARE,
    SHIFT,
    SIGMA,
    SLOPE,
    STAY,
)

_LARGEST = 1e200  # a stock with no regulation stops here


@helper
def forcing_angle(law: Floats, t: int) -> float:
    return float(2 * math.pi * (t % law[PERIOD]) / law[PERIOD])


@helper
def growth_rate(law: Floats, t: int) -> float:
    if law[AMPLITUDE] == 0:
        return float(law[RATE])
    return float(law[RATE] + law[AMPLITUDE] * math.sin(forcing_angle(law, t)))


@helper
def luck(law: Floats, t: int) -> float:
    return 1.0 if law[SIGMA] == 0 else float(law[LUCK + (t & (NOISE_YEARS - 1))])


@portable
def premium(law: Floats, u: float) -> float:
    """r(u)/r under the trade-off."""
    return 1.0 if law[EXPONENT] == 0 else math.exp(law[EXPONENT] * math.log(u / law[REFERENCE]))


@helper
def lane_premium(law: Floats, u: Lanes) -> Lanes:
    return exp2(law[EXPONENT] * log2(u / law[REFERENCE]))


@helper
def crowding(law: Floats, u: float, newborns: float) -> tuple[float, float]:
    """ln(shift + X) and (shift + X)^u, both finite."""
    log = math.log(max(law[SHIFT] + newborns, NEGLIGIBLE))
    return log, math.exp(min(max(u * log, -EXP2_LIMIT * LN2), EXP2_LIMIT * LN2))


@helper
def recruitment(law: Floats, u: float, newborns: float, t: int) -> tuple[float, float]:
    """ψ, and the slope of ψX against X, in this year's luck."""
    psi, slope = _curve(law, u, newborns, growth_rate(law, t) * premium(law, u))
    factor = luck(law, t)
    return factor * psi, factor * slope


@helper
def _curve(law: Floats, u: float, newborns: float, r: float) -> tuple[float, float]:
    if law[FORM] == POWER:
        power = crowding(law, u, newborns)[1]
        inverse = 1 / (law[BASE] + power)
        share = newborns / (law[SHIFT] + newborns) if law[SHIFT] else 1.0
        return r * inverse, r * inverse * (1 - u * share * (power * inverse))
    if law[FORM] == BEVERTON_HOLT:
        return r / (1 + newborns), r / ((1 + newborns) * (1 + newborns))
    if law[FORM] == RICKER:
        psi = math.exp(r * (1 - newborns))
        return psi, psi * (1 - r * newborns)
    if law[FORM] == SEGMENTED:
        return (r / newborns, 0.0) if newborns > 1 else (r, r)
    if law[FORM] == LOGISTIC:
        psi = 1 + r * (1 - newborns)
        return (psi, psi - r * newborns) if psi > 0 else (0.0, 0.0)
    return r, r


@helper
def births(table: Floats, x: Floats) -> float:
    total = 0.0
    for i in range(x.size):
        total += table[BIRTHS, i] * x[i]
    return total


@helper
def advance(table: Floats, x: Floats, recruits: float) -> float:
    """Step x (m,) in place and return its new X."""
    total = 0.0
    for i in range(x.size - 1, 0, -1):
        x[i] = table[STAY, i] * x[i] + table[ADVANCE, i - 1] * x[i - 1]
        total += table[BIRTHS, i] * x[i]
    x[0] = table[STAY, 0] * x[0] + recruits
    return float(total + table[BIRTHS, 0] * x[0])


@helper
def lane_births(table: Floats, x: Floats) -> Lanes:
    total = splat(0.0)
    for i in range(x.shape[0]):
        total += table[BIRTHS, i] * load(x, i)
    return total


@helper
def advance_lanes(table: Floats, x: Floats, recruits: Lanes) -> Lanes:
    """Step x (m, LANES) in place and return each lane's new X."""
    arriving, total = recruits, splat(0.0)
    for i in range(x.shape[0]):
        before = load(x, i)
        after = table[STAY, i] * before + arriving
        store(x, i, after)
        total += table[BIRTHS, i] * after
        arriving = table[ADVANCE, i] * before
    return total


@helper
def flush_lanes(x: Floats) -> None:
    for i in range(x.shape[0]):
        store(x, i, flushed(load(x, i)))


# A scaled population holds each class divided by its STEADY numbers, so that ageing changes no
# value. Its m rows lie in an array of BLOCK + m, and a step only moves their start up by one.
BLOCK = 16


@helper
def first_to_stay(table: Floats) -> int:
    """The classes before this one hold nobody for a second year."""
    for i in range(table.shape[1]):
        if table[STAY, i] != 0:
            return i
    return int(table.shape[1])


@helper
def scaled_births(table: Floats, z: Floats, start: int, like: Lanes) -> Lanes:
    """The youngest come last, as the processor may still be working them out."""
    total = splat_like(0.0, like)
    for i in range(table.shape[1] - 1, -1, -1):
        total += table[SHARE, np.uintp(i)] * load_like(z, start + i, like)
    return total


@helper
def advance_scaled(table: Floats, staying: int, z: Floats, start: int, recruits: Lanes) -> Lanes:
    """Step z so that it begins at `start`, and return its X. Recruits are times LIFETIME_BIRTHS."""
    store(z, start, recruits)
    for i in range(staying, table.shape[1]):
        younger, own = load_like(z, start + i, recruits), load_like(z, start + i + 1, recruits)
        store(z, start + i, younger + table[STAY, np.uintp(i)] * (own - younger))
    return scaled_births(table, z, start, recruits)


@helper
def rewind(z: Floats, start: int, like: Lanes) -> None:
    """Move a population from `start` back to BLOCK."""
    for i in range(z.shape[0] - BLOCK - 1, -1, -1):
        store(z, BLOCK + i, flushed(load_like(z, start + i, like)))


@helper
def derivatives(log: Lanes, share: Lanes, tilt: float, u: float) -> tuple[Lanes, Lanes]:
    """ψ_v/ψ and ψ_vv/ψ, for numbers or lanes. `share` is q/(base + q), and `tilt` is β/u."""
    crowded = log * share
    slope = tilt - crowded
    return slope, slope * slope + crowded * (crowded - log) - tilt / u


@helper
def bump(position: float) -> float:
    """The weight, on (0, 1), under which averages over a torus converge faster than any power."""
    return math.exp(-1 / (position * (1 - position)))


@helper
def lane_recruits(
    curve: Floats, climate: Floats, year: int, u: Lanes, newborns: Lanes
) -> tuple[Lanes, Lanes]:
    """Recruits, and ∂ln ψ/∂ln u. Each lane has its own column of `curve`, and so its own law."""
    density = newborns * load(curve, PER_CAPACITY)
    log = log2(load(curve, CURVE_SHIFT) + density)
    power = exp2(u * log)
    inverse = 1.0 / (load(curve, CURVE_BASE) + power)
    good, steep = climate[year, 0], climate[year, 1] * density
    psi = good * load(curve, SLOPE) * inverse
    if climate[year, 2]:
        psi = psi * exp2(-1 / LN2 * steep * load(curve, DECAY))
    recruits = maximum(psi - steep * load(curve, DECLINE), 0.0) * newborns
    return minimum(minimum(recruits, good * load(curve, CEILING)), _LARGEST), -LN2 * u * log * (
        power * inverse
    )
