"""OpenDocument spreadsheets."""

import html
import re
import zipfile
from collections.abc import Iterator
from itertools import pairwise, product

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.formats.cells import Cell
from shepherd_gui.importing.formats.workbooks.packed import PIECE, Attributes, parsing, pieces
from shepherd_gui.importing.formats.workbooks.sheet import FilledCells, Sheet, percentage

_TABLE = re.compile(rb"""<table:table\s(?:[^<>"']|"[^<"]*"|'[^<']*')*+>""")
_STYLE = re.compile(rb"<style:style\s([^<>]*)>\s*<style:table-properties\s([^<>]*)>")
_CELLS = "table:table-cell", "table:covered-table-cell"


def _attribute(tag: bytes, name: bytes) -> str:
    found = re.search(name + rb"""\s*=\s*(["'])(.*?)\1""", tag)
    return html.unescape(found[2].decode()) if found else ""


def _value(cell: Attributes, text: str) -> Cell:
    kind = cell.get("office:value-type")
    if "office:value" in cell and cell.get("calcext:value-type") != "error":
        number = float(cell["office:value"])
        return percentage(number) if kind == "percentage" else number
    if "table:formula" in cell and not kind and not text:
        return "=…"
    return cell.get("office:date-value") or cell.get("office:string-value") or text


class Ods:
    """All sheets share one XML file, which is cut up so that each can be parsed by itself."""

    hides_percent_signs = False

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._xml = xml = bytearray()
        for piece in pieces(archive, "content.xml"):
            xml += piece
        tables = list(_TABLE.finditer(xml))
        if not tables:
            raise ValueError("it holds no sheets")
        hidden = {
            _attribute(style[1], b"style:name")
            for style in _STYLE.finditer(xml, 0, tables[0].start())
            if _attribute(style[2], b"table:display") == "false"
        }
        self._spans: dict[str, range] = {}
        self.shown: dict[str, bool] = {}
        bounds = pairwise([*(table.start() for table in tables), len(xml)])
        for table, (start, limit) in zip(tables, bounds, strict=True):
            title, closing = _attribute(table[0], b"table:name"), b"</table:table>"
            empty = table[0].endswith(b"/>")
            stop = table.end() if empty else xml.index(closing, start, limit) + len(closing)
            self._spans[title] = range(start, stop)
            self.shown[title] = _attribute(table[0], b"table:style-name") not in hidden

    def _pieces(self, span: range) -> Iterator[bytes]:
        for start in span[::PIECE]:
            Task.current().progress((start - span.start) / len(span), "Reading the workbook")
            yield bytes(self._xml[start : min(start + PIECE, span.stop)])

    def sheet(self, title: str, most: int) -> Sheet:
        cells = FilledCells(most)
        row = column = height = asides = 0
        cell: Attributes = {}
        words: list[str] = []

        def is_aside(tag: str) -> bool:
            return tag == "office:annotation" or tag.startswith("draw:")

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal column, height, cell, asides
            if tag in _CELLS:
                cell = attributes
                words.clear()
            elif tag == "table:table-row":
                column, height = 0, int(attributes.get("table:number-rows-repeated", 1))
            elif tag in ("text:p", "text:s", "text:tab", "text:line-break"):
                add(" ")
            else:
                asides += is_aside(tag)

        def add(text: str) -> None:
            if not asides:
                words.append(text)

        def end(tag: str) -> None:
            nonlocal row, column, asides
            if tag in _CELLS:
                width = int(cell.get("table:number-columns-repeated", 1))
                if (value := cells.tidy(_value(cell, "".join(words)))) != "":
                    cells.expect(max(height, 1) * max(width, 1))
                    for place in product(range(row, row + height), range(column, column + width)):
                        cells.add(*place, value)
                column += width
            elif tag == "table:table-row":
                row += height
            elif tag != "text:p":
                asides -= is_aside(tag)

        for _ in parsing(self._pieces(self._spans[title]), start, end, add):
            pass
        return cells.laid_out()
