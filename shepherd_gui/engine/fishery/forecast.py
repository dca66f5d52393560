"""Evolution in real time: a projection in which each class carries its mean ln u."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import LANES
from shepherd_gui.engine.dynamics.cohort import Cohort
from shepherd_gui.engine.dynamics.noise import CLIP
from shepherd_gui.engine.fishery.runs import (
    Start,
    autocorrelated_blocks,
    climate,
    in_lanes,
    model_curve,
    quantiles,
    starting_numbers,
)
from shepherd_gui.engine.kernels.forecast import project
from shepherd_gui.engine.kernels.layout import ABRUPTNESS, SLOPE
from shepherd_gui.engine.task import Task
from shepherd_gui.model.fishery.forecast import Policy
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


def first_year_rates(start: Start, policy: Policy) -> Population | None:
    """Year 0 is as it was assessed, unless the policy gives it an F."""
    return None if policy and policy[0].year == 0 else start.assessed


def fishing_by_year(model: Population, start: Start, policy: Policy, years: int) -> Floats:
    fishing = np.full(years, model.fishing.F)
    fishing[0] = (first_year_rates(start, policy) or model).fishing.F
    for change in policy:
        fishing[change.year :] = change.F
    return fishing


def year_spans(model: Population, years: int, runs: int) -> list[slice]:
    """Years 0 to `years` in pieces that bound the memory, and the wait for a cancellation."""
    size = max(4, _VALUES_AT_ONCE // (max(runs, LANES) * (1 + model.classes // 20)))
    return [slice(year, min(year + size, years + 1)) for year in range(0, years + 1, size)]


def luck_in(model: Population, spans: Sequence[slice], runs: int) -> Iterator[Floats]:
    """For each span, (years, runs in whole lanes): the model's noise as factors on recruits."""
    noise, width = model.noise, -(-runs // LANES) * LANES
    sizes = [span.stop - span.start for span in spans]
    if not (noise and noise.sigma):
        return (np.ones((size, width)) for size in sizes)
    blocks = autocorrelated_blocks(np.random.default_rng(noise.seed), noise.rho, sizes, width)
    return (np.exp(noise.sigma * draws.clip(-CLIP, CLIP)) for draws in blocks)


class EvolvingRuns:
    """The state of every run under one course. `curves` is (8, runs), or (8, 1) for all."""

    def __init__(
        self, model: Population, curves: Floats, start: Start, course: Course, years: int, runs: int
    ) -> None:
        self.fishing = fishing_by_year(model, start, course.policy, years + 1)
        levels, self._regimes = np.unique(self.fishing, return_inverse=True)
        rates = np.stack(Cohort.of(model).rates(levels), axis=1)
        if first := first_year_rates(start, course.policy):
            rates = np.append(rates, [Cohort.of(first).rates(first.fishing.F)], axis=0)
            self._regimes[0] = levels.size
        self._rates, self._weather = np.ascontiguousarray(rates), climate(model, curves, years + 1)
        self._model, self._curves, self._runs = model, in_lanes(curves, runs), runs
        self._counted = start.history is not None and start.history.first_age == 0
        # A curve with no strategy has the exponent 1 or 0, which a variance of 0 keeps.
        log_u = np.log(np.maximum(curves[ABRUPTNESS], 1e-300))
        trade = model.trade_off if model.has_strategy else None
        exponent, reference = (trade.exponent, math.log(trade.reference)) if trade else (0.0, 0.0)
        limits = min(math.log(MIN_STRATEGY), float(log_u.min())), math.log(MAX_STRATEGY)
        self._genetics = course.genetic_cv**2 * model.has_strategy, exponent, reference, *limits
        traded = curves.copy()
        traded[SLOPE] *= np.exp(exponent * (log_u - reference))
        self._x = in_lanes(starting_numbers(model, start.history, traded), runs)
        self._z = in_lanes(np.tile(log_u, (model.classes, 1)), runs)

    def advance(self, span: slice, luck: Floats) -> Floats:
        """(4, years, runs): spawning stock, catch, u and X."""
        out, counted = np.empty((4, *luck.shape)), self._counted and span.start == 0
        life = self._rates, self._regimes[span], self._model.first_age, counted
        recruitment = self._weather[span], self._curves, self._genetics, luck
        project(*life, *recruitment, self._x, self._z, out)
        return out[..., : self._runs]


def share_below(stocks: Floats, b_lim: float | None) -> Floats:
    """For each year of (years, runs)."""
    return (stocks < b_lim).mean(axis=1) if b_lim else np.full(len(stocks), np.nan)


def _summarised(state: EvolvingRuns, span: slice, luck: Floats, b_lim: float | None) -> Floats:
    """(11, years): percentiles of stock, catch and u; the median X; the share below B_lim."""
    out = state.advance(span, luck)
    below, ranked = share_below(out[0], b_lim), quantiles(out)
    return np.vstack([*ranked[:, :3].swapaxes(0, 1), ranked[1, 3], below])


def forecast(
    model: Population,
    strategy: float | None,
    start: Start,
    courses: Sequence[Course],
    years: int,
    runs: int,
    b_lim: float | None,
    task: Task,
) -> list[Future]:
    """Years 0 to `years` of each course. All courses meet the same good and bad years."""
    noisy = bool(model.noise and model.noise.sigma)
    runs, curve = runs if noisy else 1, model_curve(model, strategy)
    states = [EvolvingRuns(model, curve, start, course, years, runs) for course in courses]
    tables, spans = np.empty((len(courses), 11, years + 1)), year_spans(model, years, runs)
    for span, luck in zip(spans, luck_in(model, spans, runs), strict=True):
        step = partial(_summarised, span=span, luck=luck, b_lim=b_lim)
        tables[:, :, span] = list((task if noisy else task.quiet()).map(step, states))
        task.progress(span.stop / (years + 1), "Projecting the stock")
    return [
        Future(table[:3], table[3:6], table[6:9], table[9] / model.K, table[10], state.fishing)
        for table, state in zip(tables, states, strict=True)
    ]
