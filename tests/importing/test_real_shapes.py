"""Files in the shapes that assessments and courses really have."""

import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from shepherd_gui import api
from shepherd_gui.engine.task import Task
from shepherd_gui.importing.arrange import arrange
from shepherd_gui.importing.formats.table import text_table
from shepherd_gui.importing.interpret import interpret
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.sources import MAX_FILES
from tests.assessments import CURVE, LOWESTOFT, Assessment, csv_text

STOCK = [310, 820, 1450, 560, 2100, 980, 1700, 430, 1250, 2600, 690, 1920]
PAIRS = [[2000 + i, s, round(2.9 * s / (1 + (s / 1000) ** 2), 4)] for i, s in enumerate(STOCK)]
LIFE_TABLE = [["age", "survival", "fecundity"], [1, 0.6, 0], [2, 0.7, 2], [3, 0, 4]]
TRUTH = Assessment()


@pytest.fixture
def read(tmp_path):
    def run(content, name="table.csv", **options):
        data = content if isinstance(content, str | bytes) else csv_text(content)
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return api.import_data(tmp_path / name, **options)

    return run


def curve_of(result):
    model = result.model
    return (
        len(result.stock_recruit.stock),
        round(model.r, 3),
        round(model.K),
        round(model.strategy, 3),
    )


def role_of(name, text):
    (entry,) = arrange([text_table(name, text)], ImportOptions(), Task()).entries
    return entry


@pytest.mark.parametrize(
    ("name", "role", "message"),
    [
        ("natmort.csv", "mortality", "not stock numbers (natural mortality)"),
        ("catage.csv", "numbers", "catch at age, not stock numbers"),
        ("ibts1.csv", "numbers", "not stock numbers (survey)"),
        ("table.csv", "fishing", "what does this table of years by ages hold?"),
        ("table.csv", "mortality", "what does this table of years by ages hold?"),
        ("table.csv", "maturity", "not stock numbers (maturity)"),
    ],
)
def test_a_table_of_years_by_ages_is_not_simply_stock_numbers(read, name, role, message):
    with pytest.raises(api.InputError, match=re.escape(message)):
        read(TRUTH.rows(role), name)


def test_the_user_can_insist_on_stock_numbers(read):
    assert read(TRUTH.rows("numbers"), "catage.csv", form="numbers-at-age").scenario


@pytest.mark.parametrize(
    ("name", "title", "code", "role", "disputed"),
    [
        ("x_nm.dat", "West of Scotland whiting", 5, "mortality", False),
        ("west.dat", "West of Scotland whiting", 5, "mortality", True),
        ("mo.dat", "auto written", 2, "maturity", False),
        ("data.txt", "auto written", 2, "maturity", True),
        ("sw.dat", "Mean weight in the catch", 3, "weight", True),
        ("SOL7ECW.DAT", "Sole in 7e", 3, "catch_weight", False),
        ("a.txt", "Plaice, catch numbers and weights", 4, "weight", True),
        ("a.txt", "Maturing fish of the North Sea", 5, "mortality", False),
        ("a.txt", "Stock", 26, "catch_weight", False),
        ("a.txt", "Stock", 27, "fishing", False),
        ("a.txt", "Stock", 28, "numbers", False),
        ("a.txt", "Stock", 12, "fishing", False),
        ("a.txt", "Stock", 13, "numbers", False),
        ("f.txt", "Proportion of F before spawning", 7, "fishing_before", True),
    ],
)
def test_name_title_code_and_values_are_weighed_together(name, title, code, role, disputed):
    entry = role_of(name, TRUTH.lowestoft(role, title, code))
    assert (entry.role, bool(entry.doubt)) == (role, disputed)


