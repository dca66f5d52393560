"""Where a stock with a given strategy ends up, and what kind of attractor that is."""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.results import Attractor, Estimate, Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.kernels import orbits
from shepherd_gui.engine.kernels.layout import (
    AMPLITUDE,
    BASE,
    BIRTHS,
    FORM,
    LUCK,
    POWER,
    SHIFT,
    SIGMA,
)
from shepherd_gui.engine.task import Task

# How long to wait for a cycle, in steps: for a plot, and for a verdict.
PATIENT, THOROUGH = 8_000, 128_000
_LONGEST_CYCLE = 1024
_BATCHES = 16
# Below this, an exponent cannot be told from the zero of a torus near a resonance.
_WEAKEST_CHAOS = 5e-4


class OutOfRange(Exception):
    """The stock's numbers left the range of floating point."""

    def __init__(self, crashed: bool) -> None:
        super().__init__("the stock crashed" if crashed else "the stock grew without bound")
        self.crashed = crashed


def chunk_steps(stock: Stock, populations: int = 1) -> int:
    """Steps that take a few milliseconds, so that cancellation is noticed soon."""
    return max(16, min(32_768, 8_000_000 // ((stock.classes + 8) * populations)))


def bump_weights(count: int, start: int = 0, stop: int | None = None) -> Floats:
    """Weights `start` to `stop` of `count`, unnormalised; see `kernels.steps.bump`."""
    position = (np.arange(start, count if stop is None else stop) + 0.5) / count
    weights: Floats = np.exp(-1 / (position * (1 - position)))
    return weights


def batch_mean(values: Floats) -> Estimate:
    return Estimate(float(values.mean()), float(values.std(ddof=1)) / math.sqrt(values.size))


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
    task.check()
    table, law, base = stock.table, stock.law, stock.forcing_cycle
    x, t = source.state.copy(), source.time
    if base == 1 and law[FORM] == POWER and (source.period == 1 or _cannot_overshoot(stock, u)):
        x = _steady_state(stock, u)
        if orbits.lock_cycle(table, law, u, x, t, 1, 1) > 0:
            return Resident(u, x, t, 1)
        orbits.kick(x)
    elif source.period and base and source.period % base == 0:
        period = orbits.lock_cycle(table, law, u, x, t, source.period, base)
        if period > 0:
            return Resident(u, x, t, period)
        if period < 0:
            orbits.kick(x)
    steps = max(128, 8 * stock.classes, 6 * base)
    if stock.noisy:  # no cycle will come, and every strategy must meet the same years
        steps, patience, t = 4 * steps, 0, source.time if stock.law[AMPLITUDE] else 0
    while True:
        task.check()
        period = orbits.find_cycle(table, law, u, x, t, steps, base, max(_LONGEST_CYCLE, 4 * base))
        t += steps
        _check_range(x)
        if period or not patience or t - source.time >= patience:
            return Resident(u, x, t, period)
        steps = max(steps, min(3 * steps, chunk_steps(stock)))


def _cannot_overshoot(stock: Stock, u: float) -> bool:
    """If ψX still rises at the steady state, that state attracts everything, however slowly."""
    return bool(u * (1 - stock.law[BASE] / (stock.reproduction_number * stock.premium(u))) <= 1)


def _steady_state(stock: Stock, u: float) -> Floats:
    excess = stock.reproduction_number * stock.premium(u) - stock.law[BASE]
    if excess <= 0 or abs(math.log(excess)) > 450 * u:
        raise OutOfRange(crashed=excess < 1)
    newborns = excess ** (1 / u) - stock.law[SHIFT]
    state: Floats = stock.per_recruit * (newborns / stock.births_per_recruit)
    return state


def _check_range(x: Floats) -> None:
    size = x.sum()
    if not 1e-280 < size < 1e200:
        raise OutOfRange(crashed=bool(size < 1))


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


def _leading_multiplier(stock: Stock, resident: Resident) -> complex:
    u, state, t, period = resident
    jacobian = np.empty((stock.classes, stock.classes))
    orbits.return_map(stock.table, stock.law, u, state.copy(), t, period, jacobian)
    return complex(max(np.linalg.eigvals(jacobian).tolist(), key=abs))


def _lyapunov(stock: Stock, resident: Resident, task: Task, steps: int) -> Estimate:
    x, t = resident.state.copy(), resident.time
    tangent = np.cos(np.arange(stock.classes, dtype=float))
    growth = np.empty(steps // _BATCHES // orbits.LYAPUNOV_BLOCK)
    weights = bump_weights(growth.size)
    means = np.empty(_BATCHES + 1)
    for batch in range(means.size):
        task.check()
        orbits.stretch(stock.table, stock.law, resident.strategy, x, t, tangent, growth)
        t += growth.size * orbits.LYAPUNOV_BLOCK
        if not np.isfinite(growth).all():
            raise OutOfRange(crashed=False)
        means[batch] = weights @ growth / weights.sum() / orbits.LYAPUNOV_BLOCK
    return batch_mean(means[1:])  # the first batch only aligns the tangent


def trace(stock: Stock, resident: Resident, steps: int, *weights: Floats) -> Floats:
    """(steps, 2 + len(weights)): ψX, X, and each weighted sum of the classes, in units of K."""
    rows = np.array([stock.table[BIRTHS], *weights])
    out = np.empty((steps, len(rows) + 1))
    u, state, t, _ = resident
    orbits.observe(stock.table, stock.law, u, state.copy(), t, rows, out)
    return out
