"""Sources that hold several stocks: which they are, and the tables of each."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import permutations
from typing import NamedTuple

from shepherd_gui.importing.assessment.roles import aside_by_name, role_by_name
from shepherd_gui.importing.findings import listed
from shepherd_gui.importing.formats.cells import (
    Cell,
    age_of,
    cell_text,
    is_missing,
    is_number,
    key_of,
    year_of,
)
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.base import did_you_mean
from shepherd_gui.model.problems import InputError

# The most trusted first. Under the last two, numbers are a spawning stock and not names.
NAMING = (
    "stockkeylabel", "fishstock", "stockid", "stockcode", "stocklabel", "stockname", "stocklong",
    "assessid", "stocks", "stock",
)  # fmt: skip
# What tells apart two assessments of one stock.
_VERSIONS = "purpose", "assessmentyear", "assessid"
_HEADER_SEARCH, _MOST_LISTED = 60, 20_000

_Key = tuple[str, ...]  # a stock, and then its version


class WhichStock(InputError):
    """The source holds several stocks, and `options.only` chooses none of them."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = tuple(names)


@dataclass(frozen=True)
class _Stock:
    key: _Key
    tables: list[Table]


class _FbarAges(NamedTuple):
    source: str
    low: int
    high: int


def stocks_in(tables: Sequence[Table], options: ImportOptions) -> dict[str, list[Table]]:
    """Each stock's own tables, ready to be arranged; empty where the source is one stock.

    The source is read and split once. Importing a stock's tables then touches only its own rows.
    """
    stocks = _stocks(tables, options)
    return {name: stock.tables for name, stock in stocks.items()} if len(stocks) > 1 else {}


def lists_stocks(table: Table, options: ImportOptions) -> bool:
    """Whether it has one row for each of several stocks."""
    with suppress(InputError):
        if not (table.role or aside_by_name(table.name)) and len(table.read().rows) <= _MOST_LISTED:
            return _split(table, options) == {}
    return False


def chosen_stock(tables: Sequence[Table], options: ImportOptions) -> Sequence[Table]:
    """The tables of the stock that `options.only` names, or all of them if there is one stock."""
    stocks, only = _stocks(tables, options), (options.only or "").strip()
    names = _matches(stocks, only) if only else list(stocks)
    if len(names) == 1 and only:
        return stocks[names[0]].tables
    if not stocks or len(names) == 1 or (not names and _is_group(tables, only)):
        return tables
    source, choose = tables[0].collection or tables[0].name, "Choose one (--only NAME)."
    if len({table.stock for table in tables}) > 1:
        files = {table.name.partition(": ")[0] for table in tables}
        source = files.pop() if len(files) == 1 else listed(sorted(files), 2)
    if names:
        which = f'stocks that match "{only}"' if only else "stocks"
        raise WhichStock(f"{source}: holds {len(names)} {which}: {listed(names)}. {choose}", stocks)
    hint = did_you_mean(only, stocks)
    hint = hint if hint.endswith("?") else f"it holds {listed(stocks)}."
    raise WhichStock(f'{source}: has no stock "{only}"; {hint} {choose}', stocks)


def _plain(name: str) -> str:
    return re.sub(r"[\s,;:/()]+", " ", name).strip().casefold()


def _matches(stocks: dict[str, _Stock], only: str) -> list[str]:
    """By the whole name, or else by any of its parts, such as a stock and a purpose."""
    if only in stocks:
        return [only]
    wanted = _plain(only)
    return [name for name in stocks if _plain(name) == wanted] or [
        name
        for name, stock in stocks.items()
        for size in range(1, len(stock.key) + 1)
        if wanted in (_plain(" ".join(parts)) for parts in permutations(stock.key, size))
    ]


def _is_group(tables: Sequence[Table], only: str) -> bool:
    """A series can also be cut by another column, such as its region."""
    cells = {cell for row in tables[0].rows[1:] for cell in row if isinstance(cell, str)}
    found = any(cell.lower() == only.lower() and not is_number(cell) for cell in cells)
    return found and len(tables) == 1 and not tables[0].stock