@pytest.mark.parametrize(
    "text",
    [
        "W\n1 4 # sex, type\n2001 2002 # years\n1 3\n1 # layout\n# revised\n.1 .3 .6 # 2001\n0.1 "
        "0.3 0.6\nEnd of file",
        "W\n1 4\n2001 2002\n1 3\n1\n0.1 0.3 0.6 1.1 1.3\n0.1 0.3 0.6 1.1 1.3\n",
        "W\n1 4\n2001 2002\n1 3\n1\n2001 0.1 0.3 0.6\n2002 0.1 0.3 0.6\n",
        '"W, 5"" mesh",,\n1,4,\n2001,2002,\n1,3,\n1,,\n0.1,0.3,0.6\n0.1,0.3,0.6\n',
        "W\n1\t4\n01 02\n1 3\n1\n0,1\t0,3\t0,6\n0,1\t0,3\t0,6\n".replace("01 02", "91 92"),
        "W\n1 4\n2001 2002\n1 3\n1\n0.1 0.3\n0.6\n0.1 0.3\n0.6\n",
        "W\n1 4\n2001 2002\n1 3\n2\n0.1 0.3 0.6\n",
    ],
    ids=range(7),
)
def test_lowestoft_files_as_people_write_them(text):
    entry = role_of("sw.dat", text)
    assert (entry.role, entry.data.values[-1].tolist()) == ("weight", [0.1, 0.3, 0.6])


@pytest.mark.parametrize(
    "headings",
    [
        "Year,SSB (t),Recruitment (thousands)",
        "year,ssb_tonnes,rec_millions",
        "Yr,SpawnBio,Recruit_0",
        "Year,StockSize,Recruitment",
        "tsyear,SSB-MT,R-E00",
        ",Spawning biomass [mt],Age-0 recruits",
        "Year class,SSB,R(age 2)",
    ],
)
def test_headings_with_units_and_the_names_of_packages(read, headings):
    assert curve_of(read([headings.split(","), *PAIRS])) == (12, 2.9, 1000, 2)


def test_bounds_and_expectations_are_not_taken_for_the_series(read):
    headings = ["stock", "Yr", "Low_SSB", "SpawnBio", "exp_recr", "pred_recr", "high_recruitment"]
    rows = [["cod", y, s / 2, s, 1000, r, 2 * r] for y, s, r in PAIRS]
    assert curve_of(read([headings, *rows])) == (12, 2.9, 1000, 2)


def test_rows_that_are_not_years_are_set_aside(read):
    rows = [
        ["Yr", "SpawnBio", "pred_recr", "era"],
        ["Virg", 4000, 2500, ""],
        [1999, 4000, 2500, "Init"],
        *([*row, "Main"] for row in PAIRS),
        [2012, 1500, 2500, "Fore"],
        ["2013*", 1500, 2500, ""],
        ["2000-2011", 990, 1180, ""],
        ["Geometric mean", 990, 1180, ""],
        ["", 990, 1180, ""],
        ["Blim", 400, "", ""],
    ]
    result = read(rows)
    assert curve_of(result) == (12, 2.9, 1000, 2)
    assert "Virg, Init, Fore" in " ".join(result.account)


CALENDAR = [
    [y, s, r] for (y, s, _), r in zip(PAIRS, ["", "", *(row[2] for row in PAIRS)], strict=False)
]


@pytest.mark.parametrize(
    "content",
    [
        [["year", "ssb", "recruits_age2"], *CALENDAR],
        [["Year", "SSB", "recruitment", "recruitment_age"], *([*row, 2] for row in CALENDAR)],
        "SSB R(age 2)\n" + csv_text(([y, s, r or "NA"] for y, s, r in CALENDAR), " "),
        [
            ["age", "year", "unit", "iter", "data", "qname"],
            *(["all", y, "unique", 1, s, "ssb"] for y, s, _ in CALENDAR),
            *([2, y, "unique", 1, r or "NA", "rec"] for y, _, r in CALENDAR),
        ],
    ],
    ids=["heading", "column", "printed by R", "FLR"],
)
def test_a_stated_recruit_age_sets_the_lag(read, content):
    result = read(content)
    assert curve_of(result) == (10, 2.9, 1000, 2)
    assert result.model.fecundity.tolist() == [0, 1]


