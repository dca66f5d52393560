import re

import pytest

from shepherd_gui.files.examples import EXAMPLES, load_example
from shepherd_gui.model.project import parse_scenario
from shepherd_gui.studies.comparison import compared, differing_inputs
from shepherd_gui.studies.inputs import named_inputs
from shepherd_gui.studies.sheet import Sheet
from tests.assessments import discarding_stock

MODEL = {"newborn_survival": 0.25, "survival": [0.6, 0.7], "fecundity": [1.5, 2, 4], "r": 1.65}
SMALL = parse_scenario({"name": "A", "model": MODEL})
STOCK = discarding_stock()


def rows(scenario, changes):
    paths = {tuple(path.split(".")): value for path, value in changes.items()}
    return list(differing_inputs([scenario, scenario.changed(paths)]).rows)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"name": "B", "description": "Other", "view.points": 7}, []),
        ({"model.fishing.F": 0.22}, [("Fishing F", "0", "0.22")]),
        ({"model.r": 1.6500001}, [("Growth rate r", "1.65", "1.6500001")]),
        ({"model.recruitment": "ricker"}, [("Recruitment curve", "Shepherd", "Ricker")]),
        ({"model.fecundity": [1.5, 3, 4]}, [("Fecundity", "age 2: 2", "age 2: 3")]),
        ({"model.weight": [1, 2, 3]}, [("Stock weight", "not set", "1; 2; 3")]),
        ({"basis.b_lim": 73400}, [("B_lim", "not set", "73,400")]),
        ({"forecast.years": 20}, [("Forecast: years", "50", "20")]),
        (
            {"forecast.policy": [{"year": 3, "F": 0.1}]},
            [("Fishing policy", "not set", "F = 0.1 from year 3")],
        ),
        ({"model.plus_group_survival": 0.5}, [("Survival", "age 3: 0", "age 3+: 0.5")]),
    ],
)
def test_each_difference_is_one_row_in_the_window_s_words(changes, expected):
    assert rows(SMALL, changes) == expected


def test_a_long_column_is_one_short_row():
    (row,) = rows(STOCK, {"model.weight": [2 * weight for weight in STOCK.model.weight]})
    assert row[0] == "Stock weight" and row[1] != row[2] and row[2].endswith("(6 values)")


def test_data_that_differ_never_read_the_same():
    recruits = [2 * value for value in STOCK.stock_recruit.recruits]
    ((name, first, second),) = rows(STOCK, {"stock_recruit.recruits": recruits})
    assert (name, first[-9:], second[-9:]) == ("Stock-recruit data", "version A", "version B")
    assert rows(STOCK, {"stock_recruit.source": "elsewhere"}) == []


@pytest.mark.parametrize("example", EXAMPLES)
def test_no_input_goes_by_its_key_in_the_file(example):
    scenarios = load_example(example).scenarios
    for scenario in (*scenarios, STOCK):
        names = named_inputs(scenario)
        assert names and not [name for name in names if re.search(r"\w\.\w|[a-z]{2}_", name)]
    assert all(len(set(row[1:])) > 1 for row in differing_inputs(scenarios).rows)


def test_the_headline_names_the_difference():
    other = SMALL.changed({("name",): "B", ("model", "r"): 2})
    sheets = [("A", Sheet("One")), ("B", Sheet("Two"))]
    sheet = compared("Yield", sheets, [SMALL, other])
    assert sheet.headline.endswith("differ in: Growth rate r")
    assert [table.headings for table in sheet.tables] == [("Input", "A", "B"), ("Result", "A", "B")]
    assert compared("Yield", sheets, [SMALL, SMALL]).headline.endswith("the same inputs")
