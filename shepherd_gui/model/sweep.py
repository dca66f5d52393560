"""What to sweep, over which values."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from shepherd_gui.model.base import Frozen, Number, Whole, did_you_mean, set_value, value_at
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY, Population, Strategy
from shepherd_gui.model.problems import InputError, KeyPath, Problem, refuse

MAX_SWEEP_POINTS = 2001
MAX_MAP_POINTS = 200

# Name: its title, and its place in the model. The strategy u is not part of the model.
_SCALARS: dict[str, tuple[str, KeyPath]] = {
    "F": ("Fishing mortality F (per year)", ("fishing", "F")),
    "r": ("Growth rate r", ("r",)),
    "u": ("Strategy u", ()),
    "amplitude": ("Forcing amplitude d", ("forcing", "amplitude")),
    "period": ("Forcing period T", ("forcing", "period")),
    "sigma": ("Recruitment noise σ", ("noise", "sigma")),
    "rho": ("Correlation of the noise ρ", ("noise", "rho")),
    "beta": ("Trade-off exponent β", ("trade_off", "exponent")),
    "s0": ("Newborn survival s0", ("newborn_survival",)),
    "plus_group_survival": ("Plus-group survival", ("plus_group_survival",)),
}
# These take a class number, counted from 1.
_LISTS: dict[str, tuple[str, KeyPath]] = {
    "s": ("Survival s", ("survival",)),
    "b": ("Fecundity b", ("fecundity",)),
    "duration": ("Duration of stage ", ("duration",)),
    "selectivity": ("Selectivity of class ", ("fishing", "selectivity")),
}
_SYMBOLS = {"d": "amplitude", "T": "period", "strategy": "u", "σ": "sigma", "ρ": "rho", "β": "beta"}


@dataclass(frozen=True)
class Parameter:
    name: str
    title: str
    path: KeyPath

    @classmethod
    def named(cls, text: str) -> "Parameter":
        """By name (`F`, `s2`), or by its key in the project file (`survival[1]`)."""
        key = text.removeprefix("model.")
        key = _SYMBOLS.get(key, key)
        for name, (title, path) in _SCALARS.items():
            if key == name or (path and key == Problem(path, "").place):
                return cls(name, title, path)
        for prefix, (title, path) in _LISTS.items():
            by_class = re.fullmatch(rf"{prefix}([1-9]\d{{0,3}})", key)
            by_key = re.fullmatch(
                rf"(?:fishing\.)?{path[-1]}(?:\[(\d{{1,4}})\]|\.(\d{{1,4}}))", key
            )
            if match := by_class or by_key:
                number = int(match[match.lastindex or 1]) + (not by_class)
                return cls(f"{prefix}{number}", f"{title}{number}", (*path, number - 1))
        known = [*_SCALARS, *(f"{prefix}1" for prefix in _LISTS)]
        raise ValueError(f'"{text}" cannot be swept; {did_you_mean(text, known)}')

    @staticmethod
    def all_of(model: Population) -> list["Parameter"]:
        names = [*_SCALARS, *(f"{p}{i + 1}" for p in _LISTS for i in range(model.classes))]
        return [p for p in map(Parameter.named, names) if not p.obstacle(model)]

    def obstacle(self, model: Population) -> str:
        """Why this model has no such parameter, if it has none."""
        staged = model.structure == "stage"
        if self.name == "u" and not model.has_strategy:
            return f"{model.recruitment} recruitment has no strategy u"
        section = {"period": "forcing", "rho": "noise", "beta": "trade_off"}.get(self.name)
        if section and getattr(model, section) is None:
            return f"the model has no {section.replace('_', '-')}; switch it on first"
        if self.path[:1] == (("plus_group_survival",) if staged else ("duration",)):
            return f"{self.name} does not apply to {model.structure}s"
        if self.path and isinstance(index := self.path[-1], int):
            count = len(model.survival) if self.path[0] == "survival" else model.classes
            if index >= count:
                return f"there is no {self.name}: the model has {count} such values"
        return ""

    def value_in(self, model: Population) -> float:
        default = 1.0 if self.path[:2] == ("fishing", "selectivity") else 0.0
        value = value_at(model.plain(), self.path)
        return default if value is None else float(value)

    def applied(self, model: Population, value: float) -> Population:
        return Population.parse(self.set_in(model.plain(), value)) if self.path else model

    def set_in(self, data: dict[str, Any], value: float) -> dict[str, Any]:
        """`data` is a model as plain data."""
        if self.name in ("amplitude", "sigma"):
            data[str(self.path[0])] = data[str(self.path[0])] or {}
        if self.path[:2] == ("fishing", "selectivity"):
            ones = [1] * len(data["fecundity"])
            data["fishing"]["selectivity"] = data["fishing"]["selectivity"] or ones
        if self.path:
            set_value(data, self.path, value)
        return data

    def usual_range(self, model: Population) -> tuple[float, float]:
        if self.name == "u":
            return 1.0, 30.0
        value = self.value_in(model)
        if self.name == "F":
            return 0.0, max(0.6, min(1.5 * value, 100))
        if self.name in ("sigma", "rho"):
            return 0.0, max(0.6, value)
        if self.name == "amplitude":
            return 0.0, _rounded(0.8 * model.r)
        if self.name == "r":
            floor = 1.02 * model.forcing.amplitude if model.forcing else 0.0
            return max(_rounded(0.65 * value), floor), _rounded(1.1 * value)
        if "survival" in str(self.path[0]):
            return _rounded(0.5 * value), min(_rounded(1.5 * value) or 0.5, 0.99)
        floor = 1.0 if self.path[0] == "duration" else 0.0
        return max(_rounded(0.5 * value), floor), _rounded(1.5 * value) or 1.0


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


class Span(Frozen):
    """An end that is left out follows the model's own value."""

    parameter: Annotated[str, Field(strict=True, max_length=60)] = "F"
    low: Number | None = None
    high: Number | None = None

    @field_validator("parameter")
    @classmethod
    def _by_its_name(cls, text: str) -> str:
        try:
            return Parameter.named(text).name
        except ValueError as error:
            raise refuse(str(error)) from None

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if (
            self.low is not None
            and self.high is not None
            and (cause := _disorder(self.low, self.high))
        ):
            raise refuse(cause, "high")
        return self

    @property
    def swept(self) -> Parameter:
        return Parameter.named(self.parameter)

    def ends(self, model: Population, *place: str) -> tuple[float, float]:
        """Both ends, checked against the model. Problems are reported under `place`."""
        swept = self.swept

        def problem(key: str, cause: str) -> InputError:
            return InputError.of([Problem((*place, key), cause)])

        if cause := swept.obstacle(model):
            raise problem("parameter", cause)
        usual = swept.usual_range(model)
        low, high = (
            usual[0] if self.low is None else self.low,
            usual[1] if self.high is None else self.high,
        )
        if cause := _disorder(low, high):
            raise problem("high", cause)
        for key, value in (("low", low), ("high", high)):
            if swept.name == "u" and not MIN_STRATEGY <= value <= MAX_STRATEGY:
                raise problem(
                    key, f"u must lie between {MIN_STRATEGY:g} and {MAX_STRATEGY:g}, not {value:g}"
                )
            try:
                swept.applied(model, value)
            except InputError as error:
                raise problem(
                    key, f"{swept.name} = {value:g} is not valid ({error.in_words})"
                ) from None
        return low, high


