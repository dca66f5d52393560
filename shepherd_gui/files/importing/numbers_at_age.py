"""Numbers at age by year: survival from following each cohort."""

import re
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.stock import Floats
from shepherd_gui.files.importing.cells import (
    Cell,
    address,
    age_of,
    cell_text,
    is_number,
    is_plus_group,
    key_of,
    year_of,
)
from shepherd_gui.files.importing.options import ImportOptions
from shepherd_gui.files.importing.reader import Findings, Reader, listed
from shepherd_gui.files.importing.schedule import Schedule, finish
from shepherd_gui.files.importing.survey import is_summary, run_of
from shepherd_gui.model.population import MAX_CLASSES
from shepherd_gui.model.problems import InputError

CATCH_WARNING = (
    "This is catch at age, not stock numbers at age. Catches follow the fishery's effort and "
    "selectivity, so they give no survival and no model. Import the assessment's stock numbers."
)
_Entry = tuple[int, Cell, int, int]  # year, age label, row, column


@dataclass(frozen=True)
class AgeByYear:
    """values (years, ages) for consecutive years and ages, with NaN where there is none."""

    first_year: int
    first_age: int
    values: Floats
    places: dict[tuple[int, int], str]  # where a value stands in its file

    @property
    def extent(self) -> str:
        years, ages = self.values.shape
        return (
            f"years {self.first_year} to {self.first_year + years - 1}, ages {self.first_age} to "
            f"{self.first_age + ages - 1}"
        )


def read_numbers_at_age(reader: Reader) -> None:
    numbers, plus_group = _grid(reader, _entries(reader))
    reader.note(f"Numbers at age for {numbers.extent}.")
    title = " ".join(
        cell_text(cell) for row in reader.cells[: (reader.survey.header or 0) + 1] for cell in row
    )
    if reader.options.form is None and re.search(
        r"(?<![a-z])(catch|landings|canum)", f"{title} {reader.survey.table.name}".lower()
    ):
        reader.warn(
            CATCH_WARNING + " If they are stock numbers after all, set the form yourself (--form)."
        )
        return
    from_numbers(numbers, plus_group, reader.options, reader.findings)


def from_numbers(
    numbers: AgeByYear, plus_group: bool, options: ImportOptions, findings: Findings
) -> None:
    plus_group = plus_group if options.plus_group is None else options.plus_group
    first_age = numbers.first_age if options.recruit_age is None else options.recruit_age
    survival = cohort_survival(numbers, plus_group, findings)
    fecundity = [float(first_age + i > 0) for i in range(len(survival))]
    findings.warnings.append(
        "Numbers at age hold no fecundity, so every class has a placeholder of 1. Enter yours in "
        "the life table."
    )
    columns = {"survival": survival, "fecundity": fecundity}
    finish(
        Schedule(first_age, columns, real_fecundity=False, includes_fishing=True), options, findings
    )
    findings.parts["observed"] = observed_numbers(numbers)


def observed_numbers(numbers: AgeByYear) -> dict[str, object]:
    def column(values: Floats) -> dict[str, object]:
        return {"values": [None if np.isnan(value) else value for value in values.tolist()]}

    adults = numbers.values[:, int(numbers.first_age == 0) :].sum(axis=1)
    years = list(range(numbers.first_year, numbers.first_year + len(adults)))
    return {"years": years, "recruits": column(numbers.values[:, 0]), "adults": column(adults)}


