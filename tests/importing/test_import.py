"""Small made-up tables for each form."""

import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.solve import solve
from shepherd_gui.engine.kernels.layout import ADVANCE, BIRTHS, STAY
from shepherd_gui.engine.task import Task
from shepherd_gui.importing.formats.table import read_table, text_table
from shepherd_gui.importing.interpret import interpret
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.problems import InputError

LIFE_TABLE = "age,survival,fecundity\n0,0.5,0\n1,0.6,1.5\n2,0.25,2\n3,0,4\n"
NUMBERS = "Year,1,2,3\n2001,1000,400,100\n2002,800,500,160\n2003,1200,400,200\n2004,900,600,160\n"


def read(*texts, **options):
    tables = [text_table(f"t{i}.csv", text) for i, text in enumerate(texts)]
    return interpret(tables, ImportOptions.parse(options), Task())


def rates(imported):
    model = imported.scenario.model
    return [model.newborn_survival, *model.survival, model.plus_group_survival, *model.fecundity]


EXPECTED = pytest.approx([0.5, 0.6, 0.25, 0, 1.5, 2, 4])
M = [-math.log(s) for s in (0.5, 0.6, 0.25)]


@pytest.mark.parametrize(
    "text",
    [
        LIFE_TABLE,
        "x,l(x),m(x)\n0,1,0\n1,0.5,1.5\n2,0.3,2\n3,0.075,4\n",
        "x (age),S(x),b(x)\n0,400,0\n1,200,1.5\n2,120,2\n3,30,4\n4,0,\n",
        "Age,qx,Births\n0,0.5,NA\n1,0.4,1.5\n2,0.75,2\n3,1,4\n",
        f"AGE,M,FECUNDITY\n0,{M[0]},0\n1,{M[1]},1.5\n2,{M[2]},2\n3,,4\n",
        "age,survival (%),fecundity\n3,0,4\n2,25,2\n1,60,1.5\n0,50,0\n",
        "Pike, Lake Ö, 1990\n\n Age ; Survival ; Fecundity \n0;0,5;0\n\n1; 0,6 "
        ";1,5\n2;0,25;2\n3;0;4\nTotal;;7,5\n",
        'sep=;\n"age";"s_x";"b_x";\n0;50%;0;\n1;60%;1.5;\n2;25%;2;\n3;-;4;\n',
        "# my table\nage  sx  bx\n0  0,5  0\n1  0,6  1,5\n2  0,25  2\n3  0  4\n",
        "fecundity\tage\tcount\n(eggs)\t(years)\t\n0\t0\t4 "
        "000\n1.5\t1\t2,000\n2\t2\t1,200\n4\t3\t300\n",
        '"age" "sx" "bx"\n"1" 0 0.5 0\n"2" 1 0.6 1.5\n"3" 2 0.25 2\n"4" 3 0 4\n',
    ],
    ids=range(11),
)
def test_life_table_in_any_notation(text):
    imported = read(text)
    assert rates(imported) == EXPECTED
    assert rates(read(imported.scenario.imports[0].text)) == EXPECTED


@given(
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([str.upper, str.title, str.lower]),
    st.sampled_from(["", "Hareng côtier\n\n"]),
)
def test_how_the_file_was_saved_changes_nothing(
    tmp_path_factory, marks, encoding, newline, case, title
):
    text = title + case(LIFE_TABLE).translate(str.maketrans(",.", "".join(marks)))
    path = tmp_path_factory.mktemp("table") / "t.txt"
    path.write_bytes(text.replace("\n", newline).encode(encoding))
    assert rates(interpret([read_table(path)], ImportOptions(), Task())) == EXPECTED


