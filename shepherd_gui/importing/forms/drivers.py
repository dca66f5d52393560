"""Yearly series that may drive recruitment: a table of their own, or columns beside the pairs."""

import math
from collections.abc import Sequence

from shepherd_gui.importing.findings import listed
from shepherd_gui.importing.formats.cells import is_missing, is_number
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.model.evidence.change import MAX_DRIVERS, Driver
from shepherd_gui.model.problems import InputError


def _is_numeric(reader: Reader, column: int) -> bool:
    cells = [cell for row in reader.rows if not is_missing(cell := reader.cells[row][column])]
    return 2 * sum(map(is_number, cells)) > len(cells)


def keep_drivers(reader: Reader, years: Sequence[float], taken: set[int], needed: bool) -> set[int]:
    """Return the columns kept. Unless they are `needed`, one that cannot be read is only noted."""
    drivers: dict[int, Driver] = {}
    numeric = [c for c in reader.survey.columns if c not in taken and _is_numeric(reader, c)]
    for column in numeric[:MAX_DRIVERS]:
        name = reader.survey.heading(column)[:100]
        if any(name == other.name for other in drivers.values()):
            name += f" ({column + 1})"
        try:
            values = [reader.number(row, column) for row in reader.rows]
            known = sorted(p for p in zip(years, values, strict=True) if not math.isnan(sum(p)))
            series = {"years": [year for year, _ in known], "values": [z for _, z in known]}
            drivers[column] = Driver.parse({"name": name, **series})
        except InputError as error:
            if needed:
                raise
            reader.note(f'"{name}" cannot serve as a driver: {error}.')
    if len(numeric) > MAX_DRIVERS:
        (reader.warn if needed else reader.note)(f"A stock keeps at most {MAX_DRIVERS} drivers.")
    if drivers:
        reader.findings.parts["drivers"] = [driver.plain() for driver in drivers.values()]
        names = listed((driver.name for driver in drivers.values()), 12)
        reader.note(f"Kept as drivers to try on the Change page: {names}.")
    return set(drivers)
