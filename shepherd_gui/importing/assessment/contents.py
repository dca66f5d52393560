"""The quantities in one file or sheet of an assessment. Most hold one; a data frame holds many."""

from contextlib import suppress
from dataclasses import dataclass, field

from shepherd_gui.importing.assessment.lowestoft import lowestoft_header, read_lowestoft
from shepherd_gui.importing.findings import Findings
from shepherd_gui.importing.formats.cells import cell_text, is_number, key_of, year_of
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.grids import (
    AgeByYear,
    age_columns,
    grid_of,
    long_entries,
    read_grid,
)
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.tables.headings import extra_columns, series_columns
from shepherd_gui.importing.tables.layouts import widened
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.importing.tables.survey import (
    QUANTITY_HEADINGS,
    VALUE_HEADINGS,
    survey_table,
)
from shepherd_gui.model.problems import InputError

# FLR's further dimensions, and the row names that R writes.
_DIMENSIONS = "unit", "season", "area", "iter", "cohort", "yearclass", ""


@dataclass(frozen=True)
class Content:
    name: str
    title: str = ""
    code: int | None = None
    data: AgeByYear | None = None
    series: dict[str, AgeByYear] = field(default_factory=dict)  # of a summary, by their roles
    fbar_ages: tuple[int, ...] = ()
    # A summary's "landings", and the "low" and "high" ends of its stock's interval.
    extras: dict[str, AgeByYear] = field(default_factory=dict)


def read_contents(table: Table, options: ImportOptions, notes: Findings) -> list[Content]:
    if lowestoft_header(table):
        file = read_lowestoft(table, notes)
        return [Content(table.name, file.title, file.code, file.data)]
    settings = ImportOptions(decimal=options.decimal)
    table = widened(table)
    survey = survey_table(table, settings)
    reader = Reader(survey, settings, Findings(warnings=notes.warnings))
    if survey.header is None:
        raise InputError("has no headings of ages or years")
    headings = table.rows[survey.header]
    title = " ".join(cell_text(cell) for row in table.rows[: survey.header] for cell in row)
    by_age = age_columns(reader)
    if (
        by_age
        and "year" not in survey.roles
        and not year_of(table.rows[reader.rows[0]][survey.columns[0]])
    ):
        return _rows_by_age(reader, title)
    if by_age or sum(year_of(cell) is not None for cell in headings) > 1:
        corner = "" if key_of(headings[0]) in ("year", "age") else cell_text(headings[0])
        return [Content(table.name, f"{title} {corner}", data=read_grid(reader))]
    if "age" in survey.roles:
        return _columns_by_age(reader, title)
    return [_summary(reader, title)]


def _rows_by_age(reader: Reader, title: str) -> list[Content]:
    """Ages across, and a row for each quantity that does not change over the years."""
    name, ages, contents = reader.survey.table.name, age_columns(reader), []
    for row in reader.rows:
        label = " ".join(
            c for c in reader.cells[row][: min(ages)] if isinstance(c, str) and not is_number(c)
        )
        if len(reader.rows) > 1 and not label.strip():
            raise reader.error(row, 0, "is neither a year nor the name of a quantity")
        data = grid_of(reader, [(None, age, row, column) for column, age in ages.items()])
        contents.append(
            Content(
                f"{name}: {label}" if len(reader.rows) > 1 else name, f"{title} {label}", data=data
            )
        )
    return contents


def _columns_by_age(reader: Reader, title: str) -> list[Content]:
    """A column of ages and perhaps of years. Each quantity has a column, or one names them."""
    survey, cells, name = reader.survey, reader.cells, reader.survey.table.name
    keys = {key_of(cells[survey.header or 0][column]): column for column in survey.columns}
    labels = {survey.roles["age"], survey.roles.get("year"), *map(keys.get, _DIMENSIONS)}
    numeric = [
        c
        for c in survey.columns
        if c not in labels and any(is_number(cells[r][c]) for r in reader.rows)
    ]
    values = [keys[key] for key in VALUE_HEADINGS if key in keys][:1] or numeric
    naming = next((keys[key] for key in QUANTITY_HEADINGS if key in keys), None)
    parts: dict[str, tuple[list[int], int]] = {}
    if naming is not None and len(values) == 1:
        for row in reader.rows:
            parts.setdefault(cell_text(cells[row][naming]), ([], values[0]))[0].append(row)
    else:
        parts = {survey.heading(column): (reader.rows, column) for column in values}
    return [
        Content(
            f"{name}: {label}" if len(parts) > 1 else name,
            " ".join([title, label, *_stated_units(reader, rows[0], keys)]),
            data=grid_of(reader, long_entries(reader, rows, column)),
        )
        for label, (rows, column) in parts.items()
    ]


def _stated_units(reader: Reader, row: int, keys: dict[str, int]) -> list[str]:
    return [f"({cell_text(reader.cells[row][keys['units']])})"] if "units" in keys else []


def _summary(reader: Reader, title: str) -> Content:
    survey = reader.survey
    columns = series_columns(reader.cells[survey.header or 0])
    if "year" not in survey.roles or not columns.keys() - {"year"}:
        raise InputError("holds neither values by age nor a summary by year")
    series = {
        role: grid_of(reader, long_entries(reader, reader.rows, column))
        for role, (column, _) in columns.items()
        if role != "year"
    }
    amounts = (survey.heading(columns[role][0]) for role in ("stock", "catch") if role in columns)
    ages = columns["fbar"][1].ages if "fbar" in columns else ()
    extras = {}
    for key, column in extra_columns(reader.cells[survey.header or 0]).items():
        if key == "landings" and column == columns["catch"][0]:
            extras[key] = series["catch"]
            continue
        with suppress(InputError):  # the summary serves without them
            extras[key] = grid_of(reader, long_entries(reader, reader.rows, column))
    title = " ".join([title, *amounts])
    return Content(survey.table.name, title, series=series, fbar_ages=ages, extras=extras)
