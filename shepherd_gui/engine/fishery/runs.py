"""What simulated runs start from: their curves, their years and their first numbers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import LANES
from shepherd_gui.engine.dynamics.cohort import Cohort
from shepherd_gui.engine.dynamics.noise import CLIP, autocorrelate
from shepherd_gui.engine.kernels.layout import (
    ABRUPTNESS,
    CEILING,
    CURVE_BASE,
    CURVE_SHIFT,
    DECAY,
    DECLINE,
    PER_CAPACITY,
    SLOPE,
)
from shepherd_gui.model.field_data import History
from shepherd_gui.model.population import Population

QUANTILES = 0.05, 0.5, 0.95


@dataclass(frozen=True, eq=False)
class Recruitment:
    """Each run's curve and noise. A single column stands for all runs."""

    curves: Floats  # (8, runs), with the rows of `layout`
    sigma: Floats  # (runs,)
    rho: Floats
    fitted: bool = False  # to resampled data, rather than the model's own curve


class Start(NamedTuple):
    """Year 0 of a forecast."""

    history: History | None = None  # one whose last numbers at age fit the life table
    assessed: Population | None = None  # that year's own rates and F, if the history has them


def curve_rows(name: str, slope: Floats, capacity: Floats, shape: Floats) -> Floats:
    """`shape` is u for a curve with a strategy, and otherwise how steeply ψ falls with X/K."""
    rows = np.zeros((8, slope.size))
    rows[SLOPE], rows[PER_CAPACITY] = slope, 1 / capacity
    rows[CEILING] = slope * capacity if name == "segmented" else 1e250
    rows[CURVE_BASE], rows[CURVE_SHIFT] = name in ("shepherd", "beverton-holt"), name == "hassell"
    if name in ("shepherd", "hassell", "cushing", "beverton-holt"):
        rows[ABRUPTNESS] = 1 if name == "beverton-holt" else shape
    elif name in ("ricker", "logistic"):
        rows[DECAY if name == "ricker" else DECLINE] = shape
    return rows


def model_curve(model: Population, strategy: float | None) -> Floats:
    model = model.effective
    r, survival = model.r, model.newborn_survival
    slope, shape = r, strategy or 1.0
    if model.recruitment == "ricker":
        slope, shape = math.exp(r), r
    elif model.recruitment == "logistic":
        slope, shape = 1 + r, r * survival
    return curve_rows(model.recruitment, *np.array([[survival * slope], [model.K], [shape]]))


def climate(model: Population, curves: Floats, years: int, own_curve: bool = True) -> Floats:
    """(years, 3): forcing's factors on slope and steepness, and whether any curve decays."""
    r, forcing = model.r, model.forcing
    rates = np.full(years, r)
    if forcing:
        rates += forcing.amplitude * np.sin(2 * np.pi * np.arange(years) / forcing.period)
    slope, steepness = rates / r, rates / r if own_curve else np.ones(years)
    if own_curve and model.recruitment in ("ricker", "logistic"):
        slope = np.exp(rates - r) if model.recruitment == "ricker" else (1 + rates) / (1 + r)
    return np.column_stack([slope, steepness, np.full(years, float(curves[DECAY].any()))])


def in_lanes(values: Floats, runs: int) -> Floats:
    """(…, runs or 1) as (groups, …, LANES). Spare lanes repeat the last run."""
    columns = np.arange(-(-runs // LANES) * LANES).clip(max=values.shape[-1] - 1)
    grouped = values[..., columns].reshape(*values.shape[:-1], columns.size // LANES, LANES)
    return np.ascontiguousarray(np.moveaxis(grouped, -2, 0))


def years_of_luck(random: np.random.Generator, sigma: Floats, rho: Floats, years: int) -> Floats:
    """(groups, years, LANES): exp(ε), for `sigma` and `rho` of shape (groups, LANES)."""
    draws = autocorrelate(random.standard_normal((len(sigma), years, LANES)), rho)
    draws.clip(-CLIP, CLIP, out=draws)
    draws *= sigma[:, None]
    return np.exp(draws, out=draws)


def autocorrelated_blocks(
    random: np.random.Generator, rho: float | Floats, sizes: list[int], width: int
) -> Iterator[Floats]:
    """(size, width) for each size: one stationary AR(1) of variance 1, a few years at a time."""
    last = np.empty((0, width))
    for size in sizes:
        draws = autocorrelate(np.vstack([last, random.standard_normal((size, width))]), rho)
        draws, last = draws[len(last) :], draws[-1:].copy()
        yield draws


def recruits_of(curve: Floats, newborns: Floats) -> Floats:
    """Of one column of `curve_rows`, or of several along the last axis."""
    x = newborns * curve[PER_CAPACITY]
    with np.errstate(over="ignore", divide="ignore"):
        psi = (
            curve[SLOPE]
            * np.exp(-curve[DECAY] * x)
            / (curve[CURVE_BASE] + (curve[CURVE_SHIFT] + x) ** curve[ABRUPTNESS])
        )
    recruits: Floats = np.minimum(
        np.maximum(psi - curve[DECLINE] * x, 0) * newborns, curve[CEILING]
    )
    return recruits


def starting_numbers(model: Population, history: History | None, curves: Floats) -> Floats:
    """(m, runs): the last numbers at age of a `history` that fits, else what a steady past leaves.

    `curves` is (8, runs).
    """
    if not (history and history.numbers and history.numbers_year is not None):
        entering = recruits_of(curves, np.array([model.initial_density * model.K]))
        return np.outer(Cohort.of(model).rates(model.fishing.F).per_recruit, entering)
    # Those too young to have been counted are what the curve expects of their parents.
    known = [
        (year, stock) for year, stock in zip(history.years, history.stock, strict=True) if stock
    ]
    births = history.numbers_year - np.arange(model.first_age, history.first_age)
    years, stocks = np.array(known or [(0, model.K)]).T
    young = recruits_of(curves, np.interp(births, years, stocks)[:, None])
    return np.vstack([young, np.outer(history.numbers, np.ones(curves.shape[1]))])


def life_rows(model: Population) -> Floats:
    return np.array(list(vars(Cohort.of(model)).values()))


def quantiles(values: Floats) -> Floats:
    """(3, …): the QUANTILES along the last axis, which is sorted in place."""
    values.sort(axis=-1)  # numpy's vectorised sort beats its selection of three
    places = np.array(QUANTILES) * (values.shape[-1] - 1)
    low, high = (values[..., rounded(places).astype(int)] for rounded in (np.floor, np.ceil))
    between: Floats = np.moveaxis(low + (high - low) * (places % 1), -1, 0)
    return between
