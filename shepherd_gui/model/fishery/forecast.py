"""The settings of a forecast: fishing policies, and how fast the strategy can evolve."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field

from shepherd_gui.model.base import Frozen, Name, Whole
from shepherd_gui.model.population import FishingMortality
from shepherd_gui.model.problems import refuse

MAX_FORECAST_YEARS, MAX_FORECAST_RUNS, MAX_OTHERS = 20_000, 10_000, 4


class Change(Frozen):
    """From this year of the forecast, this F."""

    year: Annotated[Whole, Field(ge=0, le=MAX_FORECAST_YEARS)]
    F: FishingMortality


def in_order(changes: tuple[Any, ...]) -> tuple[Any, ...]:
    years = [change.year for change in changes]
    for index, year in enumerate(years):
        if year in years[:index]:
            raise refuse("repeats an earlier year; each can have only one F", index, "year")
    return tuple(sorted(changes, key=lambda change: change.year))


Policy = Annotated[tuple[Change, ...], Field(max_length=200), AfterValidator(in_order)]


class NamedPolicy(Frozen):
    name: Name
    policy: Policy


class ForecastSettings(Frozen):
    years: Annotated[Whole, Field(ge=1, le=MAX_FORECAST_YEARS)] = 50
    genetic_cv: Annotated[float, Field(strict=True, ge=0, le=1)] = 0.05
    policy: Policy = ()  # the model's F holds until the first change
    others: Annotated[tuple[NamedPolicy, ...], Field(max_length=MAX_OTHERS)] = ()
    runs: Annotated[Whole, Field(ge=1, le=MAX_FORECAST_RUNS)] = 1000  # under noise
