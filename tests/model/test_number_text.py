import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shepherd_gui.model.number_text import (
    AMOUNT,
    COUNT,
    RATE,
    Quantity,
    brief_text,
    number_text,
    quantity_among,
    quantity_at,
    reading,
    rounded,
    typed_number,
)

TONNES = quantity_at(("basis", "b_lim"), {"biomass": "t"})
FINITE = st.floats(-1e18, 1e18) | st.floats(-1e6, 1e6)


@pytest.mark.parametrize("quantity", [RATE, AMOUNT])
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,3", 1.3),
        (" .5 ", 0.5),
        ("3.", 3),
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        ("1.234", 1.234),
        ("−2e-3", -0.002),
        ("1,234e3", 1234),
        ("2.5×10⁻⁴", 0.00025),
        ("2,5 x 10^4", 25000),
        ("−10⁶", -1e6),
        ("73 400", 73400),
        ("73\u202f400,5", 73400.5),
        ("73’400", 73400),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567.5", 1234567.5),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("٣٫٥", 3.5),
    ],
)
def test_text_that_reads_one_way(text, value, quantity):
    assert typed_number(text, quantity) == value


@pytest.mark.parametrize(
    "text", ["", "nan", "1_0", "1,2,3", "1.2.3", "0,123,456", "73 40", "1,234,5", "1e", ",", "2 3"]
)
def test_other_text_comes_back(text):
    assert typed_number(text, AMOUNT) == typed_number(text) == text


@pytest.mark.parametrize(
    ("text", "quantity", "shown"),
    [
        ("73,400", TONNES, "73400"),
        ("73,400 t", TONNES, "73400"),
        ("73,400tonnes", TONNES, "73400"),
        ("73.400", TONNES, "73.4"),
        ("73,400", RATE, "73.4"),
        ("1.000", COUNT, "1000"),
        ("7 %", RATE, "0.07"),
        ("0,125", TONNES, ""),
        ("1.234", RATE, ""),
    ],
)
def test_text_that_reads_two_ways_shows_its_reading(text, quantity, shown):
    assert reading(text, quantity) == shown


def test_only_the_scenarios_own_unit_may_follow():
    assert typed_number("73.4 kt", TONNES).cause == "must be in t, not '73.4 kt'"
    assert typed_number("5 %", TONNES) == "5 %"
    assert typed_number("5 t", Quantity(",", "kt", "t")) == "5 t"
    unstated = quantity_at(("basis", "b_lim"))
    assert (typed_number("5 t", unstated), typed_number("5 kt", unstated)) == (5, "5 kt")


@pytest.mark.parametrize(
    ("others", "text", "value"),
    [
        (["0.5"], "1,230", 1230),
        (["0,5"], "1.230", 1230),
        (["0,5"], "1,230", 1.23),
        ([], "1.23", 1.23),
    ],
)
def test_cells_that_were_copied_together_share_a_decimal_mark(others, text, value):
    assert typed_number(text, quantity_among([*others, text])) == value


@settings(max_examples=500)
@given(FINITE, st.integers(1, 8), st.sampled_from(["", "t", "kt", "thousands", "1000 t", "10⁶"]))
def test_whatever_is_printed_reads_back(value, digits, unit):
    printed = rounded(value, digits, unit)
    assert typed_number(printed, Quantity(",", unit)) == float(f"{value:.{digits}g}")


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from([RATE, AMOUNT]))
def test_what_a_field_shows_reads_back(value, quantity):
    assert typed_number(number_text(value), quantity) == value
    assert typed_number(brief_text(value), quantity) == float(brief_text(value))