def test_an_age_from_the_user_alone_gets_a_question(read):
    content = [["year", "ssb", "recruits"], *CALENDAR]
    with pytest.raises(api.InputError, match=r"calendar years.* or year classes"):
        read(content, recruit_age=2)
    assert curve_of(read(content, recruit_age=2, rows="calendar-years")) == (10, 2.9, 1000, 2)
    assert curve_of(read(content, recruit_age=2, lag=2)) == (10, 2.9, 1000, 2)


@pytest.mark.parametrize("plus_group", [0.42, 0])
def test_an_unmarked_plus_group_is_noticed(read, plus_group):
    rows = [[2000, 1000, 600, 300, 200]]
    for recruits in (1400, 700, 1200, 900, 1600, 800, 1100):
        year, a, b, c, d = rows[-1]
        rows.append([year + 1, recruits, 0.6 * a, 0.5 * b, 0.42 * c + plus_group * d])
    model = read([["year", 1, 2, 3, 4], *rows]).model
    assert [*model.survival, model.plus_group_survival] == pytest.approx(
        [0.6, 0.5, 0.42, plus_group]
    )


def test_the_corner_of_a_matrix(read):
    stages = ",juvenile,adult\njuvenile,0.3,1.5\nadult,0.4,0.6\n"
    assert api.solve(read(stages)).R0 == pytest.approx(0.4 / 0.7 * 1.5 / 0.4)
    with pytest.raises(api.InputError, match="is cell A1 births"):
        read("0.3,1.5\n0.4,0.6\n")
    assert api.solve(read("0.3,1.5\n0.4,0.6\n", corner="births")).R0 == pytest.approx(1.8)


@pytest.mark.parametrize("headings", ["", ",a,b,c\n"])
def test_a_matrix_whose_top_row_looks_like_ages(read, headings):
    assert api.solve(read(f"{headings}a,0,1,2\nb,0.5,0,0\nc,0,0.4,0\n")).R0 == pytest.approx(0.9)


def test_two_tables_on_one_sheet_make_one_model(read, tmp_path):
    series = [["year", "ssb", "recruits"], *PAIRS]
    beside = [
        [*(LIFE_TABLE[i] if i < 4 else ["", "", ""]), "", *row] for i, row in enumerate(series)
    ]
    for content in (beside, [*series, [], ["Life table"], *LIFE_TABLE]):
        result = read(content)
        assert (result.model.survival.tolist(), curve_of(result)) == (
            [0.6, 0.7],
            (12, 2.9, 1000, 2),
        )
        assert api.fit(tmp_path / "table.csv").n == 12


def test_an_assessment_stacked_on_one_sheet_or_in_one_data_frame(read):
    stacked = [
        row for role in TRUTH.tables for row in ([LOWESTOFT[role][1]], *TRUTH.rows(role), [])
    ]
    slots = ["stock.n", "harvest", "m", "mat", "stock.wt", "catch.wt", "harvest.spwn", "m.spwn"]
    frame = [["slot", "age", "year", "unit", "season", "area", "iter", "data"]] + [
        [slot, age, row[0], "unique", "all", "unique", 1, value]
        for slot, role in zip(slots, LOWESTOFT, strict=True)
        for row in TRUTH.rows(role)[1:]
        for age, value in zip(TRUTH.ages, row[1:], strict=True)
    ]
    for content in (stacked, frame):
        assert read(content).model.K == pytest.approx(CURVE["K"])


def xlsx(rows, number_format=None, edit=lambda xml: xml):
    book, data, out = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell in book.active["B"][1:] if number_format else ():
        cell.number_format = number_format
    book.save(data)
    with zipfile.ZipFile(data) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name).decode()))
    return out.getvalue()


def xls(rows):
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for (row, column), value in np.ndenumerate(np.array(rows, object)):
        sheet.write(row + 1, column + 1, value)
    book.save(data)
    return data.getvalue()


