"""Invasion fitness λ(v, u): the long-run log growth per step of rare mutants."""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats, Indices
from shepherd_gui.engine.compiler.lanes import LANES, lane_array
from shepherd_gui.engine.dynamics.attractors import bump_weights, chunk_steps
from shepherd_gui.engine.dynamics.results import Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.selection import FULL_EFFORT, Prober
from shepherd_gui.engine.kernels import mutants, orbits
from shepherd_gui.engine.kernels.layout import AMPLITUDE, BASE, EXPONENT, LUCK, PERIOD, RATE
from shepherd_gui.engine.task import Task

_BATCHES = 8
ROUNDING = 1e-13
_STRIDE, _NEAR, _FAR = 5, 1.01, 1.05  # columns; and ratios of u within which to skip, and never


def environment(stock: Stock, u: float, x: Floats, t: int, steps: int) -> Floats:
    """Step the resident x in place; return (steps, 2), what mutants feel of it."""
    newborns, felt = np.empty(steps), np.empty((steps, 2))
    orbits.follow(stock.table, stock.law, u, x, t, newborns)
    mutants.environment(stock.law, newborns, t, felt)
    return felt


def fitness(
    stock: Stock, resident: Resident, strategies: Floats, steps: int, task: Task
) -> tuple[Floats, Floats]:
    """λ and its standard error for each mutant strategy. `steps` matters only off cycles."""
    if stock.noisy:
        return _in_noise(stock, resident, strategies, steps, task)
    # The resident's own growth is zero; subtracting its estimate removes the noise all share.
    everyone = np.append(strategies, resident.strategy)
    values = np.full(everyone.size, np.nan)
    if resident.period:
        values = _on_cycle(stock, resident, everyone, task)
    values, errors = values[:-1] - values[-1], np.full(strategies.size, ROUNDING)
    pending = np.isnan(values)
    if pending.any():
        batches = _batch_means(stock, resident, everyone[np.append(pending, True)], steps, task)
        batches = batches[:-1] - batches[-1]
        values[pending] = batches.mean(axis=1)
        errors[pending] += batches.std(axis=1, ddof=1) / math.sqrt(_BATCHES)
    return values, errors


def _in_noise(
    stock: Stock, resident: Resident, strategies: Floats, steps: int, task: Task
) -> tuple[Floats, Floats]:
    """Most of one run's error is in its slope at v = u, so the slope of many runs replaces it."""
    u, h = resident.strategy, 1e-4 * resident.strategy
    batches = _batch_means(stock, resident, np.append(strategies, [u - h, u + h, u]), steps, task)
    own_slope = (batches[-2] - batches[-3]) / (2 * h)
    effort = FULL_EFFORT if steps > 8192 else 0
    slope = Prober(stock, task).in_noise(u, resident, effort)[0].gradient
    lever = u * np.tanh(np.log(strategies / u))
    rest = batches[:-3] - batches[-1] - np.outer(lever, own_slope)
    errors = np.hypot(rest.std(axis=1, ddof=1) / math.sqrt(_BATCHES), lever * slope.error)
    return rest.mean(axis=1) + lever * slope.value, errors + ROUNDING


def sparse_growth(stock: Stock, task: Task, u: float | None = None) -> float:
    """A number with the sign of the stock's own log growth when it is too sparse to be crowded.

    The strategy matters only under a trade-off.
    """
    gain = stock.premium(u) if u else 1.0
    if stock.model.recruitment == "cushing":
        return math.inf
    if not stock.forced:
        return math.log(max(gain * stock.reproduction_number, 1e-300))
    # Under forcing, bad years count for more than good ones, so R0 at the mean r is not enough.
    steps = 32_768
    law = stock.law.copy()
    rates = law[RATE] + law[AMPLITUDE] * np.sin(2 * np.pi * np.arange(steps) / law[PERIOD])
    felt = np.zeros((steps, 2))
    felt[:, 0] = gain * stock.newborn_survival * stock.sparse_recruitment(rates)
    weights = bump_weights(steps - 1)
    if stock.noisy:  # the sample's own mean luck would be most of the error
        years = np.log(law[LUCK : LUCK + steps])
        felt[:, 0] *= np.exp(years - weights @ years[1:] / weights.sum())
    law[[BASE, EXPONENT]] = 0.0  # with v = 0 this makes ψ the rate itself
    task.check()
    logs = np.empty(steps)
    mutants.log_births(stock.table, law, felt, 0.0, stock.per_recruit.copy(), logs)
    return float(weights @ np.diff(logs) / weights.sum())


