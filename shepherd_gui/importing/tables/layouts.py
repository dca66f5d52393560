"""Sheets that are not one plain table: several side by side or stacked, and long data frames."""

from dataclasses import replace
from itertools import groupby, pairwise

from shepherd_gui.importing.formats.cells import (
    Cell,
    address,
    age_of,
    cell_text,
    is_blank,
    is_number,
    key_of,
)
from shepherd_gui.importing.formats.limits import check_size, watched
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.tables.headings import series_heading
from shepherd_gui.importing.tables.survey import (
    QUANTITY_HEADINGS,
    VALUE_HEADINGS,
    survey_table,
)
from shepherd_gui.model.problems import InputError

_MOST_BLOCKS = 40
_GROUP_HEADINGS = "stockid", "fishstock", "stockkeylabel", "stock", "assessid"


def _runs(filled: list[bool]) -> list[range]:
    runs = (
        [i for i, _ in run] for used, run in groupby(enumerate(filled), key=lambda p: p[1]) if used
    )
    return [range(run[0], run[-1] + 1) for run in runs]


def _only(table: Table, rows: range, columns: range) -> Table:
    """The rest is blanked, so that messages still name the right cells."""
    if len(rows) == len(table.rows) and len(columns) == table.width:
        return table
    blank: list[Cell] = [""] * columns.stop
    kept = [
        blank[: columns.start] + row[columns.start : columns.stop]
        for row in table.rows[rows.start : rows.stop]
    ]
    return replace(table, rows=[blank] * rows.start + kept)


def _has_form(table: Table) -> bool:
    if not any(is_number(cell) for row in table.rows for cell in row):
        return False
    survey = survey_table(table, ImportOptions())
    return survey.form is not None and survey.header is not None


def _stacked(table: Table, columns: range) -> list[Table]:
    """A table begins with words after a blank row, and takes any title above it along."""
    rows = table.rows
    if len(columns) < table.width:
        rows = [row[columns.start : columns.stop] for row in rows]
    starts, after_numbers = [0], False
    for run in _runs([not is_blank(row) for row in watched(rows, "Looking for tables")]):
        first = next(cell for cell in rows[run.start] if cell != "")
        if after_numbers and not is_number(first):
            starts.append(run.start)
        after_numbers = any(map(is_number, rows[run[-1]]))
    spans = list(pairwise([*starts, len(rows)]))
    if 1 < len(spans) <= _MOST_BLOCKS:
        parts = [part for span in spans if _has_form(part := _only(table, range(*span), columns))]
        if len(parts) > 1:
            return parts
    return [_only(table, range(len(rows)), columns)]


def blocks(table: Table) -> list[Table]:
    """The tables on a sheet, each named by its title. A gap inside one table splits nothing."""
    bands = _runs([any(row[c] != "" for row in table.rows) for c in range(table.width)])
    found = []
    if 1 < len(bands) <= _MOST_BLOCKS:
        found = [part for band in bands for part in _stacked(table, band) if _has_form(part)]
    if len(found) < 2:
        found = _stacked(table, range(table.width))
    if len(found) < 2:
        return [table]
    return [replace(part, name=f"{table.name}: {_title(part)}") for part in found]


def _title(table: Table) -> str:
    row, cells = next(
        (i, row) for i, row in enumerate(table.rows) if any(cell != "" for cell in row)
    )
    filled = [column for column, cell in enumerate(cells) if cell != ""]
    return (
        cell_text(cells[filled[0]])[:60]
        if len(filled) == 1
        else f"table at {address(row, filled[0])}"
    )


def widened(table: Table) -> Table:
    """A long frame of yearly series, as FLR and RAM Legacy write, with a column for each series."""
    header = next(
        (i for i, row in enumerate(table.rows[:20]) if set(map(key_of, row)) & set(VALUE_HEADINGS)),
        None,
    )
    if header is None:
        return table
    keys = {key_of(cell): column for column, cell in enumerate(table.rows[header])}
    value, naming, year, group, age = (
        next((keys[name] for name in names if name in keys), None)
        for names in (
            VALUE_HEADINGS,
            QUANTITY_HEADINGS,
            ("year", "tsyear", "yr"),
            _GROUP_HEADINGS,
            ("age",),
        )
    )
    if value is None or naming is None or year is None:
        return table
    body = table.rows[header + 1 :]
    names_used = {row[naming] for row in body}
    roles = {found.role for name in names_used if (found := series_heading(name))}
    if not {"stock", "recruits"} <= roles:
        return table
    wide: dict[tuple[Cell, Cell], dict[str, Cell]] = {}
    for index, row in enumerate(watched(body, "Rearranging the table"), header + 1):
        if heading := series_heading(row[naming]):
            recruited = age_of(row[age]) if age is not None and heading.role == "recruits" else None
            name = cell_text(row[naming]) + ("" if recruited is None else f" (age {recruited})")
            cells = wide.setdefault((row[year], "all" if group is None else row[group]), {})
            if name in cells:
                raise InputError(
                    f"row {index + 1} repeats {name} for {cell_text(row[year])}; keep one "
                    "iteration, season and area"
                )
            cells[name] = row[value]
    names = list(dict.fromkeys(name for cells in wide.values() for name in cells))
    check_size(len(wide), len(names))
    rows: list[list[Cell]] = [["year", "group", *names]]
    rows += [[*key, *(cells.get(name, "") for name in names)] for key, cells in wide.items()]
    return replace(table, rows=rows, how=f"{table.how}, rearranged to a row for each year")
