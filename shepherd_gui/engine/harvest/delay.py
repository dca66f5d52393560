"""The delayed logistic, in y = ln(N/K) and units of the mean delay T: y' = rT (1 − past N/K).

A shape of None is a fixed delay; a whole number is the shape of a gamma kernel.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy.integrate import cumulative_simpson, odeint
from scipy.special import lambertw

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.task import Task

POINTS_PER_DELAY = 200
_MOST_DELAYS = 4000
_SETTLED = 2e-6


@dataclass(frozen=True)
class Cycle:
    period: float
    low: float
    high: float


def stability_limit(shape: int | None) -> float:
    """The rT above which N = K is unstable."""
    if shape is None:
        return math.pi / 2
    angle = math.pi / (2 * shape)
    return math.inf if shape == 1 else shape * math.tan(angle) / math.cos(angle) ** shape


def leading_root(rt: float, shape: int | None) -> complex:
    """The rightmost root of the characteristic equation at N = K."""
    if shape is None:
        root = complex(lambertw(-rt))
        return root if math.isfinite(root.real) else -1 + 0j  # scipy gives NaN at −1/e itself
    roots = shape * (np.roots([1, -1, *[0] * (shape - 1), rt / shape]) - 1)
    return complex(roots[roots.real.argmax()])


def _delays(rt: float, shape: int | None, start: float) -> Iterator[Floats]:
    """y over one delay after another, from a constant past; each omits its end point."""
    if shape is None:
        # The method of steps: over one delay the right-hand side is already known.
        y = np.full(POINTS_PER_DELAY + 1, math.log(start))
        while True:
            y = y[-1] + cumulative_simpson(-rt * np.expm1(y), dx=1 / POINTS_PER_DELAY, initial=0)
            yield y[:-1]

    def speed(state: Floats, _: float) -> Floats:
        """A gamma kernel is a chain of `shape` exponential lags."""
        chain = np.concatenate([np.exp(state[:1]), state[1:]])
        return np.concatenate([[rt * (1 - state[-1])], -shape * np.diff(chain)])

    state = np.array([math.log(start), *[start] * shape])
    times = np.linspace(0, 5, 5 * POINTS_PER_DELAY + 1)
    while True:
        states = odeint(speed, state, times, rtol=1e-9, atol=1e-11)
        state = states[-1]
        yield from states[:-1, 0].reshape(5, -1)


def history(rt: float, shape: int | None, start: float, delays: int, task: Task) -> Floats:
    """N/K at POINTS_PER_DELAY points in each delay."""
    parts = []
    for part in islice(_delays(rt, shape, start), delays):
        task.check()
        parts.append(part)
    return np.exp(np.concatenate(parts))


def _turning_points(y: Floats, sign: int) -> list[tuple[float, float]]:
    """The position and value of each maximum (sign 1) or minimum, from a parabola through it."""
    a, b, c = sign * y[:-2], sign * y[1:-1], sign * y[2:]
    found = []
    for i in np.flatnonzero((b > a) & (b >= c) & (b > 0)).tolist():
        offset = (a[i] - c[i]) / (2 * (a[i] - 2 * b[i] + c[i]))
        found.append((i + 1 + offset, sign * (b[i] - (a[i] - c[i]) * offset / 4)))
    return found


def limit_cycle(rt: float, shape: int | None, task: Task) -> Cycle | None:
    """None if it has not settled in time, as happens just above the stability limit."""
    start = math.exp(min(1.0, 2.3 * math.sqrt(rt - stability_limit(shape))))
    peaks: list[tuple[float, float]] = []
    tail, trough = np.empty(0), 0.0
    for delay, part in enumerate(islice(_delays(rt, shape, start), _MOST_DELAYS)):
        task.check()
        y, offset = np.concatenate([tail, part]), delay * POINTS_PER_DELAY - tail.size
        tail = part[-2:]
        trough = next((value for _, value in _turning_points(y, -1)), trough)
        for position, value in _turning_points(y, 1):
            peaks.append((offset + position, value))
            if len(peaks) >= 4:
                older, last = np.abs(np.diff([value for _, value in peaks[-3:]]))
                # What is left of a geometric approach, given its last two steps.
                if last < _SETTLED / 20 or (
                    last < older and last * older / (older - last) < _SETTLED
                ):
                    period = (peaks[-1][0] - peaks[-2][0]) / POINTS_PER_DELAY
                    return Cycle(period, math.exp(trough), math.exp(value))
    return None
