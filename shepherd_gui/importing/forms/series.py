"""Tables with a row for each year: stock and recruits, drivers, or one observed series."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from shepherd_gui.importing.findings import listed, rows_text
from shepherd_gui.importing.formats.cells import (
    age_of,
    cell_text,
    is_missing,
    is_number,
    key_of,
    year_of,
)
from shepherd_gui.importing.forms.drivers import keep_drivers
from shepherd_gui.importing.forms.schedule import Schedule, finish
from shepherd_gui.importing.tables.headings import series_columns, series_heading
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.model.problems import InputError


def _years(reader: Reader) -> list[float]:
    column = reader.survey.roles["year"]
    cells = [reader.cells[row][column] for row in reader.rows]
    if not any(year_of(cell) or is_number(cell) for cell in cells):
        return [float(i) for i in range(len(cells))]  # names of seasons, say
    return [
        year_of(cell) or reader.number(row, column)
        for row, cell in zip(reader.rows, cells, strict=True)
    ]


def _groups(reader: Reader) -> dict[str, list[int]]:
    """Rows by the value of a text column that divides them into a few groups."""
    for column in reader.survey.columns:
        cells = [reader.cells[row][column] for row in reader.rows]
        names = [cell_text(cell).lower() for cell in cells]
        if (
            not any(is_number(c) or is_missing(c) for c in cells)
            and 1 < len(set(names)) <= len(names) // 2
        ):
            return {
                name: [r for r, n in zip(reader.rows, names, strict=True) if n == name]
                for name in names
            }
    return {}


def _keep_chosen_group(reader: Reader) -> None:
    only = reader.options.only
    if only and not reader.survey.table.stock:  # which it has chosen already
        groups = _groups(reader)
        if only.strip().lower() not in groups:
            raise InputError(f'has no group "{only}"; its groups are: {listed(groups) or "none"}')
        reader.rows = groups[only.strip().lower()]
        reader.note(f'Only the {len(reader.rows)} rows of "{only}" are used.')


def _check_years(reader: Reader, years: list[float], must_be_unique: bool) -> None:
    known = [year for year in years if year == year]
    if repeated := sorted(year for year, count in Counter(known).items() if count > 1):
        groups = _groups(reader)
        hint = (
            f" It holds the groups {listed(groups)}; you can keep just one (--only)."
            if groups
            else ""
        )
        text = f"Years are repeated ({listed((f'{year:g}' for year in repeated), 3)})"
        if must_be_unique:
            raise InputError(f"{text}, but each may appear only once.{hint}")
        reader.warn(f"{text}, so the table may stack several stocks. They are pooled.{hint}")
    if gaps := [f"{a:g} to {b:g}" for a, b in pairwise(sorted(set(known))) if b - a > 1]:
        reader.note(f"The years jump from {listed(gaps)}.")


def stated_age(reader: Reader) -> int | None:
    """The recruits' age, from their heading or from a column that gives it."""
    survey = reader.survey
    heading = series_heading(survey.heading(survey.roles["recruits"]))
    if heading and heading.ages:
        return heading.ages[0]
    ages = {age_of(reader.cells[r][c]) for c in _age_columns(reader)[:1] for r in reader.rows}
    return ages.pop() if len(ages) == 1 else None


def _age_columns(reader: Reader) -> list[int]:
    survey, names = reader.survey, "rec(ruit(ment|s)?)?age|ageatrecruitment"
    return [c for c in survey.columns if re.fullmatch(names, key_of(survey.heading(c)))]


def by_year_class(reader: Reader) -> bool:
    survey = reader.survey
    heading = survey.heading(survey.roles["year"]).lower() if "year" in survey.roles else ""
    return bool(re.search("class|cohort|brood|spawn|birth", heading))


def recruit_timing(reader: Reader) -> tuple[int | None, int]:
    """The recruits' age if it is known, and how many rows below their parents they stand."""
    options, survey, stated = reader.options, reader.survey, stated_age(reader)
    age = stated if options.recruit_age is None else options.recruit_age
    if options.lag is not None:
        return options.lag or None if age is None else age, options.lag
    dated, by_class = "year" in survey.roles, by_year_class(reader)
    rows = options.rows or (
        "year-classes" if by_class else "calendar-years" if dated and stated is not None else None
    )
    if age and rows is None:
        raise InputError(
            f"are its rows calendar years, so that recruits aged {age} stand {age} below their "
            "parents, or year classes, so that they share a row? Say which (--rows calendar-years "
            "or --rows year-classes)"
        )
    if age is None and rows == "calendar-years":
        raise InputError(
            "with rows of calendar years, it needs the age of the recruits (--recruit-age)"
        )
    return age, (age or 0) * (rows == "calendar-years")


def _leave_out_assumed(reader: Reader) -> None:
    """Working groups mark with * the values that they assumed or projected."""
    columns = [
        reader.survey.roles[r] for r in ("year", "stock", "recruits") if r in reader.survey.roles
    ]
    marked = [
        row
        for row in reader.rows
        if any(cell_text(reader.cells[row][c]).endswith("*") for c in columns)
    ]
    if marked:
        reader.warn(
            f"Set aside {rows_text(marked)}: a * marks a value that is assumed or projected."
        )
        reader.rows = [row for row in reader.rows if row not in marked]


