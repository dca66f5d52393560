"""The commons game in the mean field: attractors, orbits, basins and the outcome map."""

import math
import warnings
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from scipy.integrate import ODEintWarning, odeint
from scipy.special import expit, logit

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.grids import Plane, evenly_spaced, fill_plane
from shepherd_gui.engine.kernels import commons as kernels
from shepherd_gui.engine.kernels.commons import (
    CYCLE,
    RESOURCE,
    SHARE,
    STABILITY,
    STABLE,
    UNDECIDED,
    UNSTABLE,
)
from shepherd_gui.engine.task import Task
from shepherd_gui.model.commons import CommonsModel, IncentiveMap, Payoffs

Outcome = Literal[
    "collapse",
    "component tragedy",
    "partial prevention",
    "limit cycle",
    "full prevention",
    "undecided",
]
# A set of outcomes is coded as a sum of powers of two, in this order.
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
_STEPS_FOR_A_CELL, _STEPS_FOR_AN_ANSWER = 30_000, 400_000
_BASIN_POINTS = 51


@dataclass(frozen=True)
class FixedPoint:
    n: float
    x: float
    harvesters: float | None  # None at infinite capacity
    stability: Literal["stable", "marginal", "unstable"]
    eigenvalues: tuple[complex, ...]

    @property
    def outcome(self) -> Outcome:
        return _outcome_at(self.n, self.x)


@dataclass(frozen=True)
class LimitCycle:
    period: float
    orbit: Floats  # (points, 3): n, x and N over one period


@dataclass(frozen=True)
class MeanField:
    points: tuple[FixedPoint, ...]
    cycle: LimitCycle | None
    end: FixedPoint | LimitCycle | None  # of the model's start; None if undecided

    @property
    def outcome(self) -> Outcome:
        if self.end is None:
            return "undecided"
        return self.end.outcome if isinstance(self.end, FixedPoint) else "limit cycle"


def game_array(model: CommonsModel, payoffs: Payoffs | None = None) -> Floats:
    matrix = payoffs or model.matrix
    births = (getattr(matrix, name) for name in Payoffs.model_fields)
    return np.array([*births, *model.deaths, model.r_b, model.e_L, model.e_H, model.epsilon])


def _outcome_at(n: float, x: float) -> Outcome:
    if n == 0 or x in (0, 1):
        return "collapse" if n == 0 else "full prevention" if x == 1 else "component tragedy"
    return "partial prevention"


def _fixed_points(game: Floats) -> Floats:
    table = np.zeros((kernels.MOST_POINTS, 5))
    return table[: kernels.fixed_points(game, table)]


def _state(n: float, x: float, harvesters: float) -> Floats:
    return np.array([math.log(n), math.log(x / (1 - x)), math.log(max(harvesters, 1e-6)), 0.0])


def _reached(table: Floats, found: int) -> Outcome:
    if found in (CYCLE, UNDECIDED):
        return "limit cycle" if found == CYCLE else "undecided"
    return _outcome_at(table[found, RESOURCE], table[found, SHARE])


def _beside_repellers(table: Floats) -> list[Floats]:
    """A start close to each unstable interior point that a cycle could surround."""
    return [
        _state(n * 0.98, x, harvesters)
        for n, x, harvesters, stability, index in table.tolist()
        if stability == UNSTABLE and index > 0 and _outcome_at(n, x) == "partial prevention"
    ]


def orbit(game: Floats, state: Floats, times: Floats, task: Task) -> Floats:
    """(times, 3): n, x and N, by LSODA. `state` is advanced. NaN follows a failure to converge."""

    def speeds(y: Floats, _: float) -> tuple[float, float, float]:
        task.check()
        return kernels.speeds(game, *y)

    with warnings.catch_warnings(action="ignore", category=ODEintWarning):
        logs, report = odeint(
            speeds, state[:3], times, rtol=1e-10, atol=1e-10, mxstep=2000, full_output=True
        )
    logs[1:][np.cumsum(~(report["tcur"] >= times[1:] * (1 - 1e-12))) > 0] = np.nan
    state[:3] = logs[-1]
    return np.column_stack([np.exp(logs[:, 0]), expit(logs[:, 1]), np.exp(logs[:, 2])])


