"""A workbook of any format, and which of its sheets hold tables."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from shepherd_gui.engine.task import Cancelled
from shepherd_gui.importing.formats.cells import is_blank, is_number
from shepherd_gui.importing.formats.limits import MAX_CELLS, TooLarge
from shepherd_gui.importing.formats.workbooks.sheet import Book, Sheet
from shepherd_gui.model.base import did_you_mean
from shepherd_gui.model.problems import InputError

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LARGE_SHEET = 250_000  # filled cells; beside smaller tables, it is read only on request


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


@contextmanager
def _unreadable() -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled, KeyboardInterrupt):
        raise
    except BaseException as error:  # whatever zip and XML parsing raise, and calamine's panics
        cause = f" ({str(error)[:100]})" if type(error) is ValueError else ""
        raise InputError(
            f"is not a readable workbook; it may be cut short or damaged, or have a password{cause}"
        ) from None


def _open(data: bytes) -> Book:
    # Their libraries are slow to load, and most imports need none of them.
    from shepherd_gui.importing.formats.workbooks import binary, ods, xlsx

    if data.startswith(_OLE):
        return binary.Binary(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    for name in archive.namelist():
        if re.fullmatch(r"xl/workbook\d*\.xml", name):
            return xlsx.Xlsx(archive, name)
    return ods.Ods(archive) if "content.xml" in archive.namelist() else binary.Binary(archive)


def _has_numbers(sheet: Sheet) -> bool:
    top = islice((row for row in sheet.rows if not is_blank(row)), 100)
    return sum(is_number(cell) for row in top for cell in row if cell != "") > 3


class Workbook:
    def __init__(self, data: bytes) -> None:
        with _unreadable():
            self._book = _open(data)
        self.titles = tuple(self._book.shown)
        self.hides_percent_signs = self._book.hides_percent_signs

    def _sheet(self, title: str, most: int) -> Sheet:
        with _unreadable():
            return self._book.sheet(title, most)

    def sheet(self, title: str) -> Sheet:
        if title not in self.titles:
            raise InputError(f'has no sheet "{title}"; {did_you_mean(title, self.titles)}')
        try:
            return self._sheet(title, MAX_CELLS)
        except TooLarge as error:
            raise TooLarge(f'has a sheet, "{title}", that {error}') from None

    def tables(self) -> tuple[dict[str, Sheet], dict[str, str]]:
        """The visible sheets that hold numbers; and those set aside as large, with the reason."""
        visible = [title for title in self.titles if self._book.shown[title]]
        found, large = {}, dict.fromkeys(visible, "")
        for most in (_LARGE_SHEET, MAX_CELLS)[len(visible) == 1 :]:
            for title in list(large):
                try:
                    sheet = self._sheet(title, most)
                except TooLarge as error:
                    large[title] = str(error)
                    continue
                del large[title]
                if _has_numbers(sheet):
                    found[title] = sheet
            if found:
                return found, large
        for title, reason in large.items():
            raise TooLarge(f'has a sheet, "{title}", that {reason}')
        return {}, {}
