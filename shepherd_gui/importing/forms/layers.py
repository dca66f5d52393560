"""Tables that repeat each year and age for every sex, season, area or iteration."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.formats.cells import Cell, cell_text, key_of
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.model.problems import InputError

Place = tuple[str, ...]  # unit, season, area and iteration; "" where there is no such column
Layers = dict[Place, AgeByYear]

_AXES = (
    "unit sex gender",
    "season seas step timestep quarter qtr semester half halfyear month",
    "area region zone",
    "iter iters iteration sim simulation replicate draw",
)
_TOTALS = "", "all", "total", "both", "combined", "unique"
_SEXES = {"f": "F", "female": "F", "females": "F", "m": "M", "male": "M", "males": "M"}
_NUMBER = re.compile(r"\d{1,9}")
_MOST_VALUES = 20_000_000


def axis_columns(reader: Reader) -> list[int | None]:
    """The column of each axis. It is taken out of the survey, as it holds no values."""
    survey, taken = reader.survey, {reader.survey.roles.get(role) for role in ("year", "age")}
    keys = {key_of(survey.heading(c)): c for c in survey.columns if c not in taken}
    found = []
    for names in _AXES:
        columns = [keys[name] for name in names.split() if name in keys]
        varied = (c for c in columns if len({reader.cells[r][c] for r in reader.rows}) > 1)
        found.append(next(varied, columns[0] if columns else None))
        for column in columns:
            survey.columns.remove(column)
    return found


def _label(cell: Cell) -> str:
    text = cell_text(cell)
    return "" if text.lower() in _TOTALS else _SEXES.get(text.lower(), text)


def rows_by_place(
    reader: Reader, rows: list[int], columns: list[int | None]
) -> dict[Place, list[int]]:
    """Without the totals that stand beside their own parts."""
    present = [column for column in columns if column is not None]
    groups: dict[tuple[Cell, ...], list[int]] = {}
    for row in rows:
        cells = reader.cells[row]
        groups.setdefault(tuple([cells[column] for column in present]), []).append(row)
    places: dict[Place, list[int]] = {}
    for key, group in groups.items():
        labels = map(_label, key)
        place = tuple("" if column is None else next(labels) for column in columns)
        places.setdefault(place, []).extend(group)
    for axis in range(len(columns)):
        places = {place: group for place, group in places.items() if place[axis]} or places
    return places


def read_layers(
    reader: Reader, places: dict[Place, list[int]], read: Callable[[], AgeByYear]
) -> tuple[AgeByYear, Layers]:
    """A rough whole, enough to tell the quantity by, and the parts that it must be made from."""
    layers, whole = {}, reader.rows
    try:
        for place, reader.rows in places.items():
            layers[place] = read()
    finally:
        reader.rows = whole
    if len(layers) == 1:
        return next(iter(layers.values())), layers
    frame = frame_of(layers.values())
    total, count = np.zeros_like(frame.values), np.zeros_like(frame.values)
    for layer in layers.values():
        values = framed(layer, frame)
        total, count = total + np.nan_to_num(values), count + np.isfinite(values)
    rough = replace(frame, values=np.where(count, total / np.maximum(count, 1), np.nan))
    # Labels that never share a cell, such as an area that was renamed, divide nothing.
    return rough, layers if count.max() > 1 else {}


def frame_of(grids: Iterable[AgeByYear]) -> AgeByYear:
    """An empty grid that spans them all."""
    grids = list(grids)
    years = [year for grid in grids if grid.years for year in (grid.years[0], grid.years[-1])]
    ages = [age for grid in grids if grid.ages for age in (grid.ages[0], grid.ages[-1])]
    shape = [max(each) - min(each) + 1 if each else 1 for each in (years, ages)]
    plus_group = any(grid.plus_group for grid in grids)
    first_year, first_age = min(years, default=None), min(ages, default=None)
    return AgeByYear(first_year, first_age, np.full(shape, np.nan), plus_group=plus_group)


def window(grid: AgeByYear, frame: AgeByYear) -> tuple[slice, slice]:
    """Where a grid lies in a frame."""
    rows, columns = (
        slice(own[0] - whole[0], own[-1] - whole[0] + 1) if own else slice(None)
        for own, whole in ((grid.years, frame.years), (grid.ages, frame.ages))
    )
    return rows, columns


def framed(grid: AgeByYear, frame: AgeByYear) -> Floats:
    values = frame.values.copy()
    values[window(grid, frame)] = grid.values
    return values


def levels_of(places: Iterable[Place]) -> list[list[str]]:
    """The labels on each axis. Numbered ones are put in order, and others stay as they come."""
    levels = []
    for labels in zip(*places, strict=True):
        found = [label for label in dict.fromkeys(labels) if label]
        if all(map(_NUMBER.search, found)):
            found.sort(key=lambda label: int(_NUMBER.findall(label)[0]))
        levels.append(found)
    return levels


def stacked(layers: Layers, levels: list[list[str]], frame: AgeByYear) -> Floats:
    """(years, ages, units, seasons, areas, iterations), of length 1 where it is not divided."""
    divided = [any(place[axis] for place in layers) for axis in range(len(levels))]
    indices = [
        {label: i for i, label in enumerate(labels)} if used else {"": 0}
        for labels, used in zip(levels, divided, strict=True)
    ]
    shape = *frame.values.shape, *map(len, indices)
    if np.prod(shape, dtype=float) > _MOST_VALUES:
        raise InputError("is divided into too many sexes, seasons, areas and iterations")
    values = np.full(shape, np.nan)
    for place, layer in layers.items():
        at = (index[label] for index, label in zip(indices, place, strict=True))
        values[window(layer, frame) + tuple(at)] = layer.values
    return values
