"""The sheets of a workbook as rows of cells."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from shepherd_gui.files.importing.tables.cells import Cell
from shepherd_gui.model.problems import InputError

_MAX_UNPACKED_BYTES = 200_000_000


def _cell(value: object, formula: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if value is None:
        # A formula that no spreadsheet has calculated must not pass for an empty cell.
        return "" if formula is None else str(formula)
    return str(value)


@contextmanager
def _unreadable() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield
    except InputError:
        raise
    except Exception as error:  # the libraries pass on whatever zip and XML parsing raise
        raise InputError(f"is not a readable workbook ({error})") from None


class Workbook:
    def __init__(self, data: bytes) -> None:
        import openpyxl

        with _unreadable():
            if (
                sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
                > _MAX_UNPACKED_BYTES
            ):
                raise InputError(
                    f"unpacks to more than the limit of {_MAX_UNPACKED_BYTES // 1_000_000} MB"
                )
            self._books = [
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only)
                for only in (True, False)
            ]
            sheets = self._books[0].worksheets
            self.titles = tuple(sheet.title for sheet in sheets)
            self.visible = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]

    def rows(self, title: str) -> Iterator[list[Cell]]:
        with _unreadable():
            sheets = [book[title] for book in self._books]
            for sheet in sheets:
                sheet.reset_dimensions()  # some programs record them wrongly
            for pair in zip(*(sheet.iter_rows(values_only=True) for sheet in sheets), strict=True):
                yield list(map(_cell, *pair))
