"""The form in which `api` hands back results."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np


class Result(Mapping[str, Any]):
    """The command line's JSON, read as `result.f_msy` or `result["f_msy"]`.

    A list of numbers is a numpy array, with NaN for a number that does not exist.
    """

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = dict(values)

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._values:
            raise AttributeError(f"this result has no {name!r}")
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __repr__(self) -> str:
        return f"Result({', '.join(f'{key}={value!r}' for key, value in self.items())})"


def result_of(values: Mapping[str, Any], **plain: Any) -> Result:
    """`points` becomes columns, as that is how it is plotted. `plain` values stay as they are."""
    named = {
        key: _columns(value) if key == "points" and isinstance(value, list) else _named(value)
        for key, value in values.items()
    }
    return Result(named | plain)


def _columns(records: list[Mapping[str, Any]]) -> Result:
    def column(values: list[Any]) -> Any:
        if all(isinstance(value, Mapping) for value in values):
            return _columns(values)
        return _named(values)

    return Result({key: column([record[key] for record in records]) for key in records[0]})


def _named(value: Any) -> Any:
    if isinstance(value, Mapping):
        return result_of(value)
    if not isinstance(value, list | tuple):
        return value
    if value and all(item is None or type(item) in (int, float, np.float64) for item in value):
        return np.array(value, None if all(type(item) is int for item in value) else float)
    return list(map(_named, value))


def plain_data(value: Any) -> Any:
    """The other way: a script's values as those of a project file."""
    if isinstance(value, Mapping):
        return {
            key if isinstance(key, str) else str(key): plain_data(item)
            for key, item in value.items()
        }
    if hasattr(value, "tolist"):  # numpy and pandas, where NaN marks a missing value
        return plain_data(value.tolist())
    if isinstance(value, list | tuple | range):
        return [None if item != item else item for item in map(plain_data, value)]
    return value
