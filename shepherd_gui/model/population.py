"""A stock's life table, with its fishing, forcing and recruitment."""

import functools
import operator
import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    TypeAdapter,
    model_validator,
)

from shepherd_gui.model.base import (
    Correlation,
    Flag,
    Fraction,
    Frozen,
    Name,
    NonNegative,
    Number,
    Positive,
    Seed,
    Whole,
)
from shepherd_gui.model.problems import refuse

MAX_CLASSES = 200
MAX_DURATION = 10_000
HEAVIEST_FISHING = 100.0
MIN_STRATEGY = 0.001
MAX_STRATEGY = 1000.0

Strategy = Annotated[float, Field(strict=True, ge=MIN_STRATEGY, le=MAX_STRATEGY)]

Recruitment = Literal[
    "shepherd",
    "hassell",
    "cushing",
    "beverton-holt",
    "ricker",
    "segmented",
    "logistic",
    "exponential",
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


Age = Annotated[Whole, Field(ge=0, le=MAX_CLASSES)]
FishingMortality = Annotated[float, Field(strict=True, ge=0, le=HEAVIEST_FISHING)]
_Unit = Annotated[str, Field(strict=True, max_length=40)]


@functools.cache
def _share_adapter(by_class: bool) -> TypeAdapter[Any]:
    return TypeAdapter(_Fractions if by_class else Fraction)


def _one_or_each(value: Any) -> Any:
    """A plain union would report a bad value twice, once for each alternative."""
    return _share_adapter(isinstance(value, list | tuple)).validate_python(value)


_Shares = Annotated[
    float | tuple[float, ...],
    PlainValidator(_one_or_each),
    PlainSerializer(lambda value: list(value) if isinstance(value, tuple) else value),
]


def age_range(value: object) -> object:
    """Text such as "2-4" as a pair of ages."""
    if not isinstance(value, str):
        return value
    found = re.fullmatch(
        r"(\d{1,3})(?:(?:\s*(?:[-–—:,;]|to|\.\.)\s*|\s+)(\d{1,3}))?", value.strip()
    )
    if not found or int(found[1]) > int(found[2] or found[1]):
        raise refuse(f"must be two ages, the younger first, such as 2-4, not {value[:40]!r}")
    return int(found[1]), int(found[2] or found[1])


class Fishing(Frozen):
    F: FishingMortality = 0.0
    selectivity: _Amounts | None = None
    # F is then the mean over these ages.
    ages: Annotated[tuple[Age, Age], BeforeValidator(age_range)] | None = None


class Spawning(Frozen):
    """The shares of the year's mortality that come before spawning."""

    fishing_before: _Shares = 0.0
    natural_before: _Shares = 0.0


class Units(Frozen):
    """Names for labels. They convert nothing."""

    biomass: _Unit = ""
    numbers: _Unit = ""


class Forcing(Frozen):
    amplitude: NonNegative = 0.9
    period: Annotated[float, Field(strict=True, gt=0, le=1000)] = 10.0


class Noise(Frozen):
    """Recruits are multiplied by exp(ε), a stationary AR(1) that is clipped at ±3σ."""

    sigma: Annotated[float, Field(strict=True, ge=0, le=5)] = 0.3
    rho: Correlation = 0.0
    seed: Seed = 0


class TradeOff(Frozen):
    """r(u) = r (u / reference)^exponent."""

    exponent: Annotated[float, Field(strict=True, ge=0, le=20)]
    reference: Strategy


class WhatIf(Frozen):
    """A driver held at one level. A scenario works it out from its `change.level`."""

    driver: Name
    level: Number
    factor: Positive  # on r
    beyond_data: Flag = False

    @property
    def text(self) -> str:
        return f"{self.driver} = {self.level:g}"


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
    catch_weight: _Amounts | None = None
    landed_share: _Fractions | None = None  # of the catch, by number
    landings_weight: _Amounts | None = None
    spawning: Spawning = Field(default_factory=Spawning)
    first_age: Annotated[Whole, Field(ge=0, le=1)] = 1
    strategy: Strategy | None = None
    units: Units = Field(default_factory=Units)
    noise: Noise | None = None
    trade_off: TradeOff | None = None
    what_if: WhatIf | None = None

    @property
    def classes(self) -> int:
        return len(self.fecundity)

    @property
    def has_strategy(self) -> bool:
        return self.recruitment in RECRUITMENT_WITH_STRATEGY

    @property
    def ages(self) -> range:
        """Of the classes; for stages, their numbers."""
        return range(self.first_age, self.first_age + self.classes)

    @property
    def mean_selectivity(self) -> float:
        """Over the ages of F̄, or 1 without them."""
        if self.fishing.ages is None or self.fishing.selectivity is None:
            return 1.0
        low, high = (age - self.first_age for age in self.fishing.ages)
        return sum(self.fishing.selectivity[low : high + 1]) / (high + 1 - low)

    @property
    def calm(self) -> Self:
        """Without noise and the trade-off, as reference points and the present strategy take it."""
        if self.noise is None and self.trade_off is None:
            return self
        return self.model_copy(update={"noise": None, "trade_off": None})

    @property
    def effective(self) -> Self:
        """With the what-if worked into its rates."""
        if self.what_if is None:
            return self
        factor, forcing = self.what_if.factor, self.forcing
        values: dict[str, object] = {"r": self.r * factor}
        if self.recruitment in ("ricker", "logistic"):  # there r is no factor, so s0 takes it
            values = {"newborn_survival": self.newborn_survival * factor}
        elif forcing:
            values["forcing"] = forcing.model_copy(update={"amplitude": forcing.amplitude * factor})
        return self.model_copy(update={**values, "what_if": None})

    @property
    def has_landings(self) -> bool:
        """Whether the life table tells landings from the catch."""
        return self.landed_share is not None or self.landings_weight is not None

    @property
    def landed(self) -> Self:
        """The same stock, with only what is landed counted as its catch."""
        if not self.has_landings:
            return self
        ones = (1.0,) * self.classes
        weights = self.landings_weight or self.catch_weight or self.weight or ones
        each = tuple(map(operator.mul, weights, self.landed_share or ones))
        return self.model_copy(
            update={"catch_weight": each, "landed_share": None, "landings_weight": None}
        )

    def fished_at(self, mortality: float) -> Self:
        fishing = self.fishing.model_copy(update={"F": float(mortality)})
        return self.model_copy(update={"fishing": fishing})

    @model_validator(mode="after")
    def _check_whole_table(self) -> Self:
        if not self.fecundity:
            raise refuse("needs at least one class", "fecundity")
        self._check_structure()
        self._check_lengths()
        self._check_births()
        self._check_ages()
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
            ("catch_weight",): (self.catch_weight, m),
            ("landed_share",): (self.landed_share, m),
            ("landings_weight",): (self.landings_weight, m),
            ("fishing", "selectivity"): (self.fishing.selectivity, m),
            ("spawning", "fishing_before"): (self.spawning.fishing_before, m),
            ("spawning", "natural_before"): (self.spawning.natural_before, m),
        }
        for path, (values, wanted) in lists.items():
            if isinstance(values, tuple) and len(values) != wanted:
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

    def _check_ages(self) -> None:
        if self.first_age == 0 and self.structure == "stage":
            raise refuse("can be 0 for ages only", "first_age")
        if self.first_age == 0 and self.fecundity[0]:
            raise refuse(
                "must be 0 at age 0, which is born of that year's spawning", "fecundity", 0
            )
        if self.fishing.ages is None:
            return
        for end, age in enumerate(self.fishing.ages):
            if age not in self.ages:
                cause = f"must be an age of the life table, {self.ages[0]} to {self.ages[-1]}"
                raise refuse(f"{cause}, not {age}", "fishing", "ages", end)
        if self.fishing.ages[0] > self.fishing.ages[1]:
            raise refuse("must not be below the first age of the range", "fishing", "ages", 1)
        if self.mean_selectivity < 1e-12:
            raise refuse("must include an age that is fished", "fishing", "ages", 0)

    def _check_growth_rate(self) -> None:
        if self.forcing and self.forcing.amplitude >= self.r:
            raise refuse(
                f"{self.forcing.amplitude:g} takes r = {self.r:g} to 0 or below; "
                "the amplitude must be less than r",
                *("forcing", "amplitude"),
            )
        if self.recruitment == "ricker" and self.r > 100:
            raise refuse("must be at most 100 for Ricker recruitment, where it is an exponent", "r")
