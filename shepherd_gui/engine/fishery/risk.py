"""The long-run catch and spawning stock at each F, and the risk of falling below B_lim."""

import math
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import LANES
from shepherd_gui.engine.dynamics.noise import autocorrelate
from shepherd_gui.engine.fishery.runs import (
    Recruitment,
    climate,
    in_lanes,
    life_rows,
    quantiles,
    years_of_luck,
)
from shepherd_gui.engine.kernels.runs import fish
from shepherd_gui.engine.task import Task
from shepherd_gui.model.population import Population
from shepherd_gui.model.risk import RiskSettings

POOLED_YEARS = 50
_STEPS_AT_ONCE = 200_000  # groups times years times classes, between checks for cancelling


class Simulation:
    """One set of draws, which every F shares."""

    def __init__(
        self,
        model: Population,
        recruitment: Recruitment,
        start: Floats,
        settings: RiskSettings,
        seed: int,
    ) -> None:
        self._model, self._start, self._settings = model, start, settings
        runs, years = settings.runs, settings.years
        self._life, self._curves = life_rows(model), in_lanes(recruitment.curves, runs)
        self._climate = climate(model, recruitment.curves, years, own_curve=not settings.bootstrap)
        sigma, rho = in_lanes(recruitment.sigma, runs), in_lanes(recruitment.rho, runs)
        self.luck = years_of_luck(np.random.default_rng([seed, 0]), sigma, rho, years)
        self.errors = np.zeros_like(self.luck)
        if settings.f_cv:
            np.random.default_rng([seed, 1]).standard_normal(out=self.errors)
            autocorrelate(self.errors, settings.f_phi)
            self.errors *= settings.f_cv / math.sqrt(1 - settings.f_phi**2)
        np.exp(self.errors.clip(-30, 30, out=self.errors), out=self.errors)

    def run(self, fishing: float, kept: int, task: Task, most_runs: int | None = None) -> Floats:
        """(2, runs, kept): spawning stock and catch in the last years."""
        runs = min(self._settings.runs, most_runs or self._settings.runs)
        groups = -(-runs // LANES)
        out = np.empty((2, groups, kept, LANES))
        size = max(1, _STEPS_AT_ONCE // (self._settings.years * self._model.classes))
        for first in range(0, groups, size):
            task.check()
            some = slice(first, min(first + size, groups))
            draws = self._curves[some], self.luck[some], self.errors[some]
            policy = fishing, self._settings.b_trigger or 0.0
            fish(
                self._life,
                self._model.first_age,
                self._climate,
                *draws,
                *policy,
                self._start,
                out[0, some],
                out[1, some],
            )
        return out.transpose(0, 1, 3, 2).reshape(2, -1, kept)[:, :runs]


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

    @property
    def advised(self) -> float | None:
        """The smaller of F_MSY and F_p05. One that lies above the range is the larger."""
        peak, safe = self.peak, self.crossing(0.05)
        if not self.risk[0] < 0.05 or (peak is None and self.catch[1].argmax() == 0):
            return None
        return min(filter(None, [peak and peak[0], safe]), default=None)


def risk_profile(
    simulation: Simulation, values: Floats, settings: RiskSettings, task: Task
) -> RiskProfile:
    kept, quiet = min(POOLED_YEARS, settings.years // 2), task.quiet()

    def at(fishing: float) -> list[float]:
        pooled = simulation.run(fishing, kept, quiet).reshape(2, -1)
        risk = (pooled[0] < settings.b_lim).mean() if settings.b_lim else np.nan
        return [*quantiles(pooled).T.ravel(), risk]

    rows = []
    for row in task.map(at, values.tolist()):
        rows.append(row)
        task.progress(len(rows) / values.size, "Simulating each F")
    table = np.array(rows).T
    return RiskProfile(values, table[:3], table[3:6], table[6])
