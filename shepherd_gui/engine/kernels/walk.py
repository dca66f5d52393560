"""The search's inner loop: probing selection at one strategy after another, without the GIL."""

import math

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import driver, portable
from shepherd_gui.engine.kernels.averages import SINGLE_ROUNDING, in_singles
from shepherd_gui.engine.kernels.cycles import settle
from shepherd_gui.engine.kernels.layout import BIRTHS, EXPONENT, SHIFT, SIGNIFICANCE
from shepherd_gui.engine.kernels.selection import on_cycle
from shepherd_gui.engine.kernels.steps import BLOCK

# Strategies are sampled at exp(k · LATTICE), wherever a search began, so that two searches
# through the same chaotic range meet the same periodic windows.
LATTICE = 0.00125
# In chaos, a reversal narrower than this many lattice points is passed over: there is no end to
# such windows.
RESOLUTION = 4
_CYCLE_STRIDE = 8  # lattice points a step: 1 % of u on cycles, and RESOLUTION elsewhere
# A sample is a row of numbers, with the resident's state from STATE onwards.
STRATEGY, TIME, PERIOD, GRADIENT, ERROR, CURVATURE, CURVATURE_ERROR, STATE = range(8)
MEASURED = -1  # in place of the effort at which a probe has to go on in double precision
_MOST_WORK = 6_000_000  # steps × classes in one call: some tens of milliseconds


@portable
def orbit_steps(effort: int) -> int:
    """Steps that each of the independent orbits takes."""
    return 256 << 2 * effort


