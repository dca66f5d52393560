"""The years and ages of a stock that R saved."""

from collections.abc import Sequence

from shepherd_gui.importing.formats.cells import age_of, year_of
from shepherd_gui.model.problems import InputError

_MOST_YEARS, _MOST_AGES = 2000, 300


def _run(values: Sequence[int | None]) -> range:
    first = values[0] if values else None
    run = range(0) if first is None else range(first, first + len(values))
    return run if list(run) == list(values) else range(0)


def ages_in(labels: Sequence[str]) -> range:
    """Empty unless they are consecutive."""
    return _run([age_of(label[:20]) for label in labels[: _MOST_AGES + 1]])


def years_in(labels: Sequence[str]) -> range:
    """Empty unless they are consecutive. A simulation may count them from 1."""
    short = [label[:20] for label in labels[: _MOST_YEARS + 1]]
    return _run([int(label) if label.isdecimal() else year_of(label) for label in short])


def check_extent(years: range, ages: range) -> None:
    if len(years) > _MOST_YEARS or len(ages) > _MOST_AGES:
        raise InputError(f"has more than the limit of {_MOST_YEARS:,} years or {_MOST_AGES} ages")
    if any(year_of(str(year)) != year for year in (years[0], years[-1])):
        raise InputError(f"has years {years[0]} to {years[-1]}; calendar years are needed")


def fbar_ages(ends: Sequence[float], ages: range) -> tuple[int, int] | None:
    if len(ends) == 2 and ages[0] <= ends[0] <= ends[1] <= ages[-1]:
        return int(ends[0]), int(ends[1])
    return None
