"""Reference points: the fishery at equilibrium, with the strategy held and r at its mean."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.cohort import Cohort
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.kernels.layout import ADVANCE, BIRTHS, STAY
from shepherd_gui.model.population import HEAVIEST_FISHING, Population

_GRID = np.append(0, np.geomspace(1e-4, HEAVIEST_FISHING, 400))
_SLOPE_STEP = 1e-6
_Function = Callable[[Floats], Floats]


class PerRecruit(NamedTuple):
    catch: Floats
    stock: Floats
    births: Floats


class Equilibrium:
    """Each method takes an array of F. Without a strategy where one is needed, amounts are NaN."""

    def __init__(self, model: Population, strategy: float | None) -> None:
        model = model.calm.effective
        self.model, self.strategy = model, strategy
        self._cohort = Cohort.of(model)
        self._sparse = model.newborn_survival * float(Stock.of(model).sparse_recruitment(model.r))

    def per_recruit(self, fishing: Floats) -> PerRecruit:
        rates = self._cohort.rates(fishing)
        numbers = rates.per_recruit
        return PerRecruit(
            *((numbers * each).sum(axis=-1) for each in (rates.catch, rates.spawning, rates.births))
        )

    def reproduction_number(self, fishing: Floats) -> Floats:
        return self._sparse * self.per_recruit(fishing).births

    def amounts(self, fishing: Floats) -> tuple[Floats, Floats]:
        """Yield and spawning stock."""
        each = self.per_recruit(fishing)
        with np.errstate(all="ignore"):
            recruits = self.model.K * self._density(each.births) / np.maximum(each.births, 1e-300)
            recruits = np.where(recruits < 1e200, recruits, np.nan)
            return recruits * each.catch, recruits * each.stock

    def _density(self, births: Floats) -> Floats:
        """X/K, at which ψ makes each newborn replace itself."""
        r0, r, power = self._sparse * births, self.model.r, 1 / (self.strategy or np.nan)
        density: Floats = np.full_like(r0, np.nan)
        match self.model.recruitment:
            case "shepherd":
                density = (r0 - 1) ** power
            case "hassell":
                density = r0**power - 1
            case "cushing":
                return r0**power if self.strategy else density
            case "beverton-holt":
                density = r0 - 1
            case "ricker":
                density = np.log(r0) / r
            case "segmented":
                density = r0
            case "logistic":
                density = (1 + r) * (1 - 1 / r0) / r
        return np.where(r0 > 1, density, 0.0)

    def is_stable(self, fishing: float) -> bool:
        stock = Stock.of(self.model.fished_at(fishing))
        births, advance, stay = stock.table[[BIRTHS, ADVANCE, STAY]]
        # The slope of recruits against X follows from how X responds to a change in births.
        nudged = self.per_recruit(np.array(fishing)).births * np.array([1, 1 + 1e-6])
        low, high = self._density(nudged)
        elasticity = 1 - 1e-6 / np.log(high / low)
        jacobian = np.diag(stay) + np.diag(advance[:-1], -1)
        jacobian[0] += elasticity * births / stock.births_per_recruit
        return bool(abs(np.linalg.eigvals(jacobian)).max() < 1 + 1e-7)


@dataclass(frozen=True)
class PerRecruitPoints:
    """These depend on the life table alone. None is a point that does not exist."""

    f_01: float | None
    f_max: float | None
    f_spr: dict[float, float | None]


@dataclass(frozen=True)
class YieldPoints:
    f_crash: float | None
    f_msy: float | None = None
    msy: float | None = None
    b_msy: float | None = None
    stable: bool = True

    @property
    def at_cliff(self) -> bool:
        """Whether yield rises all the way to the collapse."""
        return bool(self.f_msy and self.f_crash and self.f_msy > (1 - 1e-4) * self.f_crash)


def _first_fall(function: _Function) -> float | None:
    """The least F at which a function that starts above zero falls to it."""
    below = np.flatnonzero(function(_GRID) <= 0)
    if below.size == 0 or below[0] == 0:
        return None
    bracket = _GRID[below[0] - 1 : below[0] + 1]
    return float(brentq(lambda f: function(np.array(f)), *bracket, xtol=1e-13))


def _summits(values: Floats) -> list[int]:
    """Inner maxima from which the values really fall, as rounding ripples on a plateau do not."""
    inner = np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])) + 1
    return [i for i in inner.tolist() if values[i:].min() < (1 - 1e-7) * values[i]]


def _polished(function: _Function, grid: Floats, index: int) -> float:
    found = minimize_scalar(
        lambda f: -function(np.array(f)),
        bounds=grid[[index - 1, index + 1]],
        method="bounded",
        options={"xatol": 1e-10},
    )
    return float(found.x)


def per_recruit_points(model: Population, percentages: Iterable[float]) -> PerRecruitPoints:
    equilibrium = Equilibrium(model, None)

    def catch(fishing: Floats) -> Floats:
        return equilibrium.per_recruit(fishing).catch

    def slope(fishing: Floats) -> Floats:
        here, near, far = catch(np.add.outer(_SLOPE_STEP * np.arange(3), fishing))
        rise: Floats = (4 * near - 3 * here - far) / (2 * _SLOPE_STEP)
        return rise

    def spr_point(percent: float) -> float | None:
        return _first_fall(lambda f: equilibrium.per_recruit(f).stock - percent / 100 * unfished)

    first_slope, unfished = slope(np.array(0.0)), equilibrium.per_recruit(np.array(0.0)).stock
    summits = _summits(catch(_GRID))
    return PerRecruitPoints(
        _first_fall(lambda f: slope(f) - first_slope / 10),
        _polished(catch, _GRID, summits[0]) if summits else None,
        {percent: spr_point(percent) for percent in sorted(set(percentages))},
    )


def crash_point(equilibrium: Equilibrium) -> float | None:
    """The F at which R0 = 1, or 0 for a stock that never lasts."""
    if equilibrium.model.recruitment == "cushing":
        return None
    if equilibrium.reproduction_number(np.array(0.0)) <= 1:
        return 0.0
    return _first_fall(lambda f: equilibrium.reproduction_number(f) - 1)


def yield_points(equilibrium: Equilibrium) -> YieldPoints:
    def catch(fishing: Floats) -> Floats:
        return equilibrium.amounts(fishing)[0]

    crash = crash_point(equilibrium)
    if crash == 0:
        return YieldPoints(crash)
    grid = _GRID
    if crash is not None:
        # The last two points straddle the collapse, where a segmented curve's yield is a cliff.
        shares = np.unique([*np.geomspace(1e-4, 1, 150)[:-1], *np.linspace(0, 1, 150)[:-1]])
        grid = crash * np.append(shares, [1 - 1e-9, 1 + 1e-9])
    catches = catch(grid)
    summits = _summits(catches) if np.isfinite(catches).all() else []
    if not summits:
        return YieldPoints(crash)
    best = max(summits, key=catches.__getitem__)
    f_msy = max(_polished(catch, grid, best), float(grid[best]), key=lambda f: catch(np.array(f)))
    msy, b_msy = map(float, equilibrium.amounts(np.array(f_msy)))
    return YieldPoints(crash, f_msy, msy, b_msy, equilibrium.is_stable(f_msy))
