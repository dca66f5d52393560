"""The settings of a competition between many strategies."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from shepherd_gui.model.base import Frozen, Whole
from shepherd_gui.model.fishery.forecast import in_order
from shepherd_gui.model.population import FishingMortality, Strategy
from shepherd_gui.model.problems import refuse

MAX_STRATEGIES, MAX_YEARS, MAX_EVENTS = 1025, 1_000_000, 200
Year = Annotated[Whole, Field(ge=0, le=MAX_YEARS)]


class Fishing(Frozen):
    year: Year
    F: FishingMortality


class Rival(Frozen):
    year: Year
    strategy: Strategy


_Policy = Annotated[tuple[Fishing, ...], Field(max_length=MAX_EVENTS), AfterValidator(in_order)]


class CompeteSettings(Frozen):
    start: Strategy | None = None  # the present strategy, or else the search's start
    low: Strategy | None = Field(None, alias="from")
    to: Strategy | None = None
    points: Annotated[Whole, Field(ge=2, le=MAX_STRATEGIES)] = 129
    mutation: Annotated[float, Field(strict=True, ge=0, le=1)] = 0.02
    years: Annotated[Year, Field(ge=1)] = 20_000
    policy: _Policy | None = None  # the forecast's
    rivals: Annotated[tuple[Rival, ...], Field(max_length=MAX_EVENTS)] = ()

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.low and self.to and self.to <= self.low:
            raise refuse(f"must be above the lowest strategy, {self.low:g}, not {self.to:g}", "to")
        return self
