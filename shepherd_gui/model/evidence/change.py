"""The settings of the tests for change, and the yearly series that may drive recruitment."""

import math
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field, model_validator

from shepherd_gui.model.base import Frozen, Name, Number, Seed, Whole, did_you_mean
from shepherd_gui.model.field_data import MAX_OBSERVATIONS, StockRecruit, Year
from shepherd_gui.model.population import WhatIf
from shepherd_gui.model.problems import refuse

LEAST_PAIRS, MOST_PAIRS = 20, 1000
MAX_DRIVERS = 40
_LARGEST_FACTOR = 1000.0  # by which a what-if may multiply or divide r
_Floats = NDArray[np.float64]
Draws = Annotated[Whole, Field(ge=19, le=99_999)]
_Lag = Annotated[Whole, Field(ge=-50, le=50)]


def _each_once(value: object) -> object:
    """One value stands for a list of one."""
    values = value if isinstance(value, list | tuple) else [] if value is None else [value]
    return [each for place, each in enumerate(values) if each not in values[:place]]


class Driver(Frozen):
    name: Name
    years: Annotated[tuple[Year, ...], Field(min_length=1, max_length=MAX_OBSERVATIONS)]
    values: tuple[Number, ...]

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if len(self.values) != len(self.years):
            raise refuse(f"needs one value for each of the {len(self.years)} years", "values")
        if len(set(self.years)) < len(self.years):
            raise refuse("must hold each year once", "years")
        return self


class ChangeSettings(Frozen):
    driver: Annotated[tuple[Name, ...], BeforeValidator(_each_once)] = ()  # those to try
    # Years before spawning. A negative lag is a year after it.
    driver_lag: Annotated[
        tuple[_Lag, ...], Field(min_length=1, max_length=21), BeforeValidator(_each_once)
    ] = (0,)
    level: Number | None = None  # of the driver that fits best, as a what-if
    draws: Draws = 999
    seed: Seed = 0


def why_untestable(data: StockRecruit) -> str:
    """Why these pairs cannot show a change over time; otherwise ""."""
    if data.years is None:
        return "the pairs of stock and recruits have no years; import them with a column of years"
    if len(set(data.years)) < len(data.years):
        repeated = next(year for year in data.years if data.years.count(year) > 1)
        return f"the year {repeated} has several pairs; import one series alone"
    if not LEAST_PAIRS <= len(data.years) <= MOST_PAIRS:
        return (
            f"there are {len(data.years):,} pairs of stock and recruits, and the tests take from "
            f"{LEAST_PAIRS} to {MOST_PAIRS:,}"
        )
    return ""


@dataclass(frozen=True, eq=False)
class Effect:
    """ln(R/S) = ln a − bS + γ(z − z̄), on the pairs that the driver covers."""

    name: str
    lag: int
    years: NDArray[np.intp]  # of spawning
    values: _Floats  # z
    contrast: _Floats  # what of z the stock does not explain
    ricker_basis: _Floats  # (n, 2), orthonormal: the constant and S
    residuals: _Floats  # about the Ricker curve without the driver

    @property
    def slope(self) -> float:
        """γ."""
        return float(self.contrast @ self.residuals / (self.contrast @ self.contrast))

    @property
    def partial(self) -> _Floats:
        """ln(R/S) with the constant and the stock's part taken out."""
        shared: _Floats = self.values - self.values.mean() - self.contrast
        return self.residuals + self.slope * shared

    def statistic(self, series: _Floats) -> _Floats:
        """n ln(RSS without/RSS with), for each row of `series`."""
        without = (series**2).sum(axis=-1) - ((series @ self.ricker_basis) ** 2).sum(axis=-1)
        explained = (series @ self.contrast) ** 2 / (self.contrast @ self.contrast)
        share = np.minimum(explained / np.maximum(without, 1e-12), 1 - 1e-12)
        found: _Floats = -self.years.size * np.log1p(-share)
        return found

    def factor(self, level: float) -> float:
        """On r, at this level of the driver."""
        return math.exp(min(max(self.slope * (level - self.values.mean()), -700), 700))


def _effect(data: StockRecruit, driver: Driver, lag: int) -> Effect | str:
    by_year = dict(zip(driver.years, driver.values, strict=True))
    pairs = zip(data.years or (), data.stock, data.recruits, strict=True)
    rows = sorted((*pair, by_year[pair[0] - lag]) for pair in pairs if pair[0] - lag in by_year)
    called = f'"{driver.name}"' + f" at lag {lag}" * bool(lag)
    if len(rows) < LEAST_PAIRS:
        return (
            f"{called} covers {len(rows)} of the {len(data.stock)} years of spawning, and "
            f"{LEAST_PAIRS} are needed (it runs from {min(by_year)} to {max(by_year)})"
        )
    years, stock, recruits, values = np.array(rows).T
    centred = values - values.mean()
    if abs(centred).max() <= 1e-12 * abs(values).max():
        return f"{called} is constant ({values[0]:g}), so it can explain nothing"
    basis = np.linalg.qr(np.column_stack([np.ones(stock.size), stock / stock.max()]))[0]
    contrast, ratio = centred - basis @ (basis.T @ centred), np.log(recruits) - np.log(stock)
    if contrast @ contrast < 1e-12 * (centred @ centred):
        return f"{called} moves exactly with the spawning stock, so their effects cannot be parted"
    residuals = ratio - basis @ (basis.T @ ratio)
    return Effect(driver.name, lag, years.astype(np.intp), values, contrast, basis, residuals)


def effects(
    data: StockRecruit, drivers: tuple[Driver, ...], settings: ChangeSettings
) -> tuple[list[Effect], list[str]]:
    """Of each driver and lag to try, the strongest first; and why the others cannot be fitted."""
    tried = [
        _effect(data, driver, lag)
        for driver in drivers
        if driver.name in settings.driver
        for lag in settings.driver_lag
    ]
    fitted = [each for each in tried if isinstance(each, Effect)]
    fitted.sort(key=lambda effect: -float(effect.statistic(effect.residuals)))
    return fitted, [each for each in tried if isinstance(each, str)]


def what_if_of(
    data: StockRecruit | None, drivers: tuple[Driver, ...], settings: ChangeSettings
) -> WhatIf | None:
    """Also refuses settings that name a driver which is not there."""
    names = [driver.name for driver in drivers]
    if len(set(names)) < len(names):
        raise refuse("must each have a name of their own", "drivers")
    if unknown := [name for name in settings.driver if name not in names]:
        hint = did_you_mean(unknown[0], names) if names else "this stock has none"
        raise refuse(f'there is no driver "{unknown[0]}"; {hint}', "change", "driver")
    if (level := settings.level) is None:
        return None
    cause = "there are no pairs of stock and recruits" if data is None else why_untestable(data)
    fitted, refused = effects(data, drivers, settings) if data and not cause else ([], [cause])
    if not fitted:
        cause = refused[0] if refused else "choose one first"
        raise refuse(f"needs a driver whose effect is known: {cause}", "change", "level")
    best, factor = fitted[0], fitted[0].factor(level)
    low, high = float(best.values.min()), float(best.values.max())
    if not 1 / _LARGEST_FACTOR < factor < _LARGEST_FACTOR:
        cause = f"{level:g} is absurdly far from the {low:.4g} to {high:.4g} observed"
        raise refuse(cause, "change", "level")
    return WhatIf(
        driver=best.name, level=level, factor=factor, beyond_data=not low <= level <= high
    )
