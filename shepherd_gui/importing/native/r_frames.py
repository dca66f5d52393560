"""R's data frames and matrices, as the rows that write.csv would give."""

import math
from datetime import date, timedelta

from shepherd_gui.importing.formats.cells import Cell, tidy
from shepherd_gui.importing.formats.limits import watched
from shepherd_gui.importing.formats.r_data_objects import RObject

_VECTORS = "logical", "integer", "double", "character"


def size_of(value: RObject) -> tuple[int, int] | None:
    """The rows and columns of a table; None for anything else."""
    if "data.frame" in value.classes:
        height = max((column.shape[0] for column in _plain_columns(value)), default=0)
        width = sum(len(column) // height for column in _plain_columns(value)) if height else 0
        return (height, width) if width else None
    shape = value.shape
    # An FLQuant with no further divisions is a matrix too.
    flat = value.kind in _VECTORS and len(shape) > 1 and math.prod(shape[2:]) == 1
    return (shape[0], shape[1]) if flat else None


def rows_of(value: RObject) -> list[list[Cell]]:
    height, _ = size_of(value) or (0, 0)
    if "data.frame" in value.classes:
        headings, columns = [], []
        for name, column in zip(value.names, value.items, strict=False):
            if column.kind in _VECTORS and column.shape[0] == height:
                parts = _columns(column, height)
                inner = column.labels(1) or [str(n + 1) for n in range(len(parts))]
                headings += [f"{name}.{own}" for own in inner] if len(parts) > 1 else [name]
                columns += parts
        labels, corner = _row_names(value.attribute("row.names"), height), ""
    else:
        headings, columns = value.labels(1), _columns(value, height)
        labels, corner = value.labels(0), next(iter(value.attribute("dimnames").names), "")
    if labels:
        columns.insert(0, list(map(tidy, labels)))
        headings = headings and [corner, *headings]
    body = [[column[row] for column in columns] for row in watched(range(height), "Reading R data")]
    return [list(map(tidy, headings)), *body] if headings else body


def _plain_columns(frame: RObject) -> list[RObject]:
    return [column for column in frame.items if column.kind in _VECTORS]


def _row_names(names: RObject, height: int) -> list[str]:
    """Numbers are only what is left of R's own count of rows, unless they are all years."""
    if len(names) != height:
        return []
    if names.strings:
        return [name or "" for name in names.strings]
    numbers = names.numbers()
    years = len(numbers) and ((numbers >= 1800) & (numbers <= 2200)).all()
    return [f"{year:g}" for year in numbers] if years else []


def _columns(value: RObject, height: int) -> list[list[Cell]]:
    cells = _cells(value)
    return [cells[start : start + height] for start in range(0, len(cells), height)]


def _cells(vector: RObject) -> list[Cell]:
    if vector.kind == "character":
        return _texts(vector)
    numbers = watched(vector.numbers().tolist(), "Reading R data")
    if "factor" in vector.classes:
        levels = dict(enumerate(_texts(vector.attribute("levels")), 1))
        return [levels.get(code, "NA") for code in numbers]
    if vector.kind == "logical":
        return ["NA" if math.isnan(x) else "TRUE" if x else "FALSE" for x in numbers]
    if "Date" in vector.classes:
        return [_day(x) for x in numbers]
    if "POSIXct" in vector.classes:
        return [_day(x / 86_400) for x in numbers]
    return [x if math.isfinite(x) else "NA" for x in numbers]


def _texts(vector: RObject) -> list[Cell]:
    tidied = {
        text: "NA" if text is None else tidy(text)
        for text in watched(list(set(vector.strings)), "Reading R data")
    }
    return [tidied[text] for text in vector.strings]


def _day(days: float) -> str:
    return str(date(1970, 1, 1) + timedelta(days)) if abs(days) < 500_000 else "NA"
