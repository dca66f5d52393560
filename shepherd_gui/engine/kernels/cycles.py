"""Running a stock until it locks onto a stable cycle."""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import driver, portable
from shepherd_gui.engine.kernels.layout import (
    AMPLITUDE,
    BASE,
    FORM,
    LIFETIME_BIRTHS,
    NEWBORN_SURVIVAL,
    POWER,
    RATE,
    SHIFT,
    SIGMA,
    STEADY,
)
from shepherd_gui.engine.kernels.orbits import contracts, follow, newton_step, return_map
from shepherd_gui.engine.kernels.steps import premium

CRASHED, UNBOUNDED = -1, -2  # in place of a period
_LONGEST_CYCLE = 1024
_COSTLY = 4000  # period × classes², beyond which Newton's method waits for an orbit to close in
_NEAR_RETURN = 2e-3  # how closely an orbit must repeat before Newton's method is tried
_REACH = 0.05  # a cycle further than this from the orbit may be another attractor
_KICK = 0.01  # large enough that the orbit is soon clear of an unstable cycle


@portable
def _assign(target: Floats, source: Floats) -> None:
    for i in range(target.size):
        target[i] = source[i]


@portable
def _distance(x: Floats, y: Floats) -> float:
    """Relative to the size of x; NaN if either holds one."""
    difference = size = 0.0
    for i in range(x.size):
        difference += abs(x[i] - y[i])
        size += abs(x[i])
    return difference / size


