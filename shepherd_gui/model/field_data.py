"""Field data kept with a scenario."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from shepherd_gui.model.base import Frozen, Name, NonNegative, Number, Positive, Text
from shepherd_gui.model.problems import refuse

MAX_OBSERVATIONS = 5000
MAX_STORED_CHARACTERS = 5_000_000
_Limited = Field(max_length=MAX_OBSERVATIONS)


class ImportedTable(Frozen):
    """A table as it was read, so that the project holds the source of its numbers."""

    name: Name
    text: Annotated[str, Field(strict=True, max_length=MAX_STORED_CHARACTERS)]


class ObservedValues(Frozen):
    values: Annotated[tuple[NonNegative | None, ...], _Limited]
    divisor: Positive | None = None  # None matches the model's mean


class Observed(Frozen):
    """Yearly observations to lay over the equilibrium series."""

    source: Text = ""
    years: Annotated[tuple[Number, ...], Field(min_length=1, max_length=MAX_OBSERVATIONS)]
    shift: Annotated[float, Field(strict=True, ge=-10_000, le=10_000)] | None = (
        None  # None: best fit
    )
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

    @model_validator(mode="after")
    def _check_pairs(self) -> Self:
        if len(self.stock) != len(self.recruits):
            raise refuse(f"needs one value for each of the {len(self.stock)} of stock", "recruits")
        if len(self.stock) < 5:
            raise refuse(f"has {len(self.stock)} usable pairs; a fit needs at least 5", "stock")
        if len(set(self.stock)) < 3:
            raise refuse("has fewer than 3 different values, which cannot show a curve", "stock")
        return self
