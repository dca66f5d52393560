"""Field data kept with a scenario."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from shepherd_gui.model.base import Flag, Frozen, Name, NonNegative, Number, Positive, Text, Whole
from shepherd_gui.model.population import Age, Population
from shepherd_gui.model.problems import refuse

CurveName = Literal["shepherd", "beverton-holt", "ricker", "segmented"]
MAX_OBSERVATIONS = 5000
MAX_STORED_CHARACTERS = 5_000_000
_Limited = Field(max_length=MAX_OBSERVATIONS)
Year = Annotated[Whole, Field(ge=-100_000, le=100_000)]
_Series = Annotated[tuple[NonNegative | None, ...], _Limited]
_ByYearAndAge = Annotated[tuple[tuple[NonNegative | None, ...] | None, ...], _Limited]


def _two_years(value: object) -> object:
    """Also from text such as "2014-2016", or "2014–16" as Shepherd prints it."""
    if not isinstance(value, str):
        return value
    found = re.fullmatch(r"(\d{1,5})(?:(?:\s*(?:[-–—:,;]|to)\s*|\s+)(\d{1,5}))?", value.strip())
    if not found:
        raise refuse(f"must be two years, such as 2014-2016, not {value[:40]!r}")
    first, last = found[1], found[2] or found[1]
    return int(first), int(first[:2] + last if (len(first), len(last)) == (4, 2) else last)


def _rising(span: tuple[int, int]) -> tuple[int, int]:
    if span[0] > span[1]:
        raise refuse(f"must run from the earlier year, not from {span[0]} to {span[1]}")
    return span


YearSpan = Annotated[tuple[Year, Year], BeforeValidator(_two_years), AfterValidator(_rising)]


def span_text(first: int, last: int) -> str:
    short = str(last)[2:] if first // 100 == last // 100 and first >= 1000 else str(last)
    return str(first) if first == last else f"{first}–{short}"


# What a table of an assessment can hold.
TABLE_ROLES = {
    "numbers": "stock numbers",
    "fishing": "fishing mortality",
    "mortality": "natural mortality",
    "maturity": "maturity",
    "weight": "stock weights",
    "catch_weight": "catch weights",
    "landings_weight": "landings weights",
    "discard_weight": "discard weights",
    "landed_share": "landed share",
    "fishing_before": "share of F before spawning",
    "natural_before": "share of M before spawning",
    "catch": "catch at age",
    "landings": "landings at age",
    "discards": "discards at age",
    "catch_total": "total catch",
    "summary": "summary by year",
}


class ImportedTable(Frozen):
    """A table as it was read, so that the project holds the source of its numbers."""

    name: Name
    text: Annotated[str, Field(strict=True, max_length=MAX_STORED_CHARACTERS)]
    role: Text | None = None  # keys of TABLE_ROLES, with ", " between several


class ObservedValues(Frozen):
    values: _Series
    divisor: Positive | None = None


class Observed(Frozen):
    """Yearly observations to lay over the equilibrium series."""

    source: Text = ""
    years: Annotated[tuple[Number, ...], Field(min_length=1, max_length=MAX_OBSERVATIONS)]
    shift: Annotated[float, Field(strict=True, ge=-10_000, le=10_000)] | None = (
        None  # None: best fit
    )
    match_means: Flag = False  # whether a series with no divisor is scaled to the model
    newborns: ObservedValues | None = None
    recruits: ObservedValues | None = None
    adults: ObservedValues | None = None
    total: ObservedValues | None = None

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        if max(self.years) - min(self.years) > MAX_OBSERVATIONS:
            raise refuse(f"span more than the limit of {MAX_OBSERVATIONS} years", "years")
        for name, series in self:
            if isinstance(series, ObservedValues) and len(series.values) != len(self.years):
                raise refuse(
                    f"needs one value for each of the {len(self.years)} years", name, "values"
                )
        return self


class Abruptness(Frozen):
    """The c of a Shepherd fit and its 95 % interval, with None for an open end."""

    value: Positive
    low: Positive | None = None
    high: Positive | None = None


class StockRecruit(Frozen):
    source: Text = ""
    stock: Annotated[tuple[Positive, ...], _Limited]
    recruits: Annotated[tuple[Positive, ...], _Limited]
    years: Annotated[tuple[Year, ...], _Limited] | None = None  # of spawning

    def since(self, first_year: int | None) -> Self:
        """The pairs from that year on, unchecked."""
        if first_year is None or self.years is None or first_year <= min(self.years):
            return self
        kept = [i for i, year in enumerate(self.years) if year >= first_year]
        columns = {key: getattr(self, key) for key in ("stock", "recruits", "years")}
        return self.model_copy(update={k: tuple(v[i] for i in kept) for k, v in columns.items()})

    @model_validator(mode="after")
    def _check_pairs(self) -> Self:
        for key, values in (("recruits", self.recruits), ("years", self.years)):
            if values is not None and len(values) != len(self.stock):
                raise refuse(f"needs one value for each of the {len(self.stock)} of stock", key)
        if len(self.stock) < 5:
            raise refuse(f"has {len(self.stock)} usable pairs; a fit needs at least 5", "stock")
        if len(set(self.stock)) < 3:
            raise refuse("has fewer than 3 different values, which cannot show a curve", "stock")
        return self


class YearlyRates(Frozen):
    """A row of values by age for each year of a history. None is a missing row or value."""

    mortality: _ByYearAndAge | None = None
    maturity: _ByYearAndAge | None = None
    weight: _ByYearAndAge | None = None
    catch_weight: _ByYearAndAge | None = None
    landed_share: _ByYearAndAge | None = None
    landings_weight: _ByYearAndAge | None = None
    fishing_before: _ByYearAndAge | None = None
    natural_before: _ByYearAndAge | None = None


class Doubt(Frozen):
    """A caution that was raised at import."""

    code: Name
    text: Text


class History(Frozen):
    """An assessment's estimates, for consecutive years from `first_year`."""

    first_year: Year
    first_age: Age = 1  # of the recruits, and of the first value in each list by age
    stock: Annotated[_Series, Field(min_length=1)]
    recruits: _Series
    catch: _Series
    fishing: _Series  # as F was defined on import
    fishing_at_age: Annotated[tuple[tuple[NonNegative, ...] | None, ...], _Limited] | None = None
    numbers: Annotated[tuple[NonNegative, ...], _Limited] | None = None
    numbers_year: Year | None = None
    landings: _Series | None = None
    at_age: YearlyRates | None = None
    averaged: YearSpan | None = None  # the years of which the life table is the mean
    stock_sd: NonNegative | None = None  # of ln S in the last year
    doubts: Annotated[tuple[Doubt, ...], Field(max_length=50)] = ()

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + len(self.stock))

    def mean_fishing(self, model: Population) -> tuple[float | None, ...]:
        """F in each year, as the model now defines it."""
        if self.fishing_at_age is None:
            return self.fishing
        exposure = model.fishing.selectivity or (1.0,) * model.classes
        most_fished = model.ages[exposure.index(max(exposure))]
        ages = model.fishing.ages or (most_fished, most_fished)
        low, high = (age - self.first_age for age in ages)
        rows = [row for row in self.fishing_at_age if row]
        if low < 0 or any(high >= len(row) for row in rows):
            return self.fishing
        scale = (high + 1 - low) * (1.0 if model.fishing.ages else max(exposure) or 1.0)
        return tuple(
            sum(row[low : high + 1]) / scale if row else None for row in self.fishing_at_age
        )

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        keys = "recruits", "catch", "landings", "fishing", "fishing_at_age"
        by_year: dict[tuple[str, ...], Any] = {(key,): getattr(self, key) for key in keys}
        by_year |= {("at_age", key): table for key, table in self.at_age or ()}
        for path, values in by_year.items():
            if values is not None and len(values) != len(self.stock):
                raise refuse(f"needs one value for each of the {len(self.stock)} years", *path)
        widths = [
            (path, len(row))
            for path, table in by_year.items()
            if "at_age" in path[0]
            for row in table or ()
            if row
        ]
        for path, width in widths if self.at_age else ():
            if width != widths[0][1]:
                raise refuse(f"needs one value for each of the {widths[0][1]} ages", *path)
        if (self.numbers is None) != (self.numbers_year is None):
            raise refuse('goes together with "numbers"', "numbers_year")
        return self


Lack = Literal["fecundity", "r", "weight", "maturity", "natural_mortality", "past_fishing"]


class Placeholder(Frozen):
    """Values that an import had to supply. It lapses once the user has changed them."""

    lacking: Lack
    values: Annotated[tuple[NonNegative, ...], _Limited]

    @classmethod
    def of(cls, lacking: Lack, model: Population) -> Self:
        if lacking in ("natural_mortality", "past_fishing"):
            return cls(lacking=lacking, values=(*model.survival, model.plus_group_survival))
        return cls(lacking=lacking, values=(model.r,) if lacking == "r" else model.fecundity)

    def stands_in(self, model: Population) -> bool:
        return self == self.of(self.lacking, model)
