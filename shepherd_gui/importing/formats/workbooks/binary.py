"""Excel's xls and xlsb, through calamine.

It lays a sheet out in full, blanks and all, so far cells are first struck from a copy of the file.
"""

import io
import struct
import zipfile
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.formats.cells import Cell
from shepherd_gui.importing.formats.limits import TooLarge, watched
from shepherd_gui.importing.formats.workbooks.compound import BLOCK, stream_blocks
from shepherd_gui.importing.formats.workbooks.packed import elements, pieces
from shepherd_gui.importing.formats.workbooks.sheet import FilledCells, Places, Sheet, check_count

# Types of record in xls.
_END, _PASSWORD, _SHEET, _EXTENT, _FORMULA_TEXT, _NUMBER_RUN = 0xA, 0x2F, 0x85, 0x200, 0x207, 0xBD
_XLS_CELLS = {0x6, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E, _NUMBER_RUN}
# And in xlsb.
_ROW, _BLANK, _XLSB_CELLS = 0, 1, range(2, 12)


class _Survey(NamedTuple):
    filled: int
    strays: list[str]
    stray_count: int
    refusal: TooLarge | None = None


def _strike_strays(places: Places, strike: Callable[[int], None]) -> _Survey:
    """A sheet that is too large loses every cell."""
    count = len(places.rows)
    try:
        far = places.survey()[0]
        survey = _Survey(count, places.named(far), int(far.sum()))
    except TooLarge as error:
        far, survey = np.ones(count, bool), _Survey(count, [], 0, error)
    for index in np.flatnonzero(far).tolist():
        strike(index)
    return survey


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, int, int]]:
    """The place, type and length of each, to the end of the sheet."""
    task, header = Task.current(), struct.Struct("<HH").unpack_from
    while (record := header(stream, at))[0] != _END:
        yield at, record[0], record[1]
        if at % 4096 < 16:
            task.progress(at / len(stream), "Reading the workbook")
        at += 4 + record[1]


def _trimmed_xls(data: bytes) -> tuple[bytes, list[_Survey]]:
    blocks, copy = stream_blocks(data, ("workbook", "book")), bytearray(data)
    stream = b"".join(data[at : at + BLOCK] for at in blocks)

    def strike(at: int) -> None:
        for byte in (at, at + 1):  # to a type that means nothing
            copy[blocks[byte // BLOCK] + byte % BLOCK] = 0x7F

    def survey(start: int) -> _Survey:
        places, records, texts = Places(), list[int](), {}
        for at, kind, length in _xls_records(stream, start):
            if kind in _XLS_CELLS:
                row, first = struct.unpack_from("<HH", stream, at + 4)
                for column in range(first, first + (length // 6 - 1 if kind == _NUMBER_RUN else 1)):
                    places.rows.append(row)
                    places.columns.append(column)
                    records.append(at)
            elif kind == _FORMULA_TEXT and records:
                texts[records[-1]] = at
            elif kind == _EXTENT:  # for which memory would be reserved
                strike(at)

        def strike_cell(index: int) -> None:
            strike(records[index])
            strike(texts.get(records[index], records[index]))

        return _strike_strays(places, strike_cell)

    surveys: list[_Survey] = []
    for at, kind, _ in _xls_records(stream, 0):
        if kind == _PASSWORD and not surveys:
            raise ValueError("it is encrypted")
        if kind == _SHEET:
            surveys.append(survey(struct.unpack_from("<I", stream, at + 4)[0]))
    return bytes(copy), surveys


def _xlsb_records(part: bytes | bytearray) -> Iterator[tuple[int, int, int]]:
    """The place and type of each, and the place of its contents."""
    at, task = 0, Task.current()

    def number() -> int:
        nonlocal at
        value = 0
        for shift in (0, 7, 14, 21):
            value, at = value | (part[at] & 0x7F) << shift, at + 1
            if part[at - 1] < 0x80:
                break
        return value

    while at < len(part):
        start, kind, length = at, number(), number()
        yield start, kind, at
        if at % 4096 < 16:
            task.progress(at / len(part), "Reading the workbook")
        at += length


def _trim_xlsb_sheet(part: bytearray) -> _Survey:
    places, records, row = Places(), [], 0
    for at, kind, contents in _xlsb_records(part):
        if kind == _ROW:
            (row,) = struct.unpack_from("<i", part, contents)
        elif kind in _XLSB_CELLS:
            places.rows.append(row)
            places.columns.extend(struct.unpack_from("<i", part, contents))
            records.append(at)
    return _strike_strays(places, lambda index: part.__setitem__(records[index], _BLANK))


def _trimmed_xlsb(archive: zipfile.ZipFile) -> tuple[bytes, list[_Survey]]:
    links = elements(archive, "xl/_rels/workbook.bin.rels")
    targets = {each["Id"]: f"xl/{each['Target']}" for tag, each in links if tag == "Relationship"}
    main, sheets = b"".join(pieces(archive, "xl/workbook.bin")), []
    for _, kind, at in _xlsb_records(main):
        if kind == 0x9C and (length := struct.unpack_from("<i", main, at + 8)[0]) >= 0:  # a sheet
            sheets.append(targets[main[at + 12 : at + 12 + 2 * length].decode("utf-16-le")])
    copy, surveys = io.BytesIO(), {}
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as trimmed:
        for name in dict.fromkeys(archive.namelist()):
            if name.endswith((".bin", ".rels")):
                part = bytearray().join(pieces(archive, name))
                if name in sheets:
                    surveys[name] = _trim_xlsb_sheet(part)
                trimmed.writestr(name, bytes(part))
    return copy.getvalue(), [surveys[name] for name in sheets]


def _plain(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value)


class Binary:
    hides_percent_signs = True

    def __init__(self, source: bytes | zipfile.ZipFile) -> None:
        data, surveys = _trimmed_xls(source) if isinstance(source, bytes) else _trimmed_xlsb(source)
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self._surveys = dict(zip(self._book.sheet_names, surveys, strict=True))
        self.shown = {
            sheet.name: sheet.visible == SheetVisibleEnum.Visible
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }

    def sheet(self, title: str, most: int) -> Sheet:
        survey, cells = self._surveys[title], FilledCells(most)
        if survey.refusal:
            raise survey.refusal
        check_count(survey.filled, most)
        rows = self._book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        for row, values in enumerate(watched(rows, "Reading the workbook")):
            for column, value in enumerate(values):
                if value != "":
                    cells.add(row, column, _plain(value))
        sheet = cells.laid_out()
        return Sheet(
            sheet.rows, survey.strays + sheet.strays, survey.stray_count + sheet.stray_count
        )
