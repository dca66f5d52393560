"""What a cell holds, however its author's spreadsheet wrote it."""

import functools
import math
import re
import unicodedata

Cell = str | float  # spreadsheets supply numbers as numbers

_MISSING = {
    "",
    "na",
    "n/a",
    "n.a.",
    "nan",
    "null",
    "none",
    "nd",
    "-",
    "--",
    "–",
    "—",
    ".",
    "?",
    "_",
    "#n/a",
}
_SPACED_GROUPS = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?")
_PLAIN = {
    mark: re.compile(rf"[+-]?(\d+([{mark}]\d*)?|[{mark}]\d+)([eE][+-]?\d+)?", re.ASCII)
    for mark in ".,"
}
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{other}]\d{{3}})+([{mark}]\d*)?", re.ASCII)
    for mark, other in (".,", ",.")
}


# Most cells are like this, and need none of the slower tests.
_SIMPLE = re.compile(r"-?\d{1,30}(\.\d{1,30})?", re.ASCII).fullmatch
_remembered = functools.lru_cache(4096)


def tidy(text: str) -> str:
    """Without odd spaces, invisible characters and the apostrophe that forces text in Excel."""
    if _SIMPLE(text):
        return text
    if text.isascii():
        return " ".join(text.split()).removeprefix("'")
    text = unicodedata.normalize("NFKC", text).replace("−", "-")
    return " ".join(re.sub("[\u200b-\u200f\ufeff]", "", text).split()).removeprefix("'")


class Tidied(dict[str, str]):
    """Tidies each distinct text once, so that a long table's labels also share their memory."""

    def __missing__(self, text: str) -> str:
        if len(self) > 100_000:
            self.clear()
        cell = self[text] = tidy(text)
        return cell


def is_blank(row: list[Cell]) -> bool:
    return not any(row) and row.count("") == len(row)


def simple_value(cell: Cell) -> float | None:
    """Of a cell that is plainly a number, if a point is known to be the decimal mark."""
    return float(cell) if not isinstance(cell, str) or _SIMPLE(cell) else None


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def readings(cell: Cell) -> dict[str, float]:
    """The cell's value under each decimal mark that makes it a number."""
    if not isinstance(cell, str):
        return {".": cell, ",": cell}
    if (simple := _SIMPLE(cell)) and len(simple[1] or "") != 4:
        return {".": float(cell)} if simple[1] else dict.fromkeys(".,", float(cell))
    if cell[:1].isalpha():
        return {}
    text, scale = (cell[:-1].strip(), 100) if cell.endswith("%") else (cell, 1)
    if _SPACED_GROUPS.fullmatch(text):
        text = re.sub("[ '’]", "", text)
    found = {}
    for mark, other in (".,", ",."):
        if _PLAIN[mark].fullmatch(text) or _GROUPED[mark].fullmatch(text):
            found[mark] = float(text.replace(other, "").replace(mark, ".")) / scale
    return {mark: value for mark, value in found.items() if math.isfinite(value)}


@_remembered
def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_SIMPLE(cell) or readings(cell))


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def column_letter(column: int) -> str:
    head, last = divmod(column, 26)
    return (column_letter(head - 1) if head else "") + chr(ord("A") + last)


def address(row: int, column: int) -> str:
    return f"{column_letter(column)}{row + 1}"


@_remembered
def key_of(cell: Cell) -> str:
    """A heading without case, spacing, punctuation or units: "l(x)" and "L_x" are both "lx"."""
    text = re.sub(r"[(\[](?![xiat][)\]])[^)\]]*[)\]]", "", cell_text(cell)[:500].lower())
    return re.sub(r"[\W_]", "", text)


@_remembered
def age_of(cell: Cell) -> int | None:
    """The age in a label such as 3, "7+", "Age 2", "x_1" or R's "X7."."""
    pattern = r"(?:ages?|a|x|n|wr|class)?[ _.]*(\d{1,3})(?:[.,]0+)? ?(?:\+|\.|plus|yrs?|years?)?"
    match = re.fullmatch(pattern, cell_text(cell).lower())
    if match:
        return int(match[1])
    values = set(readings(cell).values())
    return int(value) if len(values) == 1 and (value := values.pop()) in range(1000) else None


def is_plus_group(cell: Cell) -> bool:
    return cell_text(cell).lower().endswith(("+", "plus", "."))


@_remembered
def year_of(cell: Cell) -> int | None:
    """The year in a label such as 1980, "X1980", "1980/81" or "1980-01-01"."""
    text = cell_text(cell).lower().rstrip("* ")
    match = re.fullmatch(
        r"(?:x|y|year)?[ _]*([12][,. ]?\d{3})(?:[.,]0+|[/–-](\d\d.*))?", text, re.ASCII
    )
    if not match:
        return None
    year, rest = int(re.sub(r"\D", "", match[1])), match[2] or ""
    spans_years = len(rest) == 4 and rest.isdigit() and int(rest) != year + 1
    return None if spans_years else year
