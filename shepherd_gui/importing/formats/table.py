"""CSV, TSV, xlsx and pasted text as one grid of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import accumulate
from pathlib import Path

from shepherd_gui.files.disk import decode, naming, read_bytes
from shepherd_gui.importing.formats.cells import Cell, Tidied, cell_text, is_number, tidy
from shepherd_gui.importing.formats.foreign import foreign_format
from shepherd_gui.importing.formats.limits import MAX_TABLE_BYTES, TooLarge, check_size, watched
from shepherd_gui.importing.formats.lowestoft_header import lowestoft_rows
from shepherd_gui.importing.formats.workbooks.book import Workbook, is_workbook
from shepherd_gui.importing.formats.workbooks.sheet import Sheet
from shepherd_gui.model.problems import InputError

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_BRACKETED = re.compile(r" ?\([^()]{1,30}\)")
_LONGEST_LINE, _SAMPLE = 500_000, 50_000  # characters


@dataclass(frozen=True)
class Table:
    """Rows and columns are those that a spreadsheet would show, so that messages can name cells."""

    name: str
    rows: list[list[Cell]]  # all of one length
    how: str  # how it was read, in words
    separator: str = ""
    sheets: tuple[str, ...] = ()
    hides_percent_signs: bool = False  # a percentage then comes as a plain share
    collection: str = ""  # the folder or workbook that it was gathered from
    role: str = ""  # in an assessment, where its format states one
    stock: str = ""  # which one it belongs to, where its source names stocks
    notes: tuple[str, ...] = ()  # what its reader has to tell
    warnings: tuple[str, ...] = ()
    _load: "Callable[[], Table] | None" = field(default=None, compare=False)

    @classmethod
    def unread(cls, name: str, load: "Callable[[], Table]") -> "Table":
        return cls(name, [[""]], "", _load=load)

    def read(self) -> "Table":
        """Itself with its cells, which are fetched now if they have not been."""
        if self._load is None:
            return self
        return replace(self._load(), name=self.name, collection=self.collection)

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def as_text(self) -> str:
        """Text that reads back as this table."""
        text = io.StringIO()
        separator = self.separator.strip(" ") or ("\t" if self.separator else ",")
        csv.writer(text, delimiter=separator, lineterminator="\n").writerows(
            map(cell_text, row) for row in watched(self.rows, "Storing the table")
        )
        return text.getvalue()


def read_table(path: Path, sheet: str | None = None) -> Table:
    with naming(path):
        return file_table(path, sheet)


def file_table(path: Path, sheet: str | None) -> Table:
    return next(iter(file_tables(path, sheet).values()))


def file_tables(path: Path, sheet: str | None = None) -> dict[str, Table]:
    """At least one, by the title of its sheet. A text file's has the title ""."""
    data = (
        b"" if path.is_file() and foreign_format(path.name) else read_bytes(path, MAX_TABLE_BYTES)
    )
    if refusal := foreign_format(path.name, data):
        raise InputError(refusal)
    if is_workbook(data):
        return _sheet_tables(path.name, Workbook(data), sheet)
    text, encoding = decode(data)
    return {"": text_table(path.name, text, f"{encoding.upper().removesuffix('-SIG')} text")}


def text_table(name: str, text: str, how: str = "text") -> Table:
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip()
    check_size(text.count("\n") + 1, 1)
    lines = text.split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise TooLarge(f"has a line longer than the limit of {_LONGEST_LINE:,} characters")
    if cells := lowestoft_rows(lines):
        return Table(name, _rectangle(cells), f"{how} in the Lowestoft format", " ")
    if declared := re.fullmatch(r'"?sep=([\t;|,])"?[\t;|, ]*', lines[0], re.IGNORECASE):
        separator, lines[0] = declared[1], ""
    else:
        present = [candidate for candidate in _SEPARATORS if candidate in text] or ["\t"]
        if len(present) > 1:
            lengths = accumulate(map(len, lines[:200]))
            sample = lines[: max(3, sum(length < _SAMPLE for length in lengths))]
            present.sort(key=lambda candidate: -_plausibility(sample, candidate))
        separator = present[0]
    if separator != " " and '"' not in text:  # the size is known without splitting
        check_size(
            len(lines), min(line.rstrip(separator).count(separator) for line in lines[-2:]) + 1
        )
    try:
        rows = _rectangle(_split(watched(lines, f"Reading {name}"), separator, strict=True))
    except csv.Error as error:
        raise InputError(
            f"cannot be split into cells; a quotation mark may be unclosed ({error})"
        ) from None
    # R's write.table gives the column of row names no heading, not even an empty one.
    headless = len(rows) > 1 and rows[0][-1] == "" and all(row[-1] != "" for row in rows[1:])
    if separator == " " and headless and "" not in rows[0][:-1] and len(rows[0]) > 2:
        rows[0] = ["", *rows[0][:-1]]
    return Table(name, rows, f"{how} separated by {_SEPARATORS[separator]}", separator)


