"""The quantities in one file or sheet of an assessment. Most hold one; a data frame holds many."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from shepherd_gui.importing.assessment.dimensions import collapse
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
from shepherd_gui.importing.forms.layers import (
    Layers,
    axis_columns,
    levels_of,
    read_layers,
    rows_by_place,
    stacked,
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

# Other labels of a row, and the row names that R writes.
_LABELS = "cohort", "yearclass", "stockid", "assessmentyear", ""
_POOLED = "Its rows for each year are combined: sexes and areas summed, iterations by their median."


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
    # By sex, season, area or iteration. Until they are pooled, `data` is only their mean.
    layers: Layers = field(default_factory=dict)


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
    by_age, axes = age_columns(reader), axis_columns(reader)
    if (
        by_age
        and "year" not in survey.roles
        and not year_of(table.rows[reader.rows[0]][survey.columns[0]])
    ):
        return _rows_by_age(reader, title, axes)
    if by_age or sum(year_of(cell) is not None for cell in headings) > 1:
        corner = "" if key_of(headings[0]) in ("year", "age") else cell_text(headings[0])
        places = rows_by_place(reader, reader.rows, axes)
        data, layers = read_layers(reader, places, partial(read_grid, reader))
        title = " ".join([title, corner, *_stated_units(reader, reader.rows[0])])
        return [Content(table.name, title, data=data, layers=layers)]
    if "age" in survey.roles:
        return _columns_by_age(reader, title, axes)
    return [_summary(reader, title, axes, notes)]


def _rows_by_age(reader: Reader, title: str, axes: list[int | None]) -> list[Content]:
    """Ages across, and a row for each quantity that does not change over the years."""
    name, ages = reader.survey.table.name, age_columns(reader)
    several = len(reader.rows) > len(rows_by_place(reader, reader.rows, axes))
    parts: dict[str, list[int]] = {}
    for row in reader.rows:
        cells = (cell for c, cell in enumerate(reader.cells[row][: min(ages)]) if c not in axes)
        label = " ".join(c for c in cells if isinstance(c, str) and not is_number(c))
        if several and not label.strip():
            raise reader.error(row, 0, "is neither a year nor the name of a quantity")
        parts.setdefault(label, []).append(row)

    def grid() -> AgeByYear:
        return grid_of(reader, [(None, age, r, c) for r in reader.rows for c, age in ages.items()])

    contents = []
    for label, rows in parts.items():
        data, layers = read_layers(reader, rows_by_place(reader, rows, axes), grid)
        own = f"{name}: {label}" if len(parts) > 1 else name
        contents.append(Content(own, f"{title} {label}", data=data, layers=layers))
    return contents


def _long_grid(reader: Reader, column: int) -> AgeByYear:
    return grid_of(reader, long_entries(reader, reader.rows, column))


def _columns_by_age(reader: Reader, title: str, axes: list[int | None]) -> list[Content]:
    """A column of ages and perhaps of years. Each quantity has a column, or one names them."""
    survey, cells, name = reader.survey, reader.cells, reader.survey.table.name
    keys = {key_of(cells[survey.header or 0][column]): column for column in survey.columns}
    labels = {survey.roles["age"], survey.roles.get("year"), *map(keys.get, _LABELS)}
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
    contents = []
    for label, (rows, column) in parts.items():
        places = rows_by_place(reader, rows, axes)
        data, layers = read_layers(reader, places, partial(_long_grid, reader, column))
        own = f"{name}: {label}" if len(parts) > 1 else name
        heading = " ".join([title, label, *_stated_units(reader, rows[0])])
        contents.append(Content(own, heading, data=data, layers=layers))
    return contents


def _stated_units(reader: Reader, row: int) -> list[str]:
    headings = map(key_of, reader.cells[reader.survey.header or 0])
    cells = dict(zip(headings, map(cell_text, reader.cells[row]), strict=True))
    # FLR's "unit" is a sex or the like, but other tables measure in it.
    units = cells.get("units", "hr" if cells.get("unit") == "hr" else "")
    return [f"({units})"] if units else []


def _yearly(
    reader: Reader, column: int, key: str, axes: list[int | None], notes: Findings
) -> AgeByYear:
    places = rows_by_place(reader, reader.rows, axes)
    data, layers = read_layers(reader, places, partial(_long_grid, reader, column))
    if len(layers) < 2:
        return data
    levels, role = levels_of(layers), "fishing" if key == "fbar" else key
    if key in ("low", "high"):
        raise InputError("the ends of intervals cannot be summed")
    frame = replace(data, values=data.values * float("nan"))
    values, _ = collapse({role: stacked(layers, levels, frame)}, levels[0])
    if _POOLED not in notes.account:
        notes.account.append(_POOLED)
    return replace(data, values=values[role])


def _summary(reader: Reader, title: str, axes: list[int | None], notes: Findings) -> Content:
    survey = reader.survey
    columns = series_columns(reader.cells[survey.header or 0])
    if "year" not in survey.roles or not columns.keys() - {"year"}:
        raise InputError("holds neither values by age nor a summary by year")
    levels = levels_of(rows_by_place(reader, reader.rows, axes))
    if max(len(levels[0]), len(levels[2])) > 1:  # the F̄ of the parts does not give the whole's
        columns.pop("fbar", None)
    series = {
        role: _yearly(reader, column, role, axes, notes)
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
            extras[key] = _yearly(reader, column, key, axes, notes)
    title = " ".join([title, *amounts])
    return Content(survey.table.name, title, series=series, fbar_ages=ages, extras=extras)
