"""The long-run catch and spawning stock at each F, and the risk of falling below B_lim."""

import math
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import LANES
from shepherd_gui.engine.dynamics.noise import autocorrelate
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.fishery.runs import (
    Recruitment,
    climate,
    in_lanes,
    life_rows,
    model_curve,
    quantiles,
    starting_numbers,
    years_of_luck,
)
from shepherd_gui.engine.kernels.layout import SLOPE
from shepherd_gui.engine.kernels.runs import fish
from shepherd_gui.engine.task import Task
from shepherd_gui.model.field_data import History
from shepherd_gui.model.fishery.risk import RiskSettings
from shepherd_gui.model.population import Population

_POOLED_YEARS = 50
_STEPS_AT_ONCE = 200_000  # groups times years times classes, between checks for cancelling


def error_size(settings: RiskSettings) -> float:
    """The standard deviation of ln F about its target."""
    return settings.f_cv / math.sqrt(1 - settings.f_phi**2)


class Simulation:
    """One set of draws, which every F shares."""

    def __init__(
        self,
        model: Population,
        recruitment: Recruitment,
        history: History | None,
        settings: RiskSettings,
    ) -> None:
        self._model, self.settings = model, settings
        runs, years, seed = settings.runs, settings.years, settings.seed or 0
        self._life, self._curves = life_rows(model), in_lanes(recruitment.curves, runs)
        gain = np.median(recruitment.curves[SLOPE]) / model_curve(model, None)[SLOPE, 0]
        self.lasts_unfished = bool(gain * Stock.of(model.fished_at(0)).reproduction_number > 1)
        self._start = in_lanes(starting_numbers(model, history, recruitment.curves), runs)
        self._climate = climate(model, recruitment.curves, years, not recruitment.fitted)
        sigma, rho = in_lanes(recruitment.sigma, runs), in_lanes(recruitment.rho, runs)
        self.luck = years_of_luck(np.random.default_rng([seed, 0]), sigma, rho, years)
        self.errors = np.zeros_like(self.luck)
        if settings.f_cv:
            np.random.default_rng([seed, 1]).standard_normal(out=self.errors)
            autocorrelate(self.errors, settings.f_phi)
            self.errors *= error_size(settings)
        np.exp(self.errors.clip(-30, 30, out=self.errors), out=self.errors)

    def _in_lanes(self, fishing: float, trigger: float, kept: int, runs: int, task: Task) -> Floats:
        groups, years = -(-runs // LANES), self.settings.years
        out, planned = np.empty((2, groups, kept, LANES)), np.full(years, float(fishing))
        size = max(1, _STEPS_AT_ONCE // (years * self._model.classes))
        for first in range(0, groups, size):
            task.check()
            some = slice(first, min(first + size, groups))
            draws = self._curves[some], self.luck[some], self.errors[some]
            life = self._life, self._model.first_age, self._climate
            fish(*life, *draws, planned, trigger, False, self._start[some].copy(), *out[:, some])
        return out

    def run(self, fishing: float, trigger: float, most_runs: int, task: Task) -> Floats:
        """(2, runs, years): spawning stock and catch."""
        runs, years = min(self.settings.runs, most_runs), self.settings.years
        out = self._in_lanes(fishing, trigger, years, runs, task)
        return out.transpose(0, 1, 3, 2).reshape(2, -1, years)[:, :runs]

    def pooled(
        self, fishing: float, trigger: float, task: Task, most_runs: int | None = None
    ) -> Floats:
        """(2, values): spawning stock and catch in the last years of every run, in no order."""
        runs = min(self.settings.runs, most_runs or self.settings.runs)
        out = self._in_lanes(fishing, trigger, pooled_years(self.settings), runs, task)
        whole, rest = divmod(runs, LANES)
        parts = out[:, :whole], out[:, whole:, :, :rest]
        return np.hstack([part.reshape(2, -1) for part in parts])


def pooled_years(settings: RiskSettings) -> int:
    return min(_POOLED_YEARS, settings.years // 2)


@dataclass(frozen=True, eq=False)
class RiskProfile:
    fishing: Floats  # (points,)
    stock: Floats  # (3, points): the 5th, 50th and 95th percentiles
    catch: Floats
    risk: Floats  # NaN without a B_lim

    def crossing(self, level: float) -> float | None:
        """The least F at which risk reaches `level`, if it is below that at the lowest F."""
        over = np.flatnonzero(self.risk >= level)
        if over.size == 0 or over[0] == 0:
            return None
        pair = slice(over[0] - 1, over[0] + 1)
        return float(np.interp(level, self.risk[pair], self.fishing[pair]))

    @property
    def peak(self) -> tuple[float, float] | None:
        """F_MSY and MSY, by a parabola through the best median catch and its neighbours."""
        best = int(self.catch[1].argmax())
        if not 0 < best < self.fishing.size - 1 or not 1e-100 < self.catch[1, best] < 1e150:
            return None
        a, b, c = self.catch[1, best - 1 : best + 2]
        offset = (a - c) / (2 * (a - 2 * b + c))
        # Beside a collapse the parabola would overshoot.
        lift = min(-(a - c) * offset / 4, 0.01 * b)
        return float(self.fishing[best] + offset * (self.fishing[1] - self.fishing[0])), float(
            b + lift
        )

    @property
    def near_peak(self) -> tuple[float | None, float | None]:
        """Where the median catch is 5 % under MSY, either side of F_MSY."""
        if (peak := self.peak) is None:
            return None, None
        catch, best, ends = self.catch[1], int(self.catch[1].argmax()), list[float | None]()
        for side in (-1, 1):
            outwards = np.arange(best, -1 if side < 0 else catch.size, side)
            under = np.flatnonzero(catch[outwards] < 0.95 * peak[1])
            pair = outwards[[under[0], under[0] - 1]] if under.size else None
            ends.append(
                None
                if pair is None
                else float(np.interp(0.95 * peak[1], catch[pair], self.fishing[pair]))
            )
        return ends[0], ends[1]


def risk_profile(
    simulation: Simulation, values: Floats, b_lim: float | None, trigger: float, task: Task
) -> RiskProfile:
    quiet = task.quiet()

    def at(fishing: float) -> list[float]:
        pooled = simulation.pooled(fishing, trigger, quiet)
        risk = (pooled[0] < b_lim).mean() if b_lim else np.nan
        return [*quantiles(pooled).T.ravel(), risk]

    rows = []
    for row in task.map(at, values.tolist()):
        rows.append(row)
        task.progress(len(rows) / values.size, "Simulating each F")
    table = np.array(rows).T
    return RiskProfile(values, table[:3], table[3:6], table[6])
