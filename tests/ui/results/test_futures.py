"""Noise, the trade-off, and the Risk and Forecast pages."""

import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication


def test_noise_starts_from_the_fit_and_bad_values_are_marked(user):
    user.example("herring")
    user.type("model.fishing.F", "0.05")
    user.click(user.control("model.noise").box)
    assert (user.scenario.model.noise.sigma, user.scenario.model.noise.rho) == pytest.approx(
        (0.496, 0.139), abs=1e-3
    )
    user.type("model.noise.rho", "1")
    assert "must be below 1" in user.window.document.drafts.problem


def test_a_button_adapts_the_stock_to_an_f(user):
    user.example("herring")
    user.unfold("Trade-off (an assumption)")
    user.click(user.control("adapt").button)
    user.wait()
    assert user.scenario.model.trade_off.exponent == pytest.approx(1.6522, abs=1e-3)
    assert "is an assumption that no data fix" in user.answer
    user.type("view.adapted_to", "0.5")
    user.click(user.control("adapt").button)
    assert "choose a lower F" in user.messages[-1]


def test_the_risk_page(user):
    user.turn_to("Risk")
    user.wait()
    assert "how much recruitment varies" in user.answer
    user.example("herring")
    user.type("risk.runs", "300")
    user.wait()
    assert "Each run takes the best curve" in user.answer
    assert "Blim is only a suggestion, 73,400 t" in user.answer
    user.type("basis.b_lim", "0")
    assert "must be above 0" in user.window.document.drafts.problem
    user.type("basis.b_lim", "60000")
    user.type("basis.b_trigger", "0")
    user.control("basis.curves").ticks["editor"].trigger()
    user.wait()
    assert "σ = 0.496" in user.answer
    assert "too small a stock reaches 5 % at F = 0.2" in user.answer
    user.click_plot("risk", 0.3, 50)
    assert user.figure("runs").title.startswith(("Runs at F = 0.3", "Runs at F = 0.29"))
    user.command("undo")
    assert len(user.scenario.basis.curves) == 4


def test_the_forecast_page(user):
    user.example("herring")
    user.turn_to("Forecast")
    user.wait()
    assert "by 2061" in user.answer
    assert user.figure("stock").x.limits == (1957, 2061)
    user.click(user.control("keep").button)
    user.wait()
    user.press("Fish hard, then close")
    assert "After the closure of 2036" in user.answer
    assert "F = 0.376" in [curve.label for curve in user.figure("catch").curves]
    grid = user.control("forecast.policy").grid
    assert [grid.item(row, 0).text() for row in range(3)] == ["2012", "2036", ""]
    grid.item(1, 0).setText("2012")
    assert "repeats an earlier year" in grid.item(1, 0).toolTip()
    grid.item(1, 0).setText("2040")
    user.wait()
    user.drag("policy", (2040, 0), (2030, 0.2))
    moved = user.scenario.forecast.policy[1]
    assert (moved.year, moved.F) == (pytest.approx(19, abs=2), pytest.approx(0.2, abs=0.02))
    user.click_plot("policy", 2050, 0.5)
    assert len(user.scenario.forecast.policy) == 3
    user.click(user.control("view.path_on_pip").box)
    user.wait()
    assert "path of u" in [curve.label for curve in user.figure("pip").curves]


@pytest.mark.parametrize("text", ["Year\tF\n2011\t0.3\n2020\t0,1\n", "2011\t2020\t\n0.3\t0.1\t\n"])
def test_a_policy_is_pasted_as_columns_or_rows(user, text):
    user.example("herring")
    user.turn_to("Forecast")
    QApplication.clipboard().setText(text)
    grid = user.control("forecast.policy").grid
    grid.setFocus()
    user.qtbot.keySequence(grid, QKeySequence.StandardKey.Paste)
    assert [(c.year, c.F) for c in user.scenario.forecast.policy] == [(0, 0.3), (9, 0.1)]


def test_a_forecast_that_leaves_the_range_stops_and_offers_the_trade_off(user):
    user.example("herring")
    user.turn_to("Forecast")
    user.type("forecast.years", "300")
    user.type("forecast.genetic_cv", "0.1")
    user.wait()
    user.press("Close the fishery")
    assert "model means nothing" in user.answer
    assert user.figure("strategy").curves[0].x[-1] < 2311
    user.press("Assume a trade-off")
    assert "model means nothing" not in user.answer
