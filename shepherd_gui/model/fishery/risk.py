"""The settings of a long-run simulation of fishing policies."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from shepherd_gui.model.base import Correlation, Flag, Frozen, Positive, Seed, Whole
from shepherd_gui.model.population import FishingMortality
from shepherd_gui.model.problems import refuse

MAX_RUNS, MAX_YEARS, MAX_RUN_YEARS = 50_000, 2000, 10_000_000
ICES_ADVICE_ERROR = {"f_cv": 0.212, "f_phi": 0.423}


class RiskSettings(Frozen):
    b_lim: Positive | None = None
    b_trigger: Positive | None = None
    f_cv: Annotated[float, Field(strict=True, ge=0, le=2)] = 0.0
    f_phi: Correlation = 0.0
    low: FishingMortality = Field(0.0, alias="from")
    to: FishingMortality | None = None  # None reaches past the collapse
    points: Annotated[Whole, Field(ge=2, le=201)] = 41
    runs: Annotated[Whole, Field(ge=1, le=MAX_RUNS)] = 1000
    years: Annotated[Whole, Field(ge=2, le=MAX_YEARS)] = 200
    seed: Seed | None = None  # None is the seed of the model's noise
    bootstrap: Flag | None = None  # None: on in the window if there are data, and off in scripts

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.to is not None and self.to <= self.low:
            raise refuse(f"must be above the lowest F, {self.low:g}, not {self.to:g}", "to")
        if self.runs * self.years > MAX_RUN_YEARS:
            raise refuse(f"times {self.years} years is over the limit of {MAX_RUN_YEARS:,}", "runs")
        return self