def _disorder(low: float, high: float) -> str:
    if high < low:
        return f"the range is reversed: it must run from low to high, not from {low:g} to {high:g}"
    return f"the range from {low:g} to {high:g} is empty" if high - low <= 1e-9 * abs(high) else ""


class Sweep(Span):
    points: Annotated[Whole, Field(ge=2, le=MAX_SWEEP_POINTS)] = 61
    held_strategy: Strategy | None = None


class OutcomeMap(Frozen):
    x: Span = Field(default_factory=Span)
    y: Span = Field(default_factory=lambda: Span(parameter="r"))
    points: Annotated[Whole, Field(ge=2, le=MAX_MAP_POINTS)] = 50

    @model_validator(mode="after")
    def _check_axes(self) -> Self:
        for key, span in (("x", self.x), ("y", self.y)):
            if span.parameter == "u":
                raise refuse("u evolves in the map, so it cannot be an axis", key, "parameter")
        if self.x.parameter == self.y.parameter:
            raise refuse("the two axes need different parameters", "y", "parameter")
        return self

    def model_at(self, model: Population, x: float, y: float) -> Population:
        return Population.parse(self.y.swept.set_in(self.x.swept.set_in(model.plain(), x), y))

    def ends(self, model: Population) -> tuple[tuple[float, float], tuple[float, float]]:
        xs, ys = self.x.ends(model, "map", "x"), self.y.ends(model, "map", "y")
        for x, y in ((x, y) for x in xs for y in ys):
            try:
                self.model_at(model, x, y)
            except InputError as error:
                corner = f"{self.x.parameter} = {x:g} with {self.y.parameter} = {y:g}"
                raise InputError.of(
                    [Problem(("map",), f"{corner} is not valid ({error.in_words})")]
                ) from None
        return xs, ys
