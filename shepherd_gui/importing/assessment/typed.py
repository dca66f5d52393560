"""What comes without a full table: typed rates, one rate in a file, or a series it only names."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from shepherd_gui.importing.assessment.contents import Content
from shepherd_gui.importing.assessment.roles import ROLES, role_by_name
from shepherd_gui.importing.findings import flag_of
from shepherd_gui.importing.formats.cells import (
    Cell,
    cell_text,
    is_number,
    key_of,
    readings,
    year_of,
)
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.tables.headings import series_heading
from shepherd_gui.importing.tables.survey import VALUE_HEADINGS
from shepherd_gui.model.field_data import MAX_OBSERVATIONS
from shepherd_gui.model.problems import InputError

TYPED = {"mortality": "natural_mortality", "maturity": "maturity"}  # each role's option
_AGELESS = "mortality", "fishing_before", "natural_before"


def typed_table(role: str, values: tuple[float, ...], ages: range) -> tuple[Table, Content]:
    """As a table too, so that the project keeps it with the others."""
    if len(values) not in (1, len(ages)):
        wanted = f", or one for each of the ages {ages[0]} to {ages[-1]}" if ages else ""
        raise InputError(
            f"{len(values)} values of {ROLES[role]} were given; it needs one{wanted} "
            f"({flag_of(TYPED[role])})"
        )
    rows: list[list[Cell]] = [[ROLES[role]], [values[0]]]
    if ages:
        values *= len(ages) // len(values)
        rows = [["age", ROLES[role]]]
        rows += [[str(age), value] for age, value in zip(ages, values, strict=True)]
    data = AgeByYear(None, ages[0] if ages else None, np.array([values]))
    name = f"typed {ROLES[role]}"
    return Table(name, rows, "typed"), Content(name, data=data)


def ageless(table: Table) -> Content | None:
    """An M, or a share before spawning, for all ages: one value, or one beside each year."""
    if table.width > 3 or len(table.rows) > MAX_OBSERVATIONS:
        return None
    cells = [[part for cell in row for part in _assignment(cell)] for row in table.rows]
    words = [cell_text(c) for row in cells[:3] for c in row if c != "" and not is_number(c)]
    title = " ".join(words)
    role = role_by_name(table.name) or role_by_name(title)
    if "m" in (_stem(table).lower(), *map(key_of, words)):  # too short a name to count elsewhere
        role = role or "mortality"
    rows = [numbers for row in cells if (numbers := [c for c in row if is_number(c)])]
    if role not in _AGELESS or not rows:
        return None
    values = np.array([[_value(row[-1])] for row in rows])
    years = [year_of(row[0]) if len(row) == 2 else None for row in rows]
    if not (values >= 0).all():
        return None
    title = ROLES[role] if role == "mortality" else title
    if list(map(len, rows)) == [1]:
        return Content(table.name, title, data=AgeByYear(None, None, values))
    if years[0] and years == list(range(years[0], years[0] + len(rows))):
        return Content(table.name, title, data=AgeByYear(years[0], None, values))
    return None


def _assignment(cell: Cell) -> list[Cell]:
    """The two sides of a cell such as "M = 0.2"."""
    return [*re.split(r"\s*(?:=|:|<-)\s*", cell, maxsplit=1)] if isinstance(cell, str) else [cell]


def _stem(table: Table) -> str:
    return PurePosixPath(table.name.rpartition(": ")[2]).stem


def headed_by_name(table: Table) -> Table | None:
    """A series whose column says only "Estimate" or "data", as SAM's ssbtable and FLR's do."""
    name = re.sub(r"(?i)[\W_]*tab(le)?$", "", _stem(table))
    heading, keys = series_heading(name), list(map(key_of, table.rows[0]))
    value = next((keys.index(key) for key in (*VALUE_HEADINGS, "x") if key in keys), None)
    if heading is None or heading.role == "year" or value is None:
        return None
    if "age" in keys and len({row[keys.index("age")] for row in table.rows[1:]}) > 1:
        return None
    year = keys.index("year") if "year" in keys else 0
    bounds = [keys.index(key) for key in ("low", "high") if key in keys]
    rows = [[row[column] for column in (year, value, *bounds)] for row in table.rows]
    rows[0][:2] = "Year", name
    return replace(table, rows=rows)


def _value(cell: Cell) -> float:
    """A rate is small, so a comma in it is a decimal mark."""
    return min(readings(cell).values(), default=np.nan) if isinstance(cell, str) else cell
