"""The sheets of a workbook as rows of cells.

openpyxl reads xlsx, as it gives the formats that percentages need; calamine reads the rest.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from shepherd_gui.importing.formats.cells import Cell
from shepherd_gui.model.problems import InputError

_MAX_UNPACKED_BYTES = 200_000_000
_MOST_CELLS = 5_000_000  # calamine lays a sheet out in full, blanks and all
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def _plain(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


def _formatted(cell: Any, formula: object) -> Cell:
    if cell.value is None:
        # A formula that no spreadsheet has calculated must not pass for one whose result is empty.
        return "" if formula is None or cell.data_type in ("s", "str") else str(formula)
    value = _plain(cell.value)
    if isinstance(value, float) and "%" in re.sub(
        r'"[^"]*"|\\.|[_*].', "", cell.number_format or ""
    ):
        return f"{100 * value:.15g}%"
    return value


@contextmanager
def _unreadable() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # whatever zip and XML parsing raise, and calamine's panics
        raise InputError(
            f"is not a readable workbook; it may be damaged or have a password ({error})"
        ) from None


class Workbook:
    def __init__(self, data: bytes) -> None:
        with _unreadable():
            entries = zipfile.ZipFile(io.BytesIO(data)).infolist() if data.startswith(_ZIP) else []
            if sum(entry.file_size for entry in entries) > _MAX_UNPACKED_BYTES:
                raise InputError(
                    f"unpacks to more than the limit of {_MAX_UNPACKED_BYTES // 1_000_000} MB"
                )
            self.has_formats = any(
                re.fullmatch(r"xl/workbook\d*\.xml", e.filename) for e in entries
            )
            shown = self._open_xlsx(data) if self.has_formats else self._open_other(data)
        self.titles = tuple(shown)
        self.visible = [title for title, visible in shown.items() if visible]

    def _open_xlsx(self, data: bytes) -> dict[str, bool]:
        import openpyxl

        self._books: list[Any] = [
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only)
            for only in (True, False)
        ]
        return {sheet.title: sheet.sheet_state == "visible" for sheet in self._books[0].worksheets}

    def _open_other(self, data: bytes) -> dict[str, bool]:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self._books = [book]
        sheets = (sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
        return {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}

    def rows(self, title: str) -> Iterator[list[Cell]]:
        with _unreadable():
            if not self.has_formats:
                sheet = self._books[0].get_sheet_by_name(title)
                if sheet.total_height * sheet.total_width > _MOST_CELLS:
                    raise InputError(
                        f'has a sheet, "{title}", that is too large to be a table of data'
                    )
                yield from (
                    list(map(_plain, row)) for row in sheet.to_python(skip_empty_area=False)
                )
                return
            results, formulas = (book[title] for book in self._books)
            for sheet in (results, formulas):
                sheet.reset_dimensions()  # some programs record them wrongly
            for pair in zip(results.iter_rows(), formulas.iter_rows(values_only=True), strict=True):
                yield list(map(_formatted, *pair))