@driver("i8(matrix, vector, f8, vector, i8, i8, i8)")
def lock_cycle(
    table: Floats, law: Floats, u: float, x: Floats, t: int, period: int, base: int
) -> int:
    """Polish x by Newton's method on the `period`-step map, and check its multipliers.

    For a stable cycle near x, move x onto it and return its least period that is a multiple of
    `base`. Otherwise leave x and return −1 for an unstable cycle, or 0 for none.
    """
    m = x.size
    point, image, step = np.empty(m), np.empty(m), np.empty(m)
    jacobian, work = np.empty((m, m)), np.empty((m, m))
    _assign(point, x)
    previous = error = math.inf
    setbacks = 0
    for _ in range(40):
        _assign(image, point)
        return_map(table, law, u, image, t, period, jacobian)
        error = _distance(point, image)
        # Near a bifurcation the residual can rise for a step or two on the way to the cycle.
        setbacks += error >= previous
        at_rounding = error < 1e-15 or (error < 1e-12 and error > 0.25 * previous)
        if at_rounding or setbacks > 5 or not _distance(x, point) < 4 * _REACH:
            break
        previous = error
        for i in range(m):
            step[i] = image[i] - point[i]
        newton_step(jacobian, work, step)
        for i in range(m):
            # A class in a deep trough is below Newton's rounding; the map itself gets it right.
            point[i] = point[i] + step[i] if point[i] + step[i] > 1e-9 * point[i] else image[i]
    if not (error < 1e-12 and _distance(x, point) < _REACH):
        return 0
    if not contracts(jacobian, work):
        return -1
    _assign(x, image)
    scratch = np.empty(base)
    for steps in range(base, period // 2 + 1, base):
        follow(table, law, u, image, t + steps - base, scratch)
        if period % steps == 0 and _distance(x, image) < 1e-7:
            return steps
    return period


@driver("i8(matrix, vector, f8, vector, i8, i8, i8)")
def _lock_doubled(
    table: Floats, law: Floats, u: float, x: Floats, t: int, period: int, base: int
) -> int:
    """Just past a period doubling the orbit leaves the old cycle slowly, so look ahead of it."""
    later, guess = np.empty(x.size), np.empty(x.size)
    _assign(later, x)
    follow(table, law, u, later, t, np.empty(period))
    gap = _distance(x, later)
    for reach in (0.001, 0.004, 0.016):
        for i in range(x.size):
            guess[i] = abs(x[i] + reach / gap * (x[i] - later[i]))
        found = lock_cycle(table, law, u, guess, t, 2 * period, base)
        if found > 0:
            _assign(x, guess)
            return found
    return 0


@portable
def _kick(x: Floats) -> None:
    """Perturb every class differently, so that no symmetry holds the orbit in place."""
    for i in range(x.size):
        x[i] *= 1 + _KICK * math.cos(2.4 * i)


@portable
def _closes_in(newborns: Floats, period: int, scale: float) -> bool:
    """The gap after a period shrinks on the way to a cycle, and stays on a torus."""
    early = late = 0.0
    last = newborns.size - 1
    for k in range(period):
        early = max(early, abs(newborns[k + period] - newborns[k]))
        late = max(late, abs(newborns[last - k] - newborns[last - k - period]))
    return late < 0.9 * early or late < 1e-6 * scale


@driver("i8(matrix, vector, f8, vector, i8, i8, i8)")
def find_cycle(
    table: Floats, law: Floats, u: float, x: Floats, t: int, steps: int, base: int
) -> int:
    """Take `steps` steps in place, then lock onto a stable cycle; return its period, or 0."""
    newborns = np.empty(steps)
    follow(table, law, u, x, t, newborns)
    if base == 0:
        return 0
    scale, longest = 0.0, max(_LONGEST_CYCLE, 4 * base)
    for k in range(max(0, steps - longest), steps):
        scale = max(scale, newborns[k])
    attempts = 0
    on_repeller = False
    for period in range(base, min(longest, steps // 3) + 1, base):
        repeats = True
        for k in range(steps - 1, max(steps - period - x.size - 8, period), -1):
            if not abs(newborns[k] - newborns[k - period]) <= _NEAR_RETURN * scale:
                repeats = False
                break
        if repeats:
            found, cheap = 0, period <= 16 * base or period * x.size**2 < _COSTLY
            if cheap or _closes_in(newborns, period, scale):
                found = lock_cycle(table, law, u, x, t + steps, period, base)
            if found < 0 and attempts == 0:
                found = _lock_doubled(table, law, u, x, t + steps, period, base) or found
            if found > 0:
                return found
            gap = abs(newborns[steps - 1] - newborns[steps - 1 - period])
            on_repeller = on_repeller or (found < 0 and gap < 1e-6 * scale)
            attempts += 1
            if attempts == 3:
                break
    if on_repeller:
        _kick(x)
    return 0


@portable
def chunk(classes: int, populations: int) -> int:
    """Steps that take a few milliseconds, so that cancellation is noticed soon."""
    return max(16, min(32_768, 8_000_000 // ((classes + 8) * populations)))


@portable
def _resume(table: Floats, law: Floats, u: float, x: Floats, t: int, period: int, base: int) -> int:
    """Try the steady state, or the cycle that x was on under another strategy."""
    lifetime = law[RATE] * law[NEWBORN_SURVIVAL] * law[LIFETIME_BIRTHS] * premium(law, u)
    # If ψX still rises at the steady state, that state attracts everything, however slowly.
    if base == 1 and law[FORM] == POWER and (period == 1 or u * (1 - law[BASE] / lifetime) <= 1):
        excess = lifetime - law[BASE]
        if excess <= 0 or abs(math.log(excess)) > 450 * u:
            return CRASHED if excess < 1 else UNBOUNDED
        newborns = excess ** (1 / u) - law[SHIFT]
        for i in range(x.size):
            x[i] = table[STEADY, i] * newborns
        if lock_cycle(table, law, u, x, t, 1, 1) > 0:
            return 1
        _kick(x)
    elif period > 0 and base > 0 and period % base == 0:
        found = lock_cycle(table, law, u, x, t, period, base)
        if found > 0:
            return found
        if found < 0:
            _kick(x)
    return 0


@driver("UniTuple(i8, 3)(matrix, vector, f8, vector, i8, i8, i8, i8, i8)")
def settle(
    table: Floats,
    law: Floats,
    u: float,
    x: Floats,
    t: int,
    period: int,
    base: int,
    steps: int,
    until: int,
) -> tuple[int, int, int]:
    """Step x in place, in ever longer runs, until it is on a cycle or time `until` has come.

    `steps` is 0 to begin. Returns the time, the period, and the `steps` with which to go on.
    """
    if steps == 0:
        period = _resume(table, law, u, x, t, period, base)
        if period != 0:
            return t, period, 0
        steps = max(128, 8 * x.size, 6 * base)
        if law[SIGMA] != 0:  # no cycle will come, and every strategy must meet the same years
            steps, t, until = 4 * steps, t if law[AMPLITUDE] != 0 else 0, 0
    while True:
        period = find_cycle(table, law, u, x, t, steps, base)
        t += steps
        size = 0.0
        for i in range(x.size):
            size += x[i]
        if not 1e-280 < size < 1e200:
            period = CRASHED if size < 1 else UNBOUNDED
        steps = max(steps, min(3 * steps, chunk(x.size, 1)))
        if period != 0 or t >= until:
            return t, period, steps
