"""The form in which `api` hands back results."""

from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

import numpy as np

_FEW, _LONGEST, _ROWS = 4, 140, 10  # values of a list, letters, and rows that are printed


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
        """The answer and its cautions, and then a line for each key."""
        lines = (f"  {key}: {text}" for key, text in self._listed())
        return "\n".join([*self._opening(), *lines])

    def _opening(self) -> list[str]:
        cautions = (f"Caution: {each['text']}" for each in self._values.get("cautions", ()))
        return [self._values.get("answer", "Result"), *cautions]

    def _listed(self) -> list[tuple[str, str]]:
        return [(k, _brief(v)) for k, v in self._values.items() if k not in ("answer", "cautions")]

    def _table(self) -> list[list[str]]:
        return list(map(list, self._listed()))

    def _repr_html_(self) -> str:
        answer, *cautions = map(escape, self._opening())
        cell = '<td style="text-align:left">{}</td>'.format
        rows = ("".join(cell(escape(text)) for text in row) for row in self._table())
        words = "".join(f"<p>{text}</p>" for text in (f"<b>{answer}</b>", *cautions))
        return f"{words}<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _brief(value: Any, nested: bool = False) -> str:
    if isinstance(value, Mapping):
        parts = (key if nested else f"{key} = {_brief(v, True)}" for key, v in value.items())
        text = "(" + ", ".join(parts) + ")"
    elif isinstance(value, list | np.ndarray):
        plain = len(value) > 0 and not isinstance(value[0], Mapping | list | np.ndarray)
        text = ", ".join(_brief(each, True) for each in value[:_FEW]) if plain else ""
        rest = f"… {len(value):,} in all" * (len(value) > _FEW * plain)
        text = f"[{' '.join(filter(None, (text, rest)))}]"
    else:
        text = f"{value:.6g}" if isinstance(value, float) else str(value)
    return text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "…"


class Columns(dict[str, Any], Result):
    """A result that is a table. It is a dict of its columns, which is what pandas takes as one."""

    def __init__(self, columns: Mapping[str, Any], others: Mapping[str, Any]) -> None:
        """`others` can be asked for, but are no columns."""
        dict.__init__(self, columns)
        Result.__init__(self, {**columns, **others})

    __repr__ = Result.__repr__

    def _table(self) -> list[list[str]]:
        rows = list(zip(*self.values(), strict=True))
        shown = [[_brief(cell, True)[:40] for cell in row] for row in rows[:_ROWS]]
        return [list(self), *shown, *[[f"… {len(rows):,} rows in all"]] * (len(rows) > _ROWS)]

    def __missing__(self, key: str) -> Any:
        return self._values[key]

    def __contains__(self, key: object) -> bool:
        return key in self._values

    def get(self, key: str, default: Any = None) -> Any:
        return self._values.get(key, default)


def result_of(values: Mapping[str, Any], **plain: Any) -> Result:
    """`points` becomes columns, as that is how it is plotted. `plain` values stay as they are."""
    named = {
        key: _columns(value) if key == "points" and isinstance(value, list) else _named(value)
        for key, value in values.items()
    }
    return Result(named | plain)


def table_of(columns: Mapping[str, list[Any]], values: Mapping[str, Any]) -> Result:
    return Columns({key: _named(each) for key, each in columns.items()}, result_of(values))


def _columns(records: list[Mapping[str, Any]]) -> Columns:
    """`catch.p50` is also the column `catch_p50`."""
    flat: dict[str, Any] = {}
    nested = {}
    for key in records[0] if records else ():
        values = [record[key] for record in records]
        if all(isinstance(value, Mapping) for value in values):
            nested[key] = inner = _columns(values)
            flat |= {f"{key}_{name}": column for name, column in inner.items()}
        else:
            flat[key] = _named(values)
    return Columns(flat, nested)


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
    if type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return None
    if hasattr(value, "tolist"):  # numpy and pandas, where NaN marks a missing value
        return plain_data(value.tolist())
    if isinstance(value, list | tuple | range):
        return [None if item != item else item for item in map(plain_data, value)]
    return value
