"""The Lowestoft format of ICES assessments.

Five lines of header: a title; sex and file type; first and last year; first and last age; and the
layout: 1 for ages by years, 2 for one row of ages, 3 for one value, 5 for one value a year.
"""

import re
from dataclasses import dataclass

import numpy as np

from shepherd_gui.files.importing.cells import cell_text, is_missing, readings
from shepherd_gui.files.importing.numbers_at_age import AgeByYear
from shepherd_gui.files.importing.reader import Findings, listed
from shepherd_gui.files.importing.tables import Table
from shepherd_gui.model.population import MAX_CLASSES
from shepherd_gui.model.problems import InputError

QUANTITIES = {
    "numbers": "stock numbers",
    "fishing": "fishing mortality",
    "mortality": "natural mortality",
    "maturity": "maturity",
    "weight": "stock weights",
    "catch": "catch at age",
    "other": "something that the model does not use",
}
# Titles come first, as programs disagree about the type codes.
_TITLES = (
    (
        "other",
        r"before spawning|prop\w* of [fm]\b|(catch|landing|discard).*weight|"
        r"weight.*(catch|landing|discard)|weca|tonnes",
    ),
    ("catch", r"catch|landing|canum|discard"),
    ("maturity", r"matur|matprop"),
    ("weight", r"weight|\bwest\b"),
    ("mortality", r"natural|natmor"),
    ("fishing", r"fishing mort|\bf[- ]at[- ]age|harvest"),
    ("numbers", r"number|abundance|\bn[- ]at[- ]age"),
)
_TYPE_CODES = {2: "catch", 4: "weight", 5: "mortality", 6: "maturity", 11: "fishing", 12: "numbers"}


@dataclass(frozen=True)
class AssessmentFile:
    name: str
    quantity: str
    data: AgeByYear


def _lines(table: Table) -> list[tuple[int, list[str]]]:
    """Row numbers and words, whatever separator the table was split at."""
    lines = ((i + 1, " ".join(map(cell_text, row)).split()) for i, row in enumerate(table.rows))
    return [(number, words) for number, words in lines if words]


def _header(lines: list[tuple[int, list[str]]]) -> tuple[int, list[int]] | None:
    """Where the data begin, and the type code, years, ages and layout."""
    for start in range(min(len(lines) - 4, 5)):
        fields = []
        for (_, words), count in zip(lines[start : start + 4], (2, 2, 2, 1), strict=True):
            numbers = re.match(r"[\d ]*", " ".join(words) + " ")
            found = numbers[0].split() if numbers and numbers[0].endswith(" ") else []
            fields += [int(word) for word in found] if len(found) == count else []
        if (
            len(fields) == 7
            and 1000 <= fields[2] <= fields[3] <= 3000
            and fields[4] <= fields[5]
            and fields[6] <= 5
        ):
            return start + 4, fields[1:]
    return None


def is_lowestoft(table: Table) -> bool:
    return _header(_lines(table)[:12]) is not None


def _value(word: str, line: int) -> float:
    if is_missing(word):
        return np.nan
    found = readings(word)
    if not found:
        raise InputError(f'line {line}: "{word[:40]}" is not a number')
    return found.get("," if "," in word else ".", next(iter(found.values())))


def read_lowestoft(table: Table, findings: Findings) -> AssessmentFile:
    lines = _lines(table)
    header = _header(lines)
    if header is None:
        raise InputError("is not in the Lowestoft format; several files at once must all be")
    start, (code, first_year, last_year, first_age, last_age, layout) = header
    years, ages = last_year - first_year + 1, last_age - first_age + 1
    shapes = {1: (years, ages), 2: (1, ages), 3: (1, 1), 5: (years, 1)}
    if layout not in shapes or ages > MAX_CLASSES:
        raise InputError(
            f"line {lines[start - 1][0]}: layout {layout} with {ages} ages cannot be read"
        )
    (height, width), body = shapes[layout], lines[start:]
    if len(body) < height:
        raise InputError(f"has {len(body)} rows of data, but its header promises {height}")
    if len(body) > height:
        findings.warnings.append(
            f"{table.name} has {len(body)} rows for {height} years; the rows after line "
            f"{body[height - 1][0]} are ignored."
        )
    for line, words in body[:height]:
        if len(words) != width:
            raise InputError(
                f"line {line}: has {len(words)} values, but the header promises {width}"
            )
    values = np.array([[_value(word, line) for word in words] for line, words in body[:height]])
    values = np.broadcast_to(np.where(values < 0, np.nan, values), (years, ages)).copy()
    places = {(y, a): f"line {body[y % height][0]}" for y in range(years) for a in range(ages)}
    title = " ".join(word for _, words in lines[: start - 4] for word in words).lower()
    quantity = next(
        (q for q, pattern in _TITLES if re.search(pattern, title)), _TYPE_CODES.get(code, "other")
    )
    data = AgeByYear(first_year, first_age, values, places)
    findings.account.append(
        f"{table.name}: Lowestoft format, {QUANTITIES[quantity]}, {data.extent}."
    )
    if gaps := (first_year + np.flatnonzero(np.isnan(values).any(axis=1))).tolist():
        findings.account.append(
            f"{table.name}: negative or NA values mark missing data in {listed(gaps)}."
        )
    return AssessmentFile(table.name, quantity, data)