def stock_recruit_pairs(reader: Reader) -> StockRecruit:
    reader.need("stock", "recruits")
    _keep_chosen_group(reader)
    _leave_out_assumed(reader)
    roles, (age, lag) = reader.survey.roles, recruit_timing(reader)
    stock, recruits = reader.role("stock", -np.inf), reader.role("recruits", -np.inf)
    years = _years(reader) if "year" in roles else [float(i) for i in range(len(reader.rows))]
    _check_years(reader, years, must_be_unique=bool(lag))
    if recruits.size > 5 and recruits[-1] == recruits[-2] == recruits[-3] != recruits[-4]:
        reader.warn(
            "The last recruitments are all equal, as in a forecast. If they are one, delete "
            "those rows."
        )
    if lag:
        by_year = dict(zip(years, recruits, strict=True))
        recruits = np.array([by_year.get(year + lag, np.nan) for year in years])
        reader.note(f"Each year's stock is paired with the recruits of {lag} years later (--lag).")
    else:
        summary = "fbar" in series_columns(list(map(reader.survey.heading, reader.survey.columns)))
        unsure = summary and age is None and reader.options.lag is None and not reader.options.rows
        (reader.warn if unsure else reader.note)(
            "Each row's recruits are taken to come from that row's stock (--lag shifts them)."
            + " An assessment's summary usually lists them in the year that they join it." * unsure
        )
    rows, missing = np.array(reader.rows), np.isnan(stock + recruits)
    usable = (stock > 0) & (recruits > 0)
    if missing.any():
        reader.note(f"Skipped {rows_text(rows[missing].tolist())}: stock or recruits missing.")
    if (~usable & ~missing).any():
        reader.warn(
            f"Skipped {rows_text(rows[~usable & ~missing].tolist())}: zero or negative values "
            "have no logarithm."
        )
    used = {roles[role] for role in ("year", "stock", "recruits") if role in roles}
    used |= set(_age_columns(reader))
    if "year" in roles and len(set(years)) == len(years):
        used |= keep_drivers(reader, years, used, needed=False)
    reader.note_unused(used)
    reader.note(f"{usable.sum()} pairs of stock and recruits.")
    data = {
        "source": reader.survey.table.name,
        "stock": stock[usable].tolist(),
        "recruits": recruits[usable].tolist(),
    }
    if "year" in roles and all(
        year % 1 == 0 and abs(year) < 1e5 for year in np.array(years)[usable]
    ):
        data["years"] = np.array(years)[usable].tolist()
    return StockRecruit.parse(data)


def read_stock_recruit(reader: Reader) -> None:
    options = reader.options
    reader.findings.parts["stock_recruit"] = stock_recruit_pairs(reader).plain()
    columns = {"survival": [options.adult_survival], "fecundity": [1.0]}
    stated = recruit_timing(reader)[0]
    age = 1 if stated is None else stated
    if age == 0:  # they cannot spawn in the year of their birth, so they wait for the next
        columns = {key: [float(key == "survival"), *values] for key, values in columns.items()}
        columns["selectivity"] = [0.0, 1.0]
    reader.warn(
        "The series holds no life table. The model has one class of spawners, recruited at age "
        f"{age} "
        f"(--recruit-age), with a yearly survival of {options.adult_survival:g} "
        "(--adult-survival), and stock and recruits in the same units."
    )
    finish(Schedule(age, columns, fishes_age_zero=True, extra={"r": 1.0}), options, reader.findings)


def read_drivers(reader: Reader) -> None:
    reader.need("year")
    _keep_chosen_group(reader)
    years, column = _years(reader), reader.survey.roles["year"]
    for year, row in zip(years, reader.rows, strict=True):
        cell = reader.cells[row][column]
        if year % 1 or not (year_of(cell) or is_number(cell)):
            raise reader.error(row, column, "is not a year; a driver has one value a year")
    _check_years(reader, years, must_be_unique=True)
    if not (kept := keep_drivers(reader, years, {column}, needed=True)):
        raise InputError("needs a column of numbers beside its years")
    reader.note_unused({column, *kept})


def read_observed(reader: Reader) -> None:
    roles = reader.survey.roles
    reader.need("year")
    numeric = [
        c
        for c in reader.survey.columns
        if c != roles["year"] and any(is_number(reader.cells[r][c]) for r in reader.rows)
    ]
    if len(numeric) == 1:
        roles.setdefault("observed", numeric[0])
    reader.need("observed")
    _keep_chosen_group(reader)
    years, values = _years(reader), reader.role("observed")
    for year, row in zip(years, reader.rows, strict=True):
        if year != year:
            raise reader.error(row, roles["year"], "is not a year")
    _check_years(reader, years, must_be_unique=True)
    quantity = reader.options.quantity
    reader.note(f"{len(years)} years, to lay over the series of {quantity}.")
    column = {"values": [None if np.isnan(value) else value for value in values.tolist()]}
    reader.findings.parts["observed"] = {
        "source": reader.survey.table.name,
        "years": years,
        quantity: column,
    }
