"""Sexes, areas, seasons and iterations become one stock that behaves as they did."""

import numpy as np
import pytest

from shepherd_gui.importing.assessment.dimensions import collapse
from shepherd_gui.model.problems import InputError


def random_stock(units=1, seasons=1, areas=1):
    draw, shape = np.random.default_rng(1).uniform, (4, 5, units, seasons, areas, 1)
    shares = "fishing mortality maturity weight catch_weight fishing_before natural_before"
    stock = {role: draw(0.1, 0.9, shape) for role in shares.split()}
    return stock | {"numbers": draw(10, 1000, shape)}


def outcomes(stock):
    numbers, f, m = stock["numbers"], stock["fishing"], stock["mortality"]
    reaching = np.exp(-f * stock["fishing_before"] - m * stock["natural_before"])
    return {
        "survivors": numbers * np.exp(-f - m),
        "catch": numbers * f / (f + m) * (1 - np.exp(-f - m)) * stock["catch_weight"],
        "stock": numbers * reaching * stock["weight"] * stock["maturity"],
    }


def test_sexes_and_areas_keep_survivors_catch_and_spawning_stock():
    stock = random_stock(units=2, areas=3)
    one, notes = collapse(stock, ["F", "M"])
    for name, values in outcomes(stock).items():
        assert outcomes(one)[name] == pytest.approx(values.sum((2, 3, 4, 5)), rel=1e-12)
    assert "2 sexes (F, M) and 3 areas" in notes[0]


def test_a_plain_stock_is_untouched():
    stock = random_stock()
    one, notes = collapse(stock, ["unique"])
    assert notes == []
    assert all(np.array_equal(one[role], stock[role].squeeze()) for role in stock)


def test_iterations_give_their_median():
    one, notes = collapse({"fishing": np.array([0.1, 5, 0.3]).reshape(1, 1, 1, 1, 1, 3)}, [])
    assert one["fishing"].tolist() == [[0.3]]
    assert "median of 3 iterations" in notes[0]


def test_seasons_keep_survivors_and_spawners_with_late_recruits():
    stock = random_stock(seasons=4)
    total = stock["fishing"] + stock["mortality"]
    stock["numbers"] = stock["numbers"][:, :, :, :1] * np.exp(total - total.cumsum(3))
    stock["numbers"][:, 0, :, :2] = stock["maturity"][:, 0] = 0
    stock["maturity"][:, :, :, [0, 2, 3]] = 0
    one, notes = collapse(stock, [])
    seasonal, yearly = outcomes(stock), outcomes(one)
    assert one["numbers"][:, 0] == pytest.approx(stock["numbers"][:, 0, 0, 2, 0, 0])
    assert yearly["survivors"] == pytest.approx(seasonal["survivors"][:, :, 0, 3, 0, 0])
    assert yearly["stock"] == pytest.approx(seasonal["stock"][:, :, 0, 1, 0, 0])
    assert "season 2" in notes[0]
    assert "later season" in notes[1]


def test_areas_that_share_one_stock_are_fleets():
    stock = random_stock() | {"fishing": random_stock(areas=2)["fishing"]}
    assert collapse(stock, [])[0]["fishing"] == pytest.approx(stock["fishing"].sum(4).squeeze())


@pytest.mark.parametrize("at_once", [False, True])
def test_a_harvest_rate_becomes_the_f_that_the_cohorts_show(at_once):
    stock = random_stock()
    f, m, numbers = stock["fishing"], stock["mortality"], stock["numbers"]
    f[0, 0], f[1, 1] = 0, 4
    for year in range(3):
        numbers[year + 1, 1:] = (numbers * np.exp(-f - m))[year, :-1]
    rate = 1 - np.exp(-f) if at_once else f / (f + m) * (1 - np.exp(-f - m))
    one, _ = collapse(stock | {"fishing": rate}, [], harvest_rate=True)
    assert one["fishing"] == pytest.approx(f.squeeze())


def test_tables_that_are_divided_differently_are_refused():
    with pytest.raises(InputError, match="not divided in the same way"):
        collapse(random_stock(seasons=4) | {"weight": random_stock(seasons=2)["weight"]}, [])
