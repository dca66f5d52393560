"""Noise, the trade-off, and the Risk and Forecast pages."""

import pytest


def test_noise_starts_from_the_fit_and_bad_values_are_marked(user):
    user.example("herring")
    user.type("model.fishing.F", "0.05")
    user.click(user.control("model.noise").box)
    assert (user.scenario.model.noise.sigma, user.scenario.model.noise.rho) == pytest.approx(
        (0.496, 0.139), abs=1e-3
    )
    user.type("model.noise.rho", "1")
    assert "must be below 1" in user.window.sidebar.editor.problem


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
    assert "B_lim is only a suggestion, 73,400 t" in user.answer
    user.type("risk.b_lim", "0")
    assert "must be above 0" in user.window.results.bars["risk"].problem
    user.type("risk.b_lim", "60000")
    user.click(user.control("risk.bootstrap").box)
    user.click(user.control("ices").button)
    user.wait()
    assert "σ = 0.496" in user.answer
    assert "risk reaches 5 % at F = 0.2" in user.answer
    user.click_plot("risk", 0.3, 50)
    assert user.figure("runs").title.startswith(("Runs at F = 0.3", "Runs at F = 0.29"))
    user.command("undo")
    assert user.scenario.risk.f_cv == 0
