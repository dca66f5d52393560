"""Logistic growth under effort or quota, and the spruce budworm."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import brentq

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.model.harvest import HarvestModel

Stability = Literal["stable", "unstable", "marginal"]
CUSP_Q = 3 * math.sqrt(3)  # the budworm has three equilibria only above this q


class Equilibrium(NamedTuple):
    abundance: float
    rate: float  # small departures grow as exp(rate × t)

    @property
    def stability(self) -> Stability:
        return "marginal" if self.rate == 0 else "stable" if self.rate < 0 else "unstable"

    @property
    def recovery_time(self) -> float | None:
        return -1 / self.rate if self.rate < 0 else None


@dataclass(frozen=True)
class Prospects:
    equilibria: tuple[Equilibrium, ...]  # in rising order
    destination: Equilibrium | None  # of the model's start; None if it dies out
    maximum_yield: float
    tipping_shock: float | None = None  # the signed change that sends it somewhere else
    extinction_time: float | None = None


def production(model: HarvestModel, abundance: Floats) -> Floats:
    return model.r * abundance * (1 - abundance / model.capacity)


def removal(model: HarvestModel, abundance: Floats) -> Floats:
    """The harvest, or the birds' predation on the budworm."""
    if model.growth == "budworm":
        return abundance**2 / (1 + abundance**2)
    if model.policy == "quota":
        return np.full_like(abundance, model.quota)
    return (model.effort if model.policy == "effort" else 0.0) * abundance


def _spare_quota(model: HarvestModel) -> float:
    """1 − Y/Y_M, with rounding taken for exactly the maximum."""
    spare = 1 - 4 * model.quota / (model.r * model.K)
    return spare if abs(spare) > 1e-12 else 0.0


def equilibria(model: HarvestModel) -> tuple[Equilibrium, ...]:
    r, capacity = model.r, model.capacity
    if model.growth == "budworm":
        roots = np.roots([r / capacity, -r, 1 + r / capacity, -r])
        levels = [0.0, *sorted(roots[abs(roots.imag) < 1e-9].real.tolist())]
        return tuple(
            Equilibrium(u, r * (1 - 2 * u / capacity) - 2 * u / (1 + u * u) ** 2) for u in levels
        )
    if model.policy == "quota" and model.quota:
        if (spare := _spare_quota(model)) < 0:
            return ()
        offsets = sorted({-math.sqrt(spare), math.sqrt(spare)})
        return tuple(Equilibrium(capacity / 2 * (1 + s), -r * s + 0.0) for s in offsets)
    net = r - (model.effort if model.policy == "effort" else 0.0)
    return (Equilibrium(0.0, net), *([Equilibrium(capacity * net / r, -net)] if net > 0 else []))


def extinction_time(model: HarvestModel, start: float) -> float | None:
    """Finite only under a quota, where N' = −(r/K)((N − K/2)² − K² spare/4)."""
    if model.policy != "quota" or not model.quota:
        return None
    spare, z = _spare_quota(model), 2 * start / model.K - 1
    s = math.sqrt(abs(spare))
    if spare < 0:
        return 2 / (model.r * s) * math.atan2(s * (z + 1), s * s - z)
    if z >= -s:
        return None
    if spare == 0:
        return 2 / model.r * (-1 / z - 1)
    return math.log((z - s) * (1 - s) / ((z + s) * (1 + s))) / (model.r * s)


def prospects(model: HarvestModel) -> Prospects:
    found, start = equilibria(model), np.array(model.start)
    speed = float(production(model, start) - removal(model, start))
    ahead = [e for e in found if (e.abundance - model.start) * speed > 0]
    resting = [e for e in found if math.isclose(e.abundance, model.start, rel_tol=1e-12)]
    end = min(resting or ahead, key=lambda e: abs(e.abundance - model.start), default=None)
    end = end if end and end.abundance > 0 else None
    shocks = [e.abundance - end.abundance for e in found if end and e.abundance > 0 and e.rate >= 0]
    levels = np.linspace(0, model.capacity, 200_001)
    budworm = model.growth == "budworm"
    surplus = (
        float((production(model, levels) - removal(model, levels)).max())
        if budworm
        else model.r * model.K / 4
    )
    time = None if end else extinction_time(model, model.start)
    return Prospects(found, end, surplus, min(shocks, key=abs, default=None), time)


def trajectory(model: HarvestModel, start: float, horizon: float) -> tuple[Floats, Floats]:
    """Times and abundances, ending at extinction if that comes first."""
    end = extinction_time(model, start)
    times = np.linspace(0, min(horizon, end or horizon), 400)

    def speed(fraction: Floats, _: float) -> Floats:
        abundance = np.maximum(fraction, 0) * model.capacity
        return (production(model, abundance) - removal(model, abundance)) / model.capacity

    fractions = odeint(
        speed, [start / model.capacity], times, rtol=1e-10, atol=1e-20, mxstep=20_000
    )
    return times, np.maximum(fractions[:, 0], 0) * model.capacity


def cusp(a: Floats) -> tuple[Floats, Floats]:
    """(q, r) at which the budworm has a double equilibrium u = a > 1."""
    return 2 * a**3 / (a**2 - 1), 2 * a**3 / (1 + a**2) ** 2


def budworm_folds(q: float) -> tuple[float, float] | None:
    """The r below which an outbreak ends, and the r above which the refuge does."""
    if q <= CUSP_Q * (1 + 1e-12):
        return None
    brackets = (math.sqrt(3), q), (1 + 1e-12, math.sqrt(3))
    low, high = (float(cusp(brentq(lambda a: cusp(a)[0] - q, *bracket))[1]) for bracket in brackets)
    return low, high
