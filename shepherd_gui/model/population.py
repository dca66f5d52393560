"""A stock's life table, with its fishing, forcing and recruitment."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from shepherd_gui.model.base import Fraction, Frozen, NonNegative, Positive
from shepherd_gui.model.problems import refuse

MAX_CLASSES = 200
MAX_DURATION = 10_000
MIN_STRATEGY = 0.001
MAX_STRATEGY = 1000.0

Strategy = Annotated[float, Field(strict=True, ge=MIN_STRATEGY, le=MAX_STRATEGY)]

Recruitment = Literal[
    "shepherd", "hassell", "cushing", "beverton-holt", "ricker", "logistic", "exponential"
]
RECRUITMENT_WITH_STRATEGY = ("shepherd", "hassell", "cushing")


def _within_class_limit(values: Any) -> Any:
    if isinstance(values, list | tuple) and len(values) > MAX_CLASSES:
        raise refuse(f"has {len(values)} values; the limit is {MAX_CLASSES} classes")
    return values


_ClassLimit = BeforeValidator(_within_class_limit)
_Amounts = Annotated[tuple[NonNegative, ...], _ClassLimit]
_Fractions = Annotated[tuple[Fraction, ...], _ClassLimit]
_Duration = Annotated[float, Field(strict=True, ge=1, le=MAX_DURATION)]


class Fishing(Frozen):
    F: Annotated[float, Field(strict=True, ge=0, le=100)] = 0.0
    selectivity: _Amounts | None = None


class Forcing(Frozen):
    amplitude: NonNegative = 0.9
    period: Annotated[float, Field(strict=True, gt=0, le=1000)] = 10.0


class Population(Frozen):
    structure: Literal["age", "stage"] = "age"
    newborn_survival: Annotated[float, Field(strict=True, gt=0, le=1)]
    survival: _Fractions
    fecundity: _Amounts
    r: Positive
    duration: Annotated[tuple[_Duration, ...], _ClassLimit] | None = None
    plus_group_survival: Annotated[float, Field(strict=True, ge=0, lt=1)] = 0.0
    K: Positive = 1.0
    initial_density: Annotated[float, Field(strict=True, gt=0, le=1000)] = 0.8
    fishing: Fishing = Field(default_factory=Fishing)
    forcing: Forcing | None = None
    recruitment: Recruitment = "shepherd"
    weight: _Amounts | None = None
    maturity: _Fractions | None = None

    @property
    def classes(self) -> int:
        return len(self.fecundity)

    @property
    def has_strategy(self) -> bool:
        return self.recruitment in RECRUITMENT_WITH_STRATEGY

    @model_validator(mode="after")
    def _check_whole_table(self) -> Self:
        if not self.fecundity:
            raise refuse("needs at least one class", "fecundity")
        self._check_structure()
        self._check_lengths()
        self._check_births()
        self._check_growth_rate()
        return self

    def _check_structure(self) -> None:
        if self.structure == "age" and self.duration is not None:
            raise refuse('applies to stages only; set "structure" to "stage"', "duration")
        if self.structure == "stage" and self.duration is None:
            raise refuse("is required for stages: one value for each", "duration")
        if self.structure == "stage" and self.plus_group_survival:
            raise refuse("applies to ages only", "plus_group_survival")

    def _check_lengths(self) -> None:
        m = self.classes
        lists = {
            ("survival",): (self.survival, m - 1 if self.structure == "age" else m),
            ("duration",): (self.duration, m),
            ("weight",): (self.weight, m),
            ("maturity",): (self.maturity, m),
            ("fishing", "selectivity"): (self.fishing.selectivity, m),
        }
        for path, (values, wanted) in lists.items():
            if values is not None and len(values) != wanted:
                raise refuse(
                    f"has {len(values)} values, but the {m} {self.structure} classes "
                    f"in fecundity need {wanted}",
                    *path,
                )

    def _check_births(self) -> None:
        if not any(self.fecundity):
            raise refuse("no births: at least one class needs a fecundity above 0", "fecundity")
        first_breeder = next(i for i, births in enumerate(self.fecundity) if births)
        for i, rate in enumerate(self.survival[:first_breeder]):
            if rate == 0:
                raise refuse(
                    "no births: with a survival of 0 here, nobody reaches a class with fecundity",
                    *("survival", i),
                )

    def _check_growth_rate(self) -> None:
        if self.forcing and self.forcing.amplitude >= self.r:
            raise refuse(
                f"{self.forcing.amplitude:g} takes r = {self.r:g} to 0 or below; "
                "the amplitude must be less than r",
                *("forcing", "amplitude"),
            )
        if self.recruitment == "ricker" and self.r > 100:
            raise refuse("must be at most 100 for Ricker recruitment, where it is an exponent", "r")
