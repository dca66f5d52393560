"""The numbers behind figures, as CSV or xlsx."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, BinaryIO

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Band, Curve, Figure, Image, Row, Table
from shepherd_gui.model.problems import InputError

_XLSX_ROWS = 1_048_575


def _extra_columns(figure: Figure) -> list[str]:
    names = ["low", "high"] if any(isinstance(layer, Band) for layer in figure.layers) else []
    return [*names, figure.image.label, *figure.image.details] if figure.image else names


def _records(figure: Figure, task: Task) -> Iterator[dict[str, Any]]:
    """One for each point or cell, with the keys series, x, y and the extra columns."""
    for layer in figure.layers:
        task.check()
        if isinstance(layer, Curve):
            names = layer.names or [layer.label] * layer.x.size
            for name, x, y in zip(names, layer.x.tolist(), layer.y.tolist(), strict=True):
                yield {"series": name, "x": x, "y": y}
        elif isinstance(layer, Band):
            for x, low, high in zip(
                layer.x.tolist(), layer.low.tolist(), layer.high.tolist(), strict=True
            ):
                yield {
                    "series": layer.label or "± 2 standard errors",
                    "x": x,
                    "low": low,
                    "high": high,
                }
        elif isinstance(layer, Image):
            labels = [*(category.label for category in layer.categories), ""]
            for j, x in enumerate(layer.x.tolist()):
                task.check()
                for i, y in enumerate(layer.y.tolist()):
                    value = layer.values[i, j].item()
                    details = {name: values[i, j].item() for name, values in layer.details.items()}
                    yield {
                        "series": "cells",
                        "x": x,
                        "y": y,
                        layer.label: labels[value] if layer.categories else value,
                        **details,
                    }
        elif layer.label:
            yield {"series": layer.label, layer.axis: layer.at}


def _table_rows(row: Row, table: Table) -> Iterator[list[Any]]:
    """Its headings, then its numbers in full."""
    if whole := table.whole:  # whose rows name their own stocks and bases
        yield from map(list, (whole.headings, *whole.values))
        return
    basis = [row.basis] * bool(row.basis)
    yield ["scenario", *table.headings, *["basis"] * len(basis)]
    yield from ([row.heading, *cells, *basis] for cells in table.values or table.rows)


def _long_rows(rows: Sequence[Row], task: Task) -> Iterator[list[Any]]:
    """Every point of every plot, and every cell of the tables beside them."""
    extras = list(
        dict.fromkeys(name for row in rows for f in row.figures for name in _extra_columns(f))
    )
    stated = any(row.basis for row in rows)
    yield ["scenario", "plot", "x_axis", "y_axis", "series", "x", "y", *extras, *["basis"] * stated]
    for row in rows:
        basis = [row.basis] * stated
        for figure in row.figures:
            place = [row.heading, figure.title, figure.x.label, figure.y.label]
            for record in _records(figure, task):
                yield [*place, *map(record.get, ["series", "x", "y", *extras]), *basis]
        for table in row.tables:
            for name, *cells in table.values or table.rows:
                for heading, value in zip(table.headings[1:], cells, strict=True):
                    place = [row.heading, table.title, table.headings[0], heading]
                    yield [*place, name, None, value, *[None] * len(extras), *basis]


def _plot_rows(row: Row, figure: Figure, task: Task) -> Iterator[list[Any]]:
    extras, basis = _extra_columns(figure), [row.basis] * bool(row.basis)
    yield ["scenario", "series", figure.x.label, figure.y.label, *extras, *["basis"] * len(basis)]
    for record in _records(figure, task):
        yield [row.heading, *map(record.get, ["series", "x", "y", *extras]), *basis]


def _known(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def write_csv(rows: Sequence[Row], file: BinaryIO, task: Task) -> None:
    def safe(value: Any) -> Any:
        # A spreadsheet would run such text as a formula; the apostrophe keeps it text.
        risky = isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@")
        return f"'{value}" if risky else _known(value)

    lines = _long_rows(rows, task)
    if not any(row.figures for row in rows):  # one table, which keeps its shape
        lines = (
            line
            for i, row in enumerate(rows)
            for line in list(_table_rows(row, row.tables[0]))[bool(i) :]
        )
    # Excel needs the byte-order mark to read λ.
    text = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")
    try:
        csv.writer(text).writerows(map(safe, line) for line in lines)
    finally:
        text.detach()


def write_xlsx(rows: Sequence[Row], file: BinaryIO, task: Task) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    def cell(sheet: Any, value: Any) -> Any:
        if not isinstance(value, str):
            return _known(value)
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        text.data_type = "s"  # or a leading = would make it a formula
        return text

    images = (figure.image for row in rows for figure in row.figures if figure.image)
    if any(image.values.size > 0.95 * _XLSX_ROWS for image in images):
        raise InputError("A plot has more cells than a worksheet has rows; export it as CSV.")
    sheets = [(f.title, _plot_rows(row, f, task)) for row in rows for f in row.figures]
    sheets += [(table.title, _table_rows(row, table)) for row in rows for table in row.tables]
    book = openpyxl.Workbook(write_only=True)
    try:
        for number, (title, lines) in enumerate(sheets, 1):
            sheet = book.create_sheet(re.sub(r"[\[\]:*?/\\']", "", f"{number} {title}")[:31])
            for line in lines:
                sheet.append([cell(sheet, value) for value in line])
        # In memory, as an archive that fails halfway complains again when it is collected.
        book.save(packed := io.BytesIO())
    except BaseException:
        for sheet in book.worksheets:
            with suppress(Exception):  # the first error says why
                sheet.close()
        raise
    file.write(packed.getbuffer())