def cohort_survival(numbers: AgeByYear, plus_group: bool, findings: Findings) -> list[float]:
    """The median of x_(i+1)(n+1) / x_i(n) for each age, then the plus group's survival or 0."""
    before, after = numbers.values[:-1, :-1].copy(), numbers.values[1:, 1:]
    if before.size == 0:
        raise InputError("needs at least two ages and two years to follow a cohort")
    if plus_group:
        before[:, -1] += numbers.values[:-1, -1]
        findings.account.append(
            "The last age is a plus group: it and the age before share one survival."
        )
    ratios = np.divide(after, before, out=np.full(before.shape, np.nan), where=before > 0)
    medians = []
    for i, column in enumerate(ratios.T):
        age, known = numbers.first_age + i, column[np.isfinite(column)]
        if known.size == 0:
            raise InputError(
                f"no cohort can be followed from age {age} to {age + 1}: that needs two years in "
                "a row"
            )
        medians.append(float(np.median(known)))
        if medians[-1] > 1:
            raise InputError(
                f"cohorts grow from age {age} to {age + 1} (median ratio {medians[-1]:.3g}), so "
                "these are not stock numbers; catch at age and survey indices look like this"
            )
    suspects = [
        f"{ratios[y, a]:.3g} from {numbers.places[y, a]} ({numbers.first_year + y}, age "
        f"{numbers.first_age + a}) to {numbers.places[y + 1, a + 1]}"
        for y, a in np.argwhere(ratios > 1).tolist()
    ]
    if suspects:
        findings.warnings.append(
            f"A survival above 1 points to a wrong cell: {listed(suspects, 5)}. The median is "
            "barely moved by such cells."
        )
    findings.account.append(
        f"Survival is the median over cohorts: {listed((f'{m:.3f}' for m in medians), 12)}."
    )
    return [*medians, medians[-1] if plus_group else 0.0]


def _entries(reader: Reader) -> list[_Entry]:
    survey, cells, roles = reader.survey, reader.cells, reader.survey.roles
    if {"year", "age", "count"} <= roles.keys():  # one row for each year and age
        years = _years(reader, roles["year"])
        reader.labels(roles["age"], age_of, "an age")
        return [
            (y, cells[row][roles["age"]], row, roles["count"])
            for y, row in zip(years, reader.rows, strict=True)
        ]
    if survey.header is None:
        raise InputError("numbers at age need a row of headings: ages or years")
    headings = cells[survey.header]
    if across := run_of([year_of(cell) for cell in headings]):
        labels = roles.get("age", survey.columns[0])
        reader.labels(labels, age_of, "an age")
        reader.note_unused([labels, *across])
        return [
            (year_of(headings[c]) or 0, cells[row][labels], row, c)
            for row in reader.rows
            for c in across
        ]
    ages = {column: headings[column] for column in run_of([age_of(cell) for cell in headings])}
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
                f'"{survey.heading(column)}" is not the heading of an age, so its numbers are '
                "left out."
            )
    years = _years(reader, labels)
    return [
        (y, age, row, c)
        for y, row in zip(years, reader.rows, strict=True)
        for c, age in ages.items()
    ]


def _years(reader: Reader, column: int) -> list[int]:
    return reader.labels(column, lambda cell: year_of(cell) or age_of(cell), "a year")


def _grid(reader: Reader, entries: list[_Entry]) -> tuple[AgeByYear, bool]:
    years, ages = [entry[0] for entry in entries], [age_of(entry[1]) or 0 for entry in entries]
    first_year, first_age = min(years), min(ages)
    if max(ages) - first_age > MAX_CLASSES:
        raise InputError(f"has more ages than the limit of {MAX_CLASSES} classes")
    values = np.full((max(years) - first_year + 1, max(ages) - first_age + 1), np.nan)
    places: dict[tuple[int, int], str] = {}
    for year, age, (*_, row, column) in zip(years, ages, entries, strict=True):
        index = year - first_year, age - first_age
        if index in places:
            raise reader.error(
                row, column, f"repeats year {year}, age {age}, which {places[index]} already gives"
            )
        places[index], values[index] = address(row, column), reader.number(row, column)
    blanks = [places[index] for index in places if not values[index] >= 0]
    values[values < 0] = np.nan
    if blanks:
        reader.note(f"Missing or negative, and left out: {listed(blanks)}.")
    plus_group = any(
        is_plus_group(entry[1])
        for entry, age in zip(entries, ages, strict=True)
        if age == max(ages)
    )
    return AgeByYear(first_year, first_age, values, places), plus_group
