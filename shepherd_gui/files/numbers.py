"""The numbers behind figures, as CSV or xlsx."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Band, Curve, Figure, Image, Row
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
            for x, y in zip(layer.x.tolist(), layer.y.tolist(), strict=True):
                yield {"series": layer.label, "x": x, "y": y}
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


def _known(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def write_csv(rows: Sequence[Row], file: BinaryIO, task: Task) -> None:
    def safe(value: Any) -> Any:
        # A spreadsheet would run such text as a formula; the apostrophe keeps it text.
        risky = isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@")
        return f"'{value}" if risky else _known(value)

    extras = list(
        dict.fromkeys(name for row in rows for f in row.figures for name in _extra_columns(f))
    )
    # Excel needs the byte-order mark to read λ.
    text = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")
    try:
        writer = csv.writer(text)
        writer.writerow(["scenario", "plot", "x_axis", "y_axis", "series", "x", "y", *extras])
        for row in rows:
            for figure in row.figures:
                place = [row.heading, figure.title, figure.x.label, figure.y.label]
                for record in _records(figure, task):
                    writer.writerow(
                        map(safe, [*place, *map(record.get, ["series", "x", "y", *extras])])
                    )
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

    plots = [(row.heading, figure) for row in rows for figure in row.figures]
    if any(figure.image and figure.image.values.size > 0.95 * _XLSX_ROWS for _, figure in plots):
        raise InputError("A plot has more cells than a worksheet has rows; export it as CSV.")
    book = openpyxl.Workbook(write_only=True)
    try:
        for number, (scenario, figure) in enumerate(plots, 1):
            sheet = book.create_sheet(re.sub(r"[\[\]:*?/\\']", "", f"{number} {figure.title}")[:31])
            extras = _extra_columns(figure)
            sheet.append(
                [
                    cell(sheet, name)
                    for name in ("scenario", "series", figure.x.label, figure.y.label, *extras)
                ]
            )
            for record in _records(figure, task):
                sheet.append(
                    [
                        cell(sheet, v)
                        for v in (scenario, *map(record.get, ["series", "x", "y", *extras]))
                    ]
                )
    except BaseException:
        for sheet in book.worksheets:
            sheet.close()
        raise
    book.save(file)
