"""From the paths that a user gives to tables: files, folders and the sheets of workbooks."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.importing.assessment.roles import aside_by_name
from shepherd_gui.importing.formats.table import Table, file_table, read_table, workbook_sheets
from shepherd_gui.importing.native.programs import program_of
from shepherd_gui.model.problems import InputError

MAX_FILES = 500
_DEPTH = 2  # of folders below the one given
_WORKBOOKS = ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"


def _files_in(folder: Path, depth: int) -> Iterator[Path]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.startswith((".", "~$", "__")) or entry.name.lower() in (
                "thumbs.db",
                "desktop.ini",
            ):
                continue
            if entry.is_file():
                yield Path(entry.path)
            elif depth and entry.is_dir() and os.access(entry.path, os.R_OK):
                yield from _files_in(Path(entry.path), depth - 1)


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
    tables: list[Table] = []
    for name, path in files:
        if not folder and not path.exists():
            read_table(path)  # says so
        if path.suffix.lower() in _WORKBOOKS and sheet is None and not aside_by_name(name):
            tables += _sheets(name, path)
        else:
            tables.append(Table.unread(name, cache(partial(file_table, path, sheet))))
    return [replace(table, collection=folder) for table in tables]


def _sheets(name: str, path: Path) -> list[Table]:
    try:
        sheets = workbook_sheets(path)
    except InputError:
        sheets = {}
    if len(sheets) < 2:
        return [Table.unread(name, cache(partial(file_table, path, None)))]
    return [replace(table, name=f"{name}: {title}") for title, table in sheets.items()]


def _one_file(path: Path, sheet: str | None) -> list[Table]:
    table = read_table(path, sheet)
    if sheet is not None or len(table.sheets) < 2:
        return [table]
    with naming(path):
        sheets = workbook_sheets(path)
    return [
        replace(each, name=f"{path.name}: {title}", collection=path.stem)
        for title, each in sheets.items()
    ]
