"""The tests for change written plainly, and simulated series to try them on."""

import csv
import math
from itertools import product

import numpy as np

from shepherd_gui.engine.change.chance import draw_null
from shepherd_gui.engine.change.driver import driver_p
from shepherd_gui.engine.change.pairs import Dated
from shepherd_gui.engine.change.step import find_steps
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evidence.change import ChangeSettings, Driver, effects
from shepherd_gui.model.field_data import StockRecruit


def _crowding(stock):
    sizes, shapes = np.geomspace(stock.min(), 10 * stock.max(), 24), np.geomspace(1, 10, 10)
    return np.log1p((stock / sizes[:, None, None]) ** shapes[:, None])  # (K, c, years)


def looped_statistics(stock, ratio):
    """For a, K and c, with every pair of curves fitted afresh."""
    n, level = len(stock), ratio + _crowding(stock)
    curves, least = list(product(range(24), range(10))), dict.fromkeys("aKc", math.inf)

    def squares(values):
        return ((values - values.mean()) ** 2).sum()

    for split, (k, c) in product(range(10, n - 9), curves):
        early = level[k, c, :split]
        least["a"] = min(least["a"], squares(early) + squares(level[k, c, split:]))
        for name, others in (("K", level[:, c]), ("c", level[k])):
            for other in others:
                least[name] = min(least[name], squares(np.append(early, other[split:])))
    constant = min(squares(level[curve]) for curve in curves)
    return [n * math.log(constant / each) for each in least.values()]


def vectorised_statistics(stock, series):
    """The same by running sums in numpy, for each row of `series`."""
    n, crowding, found = len(stock), _crowding(stock), []
    count = np.arange(10, n - 9)
    for ratio in series:
        level = ratio - ratio.mean() + crowding
        sums, squares = level.cumsum(-1), (level**2).cumsum(-1)
        s1, q1 = sums[..., count - 1], squares[..., count - 1]
        s2, q2 = sums[..., -1:] - s1, squares[..., -1:] - q1
        least = (
            (q1 + q2 - s1**2 / count - s2**2 / (n - count)).min(),
            (q1[:, None] + q2 - (s1[:, None] + s2) ** 2 / n).min(),
            (q1[:, :, None] + q2[:, None] - (s1[:, :, None] + s2[:, None]) ** 2 / n).min(),
        )
        found.append(n * np.log((squares[..., -1] - sums[..., -1] ** 2 / n).min() / least))
    return np.array(found)


def kalman_deviance(years, stock, ratio, share):
    """−2 ln of the restricted likelihood, by a filter whose start knows next to nothing."""
    state, doubt, squares, logs = np.zeros(2), 1e7 * np.eye(2), 0.0, 0.0
    for gap, size, seen in zip(np.diff(years, prepend=years[0]), stock, ratio, strict=True):
        doubt[0, 0] += share * gap
        row = np.array([1, -size / stock.mean()])
        variance, miss = row @ doubt @ row + 1, seen - row @ state
        pull = doubt @ row / variance
        state, doubt = state + pull * miss, doubt - np.outer(pull, pull) * variance
        squares, logs = squares + miss**2 / variance, logs + math.log(variance)
    return (len(years) - 2) * math.log(squares) + logs


def slow_series(random, n, rho):
    values = [random.standard_normal()]
    for _ in range(n - 1):
        values.append(rho * values[-1] + math.sqrt(1 - rho**2) * random.standard_normal())
    return np.array(values)


def simulated(seed, n=50, rho=0.0, sigma=0.45, later=(3.0, 100.0, 2.0), feedback=True, effect=0.0):
    """Pairs about a = 3, K = 100 and c = 2, which become `later` at mid-time; and a driver."""
    random = np.random.default_rng(seed)
    noise, driver = sigma * slow_series(random, n, rho), slow_series(random, n, 0.8)
    given = 100 * np.exp(0.7 * random.standard_normal(n))
    stock, recruits = [100.0], []
    for t in range(n):
        a, capacity, c = later if t >= n // 2 else (3.0, 100.0, 2.0)
        expected = a * stock[t] / (1 + (stock[t] / capacity) ** c)
        recruits.append(expected * math.exp(noise[t] + effect * driver[t]))
        stock.append(0.4 * stock[t] + 0.4 * recruits[t] if feedback else given[t])
    years = list(range(1960, 1960 + n))
    pairs = {"years": years, "stock": stock[:n], "recruits": recruits}
    return pairs, {"name": "Warmth", "years": years, "values": driver.tolist()}


def rejections(count, draws=199, **world):
    """The shares of simulated series in which the step test, and the driver's, give p ≤ 0.05."""
    found, task = [], Task(threads=1)
    for seed in range(count):
        pairs, driver = simulated(seed, **world)
        data = StockRecruit.parse(pairs)
        dated = Dated.of(data)
        steps = find_steps(dated)
        tried, _ = effects(data, (Driver.parse(driver),), ChangeSettings(driver=("Warmth",)))
        step = draw_null(dated, steps, draws, seed, task).p(steps.statistic)
        found.append((step <= 0.05, driver_p(tried, draws, seed, task) <= 0.05))
    return np.mean(found, axis=0)


def many_series(path, names):
    """One table of 30 pairs for each. The first stock's capacity falls."""
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["stockid", "year", "ssb", "recruits"])
        for seed, name in enumerate(names):
            pairs, _ = simulated(seed, n=30, sigma=0.2, later=(3, 100 if seed else 40, 2))
            table.writerows([name, *row] for row in zip(*pairs.values(), strict=True))
    return path
