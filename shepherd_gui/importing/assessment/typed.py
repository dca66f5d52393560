"""Rates that come without a table by age: typed by the user, or one value in a file."""

import numpy as np

from shepherd_gui.importing.assessment.contents import Content
from shepherd_gui.importing.assessment.roles import ROLES, role_by_name
from shepherd_gui.importing.findings import flag_of
from shepherd_gui.importing.formats.cells import Cell, cell_text, is_number, readings, year_of
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.grids import AgeByYear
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
    words = [cell_text(c) for row in table.rows[:3] for c in row if c != "" and not is_number(c)]
    title = " ".join(words)
    role = role_by_name(table.name) or role_by_name(title)
    rows = [numbers for row in table.rows if (numbers := [c for c in row if is_number(c)])]
    if role not in _AGELESS or not rows:
        return None
    values = np.array([[_value(row[-1])] for row in rows])
    years = [year_of(row[0]) if len(row) == 2 else None for row in rows]
    if not (values >= 0).all():
        return None
    if list(map(len, rows)) == [1]:
        return Content(table.name, title, data=AgeByYear(None, None, values))
    if years[0] and years == list(range(years[0], years[0] + len(rows))):
        return Content(table.name, title, data=AgeByYear(years[0], None, values))
    return None


def _value(cell: Cell) -> float:
    """A rate is small, so a comma in it is a decimal mark."""
    return min(readings(cell).values(), default=np.nan) if isinstance(cell, str) else cell
