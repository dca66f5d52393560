"""A workbook costs what its filled cells cost, however far apart they lie."""

import tracemalloc
import zipfile

import openpyxl
import pytest
from openpyxl.styles import PatternFill

from shepherd_gui.importing.formats import limits
from tests.assessments import Assessment, import_of

ROWS = ("age", "survival", "fecundity"), (1, 0.6, 0), (2, 0.7, 2), (3, 0, 4)


def read_within(path, megabytes):
    import_of(path)  # the libraries load
    tracemalloc.start()
    try:
        result = import_of(path)
        assert tracemalloc.get_traced_memory()[1] < megabytes * 1e6
    finally:
        tracemalloc.stop()
    model = result.scenario.model
    assert [*model.survival, *model.fecundity] == pytest.approx([0.6, 0.7, 0, 2, 4])
    return result


@pytest.mark.parametrize("value", [None, "checked"])
def test_a_far_cell_of_an_xlsx(tmp_path, value):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    for place in ("XFD1", "XFD4", "XFD1048576"):
        book.active[place].fill = PatternFill("solid", "FFFF00")
    book.active["XFD1048576"] = value
    book.save(tmp_path / "table.xlsx")
    result = read_within(tmp_path / "table.xlsx", 20)
    assert ("XFD1048576" in " ".join(result.account + result.warnings)) == bool(value)


def test_a_far_cell_of_an_ods(tmp_path):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"  # noqa: E501

    rows = [f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS]
    rows += [
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>',  # noqa: E501
        '<table:table-row><table:table-cell table:number-columns-repeated="1000"/>',
        f"{cell('checked')}</table:table-row>",
    ]
    with zipfile.ZipFile(tmp_path / "table.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<table:table table:name="A">{"".join(rows)}</table:table>'
        archive.writestr(
            "content.xml", f"<office:document-content>{table}</office:document-content>"
        )
    read_within(tmp_path / "table.ods", 20)


def test_a_sheet_past_the_limit_is_named_and_the_rest_are_read(tmp_path, monkeypatch):
    truth = Assessment()
    path = truth.write(tmp_path, "workbook")
    book = openpyxl.load_workbook(path)
    hauls = book.create_sheet("Hauls")
    for row in range(6000):
        hauls.append([row, 1.5])
    book.save(path)
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    result = import_of(path, r=6)
    assert result.scenario.history.stock == pytest.approx(truth.stock)
    assert any("Hauls" in line and "limit" in line for line in result.account + result.warnings)
