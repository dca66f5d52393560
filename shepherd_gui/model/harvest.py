"""The harvest scenario: one stock in continuous time, after Murray's first chapter."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from shepherd_gui.model.base import BaseScenario, Frozen, NonNegative, Whole
from shepherd_gui.model.problems import refuse

MAX_STARTS = 12
# Beyond these the troughs of the cycle are deeper than any real stock could survive.
MAX_FIXED_DELAY, MAX_SPREAD_DELAY = 6.0, 10.0

_Rate = Annotated[float, Field(strict=True, ge=1e-6, le=1e3)]
_Abundance = Annotated[float, Field(strict=True, ge=1e-12, le=1e18)]


class HarvestModel(Frozen):
    growth: Literal["logistic", "budworm", "delay"] = "logistic"
    r: _Rate
    K: _Abundance = 1.0
    policy: Literal["none", "effort", "quota"] = "none"
    effort: Annotated[float, Field(strict=True, ge=0, le=1e3)] = 0.0
    quota: NonNegative = 0.0
    q: Annotated[float, Field(strict=True, ge=1e-3, le=1e4)] = 10.0
    delay: Annotated[float, Field(strict=True, ge=1e-6, le=1e6)] = 1.0
    delay_shape: Annotated[Whole, Field(ge=1, le=50)] | None = None  # of a gamma kernel
    initial: _Abundance | None = None

    @property
    def capacity(self) -> float:
        return self.q if self.growth == "budworm" else self.K

    @property
    def start(self) -> float:
        return self.initial or self.capacity * (1.0 if self.policy != "none" else 0.1)

    @model_validator(mode="before")
    @classmethod
    def _policy_follows_its_value(cls, data: object) -> object:
        """A file that gives an effort or a quota, and no policy, means it."""
        if isinstance(data, dict) and "policy" not in data:
            given = [key for key in ("effort", "quota") if data.get(key)]
            if len(given) == 2:
                raise refuse('must be "effort" or "quota" when both are given', "policy")
            return {**data, "policy": given[0]} if given else data
        return data

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.policy != "none" and self.growth != "logistic":
            raise refuse("applies to logistic growth only", "policy")
        if not 1e-9 <= self.start / self.capacity <= 100:
            raise refuse("must lie between a billionth of the capacity and 100 times it", "initial")
        if self.policy == "quota" and self.quota > 1000 * self.r * self.K:
            raise refuse("must be at most 1000 rK; the largest sustainable quota is rK/4", "quota")
        limit = MAX_FIXED_DELAY if self.delay_shape is None else MAX_SPREAD_DELAY
        if self.growth == "delay" and not 1e-3 <= self.r * self.delay <= limit:
            raise refuse(
                f"makes rT = {self.r * self.delay:g}, outside the limits of 0.001 to {limit:g}",
                "delay",
            )
        return self


class HarvestView(Frozen):
    # Further starts, as fractions of the capacity.
    starts: Annotated[
        tuple[Annotated[float, Field(strict=True, gt=0, le=100)], ...], Field(max_length=MAX_STARTS)
    ] = ()
    logistic: Literal["recovery", "stock", "effort"] = "recovery"
    budworm: Literal["cusp", "hysteresis"] = "cusp"
    delay: Literal["amplitude", "period"] = "amplitude"


class HarvestScenario(BaseScenario):
    kind: Literal["harvest"] = "harvest"
    model: HarvestModel
    view: HarvestView = Field(default_factory=HarvestView)
