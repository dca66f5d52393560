"""Rows that stand among the data and are not data: statistics, reference points, a model's own."""

import functools
import re

from shepherd_gui.importing.formats.cells import Cell, cell_text, is_number, key_of, year_of
from shepherd_gui.importing.formats.limits import watched

_STATISTIC = re.compile(
    r"(grand|arith\w*|geo\w*|harmonic|overall|longterm)?"
    r"(totals?|sum|mean\w*|average\w*|avg|median|min|minimum|max|maximum|sd|stdev|gm\d*)"
    r"|source\w*|notes?|units?|msy\w*|(s?sb|b|f|r)(lim|pa|msy|loss|trigger|target|0|zero)\w*|srcurve"
)
# Stock Synthesis names the era of each row; others mark their projections.
_ERA = re.compile(
    r"virg(in)?|init(ial)?|unfished|equil\w*|fore(cast\w*)?|proj\w*|predict\w*|intermediate\w*"
)


@functools.lru_cache(4096)
def is_summary(cell: Cell) -> bool:
    return bool(_STATISTIC.fullmatch(key_of(cell)))


@functools.lru_cache(4096)
def _is_remark(cell: Cell) -> bool:
    text = cell_text(cell)
    return is_summary(cell) or (text.startswith("#") and not re.match("#N/A|#[A-Z/0]+[!?]", text))


def is_data_row(row: list[Cell]) -> bool:
    """Whether it has numbers, and is neither a remark nor a total."""
    first = row[0] or next(cell for cell in row if cell != "")
    return is_number(first) or (any(map(is_number, row)) and not _is_remark(first))


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1].isalpha()


def outside_the_years(
    rows: dict[int, list[Cell]], year_column: int | None
) -> tuple[dict[int, str], dict[int, str]]:
    """The rows that are not years of data, with their labels: the certain, and the doubtful."""
    certain, doubtful = {}, {}
    years = {} if year_column is None else {i: row[year_column] for i, row in rows.items()}
    calendar = 2 * sum(year_of(cell) is not None for cell in years.values()) > len(years)
    counted = 2 * sum(map(is_number, years.values())) > len(years)
    # Few distinct words and years fill a long table, so judge those and not every row.
    distinct: set[Cell] = set()
    for row in watched(list(rows.values()), "Checking the years"):
        distinct.update(row)
    eras = {cell for cell in distinct if _is_word(cell) and _ERA.fullmatch(key_of(cell))}
    sound = {cell for cell in set(years.values()) if year_of(cell) and is_number(cell)}
    for index in watched(list(rows), "Checking the years"):
        row, year = rows[index], years.get(index, "")
        if year in sound and (not eras or eras.isdisjoint(row)):
            continue
        words = [cell_text(cell) for cell in row if _is_word(cell)]
        if era := next((word for word in words if word in eras), None):
            certain[index] = era
        elif is_summary(year) or (years and year_of(year) is None and any(map(is_summary, words))):
            certain[index] = cell_text(year) or words[0]
        elif (calendar and year_of(year) is None) or (
            counted and not calendar and not is_number(year)
        ):
            doubtful[index] = cell_text(year) or "no year"
    return certain, doubtful
