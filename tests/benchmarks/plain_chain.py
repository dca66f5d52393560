"""The chain of reference points as plain loops, compiled by numba, on one thread.

It shares no code with the engine. It takes ages from 1 with a plus group, and yield as catch.
"""

import math

import numpy as np
from numba import njit

SHEPHERD, BEVERTON_HOLT, RICKER, SEGMENTED = range(4)
YEARS, POOLED, POINTS = 200, 50, 41
_GRID_K, _GRID_C = 40, 10


@njit
def _crowding(curve, stock, capacity, shape):
    """R = a S / this."""
    x = stock / capacity
    if curve == SHEPHERD:
        return 1 + x**shape
    if curve == BEVERTON_HOLT:
        return 1 + x
    return math.exp(x) if curve == RICKER else max(x, 1.0)


@njit
def _misfit(curve, stock, ratio, capacity, shape):
    """ln a, and the mean squared residual."""
    total = squares = 0.0
    for i in range(stock.size):
        value = ratio[i] + math.log(_crowding(curve, stock[i], capacity, shape))
        total += value
        squares += value * value
    mean = total / stock.size
    return mean, squares / stock.size - mean * mean


@njit
def _refits(stock, ratio, draws, bend):
    """For each resample: curve, a, K, c, σ and ρ. With a `bend`, the segmented curve's a alone."""
    runs, n = draws.shape
    out = np.empty((runs, 6))
    for run in range(runs):
        some, their, best = stock[draws[run]], ratio[draws[run]], np.inf
        for curve in range(SEGMENTED if bend else 0, 4):
            low, high = some.min(), some.max() * (1 if curve == SEGMENTED else 10)
            parameters = 1 if bend else 3 if curve == SHEPHERD else 2
            for k in range(1 if bend else _GRID_K):
                capacity = bend if bend else low * (high / low) ** (k / (_GRID_K - 1))
                for c in range(_GRID_C if curve == SHEPHERD else 1):
                    shape = 10 ** (c / (_GRID_C - 1))
                    log_a, misfit = _misfit(curve, some, their, capacity, shape)
                    aic = n * math.log(misfit) + 2 * parameters
                    if aic < best:
                        best, sigma = aic, math.sqrt(misfit * n / (n - parameters))
                        out[run, :5] = float(curve), math.exp(log_a), capacity, shape, sigma
        residuals = ratio.copy()
        for i in range(n):
            residuals[i] += math.log(_crowding(out[run, 0], stock[i], out[run, 2], out[run, 3]))
        residuals -= residuals.mean()
        out[run, 5] = (residuals[1:] * residuals[:-1]).sum() / (residuals**2).sum()
    return out


@njit
def _factors(draws, sigma, rho, clip):
    """exp of a stationary AR(1) for each run."""
    out = np.empty_like(draws)
    for run in range(draws.shape[0]):
        state = draws[run, 0]
        for year in range(YEARS):
            if year:
                state = rho[run] * state + math.sqrt(1 - rho[run] ** 2) * draws[run, year]
            out[run, year] = math.exp(sigma[run] * min(max(state, -clip), clip))
    return out


@njit
def _pooled(life, before, fits, luck, errors, fishing, trigger):
    """Spawning stock and catch in the last years of each run."""
    start, natural, selectivity, mature, weight = life
    runs, m = len(fits), start.size
    stocks, catches = np.empty((runs, POOLED)), np.empty((runs, POOLED))
    for run in range(runs):
        curve, a, capacity, shape = fits[run, :4]
        x, spared = start.copy(), np.exp(-before[0] * fishing * selectivity - before[1] * natural)
        for year in range(YEARS):
            rate = fishing * errors[run, year]
            if trigger:
                expected = 0.0
                for i in range(m):
                    expected += mature[i] * x[i] * spared[i]
                rate *= min(expected / trigger, 1.0)
            stock = catch = 0.0
            for i in range(m):
                own = rate * selectivity[i]
                spared[i] = math.exp(-before[0] * own - before[1] * natural[i])
                survival = math.exp(-own - natural[i])
                stock += mature[i] * x[i] * spared[i]
                catch += weight[i] * x[i] * (1 - survival) * own / (own + natural[i])
                x[i] *= survival
            x[m - 2] += x[m - 1]
            for i in range(m - 1, 0, -1):
                x[i] = x[i - 1]
            x[0] = a * stock / _crowding(curve, stock, capacity, shape) * luck[run, year]
            if year >= YEARS - POOLED:
                stocks[run, year - YEARS + POOLED] = stock
                catches[run, year - YEARS + POOLED] = catch
    return stocks, catches


def plain_chain(scenario, b_lim, trigger, highest, runs, cv=0.212, phi=0.423):
    """Of a scenario as a dict. Each search is one grid of F, from 0 to `highest`."""
    model, data, random = scenario["model"], scenario["stock_recruit"], np.random.default_rng(0)
    life = (
        np.array(scenario["history"]["numbers"]),
        -np.log([*model["survival"], model["plus_group_survival"]]),
        np.array(model["fishing"]["selectivity"]),
        np.multiply(model["maturity"], model["weight"]),
        np.array(model["catch_weight"]),
    )
    before = model["spawning"]["fishing_before"], model["spawning"]["natural_before"]
    stock, ratio = np.array(data["stock"]), np.log(np.divide(data["recruits"], data["stock"]))
    resamples = random.integers(stock.size, size=(runs, stock.size))
    (good, misses), ones = random.standard_normal((2, runs, YEARS)), np.ones(runs)
    errors = _factors(misses, ones * cv / math.sqrt(1 - phi**2), ones * phi, np.inf)
    grid = np.linspace(0, highest, POINTS)

    def search(fits, errors, trigger, measure):
        luck = _factors(good, fits[:, 4].copy(), fits[:, 5].copy(), 3.0)
        return np.array(
            [measure(*_pooled(life, before, fits, luck, errors, f, trigger)) for f in grid]
        )

    def risk(stocks, _):
        return (stocks < b_lim).mean()

    fits, bent = (_refits(stock, ratio, resamples, bend) for bend in (0.0, b_lim))
    catch = search(fits, errors, 0.0, lambda _, catches: np.median(catches))
    safe = np.interp(0.05, search(fits, errors, trigger, risk), grid)
    limit = np.interp(0.5, search(bent, np.ones_like(errors), 0.0, risk), grid)
    top = int(catch.argmax())
    a, b, c = catch[top - 1 : top + 2]
    peak = grid[top] + grid[1] * (a - c) / (2 * (a - 2 * b + c))
    enough = 0.95 * np.interp(min(peak, safe), grid, catch)
    return {
        "f_peak": peak,
        "f_p05": safe,
        "f_msy": min(peak, safe),
        "f_msy_low": np.interp(enough, catch[: top + 1], grid[: top + 1]),
        "f_msy_high": min(np.interp(-enough, -catch[top:], grid[top:]), safe),
        "f_lim": limit,
    }
