"""Excel's xlsx and xlsm."""

import functools
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from shepherd_gui.importing.formats.cells import Cell
from shepherd_gui.importing.formats.workbooks.packed import (
    Attributes,
    elements,
    local,
    parsing,
    pieces,
)
from shepherd_gui.importing.formats.workbooks.sheet import FilledCells, Sheet, percentage

# Empty cells and rows that only carry a format. They can go if the next one says where it is.
_EMPTY_CELLS = re.compile(rb'(?:<c r="[^<>]*(?:/>|></c>))+(?=<c r=|</row>)')
_EMPTY_ROWS = re.compile(rb'(?:<row r="[^<>]*(?:/>|></row>))+(?=<row r=)')
_ESCAPE = re.compile(r"_x(00[0-9A-F]{2})_")


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


class _Text:
    """Gathers what stands in <t> and <v>, apart from guides to pronunciation."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self._wanted = self._phonetic = False

    def start(self, tag: str) -> None:
        self._phonetic |= tag == "rPh"
        self._wanted = tag in ("t", "v") and not self._phonetic

    def end(self, tag: str) -> None:
        self._wanted = False
        self._phonetic &= tag != "rPh"

    def add(self, text: str) -> None:
        if self._wanted:
            self.parts.append(text)

    def take(self) -> str:
        text = "".join(self.parts)
        self.parts.clear()
        return text


class _SharedStrings:
    """Read only as far as they are needed, as most may belong to a sheet that is not."""

    def __init__(self, xml: Iterator[bytes]) -> None:
        self._strings: list[str] = []
        self._text = text = _Text()
        self._steps = parsing(xml, lambda tag, _: text.start(local(tag)), self._end, text.add)

    def _end(self, name: str) -> None:
        self._text.end(tag := local(name))
        if tag == "si":
            self._strings.append(_unescaped(self._text.take()))

    def __getitem__(self, index: int) -> str:
        if index >= len(self._strings):
            for _ in self._steps:
                if index < len(self._strings):
                    break
        return self._strings[index]


class Xlsx:
    hides_percent_signs = False

    def __init__(self, archive: zipfile.ZipFile, main: str) -> None:
        folder, file = posixpath.split(main)
        links = {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for tag, link in elements(archive, f"{folder}/_rels/{file}.rels")
            if tag == "Relationship"
        }
        self._archive, self._epoch = archive, WINDOWS_EPOCH
        self._parts: dict[str, str] = {}
        self.shown: dict[str, bool] = {}
        for tag, each in elements(archive, main):
            if tag == "workbookPr" and each.get("date1904") in ("1", "true"):
                self._epoch = MAC_EPOCH
            elif tag == "sheet" and links.get(each.get("id", ""), ("",))[0] == "worksheet":
                self._parts[each["name"]] = links[each["id"]][1]
                self.shown[each["name"]] = each.get("state", "visible") == "visible"
        spelled = {name.lower(): name for name in archive.namelist()}
        parts = {kind: spelled.get(name.lower()) for kind, name in links.values()}
        self._strings_part = parts.get("sharedStrings")
        self._styles = self._read_styles(styles) if (styles := parts.get("styles")) else {}

    def _read_styles(self, part: str) -> dict[str, Callable[[float], Cell]]:
        """Those under which a number is not a plain one."""
        codes = {str(key): code for key, code in BUILTIN_FORMATS.items()}
        section, used = "", []
        for tag, each in elements(self._archive, part):
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[each["numFmtId"]] = each.get("formatCode", "")
            elif (section, tag) == ("cellXfs", "xf"):
                used.append(codes.get(each.get("numFmtId", "0"), ""))
        styles: dict[str, Callable[[float], Cell]] = {}
        for index, code in enumerate(used):
            if is_date_format(code):
                styles[str(index)] = self._date
            elif "%" in re.sub(r'"[^"]*"|\\.|[_*].', "", code):
                styles[str(index)] = percentage
        return styles

    def _date(self, serial: float) -> str:
        try:
            return str(from_excel(serial, self._epoch))
        except (OverflowError, ValueError):
            return "#VALUE!"

    @functools.cached_property
    def _strings(self) -> _SharedStrings:
        return _SharedStrings(pieces(self._archive, self._strings_part or "xl/sharedStrings.xml"))

    def _value(self, text: str, cell: Attributes, has_formula: bool) -> Cell:
        kind = cell.get("t", "n")
        if not text:
            # A formula that no spreadsheet has calculated must not pass for an empty result.
            return "=…" if has_formula and kind not in ("s", "str") else ""
        if kind == "n":
            return self._styles.get(cell.get("s", "0"), float)(float(text))
        if kind == "s":
            return self._strings[int(text)]
        return str(text != "0") if kind == "b" else _unescaped(text)

    def sheet(self, title: str, most: int) -> Sheet:
        cells, text, tag_of = FilledCells(most), _Text(), functools.lru_cache(100)(local)
        row, column, has_formula = -1, -1, False
        cell: Attributes = {}

        def start(name: str, attributes: Attributes) -> None:
            nonlocal row, column, cell, has_formula
            tag = tag_of(name)
            if tag == "c":
                cell, has_formula, column = attributes, False, column + 1
                text.parts.clear()
                if place := attributes.get("r"):
                    letters = place.rstrip("0123456789")
                    row = int(place[len(letters) :]) - 1
                    column = column_index_from_string(letters) - 1
            elif tag == "row":
                row, column = int(float(attributes.get("r", row + 2))) - 1, -1
            elif tag == "f":
                has_formula = True
            else:
                text.start(tag)

        def end(name: str) -> None:
            if (tag := tag_of(name)) == "c":
                cells.add(row, column, self._value(text.take(), cell, has_formula))
            else:
                text.end(tag)

        xml = (
            _EMPTY_ROWS.sub(b"", _EMPTY_CELLS.sub(b"", piece))
            for piece in pieces(self._archive, self._parts[title])
        )
        for _ in parsing(xml, start, end, text.add):
            cells.expect(0)
        return cells.laid_out()
