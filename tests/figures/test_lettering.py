from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shepherd_gui.engine.grids import Plane
from shepherd_gui.figures.evolution.sweep import outcomes
from shepherd_gui.figures.lettering import as_html, tick_texts, tick_values
from shepherd_gui.figures.palette import Palette


def test_only_our_symbols_get_subscripts():
    assert as_html("F_MSY, R0 <my_stock_b>") == "F<sub>MSY</sub>, R<sub>0</sub> &lt;my_stock_b&gt;"


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([0, 6e11], ["0", "6×10¹¹"]),
        ([1980, 2000], ["1980", "2000"]),
        ([1e-20, 250_000], ["0", "250,000"]),
        ([-2.5e-5, 0.1 + 0.2 - 0.3], ["−2.5×10⁻⁵", "0"]),
        ([0.1 + 0.2, 10], ["0.3", "10"]),
    ],
)
def test_tick_texts(values, texts):
    assert tick_texts(values) == texts


@given(st.floats(-10, 10), st.floats(0.01, 10), st.integers(-12, 15), st.integers(0, 8))
def test_ticks_are_inside_and_told_apart(low, width, power, most):
    low, high = low * 10.0**power, (low + width) * 10.0**power
    values, slack = tick_values((low, high), most), 1e-9 * (high - low)
    assert len(set(tick_texts(values))) == len(values) > 1
    assert low - slack <= values[0] and values[-1] <= high + slack


def test_the_categories_of_a_map_are_distinct_in_grey():
    axis = np.arange(7.0)
    plane = Plane(axis, axis, np.broadcast_to(axis, (4, 7, 7)), np.zeros((7, 7), bool))
    (figure,) = outcomes(plane, ("F", "r"), (0, 0))
    greys = sorted(map(int, Palette(grey=True).fitted_to(figure).pixels(figure.image)[0, :, 0]))
    assert min(b - a for a, b in pairwise(greys)) >= 30