def test_workbook_with_a_cover_sheet_and_an_offset_table(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Read me"
    sheet = book.create_sheet("Data")
    sheet.append(["A title"])
    for line in LIFE_TABLE.splitlines():
        sheet.append([None, *(float(c) if c[0].isdigit() else c for c in line.split(","))])
    book.save(tmp_path / "t.xlsx")
    assert rates(interpret([read_table(tmp_path / "t.xlsx")], ImportOptions(), Task())) == EXPECTED
    sheet["D4"] = "=3/2"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match=r"cell D4 .* formula with no stored value"):
        interpret([read_table(tmp_path / "t.xlsx")], ImportOptions(), Task())
    (tmp_path / "t.xlsx").write_bytes((tmp_path / "t.xlsx").read_bytes()[:900])
    with pytest.raises(InputError, match="not a readable"):
        read_table(tmp_path / "t.xlsx")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LIFE_TABLE.replace("0.6", "1.6"), 'cell B3 (row 3, survival: "1.6") must not be above 1'),
        (LIFE_TABLE.replace("1.5", "1.5x"), "cell C3"),
        (LIFE_TABLE.replace("0.6", ""), "cell B3 (row 3, survival: empty) is missing"),
        (LIFE_TABLE.replace("2,0.25,2", "2,0.25,"), "cell C4"),
        (LIFE_TABLE.replace("2,0.25,2\n", ""), "should be age 2"),
        (LIFE_TABLE.replace("1.5", "1,5"), "cell D3"),
        ("age,lx,mx\n0,1,0\n1,0.5,1\n2,0.6,2\n", "cell B4"),
        ("age;count;mx\n0;2.000;0\n1;900;1\n2;300;2\n", "could be 2 or 2000"),
        ("age,s,mx\n1,80,0\n2,50,1\n3,10,2\n", "percentage or a head count"),
        ("age,survival\n1,0.5\n2,0.4\n", "needs a column for fecundity"),
        ("year,catch,cpue\n1990,5,1.2\n1991,6,1.1\n", "It needs columns of stock and recruits"),
        (NUMBERS + "2004,1,1,1\n", "repeats year 2004"),
        ("Year,1,2\n2001,10,400\n2002,20,500\n2003,20,500\n", "cohorts grow"),
        (",a,b,c\na,0,0,9\nb,0.5,0,2\nc,0.1,0.4,0\n", "D3 (c → b: 2), B4 (a → c: 0.1)"),
        ("0,1,2\n1.5,0,0\n0,0.5,0\n", "impossible"),
        ("age,survival,fecundity\n", "no rows of numbers"),
        ("1,2\n" * 1_200_001, "limit of 1,200,000 rows"),
    ],
    ids=range(17),
)
def test_bad_tables_name_the_cell(text, message):
    with pytest.raises(InputError) as error:
        read(text)
    assert message in str(error.value)


def test_the_user_can_settle_columns_and_decimal_marks():
    text = "Alter;Anzahl;Eier\n0;2.000;0\n1;1.000;3\n2;600;2\n"
    columns = [("age", "alter"), ("count", "$B"), ("fecundity", "Eier")]
    assert rates(read(text, columns=columns, decimal=",")) == pytest.approx([0.5, 0.6, 0, 3, 2])


def test_older_recruits_wait_in_unfished_classes():
    model = read("age,sx,mx\n3,0.5,1\n4+,0.4,2\n").scenario.model
    assert (model.survival, model.plus_group_survival) == ((1, 1, 0.5), 0.4)
    assert (model.fecundity, model.fishing.selectivity) == ((0, 0, 1, 2), (0, 0, 1, 1))


def test_census_after_breeding_describes_the_same_stock():
    before = Stock.of(read(LIFE_TABLE).scenario.model)
    after = Stock.of(read("0.75,1.2,1\n0.5,0,0\n0,0.6,0\n", census="after").scenario.model)
    assert after.reproduction_number == pytest.approx(before.reproduction_number)
    assert after.model.fishing.selectivity == (0, 1, 1)


def transposed(text):
    rows = [line.split(",") for line in text.splitlines()]
    return "\n".join(map(",".join, zip(*rows, strict=True))).replace("Year", "Age")


def long_form(text):
    rows = [line.split(",") for line in text.splitlines()[1:]]
    return "year,age,number\n" + "".join(f"{r[0]},{a},{r[a]}\n" for r in rows for a in (1, 2, 3))


@pytest.mark.parametrize(
    "layout", [str, transposed, long_form, lambda text: text.replace("Year,1,2,3", ",X1,X2,X3")]
)
def test_numbers_at_age_in_any_orientation(layout):
    imported = read(layout(NUMBERS))
    assert imported.scenario.model.survival == pytest.approx((0.5, 0.4))
    assert imported.scenario.observed.recruits.values == (1000, 800, 1200, 900)
    assert any("include past fishing" in warning for warning in imported.warnings)


def test_a_lost_digit_is_pointed_out_and_outvoted():
    imported = read(NUMBERS.replace("2002,800", "2002,80"))
    assert imported.scenario.model.survival[0] == 0.5
    assert "5 from B3 (2002, age 1) to C4" in imported.warnings[0]


def test_plus_group_pools_the_last_two_ages():
    model = read("Year,1,2,3+\n2001,100,40,10\n2002,90,50,20\n2003,80,45,28\n").scenario.model
    assert (*model.survival, model.plus_group_survival) == pytest.approx((0.5, 0.4, 0.4))


