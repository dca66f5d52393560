"""Finding the stocks in what was given: each as its own tables, or as the reason why not."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.arrange import form_of
from shepherd_gui.importing.assessment.roles import role_by_name
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.sources import gather, visible_entries
from shepherd_gui.importing.stocks import lists_stocks, stocks_in
from shepherd_gui.model.problems import InputError

# The folders within one assessment.
_PARTS = re.compile(
    r"(in|out)puts?|data|models?|reports?|results?|res|(base)?run|boot(strap)?|initial|conf|src|"
    r"scripts?|plots?|fig(ure)?s?|tables?|docs?|old|backup|retro\w*|forecast\w*|software|library"
)
_NOT_DATA = ".md", ".pdf", ".doc", ".docx", ".r", ".py", ".png", ".jpg", ".html", ".shepherd"


@dataclass(frozen=True)
class Unit:
    name: str
    tables: Callable[[], Sequence[Table]]  # which may raise InputError


@dataclass
class Found:
    units: list[Unit] = field(default_factory=list)
    lists: list[Table] = field(default_factory=list)  # tables with a row for each stock


def stock_folders(folder: Path) -> list[Path]:
    """The folders in a folder of assessments; none in a folder that is itself one."""
    with suppress(OSError):
        entries = sorted(visible_entries(folder))
        parts = [each for each in entries if each.is_dir() and _PARTS.fullmatch(each.name.lower())]
        own = [*entries, *(file for part in parts for file in visible_entries(part))]
        if not any(each.is_file() and role_by_name(each.name) == "numbers" for each in own):
            others = [each for each in entries if each.is_dir() and each not in parts]
            return others if len(others) > 1 or not parts else []
    return []


def _loose_files(folder: Path) -> list[Path]:
    files = (each for each in sorted(visible_entries(folder)) if each.is_file())
    return [f for f in files if f.suffix.lower() not in _NOT_DATA and f.stem.lower() != "readme"]


def _failing(error: InputError) -> Sequence[Table]:
    raise error


def add_tables(found: Found, name: str, tables: Sequence[Table], options: ImportOptions) -> None:
    """Those of one stock, or of many with a column that tells them apart."""
    stocks = stocks_in(tables, options)
    lists = [table for table in tables if lists_stocks(table, options)]
    found.lists += lists
    if not stocks and len(lists) < len(tables):
        series = len(tables) > 1 and not any(t.role or role_by_name(t.name) for t in tables)
        rest = [table for table in tables if not any(table is each for each in lists)]
        if series and sum(form_of(table) == "stock-recruit" for table in rest) > 1:
            stocks = {Path(table.name.rpartition(": ")[2]).stem: [table] for table in rest}
        else:
            stocks = {next((table.stock for table in rest if table.stock), name): rest}
    found.units += [Unit(stock, partial(list, own)) for stock, own in stocks.items()]


def _sources(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        folders = stock_folders(path) if path.is_dir() else []
        yield from [*folders, *_loose_files(path)] if folders else [path]


def find_stocks(paths: Sequence[Path], options: ImportOptions, task: Task) -> Found:
    found, sources = Found(), list(_sources(paths))
    for done, path in enumerate(sources):
        part = task.part(done / len(sources), (done + 1) / len(sources))
        part.progress(0, f"Reading {path.name}")
        name = path.resolve().name if path.is_dir() else path.stem
        before = len(found.units)
        try:
            add_tables(found, name, gather([path], options.sheet, part), options)
        except InputError as error:
            if path in paths and (len(paths) == 1 or not path.exists()):
                raise
            found.units.append(Unit(name, partial(_failing, error)))
        if len(sources) > 1 and path.is_dir() and len(found.units) == before + 1:
            found.units[-1] = Unit(name, found.units[-1].tables)  # a run may be called "model"
    return found