def ods(rows):
    def cell(value):
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        text = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="{kind}">{text}</table:table-cell>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content><table:table table:name="Data">{body}</table:table>'
            "</office:document-content>",
        )
    return data.getvalue()


IN_PERCENT = [["age", "survival (%)", "fecundity"], *LIFE_TABLE[1:]]
EMPTY_FORMULA = [LIFE_TABLE[0], [1, 0.6, '=""'], *LIFE_TABLE[2:]]


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("t.xlsx", lambda: xlsx(IN_PERCENT, "0.0%")),
        ("t.xlsx", lambda: xlsx([IN_PERCENT[0], [1, 60, 0], [2, 70, 2], [3, 0, 4]], '0"%"')),
        (
            "t.xlsx",
            lambda: xlsx(EMPTY_FORMULA, edit=lambda xml: xml.replace('r="C2"', 'r="C2" t="str"')),
        ),
        ("t.xls", lambda: xls(LIFE_TABLE)),
        ("t.xls", lambda: xls(IN_PERCENT)),
        ("t.ods", lambda: ods(LIFE_TABLE)),
    ],
)
def test_workbooks_of_every_kind(read, name, make):
    model = read(make(), name).model
    assert [*model.survival, *model.fecundity] == pytest.approx([0.6, 0.7, 0, 2, 4])


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("Report.sso", "anything", "Stock Synthesis"),
        ("report.txt", "#V3.30.21;_safe\n1 2 3", "Stock Synthesis"),
        ("cod.dat", "# ASAP VERSION 3.0\n# Number of Years\n40", "ASAP"),
        ("ple.sen", "Input to sensitivity analysis", "ICES sensitivity"),
    ],
)
def test_other_formats_are_named_for_what_they_are(read, name, content, message):
    with pytest.raises(api.InputError, match=message):
        read(content, name)


def test_a_folder_beyond_the_limit_is_refused(tmp_path):
    for i in range(MAX_FILES + 1):
        (tmp_path / f"{i}.csv").touch()
    with pytest.raises(api.InputError, match="limit of 500 files"):
        api.import_data(tmp_path)


SMALL = Assessment(years=8)
SEEDS = [
    csv_text(LIFE_TABLE),
    csv_text([["year", "ssb", "recruits_age1"], *PAIRS]),
    csv_text(SMALL.rows("numbers")),
    ",juvenile,adult\njuvenile,0.3,1.5\nadult,0.4,0.6\n",
    "year,age,data,qname\n2000,all,5,ssb\n2000,1,7,rec\n2001,all,6,ssb\n2001,1,8,rec\n",
    *(SMALL.lowestoft(role) for role in ("numbers", "fishing", "mortality", "maturity", "weight")),
]
JUNK = [
    "",
    "\n",
    "\n\n",
    ",",
    ",,",
    ";",
    " ",
    '"',
    "#",
    "-1",
    "0",
    "NA",
    "1e308",
    "1e-320",
    "9999",
    "%",
    "+",
    "*",
    "age",
    "year",
    "Fore",
    "²",
    "٣",
    "1,5",
]


@settings(max_examples=400)
@given(st.data())
def test_any_damage_gives_a_result_or_a_refusal(data):
    chosen = data.draw(st.sampled_from([[seed] for seed in SEEDS] + [SEEDS[5:]] * 4))
    tables = []
    try:
        for i, text in enumerate(chosen):
            pieces = re.split(r"([,\s])", text)
            for _ in range(data.draw(st.integers(0, 4 if len(chosen) == 1 else 1))):
                at = data.draw(st.integers(0, len(pieces)))
                pieces[at : at + data.draw(st.sampled_from([0, 1, 1, 2, 40]))] = [
                    data.draw(st.sampled_from(JUNK))
                ]
            tables.append(text_table(f"t{i}.txt", "".join(pieces)))
        imported = interpret(tables, ImportOptions(r=2.0), Task())
    except api.InputError as error:
        assert len(str(error)) > 7
    else:
        assert imported.scenario or imported.data or imported.warnings
