"""The values of a Lowestoft file."""

from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from shepherd_gui.importing.findings import Findings, listed
from shepherd_gui.importing.formats.cells import (
    cell_text,
    is_missing,
    is_number,
    readings,
    simple_value,
)
from shepherd_gui.importing.formats.lowestoft_header import (
    Header,
    Line,
    find_header,
    worded_lines,
)
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.model.base import LARGEST_VALUE
from shepherd_gui.model.population import MAX_CLASSES
from shepherd_gui.model.problems import InputError


@dataclass(frozen=True)
class Lowestoft:
    title: str
    code: int
    data: AgeByYear


def _texts(table: Table, rows: slice = slice(None)) -> list[str]:
    return [" ".join(map(cell_text, row)) for row in table.rows[rows]]


def lowestoft_header(table: Table) -> Header | None:
    return find_header(worded_lines(_texts(table, slice(60))))


def _value(word: str, line: int) -> float:
    if (simple := simple_value(word)) and 1e-100 < simple <= LARGEST_VALUE:
        return simple
    if is_missing(word):
        return np.nan
    found = readings(word)
    if not found:
        raise InputError(f'line {line}: "{word[:40]}" is not a number')
    value = found.get("," if "," in word else ".", next(iter(found.values())))
    if value > LARGEST_VALUE or 0 < value < 1e-100:
        raise InputError(
            f'line {line}: "{word[:40]}" is too large or too small to be a measurement'
        )
    return value if value >= 0 else np.nan


def _is_value(word: str) -> bool:
    return is_number(word) or is_missing(word)


def _records(
    body: list[Line], header: Header, height: int, width: int, notes: Findings
) -> list[Line]:
    """`height` rows of `width` words."""
    while body and not _is_value(body[-1][1][0]):  # remarks under the data
        body.pop()
    words = [(line, word) for line, row in body for word in row]
    if len(words) == height * width and len(body) != height:  # rows run on over several lines
        return [
            (words[i][0], [w for _, w in words[i : i + width]]) for i in range(0, len(words), width)
        ]
    if len(body) < height:
        raise InputError(f"has {len(body)} rows of data, but its header promises {height}")
    if len(body) > height:
        notes.warnings.append(
            f"has {len(body)} rows for {height} {'years' if height > 1 else 'row of values'}; the "
            f"rows after line {body[height - 1][0]} are ignored."
        )
    body = body[:height]
    years = map(str, header.years)
    if all(
        len(row) > width and row[0] == year for (_, row), year in zip(body, years, strict=False)
    ):
        body = [(line, row[1:]) for line, row in body]
    if height > 2 and len(body[-1][1]) < width <= len(body[-2][1]):
        notes.warnings.append(f"has an incomplete last year in line {body[-1][0]}; it is left out.")
        body[-1] = body[-1][0], ["NA"] * width
    for line, row in body:
        if len(row) < width:
            raise InputError(f"line {line}: has {len(row)} values, but the header promises {width}")
    longer = [line for line, row in body if len(list(takewhile(is_number, row))) > width]
    if longer:
        where = "every line" if len(longer) == height else f"line {listed(longer, 4)}"
        notes.warnings.append(
            f"has more than the header's {width} values in {where}; the extra ones are ignored."
        )
    return [(line, row[:width]) for line, row in body]


def read_lowestoft(table: Table, notes: Findings) -> Lowestoft:
    header, texts = lowestoft_header(table), _texts(table)
    assert header is not None
    lines, years, ages = list(worded_lines(texts)), len(header.years), len(header.ages)
    shapes = {1: (years, ages), 2: (1, ages), 3: (1, 1), 5: (years, 1)}
    if header.layout not in shapes or ages > MAX_CLASSES:
        line = lines[header.data_start - 1][0]
        raise InputError(f"line {line}: layout {header.layout} with {ages} ages cannot be read")
    height, width = shapes[header.layout]
    body = _records(lines[header.data_start :], header, height, width, notes)
    values = np.array([[_value(word, line) for word in words] for line, words in body])
    places = {(y, a): (body[y][0] - 1, a) for y in range(height) for a in range(width)}
    data = AgeByYear(
        header.years[0] if header.layout in (1, 5) else None,
        header.ages[0] if header.layout in (1, 2) else None,
        values,
        places,
    )
    if gaps := [header.years[y] for y in np.flatnonzero(np.isnan(values).any(axis=1))]:
        notes.account.append(f"negative or NA values mark missing data in {listed(gaps)}.")
    title = " ".join(texts[: lines[header.start][0] - 1])
    return Lowestoft(title, header.code, data)
