"""Numbers out of a surveyed table, with an account of what was read and skipped."""

import math
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.findings import Findings, listed, rows_text
from shepherd_gui.importing.formats.cells import (
    Cell,
    address,
    cell_text,
    is_missing,
    is_number,
    readings,
    simple_value,
)
from shepherd_gui.importing.formats.limits import watched
from shepherd_gui.importing.options import ROLE_NAMES, ImportOptions
from shepherd_gui.importing.tables.non_data import outside_the_years
from shepherd_gui.importing.tables.survey import Survey
from shepherd_gui.model.base import LARGEST_VALUE
from shepherd_gui.model.problems import InputError


class Reader:
    def __init__(self, survey: Survey, options: ImportOptions, findings: Findings) -> None:
        self.survey, self.options, self.findings = survey, options, findings
        self.cells = survey.table.rows
        self.rows = self._data_rows()
        self._all_rows = self.rows

    @cached_property
    def _marks(self) -> dict[int, set[str]]:
        return {column: self._marks_in(column) for column in self.survey.columns}

    def _data_rows(self) -> list[int]:
        survey = self.survey
        rows = list(survey.data_rows)
        skipped = sorted(set(survey.body) - set(rows)) if len(rows) < len(survey.body) else []
        if survey.form != "matrix" and ("year" in survey.roles or "recruits" in survey.roles):
            rows = self._years_only(rows)
        above = [i for i in range(survey.header or 0) if any(cell != "" for cell in self.cells[i])]
        if not rows:
            raise InputError("has no rows of numbers")
        headings = (
            "no headings" if survey.header is None else f"headings in row {survey.header + 1}"
        )
        self.note(f"Read as {survey.table.how}, with {headings} and {len(rows)} rows of numbers.")
        if above + skipped:
            self.note(
                f"Skipped {rows_text(above + skipped)}: titles, remarks, totals or no numbers."
            )
        self._check_overflow(rows)
        return rows

    def _years_only(self, rows: list[int]) -> list[int]:
        found = outside_the_years({i: self.cells[i] for i in rows}, self.survey.roles.get("year"))
        for labels, say in zip(found, (self.note, self.warn), strict=True):
            if labels:
                names = listed(dict.fromkeys(label[:30] for label in labels.values()))
                say(f"Set aside {rows_text(list(labels))} ({names}): not years of data.")
        return [row for row in rows if row not in found[0] and row not in found[1]]

    def _check_overflow(self, rows: list[int]) -> None:
        """A number beyond the last heading means that its row is split wrongly."""
        header = self.survey.header
        if header is None:
            return
        last = max(c for c, cell in enumerate(self.cells[header]) if cell != "")
        beyond = range(last + 1, self.survey.table.width)
        for row in watched(rows if beyond else [], "Checking the rows"):
            for column in beyond:
                if is_number(self.cells[row][column]):
                    raise self.error(
                        row,
                        column,
                        "has no heading above it; give its column one, or if a comma inside a "
                        "number has split the row, save the file with semicolons",
                    )

    def note(self, text: str) -> None:
        self.findings.account.append(text)

    def warn(self, text: str) -> None:
        self.findings.warnings.append(text)

    def error(self, row: int, column: int, cause: str) -> InputError:
        text = cell_text(self.cells[row][column])
        shown = f'"{text[:40]}"' if text else "empty"
        return InputError(
            f"cell {address(row, column)} (row {row + 1}, {self.survey.heading(column)}: {shown}) "
            f"{cause}"
        )

    @cached_property
    def _points_are_decimal(self) -> bool:
        commas = any(
            "," in cell
            for row in watched(self._all_rows, "Reading the numbers")
            for cell in self.cells[row]
            if isinstance(cell, str)
        )
        return not commas and self.options.decimal != "," and self.survey.table.separator != ";"

    def _marks_in(self, column: int) -> set[str]:
        """The decimal marks that the column's unambiguous cells use."""
        cells = list({self.cells[row][column] for row in self._all_rows})
        found = map(readings, watched(cells, "Reading the numbers"))
        return {mark for each in found if len(each) == 1 for mark in each}

    def number(self, row: int, column: int) -> float:
        """NaN for a missing value."""
        cell = self.cells[row][column]
        simple = simple_value(cell)
        if (
            simple is not None
            and (1e-100 < simple <= LARGEST_VALUE or simple == 0)
            # Only a point before three digits could be other than decimal.
            and (not isinstance(cell, str) or cell[-4:-3] != "." or self._points_are_decimal)
        ):
            return simple
        if is_missing(cell):
            return math.nan
        found = readings(cell)
        if not found:
            formula = cell_text(cell).startswith("=")
            raise self.error(
                row,
                column,
                "is a formula with no stored value; open and save the workbook"
                if formula
                else "is not a number",
            )
        value, *other = set(found.values())
        if value and not 1e-100 < abs(value) <= LARGEST_VALUE:
            raise self.error(row, column, "is too large or too small to be a measurement")
        if not other:
            return value
        marks = self._marks.get(column) or set().union(*self._marks.values())
        mark = self.options.decimal or (marks.copy().pop() if len(marks) == 1 else None)
        if (
            mark is None
            and not marks
            and "." in cell_text(cell)
            and self.survey.table.separator != ";"
        ):
            mark = "."
        if mark is None:
            choices = " or ".join(f"{value:g}" for value in sorted(found.values()))
            raise self.error(
                row, column, f"could be {choices}: choose the decimal mark (--decimal)"
            )
        return found[mark]

    def column(self, column: int, low: float = 0, high: float = math.inf) -> Floats:
        """A heading with % makes the column percentages."""
        percent = (
            "%" in self.survey.heading(column) or "percent" in self.survey.heading(column).lower()
        )
        values = np.empty(len(self.rows))
        bare = [row for row in self.rows if "%" not in cell_text(self.cells[row][column])]
        if percent and 0 < np.nanmax([0, *(self.number(row, column) for row in bare)]) <= 1:
            percent = not self.survey.table.hides_percent_signs
            self.warn(
                f'No value under "{self.survey.heading(column)}" is above 1. They are read as '
                + (
                    "percentages; if they are shares, take the % out of the heading."
                    if percent
                    else "cells formatted as percentages, so 0.6 is 60 %."
                )
            )
        for i, row in enumerate(watched(self.rows, "Reading the numbers")):
            scale = 100 if percent and "%" not in cell_text(self.cells[row][column]) else 1
            values[i] = self.number(row, column) / scale
            if values[i] < low or values[i] > high:
                raise self.error(
                    row,
                    column,
                    f"must not be below {low:g}"
                    if values[i] < low
                    else f"must not be above {high * scale:g}",
                )
        return values

    def role(self, role: str, low: float = 0, high: float = math.inf) -> Floats:
        self.note(f'{ROLE_NAMES[role]}: "{self.survey.heading(self.survey.roles[role])}".')
        return self.column(self.survey.roles[role], low, high)

    def labels(self, column: int, read: Callable[[Cell], int | None], what: str) -> list[int]:
        cells = [self.cells[row][column] for row in watched(self.rows, "Reading the labels")]
        labels = {}
        for cell in dict.fromkeys(cells):
            if (label := read(cell)) is None:
                raise self.error(self.rows[cells.index(cell)], column, f"is not {what}")
            labels[cell] = label
        return [labels[cell] for cell in cells]

    def need(self, *roles: str) -> None:
        if missing := [ROLE_NAMES[role].lower() for role in roles if role not in self.survey.roles]:
            headings = listed(map(self.survey.heading, self.survey.columns), 12)
            raise InputError(
                f"needs a column for {' and one for '.join(missing)}; its columns are {headings}"
            )

    def note_unused(self, used: Iterable[int]) -> None:
        if unused := sorted(set(self.survey.columns) - set(used)):
            self.note(f"Not used: {listed(map(self.survey.heading, unused))}.")
