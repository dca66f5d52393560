"""What is of use among the objects of an R data file: its stocks, or else its tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.findings import listed
from shepherd_gui.importing.formats.cells import is_number
from shepherd_gui.importing.formats.limits import MAX_CELLS, TooLarge, check_size
from shepherd_gui.importing.formats.r_data import is_r_data, read_r_data
from shepherd_gui.importing.formats.r_data_objects import RObject
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.native import flr, sam
from shepherd_gui.importing.native.r_frames import rows_of, size_of
from shepherd_gui.model.problems import InputError

MAX_FOUND = 1000  # stocks, or tables

_DEPTH = 8  # of lists within lists
_KINDS = {
    "closure": "a function",
    "builtin": "a function",
    "environment": "an environment",
    "list": "a list",
    "character": "text",
    "double": "numbers",
    "integer": "numbers",
    "NULL": "empty",
}

claims = is_r_data


@dataclass(frozen=True)
class _Found:
    path: tuple[str, ...]  # the names that lead to it
    value: RObject


def read(path: Path, task: Task) -> list[Table]:
    objects = [
        _Found((_clean(name) or path.stem,), value)
        for name, value in read_r_data(path, task.part(0, 0.7))
    ]
    found = [each for top in objects for each in _search(top, task)]
    stocks = [each for each in found if _is_stock(each.value)]
    frames = [each for each in found if not _is_stock(each.value)]
    if len(stocks or frames) > MAX_FOUND:
        raise InputError(
            f"holds more than the limit of {MAX_FOUND:,} {'stocks' if stocks else 'tables'}; in "
            "R, save the one that you want by itself"
        )
    if len(stocks) == 1 and len(stocks[0].path) == 1 and sam.is_fit(stocks[0].value):
        stocks = [replace(stocks[0], path=(path.stem,))]  # nearly every one is called "fit"
    task = task.part(0.7, 1)
    tables, failures = _stock_tables(stocks, path.name, task)
    if tables and frames:
        failures.append(f"the other tables in it ({listed(_names(frames))})")
    elif not stocks:
        tables, failures = _plain_tables(frames, path, task)
    if not tables:
        raise InputError("\n".join(failures[:10]) or _nothing_usable(objects))
    if not failures:
        return tables
    note = f"Not read from {path.name}: {'; '.join(failures[:5])}{' …' * (len(failures) > 5)}."
    firsts = {id(table) for table in {each.stock: each for each in reversed(tables)}.values()}
    return [replace(t, notes=(*t.notes, note)) if id(t) in firsts else t for t in tables]


def _clean(name: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in name[:80]).split())


def _is_stock(value: RObject) -> bool:
    return flr.is_stock(value) or sam.is_fit(value)


def _search(found: _Found, task: Task, tables: bool = True) -> Iterator[_Found]:
    """The slots of other classes may hold stocks, but their arrays are no one's tables."""
    task.check()
    value = found.value
    if _is_stock(value) or (tables and size_of(value)):
        yield found
    elif len(found.path) < _DEPTH and not sam.is_inputs(value):
        # A retrospective run or a forecast of SAM's carries its fit as an attribute.
        slots = value.attributes.items()
        parts = [(name, slot, False) for name, slot in slots if slot.items or slot.kind == "S4"]
        if value.kind == "list":
            parts += [(n, item, tables) for n, item in zip(value.names, value.items, strict=False)]
        first = len(parts) - len(value.items)
        for place, (name, part, wanted) in enumerate(parts):
            if part.items or part.attributes:
                own = _clean(name) or _own_name(part, found.path[-1], place - first + 1)
                yield from _search(_Found((*found.path, own), part), task, wanted)


def _own_name(value: RObject, within: str, place: int) -> str:
    return _clean(value.attribute("name").text) or f"{within} {place}"


def _names(found: Sequence[_Found]) -> list[str]:
    """The shortest that tell them apart, whatever their case."""
    counts = Counter(each.path[-1].casefold() for each in found)
    taken: set[str] = set()
    names = []
    for each in found:
        name = base = (
            each.path[-1] if counts[each.path[-1].casefold()] == 1 else "$".join(each.path)
        )
        copy = 1
        while name.casefold() in taken:
            copy += 1
            name = f"{base} {copy}"
        taken.add(name.casefold())
        names.append(name)
    return names


def _stock_tables(stocks: list[_Found], file: str, task: Task) -> tuple[list[Table], list[str]]:
    tables: list[Table] = []
    failures, cells = [], 0
    for place, (name, found) in enumerate(zip(_names(stocks), stocks, strict=True)):
        task.progress(place / len(stocks), f"Reading {name}")
        reader = flr.read_stock if flr.is_stock(found.value) else sam.read_fit
        try:
            stock = reader(found.value, name)
        except InputError as error:
            failures.append(f'"{name}" {error}')
            continue
        cells += sum(data.values.size for data in stock.by_age.values())
        _check_total(cells)
        tables += stock.tables(file)
    return tables, failures


def _plain_tables(frames: list[_Found], path: Path, task: Task) -> tuple[list[Table], list[str]]:
    """Like the sheets of a workbook, those that hold numbers."""
    grids, failures, cells = {}, [], 0
    for place, (name, found) in enumerate(zip(_names(frames), frames, strict=True)):
        task.progress(place / len(frames), f"Reading {name}")
        height, width = size_of(found.value) or (0, 0)
        try:
            check_size(height, width)
            _check_total(cells + height * width)
        except TooLarge as error:
            failures.append(f'"{name}" {error}')
            continue
        cells += height * width
        rows = rows_of(found.value)
        if len(frames) == 1 or sum(is_number(cell) for row in rows[:100] for cell in row) > 3:
            kind = "data frame" if "data.frame" in found.value.classes else "matrix"
            grids[name] = rows, f'the R {kind} "{name}"'
    sheets, collection = tuple(grids), path.stem if len(grids) > 1 else ""
    tables = [
        Table(f"{path.name}: {name}", rows, how, sheets=sheets, collection=collection)
        for name, (rows, how) in grids.items()
    ]
    return tables, failures


def _nothing_usable(objects: list[_Found]) -> str:
    if any(sam.is_inputs(each.value) for each in objects):
        return (
            "holds the inputs of a SAM assessment, but no results; import the fit, which is "
            "usually run/model.RData"
        )
    held = [f"{each.path[0]} ({_kind(each.value)})" for each in objects[:8]]
    more = f" and {len(objects) - 8:,} more" * (len(objects) > 8)
    return (
        "holds no FLStock, SAM fit, or data frame or matrix of numbers"
        f"{', only ' * bool(held)}{', '.join(held)}{more}"
    )


def _kind(value: RObject) -> str:
    if value.classes:
        return f"of class {_clean(value.classes[0])}"
    return _KINDS.get(value.kind, value.kind)


def _check_total(cells: int) -> None:
    if cells > MAX_CELLS:
        raise TooLarge(f"passes the limit of {MAX_CELLS:,} cells in one file")
