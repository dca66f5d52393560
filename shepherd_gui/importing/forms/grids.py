"""Tables of ages against years: either way round, or with a row for each year and age."""

import re
from dataclasses import dataclass, field

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.findings import listed
from shepherd_gui.importing.formats.cells import (
    Cell,
    address,
    age_of,
    cell_text,
    is_number,
    is_plus_group,
    key_of,
    year_of,
)
from shepherd_gui.importing.formats.limits import watched
from shepherd_gui.importing.tables.non_data import is_summary
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.importing.tables.survey import run_of
from shepherd_gui.model.field_data import MAX_OBSERVATIONS
from shepherd_gui.model.population import MAX_CLASSES
from shepherd_gui.model.problems import InputError

Entry = tuple[int | None, Cell | None, int, int]  # year, age label, row, column


@dataclass(frozen=True)
class AgeByYear:
    """values (years, ages) for consecutive years and ages, with NaN where there is none.

    Without a first year it has one row, true of every year; without a first age, one column.
    """

    first_year: int | None
    first_age: int | None
    values: Floats
    places: dict[tuple[int, int], tuple[int, int]] = field(default_factory=dict)  # row and column
    plus_group: bool = False  # whether the last age is marked as one

    @property
    def years(self) -> range:
        return (
            range(0)
            if self.first_year is None
            else range(self.first_year, self.first_year + len(self.values))
        )

    @property
    def ages(self) -> range:
        return (
            range(0)
            if self.first_age is None
            else range(self.first_age, self.first_age + self.values.shape[1])
        )

    @property
    def extent(self) -> str:
        spans = (("years", self.years), ("ages", self.ages))
        return ", ".join(
            f"{name} {each[0]} to {each[-1]}" if each else f"all {name}" for name, each in spans
        )

    def in_years(self, years: range) -> Floats:
        if self.first_year is None:
            return self.values.repeat(len(years), axis=0)
        rows = np.array(years) - self.first_year
        inside = (rows >= 0) & (rows < len(self.values))
        return np.where(inside[:, None], self.values[rows * inside], np.nan)


def read_grid(reader: Reader) -> AgeByYear:
    return grid_of(reader, _entries(reader))


def long_entries(reader: Reader, rows: list[int], column: int) -> list[Entry]:
    """Of a table with a column of ages, of years, or both."""
    roles, whole = reader.survey.roles, reader.rows
    reader.rows = rows
    try:
        years = row_years(reader, roles["year"]) if "year" in roles else [None] * len(rows)
        labels = [reader.cells[row][roles["age"]] if "age" in roles else None for row in rows]
        if any(age_of(label) is not None for label in set(labels) if label is not None):
            reader.labels(roles["age"], age_of, "an age")
        else:  # such as FLR's "all"
            labels = [None] * len(rows)
    finally:
        reader.rows = whole
    return [
        (year, label, row, column) for year, label, row in zip(years, labels, rows, strict=True)
    ]


def _entries(reader: Reader) -> list[Entry]:
    survey, cells, roles = reader.survey, reader.cells, reader.survey.roles
    if {"year", "age", "count"} <= roles.keys():
        return long_entries(reader, reader.rows, roles["count"])
    if survey.header is None:
        raise InputError("numbers at age need a row of headings: ages or years")
    headings = cells[survey.header]

    if across := run_of([year_of(cell) for cell in headings]):
        labels = roles.get("age", survey.columns[0])
        reader.labels(labels, age_of, "an age")
        reader.note_unused([labels, *across])
        return [
            (year_of(headings[c]), cells[row][labels], row, c)
            for row in reader.rows
            for c in across
        ]
    ages = age_columns(reader)
    if not ages:
        raise InputError(f"row {survey.header + 1} holds neither a run of ages nor of years")
    labels, youngest = roles.get("year", survey.columns[0]), min(ages)
    if (
        youngest - 1 > labels
        and re.search(
            "rec|psi|ψ", key_of(headings[youngest - 1]) + cell_text(headings[youngest - 1])
        )
        and (age := age_of(ages[youngest]))
    ):
        ages[youngest - 1] = float(age - 1)
        reader.note(f'"{survey.heading(youngest - 1)}" is taken as age {age - 1}.')
    reader.note_unused([labels, *ages])
    for column in set(survey.columns) - {labels, *ages}:
        if is_number(cells[reader.rows[-1]][column]) and not is_summary(headings[column]):
            reader.warn(
                f'"{survey.heading(column)}" is not the heading of an age, so it is left out.'
            )
    years = row_years(reader, labels)
    return [
        (y, age, row, c)
        for y, row in zip(years, reader.rows, strict=True)
        for c, age in ages.items()
    ]


def age_columns(reader: Reader) -> dict[int, Cell]:
    headings = [] if reader.survey.header is None else reader.cells[reader.survey.header]
    return {column: headings[column] for column in run_of([age_of(cell) for cell in headings])}


def row_years(reader: Reader, column: int) -> list[int]:
    return reader.labels(column, lambda cell: year_of(cell) or age_of(cell), "a year")


def grid_of(reader: Reader, entries: list[Entry]) -> AgeByYear:
    years = [entry[0] or 0 for entry in entries]
    ages = [0 if entry[1] is None else age_of(entry[1]) or 0 for entry in entries]
    first_year, first_age = min(years), min(ages)
    if max(ages) > MAX_CLASSES:
        raise InputError(f"has more ages than the limit of {MAX_CLASSES} classes")
    if max(years) - first_year >= MAX_OBSERVATIONS:
        raise InputError(f"spans more than the limit of {MAX_OBSERVATIONS} years")
    values = np.full((max(years) - first_year + 1, max(ages) - first_age + 1), np.nan)
    places: dict[tuple[int, int], tuple[int, int]] = {}
    steps = zip(years, ages, watched(entries, "Reading the numbers"), strict=True)
    for year, age, (_, _, row, column) in steps:
        index = year - first_year, age - first_age
        if index in places:
            raise reader.error(
                row,
                column,
                f"repeats year {year}, age {age}, which {address(*places[index])} already gives",
            )
        places[index], values[index] = (row, column), reader.number(row, column)
    unknown = map(tuple, np.argwhere(~(values >= 0)).tolist())
    blanks = [address(*places[index]) for index in unknown if index in places]
    values[values < 0] = np.nan
    if blanks:
        reader.note(f"Missing or negative, and left out: {listed(blanks)}.")
    last = max(ages)
    oldest = (entry[1] for entry, age in zip(entries, ages, strict=True) if age == last)
    return AgeByYear(
        None if entries[0][0] is None else first_year,
        None if entries[0][1] is None else first_age,
        values,
        places,
        any(label is not None and is_plus_group(label) for label in oldest),
    )
