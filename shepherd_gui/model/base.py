"""The base of every validated object, and the value types that they share."""

import difflib
import functools
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, ClassVar, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)

from shepherd_gui.model.problems import InputError, KeyPath, problems_in, refuse

# Far beyond any real stock, and small enough that products of inputs stay finite.
LARGEST_VALUE = 1e18


def _integral(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _not_blank(text: str) -> str:
    if not text.strip():
        raise refuse("must not be empty")
    return text


Number = Annotated[float, Field(strict=True, ge=-LARGEST_VALUE, le=LARGEST_VALUE)]
Positive = Annotated[float, Field(strict=True, gt=0, le=LARGEST_VALUE)]
NonNegative = Annotated[float, Field(strict=True, ge=0, le=LARGEST_VALUE)]
Fraction = Annotated[float, Field(strict=True, ge=0, le=1)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_integral)]
Seed = Annotated[Whole, Field(ge=0, le=2**53)]
Correlation = Annotated[float, Field(strict=True, gt=-1, lt=1)]
Flag = Annotated[bool, Field(strict=True)]
Text = Annotated[str, Field(strict=True, max_length=10_000)]
Name = Annotated[str, Field(strict=True, max_length=200), AfterValidator(_not_blank)]


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the near name, or else all the names."""
    by_lower_case = {name.lower(): name for name in known}
    near = difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    if near:
        return f'did you mean "{by_lower_case[near[0]]}"?'
    return "the choices are " + ", ".join(by_lower_case.values())


def value_at(data: Any, path: KeyPath) -> Any:
    """The value at a path in plain nested data; None below a section that is switched off."""
    for key in path:
        if data is None:
            return None
        data = data[key]
    return data


def set_value(data: Any, path: KeyPath, value: object) -> None:
    value_at(data, path[:-1])[path[-1]] = value


@functools.cache
def _keys_of(model: type[BaseModel]) -> tuple[str, ...]:
    return tuple(field.alias or name for name, field in model.model_fields.items())


class Frozen(BaseModel):
    """Immutable and hashable, so that it can cross threads and serve as a cache key."""

    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, defer_build=True, serialize_by_alias=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            known = _keys_of(cls)
            for key in data:
                if key not in known:
                    raise refuse(f"unknown key; {did_you_mean(str(key), known)}", str(key))
        return data

    @classmethod
    def parse(cls, data: object) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError.of(problems_in(error)) from None

    def plain(self) -> dict[str, Any]:
        """A mutable copy as dicts and lists."""
        return self.model_dump(mode="json")

    def changed(self, changes: Mapping[KeyPath, object]) -> Self:
        """A validated copy with the value at each path replaced."""
        data = self.plain()
        for path, value in changes.items():
            set_value(data, path, value)
        return self.parse(data)


class BaseScenario(Frozen):
    """What every kind of scenario has."""

    name: Name
    kind: str
    description: Text = ""

    # What in the view was chosen for one set of inputs, and gives way when they change.
    FLEETING: ClassVar[tuple[str, ...]] = ()

    def shown(self) -> dict[str, Any]:
        """As plain data for a form, with what is only implied filled in."""
        return self.plain()

    def edited(self, changes: Mapping[KeyPath, object]) -> Self:
        inputs_change = any(path[0] in ("model", "search") for path in changes)
        resets: dict[KeyPath, object] = {("view", key): None for key in self.FLEETING}
        return self.changed({**resets, **changes} if inputs_change else changes)