def _split(lines: Iterable[str], separator: str, strict: bool = False) -> Iterable[list[str]]:
    if separator == " ":
        # R prints a heading such as R(age 1) without quotation marks.
        lines = (
            _BRACKETED.sub(lambda m: m[0].replace(" ", "\xa0"), line.replace("\t", " ").strip())
            for line in lines
        )
    # Spaces after a closing quotation mark are harmless, but the strict reader refuses them.
    closed = re.compile(rf'" +(?=[{re.escape(separator)}]|$)' if separator != " " else "$^")
    lines = ((closed.sub('"', line) if '" ' in line else line) + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _plausibility(lines: list[str], separator: str) -> float:
    """How much of the text becomes rows of clean numbers, of one length, with this separator."""
    try:
        rows = [[tidy(cell) for cell in row] for row in _split(lines, separator) if len(row) > 1]
    except csv.Error:
        return -1
    # A comma split of "0,5;1,5" leaves a mangled "5;1" between two numbers.
    clean = [
        row
        for row in rows
        if any(map(is_number, row))
        and not any(
            re.fullmatch(r"[-\d.,; \t|]*\d[; \t|]+[-\d.,; \t|]*", cell) and not is_number(cell)
            for cell in row
        )
        and not (separator == " " and any(cell.endswith((",", ";")) for cell in row))
    ]
    uniform = max(Counter(map(len, clean)).values(), default=0)
    # Tabs and semicolons are seldom there by chance.
    return (len(clean) + 0.1 * uniform) * (1.5 if separator in "\t;|" else 1)


def _rectangle(records: Iterable[Iterable[str]]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    width, tidied = 0, Tidied()
    for record in records:
        row: list[Cell] = list(map(tidied.__getitem__, record))
        while row and row[-1] == "":
            row.pop()
        rows.append(row)
        if len(row) > width or (row and len(rows) % 1000 == 0):
            width = max(width, len(row))
            check_size(len(rows), width)
    while rows and not rows[-1]:
        rows.pop()
    if not rows:
        raise InputError("is empty")
    check_size(len(rows), width)
    for row in rows:
        if len(row) < width:
            row += [""] * (width - len(row))
    return rows


def _sheet_tables(name: str, book: Workbook, wanted: str | None) -> dict[str, Table]:
    """The wanted sheet, or else each visible one that holds numbers."""
    sheets, large = book.tables() if wanted is None else ({wanted: book.sheet(wanted)}, {})
    if not any(sheet.rows for sheet in sheets.values()):
        raise InputError(
            "has no sheet with a table of numbers"
            if wanted is None
            else f'has nothing on the sheet "{wanted}"'
        )
    aside = [
        f'{name}: the sheet "{title}" is set aside, as it {reason}. To read it alone, choose it '
        "(--sheet)."
        for title, reason in large.items()
    ]
    others = f" (of {len(book.titles)})" if len(book.titles) > 1 else ""
    return {
        title: Table(
            name,
            sheet.rows,
            f'the workbook\'s sheet "{title}"{others}',
            sheets=book.titles,
            hides_percent_signs=book.hides_percent_signs,
            warnings=(*aside, *_strays(name, title, sheet)),
        )
        for title, sheet in sheets.items()
    }


def _strays(name: str, title: str, sheet: Sheet) -> list[str]:
    more = sheet.stray_count - len(sheet.strays)
    cells = ", ".join(sheet.strays) + (f" and {more:,} more" if more else "")
    text = f'{name}: left out, as far from the table on the sheet "{title}": {cells}.'
    return [text] if sheet.strays else []
