"""Evolution in real time: a projection in which each class carries its mean ln u."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import LANES
from shepherd_gui.engine.dynamics.cohort import Cohort
from shepherd_gui.engine.dynamics.noise import CLIP, autocorrelate
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.fishery.runs import (
    climate,
    in_lanes,
    model_curve,
    quantiles,
    starting_numbers,
)
from shepherd_gui.engine.kernels.forecast import project
from shepherd_gui.engine.kernels.layout import ABRUPTNESS, SLOPE
from shepherd_gui.engine.task import Task
from shepherd_gui.model.field_data import History
from shepherd_gui.model.forecast import Policy
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY, Population

_VALUES_AT_ONCE = 150_000  # runs times years


class Course(NamedTuple):
    policy: Policy
    genetic_cv: float


@dataclass(frozen=True, eq=False)
class Future:
    """For years 0, 1, …: the 5th, 50th and 95th percentiles (3, years), or one value a year."""

    stock: Floats
    catch: Floats
    strategy: Floats
    density: Floats  # the median X/K
    below_limit: Floats  # the share of runs
    fishing: Floats


def fishing_by_year(policy: Policy, before: float, years: int) -> Floats:
    fishing = np.full(years, before)
    for change in policy:
        fishing[change.year :] = change.F
    return fishing


class _Runs:
    """The state of every run under one course."""

    def __init__(
        self, model: Population, curve: Floats, start: Floats, course: Course, years: int, runs: int
    ) -> None:
        self.fishing = fishing_by_year(course.policy, model.fishing.F, years)
        levels, self._regimes = np.unique(self.fishing, return_inverse=True)
        self._rates = np.ascontiguousarray(np.stack(Cohort.of(model).rates(levels), axis=1))
        self._model, self._curve, self._runs = model, in_lanes(curve, 1)[0], runs
        # A curve with no strategy has the exponent 1 or 0, which a variance of 0 keeps.
        log_u = math.log(max(curve[ABRUPTNESS, 0], 1e-300))
        trade = model.trade_off if model.has_strategy else None
        self._genetics = (
            course.genetic_cv**2 * model.has_strategy,
            *((trade.exponent, math.log(trade.reference)) if trade else (0.0, 0.0)),
            min(math.log(MIN_STRATEGY), log_u),
            math.log(MAX_STRATEGY),
        )
        self._x = in_lanes(start[:, None], runs)
        self._z = np.full_like(self._x, log_u)

    def advance(self, span: slice, weather: Floats, luck: Floats, b_lim: float | None) -> Floats:
        """(11, years): percentiles of stock, catch and u; the median X; the share below B_lim."""
        out = np.empty((4, *luck.shape))
        project(
            self._rates,
            self._regimes[span],
            self._model.first_age,
            weather,
            self._curve,
            self._genetics,
            luck,
            self._x,
            self._z,
            out,
        )
        out = out[..., : self._runs]
        below = (out[0] < b_lim).mean(axis=1) if b_lim else np.full(len(luck), np.nan)
        ranked = quantiles(out)
        return np.vstack([*ranked[:, :3].swapaxes(0, 1), ranked[1, 3], below])


def forecast(
    model: Population,
    strategy: float | None,
    history: History | None,
    courses: Sequence[Course],
    years: int,
    runs: int,
    b_lim: float | None,
    task: Task,
) -> list[Future]:
    """Years 0 to `years` of each course. All courses meet the same good and bad years."""
    noise, count = model.noise if model.noise and model.noise.sigma else None, years + 1
    runs = runs if noise else 1
    curve = model_curve(model, strategy)
    first = curve[:, 0].copy()
    first[SLOPE] *= Stock.of(model.model_copy(update={"noise": None})).premium(strategy or 1.0)
    start = starting_numbers(model, history, first)
    states = [_Runs(model, curve, start, course, count, runs) for course in courses]
    width, weather = -(-runs // LANES) * LANES, climate(model, curve, count)
    random, last = np.random.default_rng(noise.seed if noise else 0), None
    tables = np.empty((len(courses), 11, count))
    size = max(4, _VALUES_AT_ONCE // (width * (1 + model.classes // 20)))
    for year in range(0, count, size):
        span = slice(year, min(year + size, count))
        luck = np.ones((span.stop - year, width))
        if noise:
            draws = random.standard_normal(luck.shape)
            draws = (
                autocorrelate(draws, noise.rho)
                if last is None
                else autocorrelate(np.vstack([last, draws]), noise.rho)[1:]
            )
            last, luck = draws[-1], np.exp(noise.sigma * draws.clip(-CLIP, CLIP))
        step = partial(_Runs.advance, span=span, weather=weather[span], luck=luck, b_lim=b_lim)
        tables[:, :, span] = list((task if noise else task.quiet()).map(step, states))
        task.progress(span.stop / count, "Projecting the stock")
    return [
        Future(table[:3], table[3:6], table[6:9], table[9] / model.K, table[10], state.fishing)
        for table, state in zip(tables, states, strict=True)
    ]