def test_past_fishing_is_counted_once():
    model = read(NUMBERS, past_fishing=0.3).scenario.model
    assert model.fishing.F == 0.3
    assert Stock.of(model).table[ADVANCE, :2] == pytest.approx([0.5, 0.4])


@pytest.mark.parametrize(
    "matrix",
    [[[0, 1, 5], [0.3, 0, 0], [0, 0.5, 0.2]], [[0.1, 0, 4], [0.3, 0.45, 0], [0, 0.25, 0.8]]],
)
def test_the_model_has_the_matrix_that_was_imported(matrix):
    rows = (
        f"{name}," + ",".join(map(str, row))
        for name, row in zip(("juv", "sub", "adult"), matrix, strict=True)
    )
    table = Stock.of(read("\n".join([",juv,sub,adult", *rows])).scenario.model).table
    rebuilt = np.diag(table[STAY]) + np.diag(table[ADVANCE, :-1], -1)
    rebuilt[0] += table[BIRTHS]
    assert rebuilt == pytest.approx(np.array(matrix))


def lowestoft(title, code, rows, layout=1):
    body = "".join("\t".join(map(str, row)) + "\r\n" for row in rows)
    return f"{title}\r\n1 {code}\r\n2000 2011\r\n1 3\r\n{layout}\r\n{body}"


def test_assessment_files_make_one_model_with_fishing_set_apart():
    natural, fishing, spawn = (
        np.array([0.4, 0.2, 0.2]),
        np.array([0.1, 0.5, 0.5]),
        np.array([0, 1.5, 3]),
    )
    numbers = [np.array([9000.0, 30, 10])]
    for _ in range(11):
        alive, stock = numbers[-1] * np.exp(-natural - fishing), numbers[-1] @ spawn
        numbers.append(
            np.array([2 * stock / (1 + (stock / 4000) ** 2), alive[0], alive[1] + alive[2]])
        )
    files = [
        lowestoft("Stock numbers", 12, numbers),
        lowestoft("Fishing mortality", 11, [fishing] * 12),
        lowestoft("Natural mortality", 5, [natural] * 13),
        lowestoft("Proportion mature", 6, [[0, 0.75, 1]], layout=2),
        lowestoft("Weight in the stock", 4, [[1, 2, 3]], layout=2),
    ]
    imported = read(*files)
    model = imported.scenario.model
    assert (*model.survival, model.plus_group_survival) == pytest.approx(np.exp(-natural))
    assert (model.fishing.F, *model.fishing.selectivity) == pytest.approx((0.5, 0.2, 1, 1))
    assert (model.r, model.K, imported.scenario.fitted_abruptness.value) == pytest.approx(
        (2, 4000, 2)
    )
    assert model.fecundity == (0, 1.5, 3)
    assert "13 rows for 12 years" in imported.warnings[0]
    assert solve(Stock.of(model), imported.scenario.search, Task()).outcome == "runaway"
    without_f = read(files[0], files[2]).scenario.model
    assert (without_f.fishing.F, without_f.fishing.selectivity[0]) == pytest.approx((0.5, 0.2))
    with pytest.raises(InputError, match="has 3 rows of data, but its header promises 12"):
        read(lowestoft("Stock numbers", 12, numbers[:3]))


def test_catch_at_age_is_read_but_makes_no_model():
    for text in (
        lowestoft("Catch-at-age", 25, [[1, "4e+05", 3]] * 11 + [[-1] * 3]),
        "Catch numbers\n" + NUMBERS,
    ):
        imported = read(text)
        assert imported.scenario is None
        assert "catch at age, not stock numbers" in imported.warnings[0]


def test_stock_recruit_groups_gaps_and_lag():
    rows = [
        f"{2000 + i},{10 * i + k + 5},{i + 1},{lake}"
        for k, lake in enumerate(("East", "West"))
        for i in range(8)
    ]
    text = "\n".join(["Year,Recruits,SSB,lake", *rows, "2012,NA,4,West"])
    pooled = read(text, r=2)
    assert len(pooled.scenario.stock_recruit.stock) == 16
    assert "Years are repeated" in pooled.warnings[0]
    lagged = read(text, r=2, only="east", lag=2).scenario
    assert (lagged.stock_recruit.stock[0], lagged.stock_recruit.recruits[0]) == (1, 25)
    assert lagged.model.fecundity == (0, 1)