@portable
def orbit_plan(effort: int, classes: int) -> tuple[int, int]:
    """The steps between the starts of the orbits, and the blocks in each half of the average."""
    blocks = orbit_steps(effort) * (1 + classes // 50) // (2 * BLOCK)
    return 3 if blocks < 32 else 7 if blocks < 128 else 37, blocks


@portable
def _sign(sample: Floats) -> int:
    if abs(sample[GRADIENT]) > SIGNIFICANCE * sample[ERROR]:
        return 1 if sample[GRADIENT] > 0 else -1
    return 0


@portable
def is_neutral(table: Floats, law: Floats, u: float, x: Floats, period: int) -> bool:
    """A steady stock at X = K, where ψ is the same for every strategy."""
    if period != 1 or law[EXPONENT] != 0 or law[SHIFT] != 0:
        return False
    newborns = 0.0
    for i in range(x.size):
        newborns += table[BIRTHS, i] * x[i]
    return abs(math.log(newborns)) * u < 1e-6


@portable
def measure_on_cycle(table: Floats, law: Floats, sample: Floats) -> bool:
    """Exact but for rounding. False where the life table mixes its cohorts too slowly."""
    u, x, period = sample[STRATEGY], sample[STATE:], int(sample[PERIOD])
    gradient, curvature, change = on_cycle(table, law, u, x, int(sample[TIME]), period)
    if not change < 1e-13 * max(1.0, abs(curvature)):
        return False
    if abs(gradient) * u < 1e-6 and is_neutral(table, law, u, x, period):
        gradient = 0.0
    sample[GRADIENT], sample[ERROR] = gradient, change + 1e-15
    sample[CURVATURE], sample[CURVATURE_ERROR] = curvature, 10 * (change + 1e-15)
    return True


@driver("UniTuple(i8, 2)(matrix, vector, i8, vector, i8, i8, b1)")
def probe(
    table: Floats, law: Floats, base: int, sample: Floats, least: int, most: int, bends: bool
) -> tuple[int, int]:
    """Settle `sample` at its strategy and measure it, with rising effort until its sign is clear.

    Returns MEASURED or an effort, and the work done.
    """
    u, x, work = sample[STRATEGY], sample[STATE:], 0
    for effort in range(least, most + 1):
        start, period = int(sample[TIME]), int(sample[PERIOD])
        until = start + orbit_steps(effort) // 2
        gap, blocks = orbit_plan(effort, x.size)
        averaging = 2 * blocks * BLOCK * (x.size + 8)
        if averaging > _MOST_WORK:
            return effort, work
        t, period, _ = settle(table, law, u, x, start, period, base, 0, until)
        sample[TIME], sample[PERIOD] = t, period
        work += (t - start + 64 + period * x.size) * (x.size + 8) + x.size**3
        if period < 0:
            return effort, work
        if period > 0 and measure_on_cycle(table, law, sample):
            break
        gradient, error, curvature, curvature_error = in_singles(
            table, law, u, x, t, gap, blocks, bends
        )
        sample[GRADIENT], sample[ERROR] = gradient, error
        sample[CURVATURE], sample[CURVATURE_ERROR] = curvature, curvature_error
        work += averaging
        only_the_sign = least == 0 and _sign(sample) != 0
        if not (only_the_sign or error > 5 * SINGLE_ROUNDING or abs(gradient) > 1000 * error):
            return effort, work
        if _sign(sample) != 0:
            break
    return MEASURED, work


@portable
def next_strategy(previous: Floats, here: Floats, bound: float, coarseness: int) -> float:
    """One step from `here` towards `bound`. `previous` has a PERIOD of 0 if there is none."""
    u, period = here[STRATEGY], here[PERIOD]
    direction = 1 if bound > u else -1
    stride = coarseness * (_CYCLE_STRIDE if period > 0 else RESOLUTION)
    index = math.floor(direction * (math.log(u) / LATTICE) / stride + 1e-6) + 1
    step = abs(math.exp(direction * index * stride * LATTICE) - u)
    if period > 0 and previous[PERIOD] == period:
        # Creep up on where the gradient is heading for zero: it may soon turn back.
        fall = abs(previous[GRADIENT]) - abs(here[GRADIENT])
        if fall > 0 and _sign(here) == _sign(previous) != 0:
            ahead = abs(here[GRADIENT]) / fall * abs(u - previous[STRATEGY])
            step = min(step, 0.97 * ahead if ahead > 1e-7 * u else 1.5 * ahead + 1e-11 * u)
    elif period > 0:
        step = min(step, 1e-8 * u)  # on a new cycle, learn the slope before striding on
    return float(bound if step >= abs(bound - u) else u + direction * step)


@portable
def _carry(source: Floats, u: float, sample: Floats) -> None:
    for i in range(sample.size):
        sample[i] = source[i]
    sample[STRATEGY] = u


@driver("UniTuple(i8, 2)(matrix, vector, i8, matrix, f8, i8, i8, i8)")
def stride(
    table: Floats,
    law: Floats,
    base: int,
    samples: Floats,
    bound: float,
    coarseness: int,
    most: int,
    sign: int,
) -> tuple[int, int]:
    """Walk on from the first two `samples`, filling the others, for as long as `sign` holds.

    Returns the index of the last sample, and what `probe` said of it.
    """
    total = 0
    for last in range(2, samples.shape[0]):
        here, sample = samples[last - 1], samples[last]
        _carry(here, next_strategy(samples[last - 2], here, bound, coarseness), sample)
        status, work = probe(table, law, base, sample, 0, most, False)
        total += work
        found = _sign(sample)
        eventful = found != sign if found != 0 else sample[PERIOD] == 1
        if status != MEASURED or eventful or sample[STRATEGY] == bound or total > _MOST_WORK:
            return last, status
    return samples.shape[0] - 1, MEASURED


@driver("UniTuple(i8, 2)(matrix, vector, i8, matrix, i8, i8, i8)")
def survey(
    table: Floats, law: Floats, base: int, samples: Floats, index: int, direction: int, effort: int
) -> tuple[int, int]:
    """Carry the first of `samples` through the lattice points from `index`. Returns as `stride`."""
    total = 0
    for last in range(1, samples.shape[0]):
        u = math.exp((index + direction * (last - 1)) * LATTICE)
        _carry(samples[last - 1], u, samples[last])
        status, work = probe(table, law, base, samples[last], effort, effort, False)
        total += work
        if status != MEASURED or total > _MOST_WORK:
            return last, status
    return samples.shape[0] - 1, MEASURED
