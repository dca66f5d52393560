"""Where a stock with a given strategy ends up, and what kind of attractor that is."""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.results import Attractor, Estimate, Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.kernels import cycles, orbits
from shepherd_gui.engine.kernels.layout import BIRTHS, LUCK, SIGMA
from shepherd_gui.engine.task import Task

# How long to wait for a cycle, in steps: for a plot, and for a verdict.
PATIENT, THOROUGH = 8_000, 128_000
_BATCHES = 16
# Below this, an exponent cannot be told from the zero of a torus near a resonance.
_WEAKEST_CHAOS = 5e-4
_PLAIN_CHAOS = 0.03


class OutOfRange(Exception):
    """The stock's numbers left the range of floating point."""

    def __init__(self, crashed: bool) -> None:
        super().__init__("the stock crashed" if crashed else "the stock grew without bound")
        self.crashed = crashed


def chunk_steps(stock: Stock, populations: int = 1) -> int:
    return cycles.chunk(stock.classes, populations)


def bump_weights(count: int, start: int = 0, stop: int | None = None) -> Floats:
    """Weights `start` to `stop` of `count`, unnormalised; see `kernels.steps.bump`."""
    position = (np.arange(start, count if stop is None else stop) + 0.5) / count
    weights: Floats = np.exp(-1 / (position * (1 - position)))
    return weights


def batch_mean(values: Floats) -> Estimate:
    mean = float(values.sum()) / values.size
    squares = float((values - mean) @ (values - mean))
    return Estimate(mean, math.sqrt(squares / (values.size * (values.size - 1))))


def constant_past(stock: Stock, u: float, newborns: float) -> Floats:
    """The state that the same X at every past step leaves, with r at its mean."""
    x, recruits = np.array([newborns]), np.empty((1, 1))
    # A one-class population whose X is its state; at t = 0 the forcing is zero.
    law = stock.law[:LUCK].copy()
    law[SIGMA] = 0
    orbits.observe(np.array([[1.0], [0], [0]]), law, u, x, 0, np.empty((0, 1)), recruits)
    state: Floats = stock.per_recruit * (stock.newborn_survival * recruits[0, 0])
    return state


def fresh_start(stock: Stock, u: float) -> Resident:
    return Resident(u, constant_past(stock, u, stock.model.initial_density), 0, 0)


def settle(stock: Stock, u: float, source: Resident, task: Task, patience: int) -> Resident:
    """Carry `source` to strategy u and run it until it locks onto a cycle or patience ends."""
    x, t, period, steps = source.state.copy(), source.time, source.period, 0
    end = t + patience
    while True:
        task.check()
        until = min(end, t + chunk_steps(stock))
        t, period, steps = cycles.settle(
            stock.table, stock.law, u, x, t, period, stock.forcing_cycle, steps, until
        )
        if period < 0:
            raise OutOfRange(crashed=period == cycles.CRASHED)
        if period or stock.noisy or t >= end:
            return Resident(u, x, t, period)


def classify(stock: Stock, resident: Resident, task: Task, steps: int = THOROUGH) -> Attractor:
    """Name the attractor by its period and its largest Lyapunov exponent."""
    if resident.period:
        multiplier = _leading_multiplier(stock, resident)
        exponent = math.log(max(abs(multiplier), 1e-300)) / resident.period
        kind = "fixed" if resident.period == 1 else "cycle"
        return Attractor(kind, resident.period, exponent, multiplier)  # type: ignore[arg-type]
    if stock.noisy:
        return Attractor(
            "stochastic", None, _lyapunov(stock, resident, task, min(steps, 32_000)).value
        )
    estimate = _lyapunov(stock, resident, task, steps)
    # Intermittent chaos hides in the scatter of a short average; a torus gives a clear zero.
    while estimate.sign <= 0 and estimate.error > _WEAKEST_CHAOS and steps < 16 * THOROUGH:
        steps *= 4
        estimate = _lyapunov(stock, resident, task, steps)
    chaotic = estimate.sign > 0 and estimate.value > _WEAKEST_CHAOS
    return Attractor("chaotic" if chaotic else "quasi-periodic", None, estimate.value)


def plain_chaos(stock: Stock, resident: Resident, task: Task) -> Attractor | None:
    """A short look, which settles it where the chaos is strong. The exponent is rough."""
    if resident.period or stock.noisy:
        return None
    estimate = _lyapunov(stock, resident, task, 1024)
    plain = estimate.sign > 0 and estimate.value > _PLAIN_CHAOS
    return Attractor("chaotic", None, estimate.value) if plain else None


def _leading_multiplier(stock: Stock, resident: Resident) -> complex:
    u, state, t, period = resident
    jacobian = np.empty((stock.classes, stock.classes))
    orbits.return_map(stock.table, stock.law, u, state.copy(), t, period, jacobian)
    return complex(max(np.linalg.eigvals(jacobian).tolist(), key=abs))


def _lyapunov(stock: Stock, resident: Resident, task: Task, steps: int) -> Estimate:
    x, t = resident.state.copy(), resident.time
    tangent = np.cos(np.arange(stock.classes, dtype=float))
    blocks, means = steps // _BATCHES // orbits.LYAPUNOV_BLOCK, np.empty(_BATCHES + 1)
    length = blocks * orbits.LYAPUNOV_BLOCK
    together = max(1, chunk_steps(stock) // length)
    for first in range(0, means.size, together):
        task.check()
        some = means[first : first + together]
        orbits.stretch(
            stock.table, stock.law, resident.strategy, x, t + first * length, tangent, blocks, some
        )
    if not math.isfinite(means.sum()):
        raise OutOfRange(crashed=False)
    return batch_mean(means[1:])  # the first batch only aligns the tangent


def trace(stock: Stock, resident: Resident, steps: int, *weights: Floats) -> Floats:
    """(steps, 2 + len(weights)): ψX, X, and each weighted sum of the classes, in units of K."""
    rows = np.array([stock.table[BIRTHS], *weights])
    out = np.empty((steps, len(rows) + 1))
    u, state, t, _ = resident
    orbits.observe(stock.table, stock.law, u, state.copy(), t, rows, out)
    return out
