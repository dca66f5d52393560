"""One stock as its program states it, and the same as tables that say their own roles."""

import math
from dataclasses import dataclass, field

import numpy as np

from shepherd_gui.importing.formats.cells import Cell
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.grids import AgeByYear

_Z_OF_95 = 1.959963984540054


@dataclass(frozen=True)
class NativeStock:
    program: str  # such as "an FLStock"
    name: str
    by_age: dict[str, AgeByYear]  # by the roles of an assessment, each with years and ages
    # What the source says of each year: stock, recruits, fbar, catch and landings.
    by_year: dict[str, dict[int, float]] = field(default_factory=dict)
    fbar_ages: tuple[int, int] | None = None
    plus_group: bool = True
    units: dict[str, str] = field(default_factory=dict)  # by the keys of by_age and by_year
    stock_sd: dict[int, float] = field(default_factory=dict)  # of ln S, by year
    notes: tuple[str, ...] = ()  # what was combined or left out
    warnings: tuple[str, ...] = ()

    def tables(self, file: str) -> list[Table]:
        """They hold every fact in their cells, so that a project can keep them as text."""
        grids = {role: self._grid(role, data) for role, data in self.by_age.items()}
        if self.by_year or self.fbar_ages:
            grids["summary"] = self._summary()
        return [
            Table(
                f"{file}: {role}",
                rows,
                self.program,
                collection=self.name,
                role=role,
                stock=self.name,
                notes=self.notes * (place == 0),
                warnings=self.warnings * (place == 0),
            )
            for place, (role, rows) in enumerate(grids.items())
        ]

    def _unit(self, key: str) -> str:
        return f" ({self.units[key]})" if self.units.get(key) else ""

    def _grid(self, role: str, data: AgeByYear) -> list[list[Cell]]:
        ages: list[Cell] = [*map(str, data.ages)]
        ages[-1] = f"{ages[-1]}{'+' * self.plus_group}"
        title: list[Cell] = [role + self._unit(role), *[""] * len(ages)]
        body = zip(data.years, data.values.tolist(), strict=True)
        return [title, ["year", *ages], *([str(year), *map(_cell, row)] for year, row in body)]

    def _summary(self) -> list[list[Cell]]:
        span = "({}-{})".format(*self.fbar_ages) if self.fbar_ages else ""
        names = {"stock": "SSB", "recruits": "recruits", "catch": "catch", "landings": "landings"}
        given = {key: self.by_year[key] for key in names if key in self.by_year}
        columns = {names[key] + self._unit(key): values for key, values in given.items()}
        if span or "fbar" in self.by_year:
            columns["Fbar" + span] = self.by_year.get("fbar", {})
        for end, sign in (("low", -1), ("high", 1)) if self.stock_sd else ():
            columns[f"{end} SSB"] = {
                year: given["stock"].get(year, np.nan) * math.exp(sign * _Z_OF_95 * sd)
                for year, sd in self.stock_sd.items()
            }
        years = (
            sorted({year for values in columns.values() for year in values})
            or next(iter(self.by_age.values())).years
        )
        return [
            ["year", *columns],
            *([str(y), *(_cell(c.get(y, np.nan)) for c in columns.values())] for y in years),
        ]


def _cell(value: float) -> Cell:
    return float(value) if math.isfinite(value) else "NA"