def _in_lanes(resident: Resident, strategies: Floats) -> tuple[Floats, Floats]:
    """Strategies (groups, LANES), and mutants (groups, m, LANES) shaped like the resident."""
    groups = -(-strategies.size // LANES)
    v, y = lane_array(groups), lane_array(groups, resident.state.size)
    v.fill(resident.strategy)
    v.flat[: strategies.size] = strategies
    y[:] = (resident.state / resident.state.sum())[:, None]
    return v, y


def _on_cycle(stock: Stock, resident: Resident, strategies: Floats, task: Task) -> Floats:
    u, state, t, period = resident
    felt = environment(stock, u, state.copy(), t, period)
    v, y = _in_lanes(resident, strategies)
    out = np.full(v.shape, np.nan)
    rounds = max(4, (2000 + 40 * stock.classes) // period)
    groups = max(1, chunk_steps(stock, 2) // (rounds * period))
    for first in range(0, len(v), groups):
        task.check()
        some = slice(first, first + groups)
        mutants.cycle_growth(stock.table, stock.law, felt, rounds, v[some], y[some], out[some])
    return out.ravel()[: strategies.size]


def _batch_means(
    stock: Stock, resident: Resident, strategies: Floats, steps: int, task: Task
) -> Floats:
    """(strategies, batches): weighted mean growth over successive stretches of one orbit."""
    x, t = resident.state.copy(), resident.time
    v, y = _in_lanes(resident, strategies)
    chunk = chunk_steps(stock, LANES)
    burn_in, length = 64 + 8 * stock.classes, max(steps // _BATCHES, 4 * resident.period)
    means = np.zeros((_BATCHES + 1, *v.shape))
    for mean, count in zip(means, [burn_in] + [length] * _BATCHES, strict=True):
        total = 0.0
        for start in range(0, count, chunk):
            weights = bump_weights(count, start, min(start + chunk, count))
            felt = environment(stock, resident.strategy, x, t, weights.size)
            for first in range(0, len(v), 4):
                task.check()
                some = slice(first, first + 4)
                mutants.weighted_growth(
                    stock.table, stock.law, felt, weights, v[some], y[some], mean[some]
                )
            t += weights.size
            total += weights.sum()
        mean /= total
    return np.ascontiguousarray(means[1:].reshape(_BATCHES, -1)[:, : strategies.size].T)


def worked_columns(strategies: Floats) -> Indices:
    """The residents to compute under noise, in rising order.

    All meet the same years, so fitness is smooth in u, and those between can be filled in.
    """
    order = np.argsort(strategies)
    u, kept = strategies[order], [0]
    for i in range(1, u.size - 1):
        reach = u[i + 1] / u[kept[-1]]
        needed = reach > _FAR or (reach > _NEAR and i - kept[-1] >= _STRIDE)
        if needed and u[i] > (1 + 1e-7) * u[kept[-1]]:
            kept.append(i)
    return order[[*kept, u.size - 1]]


def filled_in(strategies: Floats, worked: Indices, values: Floats, errors: Floats) -> None:
    """Interpolate λ/(v − u), which keeps λ zero at v = u. Its curvature adds to the error."""
    u, order = strategies[worked], np.argsort(strategies)
    gaps = strategies[:, None] - strategies
    slopes = np.empty((2, strategies.size, worked.size))
    for place, j in enumerate(worked):
        apart = order[abs(gaps[order, j]) > 1e-7 * strategies[j]]
        known = values[apart, j] / gaps[apart, j], errors[apart, j] / abs(gaps[apart, j])
        slopes[:, :, place] = [np.interp(strategies, strategies[apart], each) for each in known]
    if worked.size > 2:
        slopes[1] += np.pad(abs(np.diff(slopes[0], 2)) / 8, ((0, 0), (1, 1)), "edge")
    rest = np.setdiff1d(np.arange(strategies.size), worked)
    right = np.searchsorted(u, strategies[rest]).clip(1, u.size - 1)
    share = (strategies[rest] - u[right - 1]) / np.maximum(u[right] - u[right - 1], 1e-300)
    slope, doubt = slopes[:, :, right - 1] * (1 - share) + slopes[:, :, right] * share
    values[:, rest] = slope * gaps[:, rest]
    errors[:, rest] = doubt * abs(gaps[:, rest]) + errors[:, worked].min()
