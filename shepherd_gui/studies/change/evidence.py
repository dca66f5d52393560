"""The three tests of one series, and their JSON."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from shepherd_gui.engine.change.chance import Null, power
from shepherd_gui.engine.change.drift import Drift, find_drift
from shepherd_gui.engine.change.driver import driver_p
from shepherd_gui.engine.change.pairs import LEVEL, Dated
from shepherd_gui.engine.change.step import Candidate, Steps
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evidence.change import ChangeSettings, Driver, Effect, effects
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.stock.stepped import null_of, steps_of

_BORDERLINE = 0.1
_RUN, _TINY_SIGMA = 10, 0.1


@dataclass(frozen=True, eq=False)
class Evidence:
    pairs: Dated
    drift: Drift
    steps: Steps
    null: Null
    power: float

    @property
    def step(self) -> Candidate:
        return self.steps.best[self.steps.leader]

    @property
    def p(self) -> float:
        return self.null.p(self.steps.statistic)

    @property
    def is_hinted(self) -> bool:
        """Whether the step is at least borderline."""
        return self.p <= _BORDERLINE

    @property
    def parameter(self) -> str | None:
        named = self.is_hinted and len(self.steps.contenders) == 1
        return self.steps.leader if named else None

    @property
    def verdict(self) -> Literal["none", "undecided", "changed"]:
        return "none" if self.p > LEVEL else "changed" if self.parameter else "undecided"

    @property
    def smooth_years(self) -> tuple[int, int] | None:
        """The span of the years that lie too close to the curve to be observations."""
        windows = np.lib.stride_tricks.sliding_window_view(self.steps.residuals, _RUN)
        starts = np.flatnonzero(windows.std(axis=1, ddof=1) < _TINY_SIGMA)
        if not starts.size:
            return None
        return int(self.pairs.years[starts[0]]), int(self.pairs.years[starts[-1] + _RUN - 1])

    @property
    def drift_json(self) -> dict[str, Any]:
        drift = self.drift
        series = {key: getattr(drift, key).tolist() for key in ("productivity", "low", "high")}
        return vars(drift) | {"years": self.pairs.years.tolist(), **series}

    @property
    def step_json(self) -> dict[str, Any]:
        steps, critical = self.steps, self.null.critical
        return {
            "statistics": {name: step.statistic for name, step in steps.best.items()},
            "year": self.step.year,
            "p": self.p,
            "verdict": self.verdict,
            "parameter": self.parameter,
            "before": vars(self.step.before),
            "after": vars(self.step.after),
            "power": self.power,
            "constant": vars(steps.constant),
            "critical": critical,
            "sigma": self.null.sigma,
            "rho": self.null.rho,
            "draws": self.null.largest.size,
        }


def evidence_of(data: StockRecruit, settings: ChangeSettings, task: Task, memo: Memo) -> Evidence:
    def test() -> Evidence:
        pairs, steps = Dated.of(data), steps_of(data, memo)
        null = null_of(data, settings, task.part(0, 0.5), memo)
        found = power(pairs, steps, null, settings.seed, task.part(0.5, 1))
        return Evidence(pairs, find_drift(pairs), steps, null, found)

    return memo.get(("evidence", data, settings.draws, settings.seed), test)


@dataclass(frozen=True, eq=False)
class DriverTest:
    tried: list[Effect]  # the strongest first
    refused: list[str]
    p: float | None

    @property
    def best(self) -> Effect | None:
        return self.tried[0] if self.tried else None

    @property
    def json(self) -> dict[str, Any] | None:
        if (best := self.best) is None:
            return None
        return {
            "name": best.name,
            "lag": best.lag,
            "effect": best.slope,
            "p": self.p,
            "pairs": best.years.size,
            "mean": float(best.values.mean()),
            "tried": [{"name": e.name, "lag": e.lag, "effect": e.slope} for e in self.tried],
        }


def driver_test(
    data: StockRecruit, drivers: tuple[Driver, ...], settings: ChangeSettings, task: Task
) -> DriverTest:
    tried, refused = effects(data, drivers, settings)
    p = driver_p(tried, settings.draws, settings.seed, task) if tried else None
    return DriverTest(tried, refused, p)
