"""From the paths that a user gives to tables: files, folders and the sheets of workbooks."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.importing.assessment.roles import aside_by_name, role_by_name
from shepherd_gui.importing.formats.table import Table, file_table, file_tables, read_table
from shepherd_gui.importing.native.programs import Program, program_of
from shepherd_gui.importing.tables.headings import words_of
from shepherd_gui.model.problems import InputError

MAX_FILES = 500
_DEPTH = 2  # of folders below the one given
_WORKBOOKS = ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"
# What lies beside a final run: its diagnostics, forecasts and forerunners.
_SIDE_RUN = re.compile(
    r"retro\w*|peels?|leave(one)?out|lo|loo|resid\w*|jit(ter)?\w*|profile\w*|forecast\w*|stf|"
    r"simstudy|mcmc|baserun|boot(strap)?|old|prev(ious)?|backup|bak|copy|initial"
)
_SIDE = "is named like a diagnostic, a forecast or an earlier run"


def visible_entries(folder: Path) -> Iterator[Path]:
    for entry in folder.iterdir():
        hidden = entry.name.startswith((".", "~$", "__"))
        if not hidden and entry.name.lower() not in ("thumbs.db", "desktop.ini"):
            yield entry


def _files_in(folder: Path, depth: int) -> Iterator[Path]:
    for entry in visible_entries(folder):
        if entry.is_file():
            yield entry
        elif depth and entry.is_dir() and os.access(entry, os.R_OK):
            yield from _files_in(entry, depth - 1)


def listed_files(paths: Sequence[Path]) -> list[tuple[str, Path]]:
    """Each file once, with the name that it goes by."""
    found: dict[Path, tuple[str, Path]] = {}
    for given in paths:
        folder = given.is_dir()
        try:
            for path in _files_in(given, _DEPTH) if folder else [given]:
                name = path.relative_to(
                    given.parent if len(paths) > 1 or not folder else given
                ).as_posix()
                found.setdefault(path.resolve(), (name, path))
                if len(found) > MAX_FILES:
                    raise InputError(
                        f"{given}: has more than the limit of {MAX_FILES} files; choose the "
                        "assessment's own folder"
                    )
        except OSError as error:
            raise InputError(f"{given}: cannot be read: {error.strerror}") from None
    if not found:
        raise InputError(f"{paths[0]}: holds no files, down to {_DEPTH} folders deep")
    names = [name for name, _ in found.values()]
    files = [
        (f"{path.parent.name}/{name}" if names.count(name) > 1 else name, path)
        for name, path in found.values()
    ]
    return sorted(files) if any(path.is_dir() for path in paths) else files


def gather(
    paths: Sequence[Path], sheet: str | None = None, task: Task | None = None
) -> list[Table]:
    """Of several files, each is read only when it is wanted, and may fail by itself."""
    files = listed_files(paths)
    folder = next((path.resolve().name or "Imported stock" for path in paths if path.is_dir()), "")
    task = task or Task.current()
    if len(files) == 1 and not folder:
        if program := program_of(paths[0]):
            with naming(paths[0]):
                return program.read(paths[0], task)
        return _one_file(paths[0], sheet)
    programs = {name: program for name, path in files if (program := program_of(path))}
    tables = _saved([(name, path) for name, path in files if name in programs], programs, task)
    plain: list[Table] = []
    for name, path in files:
        if name in programs:
            continue
        if not folder and not path.exists():
            read_table(path)  # says so
        if path.suffix.lower() in _WORKBOOKS and sheet is None and not aside_by_name(name):
            plain += _sheets(name, path)
        else:
            plain.append(Table.unread(name, cache(partial(file_table, path, sheet))))
    stocks = {table.stock for table in tables} - {""}
    if not stocks:
        tables = _beside(tables, plain)
    order = {name: place for place, (name, _) in enumerate(files)}
    tables = sorted([*tables, *plain], key=lambda t: order.get(t.name.partition(": ")[0], 0))
    return [replace(table, collection=folder or table.stock) for table in tables]


def _refused(name: str, reason: str) -> Table:
    """A file that is listed with its reason, and stops nothing."""

    def refuse() -> Table:
        raise InputError(reason)

    return replace(Table.unread(name, refuse), warnings=(f"not read: it {reason}",))


def _is_side_run(name: str) -> bool:
    return any(map(_SIDE_RUN.fullmatch, words_of(name)))


def _saved(files: list[tuple[str, Path]], programs: dict[str, Program], task: Task) -> list[Table]:
    """The tables in programs' own files, with each stock once and under a name of its own."""
    tables: list[Table] = []
    stocks: list[list[Table]] = []
    earlier: dict[str, str] = {}  # the file that each stock's numbers were first met in
    has_final_run = False
    files = sorted(files, key=lambda file: (_is_side_run(file[0]), file[0].count("/")))
    for done, (name, path) in enumerate(files):
        if _is_side_run(name) and has_final_run:
            tables.append(_refused(name, _SIDE))
            continue
        try:
            read = programs[name].read(path, task.part(done / len(files), (done + 1) / len(files)))
        except InputError as error:
            tables.append(_refused(name, str(error)))
            continue
        found: dict[str, list[Table]] = {}
        for table in read:
            renamed = replace(table, name=name + table.name.removeprefix(path.name))
            found.setdefault(table.stock, []).append(renamed)
        tables += found.pop("", [])
        # One file alone has no twins to look for.
        numbers = {key: _numbers(own) if len(files) > 1 else key for key, own in found.items()}
        new = [key for key in found if numbers[key] not in earlier]
        if found and not new:
            twin = earlier[next(iter(numbers.values()))]
            tables.append(_refused(name, f"holds the same results as {twin}"))
        stocks += [found[key] for key in new]
        earlier |= {numbers[key]: name for key in new}
        has_final_run |= bool(new) and not _is_side_run(name)
    names = Counter(own[0].stock for own in stocks)
    for own in stocks:
        file, stock = own[0].name.partition(": ")[0], own[0].stock
        tables += [replace(t, stock=f"{stock} ({file})") if names[stock] > 1 else t for t in own]
    return tables


def _numbers(stock: list[Table]) -> str:
    return "".join(table.as_text() for table in stock)


def _beside(saved: list[Table], plain: list[Table]) -> list[Table]:
    """Beside an assessment's own tables, R's loose objects are working copies."""
    claimed = {role_by_name(table.name) for table in plain}
    if not claimed & {"numbers", "fishing"}:
        return saved
    files: dict[str, list[Table]] = {}
    for table in saved:
        files.setdefault(table.name.partition(": ")[0], []).append(table)
    return [
        own[0]
        if len(own) == 1 and (own[0].warnings or role_by_name(own[0].name) not in {"", *claimed})
        else _refused(file, "holds no whole stock, and other files give the tables")
        for file, own in files.items()
    ]


def _sheets(name: str, path: Path) -> list[Table]:
    try:
        sheets = file_tables(path)
    except InputError:
        sheets = {}
    if len(sheets) < 2:
        return [Table.unread(name, cache(partial(file_table, path, None)))]
    return [replace(table, name=f"{name}: {title}") for title, table in sheets.items()]


def _one_file(path: Path, sheet: str | None) -> list[Table]:
    with naming(path):
        sheets = file_tables(path, sheet)
    table = next(iter(sheets.values()))
    if sheet is not None or len(table.sheets) < 2:
        return [table]
    return [
        replace(each, name=f"{path.name}: {title}", collection=path.stem)
        for title, each in sheets.items()
    ]