def _stocks(tables: Sequence[Table], options: ImportOptions) -> dict[str, _Stock]:
    if any(table.stock for table in tables):
        stocks: dict[str, _Stock] = {}
        for table in (table for table in tables if table.stock):
            stock = stocks.setdefault(table.stock, _Stock((table.stock,), []))
            stock.tables.append(replace(table, collection=table.collection and table.stock))
        return stocks if len(stocks) > 1 else {n: _Stock((n,), list(tables)) for n in stocks}
    splits = [_split(table, options) for table in tables]
    shared = [table for table, split in zip(tables, splits, strict=True) if split is None]
    # One stock's folder may keep a table of other stocks for comparison.
    if any(role_by_name(table.name) == "numbers" for table in shared):
        return {}
    lists = (table.read() for table, split in zip(tables, splits, strict=True) if split == {})
    fbar_ages = {name: ages for table in lists for name, ages in _listed_fbar_ages(table)}
    versions: dict[str, list[_Key]] = {}
    for key in dict.fromkeys(key for split in splits for key in split or ()):
        versions.setdefault(key[0], []).append(key)
    stocks = {}
    for keys in versions.values():
        size = max(map(len, keys))
        fullest = [key for key in keys if len(key) == size]
        own = [i for i in range(1, size) if len({key[i] for key in fullest}) > 1]
        for key in fullest:
            name = key[0] + (f" ({', '.join(key[i] for i in own)})" if own else "")
            found = [
                table if split is None else split.get(key) or split.get(key[:1])
                for table, split in zip(tables, splits, strict=True)
            ]
            parts = _named([table for table in found if table], name)
            stocks[name] = _Stock(key, parts + _fbar_summary(parts, fbar_ages.get(key[0])))
    return stocks


def _listed_fbar_ages(table: Table) -> Iterator[tuple[str, _FbarAges]]:
    """From a list with a row for each stock, under FLR's names for the range."""
    keys = [key_of(cell) for cell in table.rows[0]]
    naming = next((key for key in NAMING if key in keys), None)
    if naming and {"minfbar", "maxfbar"} <= set(keys):
        stock, youngest, oldest = map(keys.index, (naming, "minfbar", "maxfbar"))
        for row in table.rows[1:]:
            low, high = age_of(row[youngest]), age_of(row[oldest])
            if low is not None and high is not None:
                yield cell_text(row[stock]), _FbarAges(table.name, low, high)


def _fbar_summary(tables: list[Table], ages: _FbarAges | None) -> list[Table]:
    """A summary that only names the ages, for a stock whose tables are all by year and age."""
    headings = [[key_of(cell) for cell in table.rows[0]] for table in tables]
    if not ages or not all({"year", "age"} <= set(keys) for keys in headings):
        return []
    column = headings[0].index("year")
    years = {year_of(row[column]) for row in tables[0].rows[1:]}
    rows: list[list[Cell]] = [["year", f"Fbar({ages.low}-{ages.high})"]]
    rows += [[str(year), "NA"] for year in sorted(filter(None, years))]
    return [Table(ages.source, rows, "a list of stocks", role="summary")]


def _named(tables: list[Table], name: str) -> list[Table]:
    several = len(tables) > 1
    return [
        replace(table, stock=name, collection=name if several and table.collection else "")
        for table in tables
    ]


def _split(table: Table, options: ImportOptions) -> dict[_Key, Table] | None:
    """None without a column of stocks; empty for a mere list of them, with a row for each."""
    if not aside_by_name(table.name):
        with suppress(InputError):  # it is reported when the tables are sorted
            table = table.read()
    given = {key_of(column) for _, column in options.columns}
    for header, headings in enumerate(table.rows[:_HEADER_SEARCH]):
        keys = {key_of(cell): column for column, cell in reversed(list(enumerate(headings)))}
        for naming in (key for key in NAMING if key in keys and key not in given):
            body = table.rows[header + 1 :]
            beside = sum(cell != "" for cell in headings) > 2
            if beside and (naming not in NAMING[-2:] or _are_names(body, keys[naming])):
                versions = (keys[key] for key in _VERSIONS if key in keys and key != naming)
                return _by_stock(table, header, [keys[naming], *versions])
    return None


def _are_names(body: list[list[Cell]], column: int) -> bool:
    cells = [row[column] for row in body[:1000] if not is_missing(row[column])]
    words = sum(not is_number(cell) and any(map(str.isalpha, str(cell))) for cell in cells)
    return 2 * words > len(cells)


def _by_stock(table: Table, header: int, columns: list[int]) -> dict[_Key, Table] | None:
    headings, first = table.rows[header], columns[0]
    top = [*table.rows[:header], list(headings)]
    if key_of(headings[first]) == "stock":  # which would be read as the spawning stock
        top[-1][first] = "stock name"
    groups: dict[tuple[Cell, ...], list[list[Cell]]] = {}
    rows = top
    for row in table.rows[header + 1 :]:
        if row == headings or row.count("") >= len(row) - 1:
            continue
        if row[first] != "":  # a name may stand only on its stock's first row
            rows = groups.setdefault(tuple(row[column] for column in columns), [])
        rows.append(row)
    if all(len(rows) == 1 for rows in groups.values()):
        return {} if len(groups) > 1 else None
    parts = {}
    for cells, rows in groups.items():
        key = tuple(map(cell_text, cells))
        note = f'Only the {len(rows)} rows of "{key[0]}" are read; row numbers count these alone.'
        parts[key] = replace(table, rows=top + rows, notes=(*table.notes, note))
    return parts
