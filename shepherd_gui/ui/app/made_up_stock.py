"""An assessment folder for the self-test, simulated from a curve that the import must find."""

import math
import zipfile
from collections.abc import Sequence
from pathlib import Path

SLOPE, CAPACITY, ABRUPTNESS = 6.0, 900.0, 2.0
_YEARS, _AGES = range(1990, 2020), range(1, 6)
_MORTALITY = 0.6, 0.4, 0.3, 0.2, 0.2
_MATURITY = 0.0, 0.3, 0.8, 1.0, 1.0
_WEIGHT = 0.05, 0.15, 0.3, 0.5, 0.7
_SELECTIVITY = 0.2, 0.6, 1.0, 1.0, 1.0

Rows = list[Sequence[object]]


def _write_ods(path: Path, rows: Rows) -> None:
    def cell(value: object) -> str:
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    table = f'<table:table table:name="{path.stem}">{body}</table:table>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content>{table}</office:document-content>"
        )


def write_assessment(folder: Path) -> None:
    """One table is a spreadsheet, so that the library that reads those is tried too."""
    names = "natage", "fatage", "natmort", "maturity", "wstock", "wcatch"
    tables: dict[str, Rows] = {name: [("Year", *_AGES)] for name in names}
    numbers = [2500.0, 1200.0, 600.0, 300.0, 200.0]
    for year in _YEARS:
        fishing = [(0.5 + 0.4 * math.sin(year / 4)) * share for share in _SELECTIVITY]
        rows = numbers, fishing, _MORTALITY, _MATURITY, _WEIGHT, _WEIGHT
        for name, row in zip(names, rows, strict=True):
            tables[name].append((year, *row))
        stock = sum(map(math.prod, zip(numbers, _MATURITY, _WEIGHT, strict=True)))
        alive = [n * math.exp(-f - m) for n, f, m in zip(numbers, fishing, _MORTALITY, strict=True)]
        recruits = SLOPE * stock / (1 + (stock / CAPACITY) ** ABRUPTNESS)
        numbers = [recruits, *alive[:-2], alive[-2] + alive[-1]]
    folder.mkdir()
    _write_ods(folder / "natmort.ods", tables.pop("natmort"))
    for name, table in tables.items():
        lines = (",".join(map(str, row)) for row in table)
        (folder / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