def time_series(model: CommonsModel, task: Task) -> tuple[Floats, Floats]:
    times, start = np.linspace(0, model.horizon, 1501), model.start
    return times, orbit(game_array(model), _state(start.n, start.x, start.N), times, task)


def _measure_cycle(game: Floats, state: Floats, task: Task) -> LimitCycle | None:
    rough_period = float(state[3])
    orbit(game, state, np.linspace(0, 25 * rough_period, 500), task)
    times = np.linspace(0, 2.5 * rough_period, 10_001)
    path = orbit(game, state, times, task) if np.isfinite(state).all() else np.zeros((1, 3))
    level = logit(np.clip(path[:, 0], 1e-300, 1 - 1e-16)) - logit(
        (path[:, 0].min() + path[:, 0].max()) / 2
    )
    rises = np.flatnonzero((level[:-1] < 0) & (level[1:] >= 0))
    if rises.size < 2:
        return None
    crossings = times[rises] + times[1] * level[rises] / (level[rises] - level[rises + 1])
    return LimitCycle(float(crossings[-1] - crossings[-2]), path[rises[-2] : rises[-1] + 2])


def mean_field(model: CommonsModel, task: Task) -> MeanField:
    game = game_array(model)
    table, points = _fixed_points(game), []
    for n, x, harvesters, stability, _ in table.tolist():
        matrix, size = np.empty((3, 3)), 3 if model.finite else 2
        kernels.jacobian(game, n, x, harvesters, matrix)
        eigenvalues = tuple(map(complex, np.linalg.eigvals(matrix[:size, :size])))
        name = (
            "stable" if stability == STABLE else "unstable" if stability == UNSTABLE else "marginal"
        )
        points.append(FixedPoint(n, x, harvesters if model.finite else None, name, eigenvalues))  # type: ignore[arg-type]
    starts = [_state(model.start.n, model.start.x, model.start.N), *_beside_repellers(table)]
    fates = []
    for state in starts:
        task.check()
        fates.append(kernels.fate(game, table, state, _STEPS_FOR_AN_ANSWER))
    cycle = _measure_cycle(game, starts[fates.index(CYCLE)], task) if CYCLE in fates else None
    end = points[fates[0]] if fates[0] >= 0 else cycle if fates[0] == CYCLE else None
    return MeanField(tuple(points), cycle, end)


def basins(model: CommonsModel, task: Task) -> Plane:
    """The index into OUTCOMES that each start (n, x) leads to, with N at the model's start."""
    game = game_array(model)
    table = _fixed_points(game)

    def cell(n: float, x: float) -> list[float]:
        found = kernels.fate(game, table, _state(n, x, model.start.N), _STEPS_FOR_A_CELL)
        return [OUTCOMES.index(_reached(table, found))]

    centres = (np.arange(_BASIN_POINTS) + 0.5) / _BASIN_POINTS
    return fill_plane(centres, centres, 1, cell, task)


def possible_outcomes(game: Floats) -> set[Outcome]:
    """The stable fixed points' outcomes, and those that orbits reveal where that is not all."""
    table = _fixed_points(game)
    found = {_outcome_at(n, x) for n, x, _, stability, _ in table.tolist() if stability == STABLE}
    starts = [] if "partial prevention" in found else _beside_repellers(table)
    marginal = (table[:, STABILITY] == 0).any()
    if starts and not found and not marginal:
        return {"limit cycle"}  # with nowhere to rest, the bounded orbit must keep circling
    if marginal or not found:
        starts += [_state(0.05, 0.05, 100), _state(0.5, 0.5, 100), _state(0.95, 0.95, 100)]
    reached = {
        _reached(table, kernels.fate(game, table, state, _STEPS_FOR_A_CELL)) for state in starts
    }
    return found | reached


def incentive_map(model: CommonsModel, settings: IncentiveMap, task: Task) -> Plane:
    base = model.matrix

    def cell(x: float, y: float) -> list[float]:
        game = game_array(model, base.with_incentives({settings.x: x, settings.y: y}))
        return [sum(1 << OUTCOMES.index(outcome) for outcome in possible_outcomes(game))]

    axis = evenly_spaced(-settings.reach, settings.reach, settings.points)
    return fill_plane(axis, axis, 1, cell, task)
