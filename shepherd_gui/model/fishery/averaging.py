"""A life table as the mean of some of an assessment's years."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from shepherd_gui.model.field_data import History
from shepherd_gui.model.population import Population

_SPAWNING = "fishing_before", "natural_before"
_Row = Sequence[float | None] | None


def waiting_classes(model: Population, history: History) -> int | None:
    """How many classes come before the recruits; None if the ages are not the assessment's."""
    by_age = history.numbers or next(filter(None, history.fishing_at_age or ()), ())
    fits = model.structure == "age" and history.first_age + len(by_age) == model.ages.stop
    waiting = history.first_age - model.first_age
    return waiting if by_age and fits and waiting >= 0 else None


def _means(table: Sequence[_Row], rows: Sequence[int]) -> list[float] | None:
    """By age over those rows. An age with no value in them takes that of the nearest year."""
    ages = len(next(filter(None, (table[i] for i in rows)), ()))
    means = []
    for age in range(ages):
        known = {i: v for i, row in enumerate(table) if row and (v := row[age]) is not None}
        nearest = sorted(known, key=lambda i: abs(i - rows[-1]))[:1]
        means.append(fmean([known[i] for i in [i for i in rows if i in known] or nearest] or [0]))
    return means or None


def averaged(model: Population, history: History, span: tuple[int, int]) -> dict[str, Any] | None:
    """The model as plain data, with each quantity that those years have at its mean.

    None where they have no fishing to average.
    """
    waiting, by_year = waiting_classes(model, history), history.fishing_at_age or ()
    rows = [i for i, row in enumerate(by_year) if row and span[0] <= history.years[i] <= span[1]]
    fishing = _means(by_year, rows)
    if waiting is None or fishing is None:
        return None
    data, young = model.plain(), [0.0] * waiting
    means = {
        name: values
        for name, table in history.at_age or ()
        if table and (values := _means(table, rows))
    }
    if natural := means.pop("mortality", None):
        *survival, last = (math.exp(-rate) for rate in natural)
        data["survival"] = [1.0] * waiting + survival
        data["plus_group_survival"] = last if model.plus_group_survival else 0.0
    for name, values in means.items():
        if name in _SPAWNING:
            data["spawning"][name] = values[0] if len(set(values)) == 1 else young + values
        else:
            data[name] = young + values
    if {"weight", "maturity"} <= means.keys():
        columns = zip(data["weight"], data["maturity"], model.ages, strict=True)
        data["fecundity"] = [weight * mature * (age > 0) for weight, mature, age in columns]
    fishing, ages = young + fishing, model.fishing.ages
    first = model.first_age
    level = fmean(fishing[ages[0] - first : ages[1] - first + 1]) if ages else max(fishing)
    data["fishing"]["F"] = level
    if level:
        data["fishing"]["selectivity"] = [rate / level for rate in fishing]
    return data


def in_year(model: Population, history: History, year: int) -> Population | None:
    """The model with one assessed year's own rates and weights."""
    data = averaged(model, history, (year, year))
    return Population.parse(data) if data and any(data["fecundity"]) else None


def years_of_fishing_now(model: Population, history: History) -> tuple[int, int] | None:
    """The years whose mean F is the model's. None once it has been changed by hand."""
    known = {
        year: value
        for year, value in zip(history.years, history.mean_fishing(model), strict=True)
        if value is not None
    }
    last = max(known, default=0)
    # Format 2 did not record the years.
    guesses = [(last + 1 - count, last) for count in (5, *range(1, 21))]
    for first, final in [history.averaged] if history.averaged else guesses:
        values = [value for year, value in known.items() if first <= year <= final]
        if values and math.isclose(fmean(values), model.fishing.F, rel_tol=1e-4):
            return max(first, min(known)), final
    return None
