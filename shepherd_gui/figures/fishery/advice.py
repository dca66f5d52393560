"""The advice rule with the stock on it, and where the advice takes the stock."""

from typing import Literal, NamedTuple

import numpy as np

from shepherd_gui.engine.fishery.outlook import Outcome
from shepherd_gui.figures.fishery.reference import fishing_name, stock_limits
from shepherd_gui.figures.spec import Axis, Curve, Figure, Guide, Layer, Marker, marks, with_unit
from shepherd_gui.model.evolution import EvolutionScenario

_TRAIL_YEARS, _PAST_YEARS = 10, 20


class Marks(NamedTuple):
    f_msy: float | None
    f_lim: float | None
    b_lim: float | None
    b_trigger: float | None

    def stock_lines(self, axis: Literal["x", "y"]) -> list[Layer]:
        return stock_limits(axis, self.b_lim, self.b_trigger)


class Ahead(NamedTuple):
    year: int  # of the advice
    interim: Outcome
    advised: Outcome | None


def _dot(outcome: Outcome, label: str, colour: str, marker: Marker) -> Curve:
    return marks([(outcome.stock, outcome.F)], label, colour, marker, 1.7)


def rule(scenario: EvolutionScenario, points: Marks, ahead: Ahead | None) -> Figure:
    model, history = scenario.model, scenario.history
    layers, stocks, rates = points.stock_lines("x"), [points.b_trigger or model.K], [0.01]
    if history:
        past = np.array([history.years, history.stock, history.mean_fishing(model)], float)
        years, stock, fishing = past[:, np.isfinite(past).all(axis=0)][:, -_TRAIL_YEARS:]
        if years.size:
            trail = f"{years[0]:.0f} to {years[-1]:.0f}"
            layers.append(Curve(stock, fishing, trail, "grey", marker="circle", width=0.6))
            stocks, rates = [*stocks, *stock], [*rates, *fishing]
    dots = []
    if ahead:
        dots.append(_dot(ahead.interim, f"{ahead.year - 1}, interim", "ink", "ring"))
    if ahead and ahead.advised:
        dots.append(_dot(ahead.advised, f"{ahead.year}, advised", "green", "diamond"))
    stocks += [dot.x[0] for dot in dots]
    rates += [*(dot.y[0] for dot in dots), points.f_msy or 0]
    right, top = 1.25 * max(stocks), 1.25 * max(rates)
    if points.f_msy:
        corner = points.b_trigger or 0.0
        line = np.array([[0, corner, right], [0, points.f_msy, points.f_msy]], float)
        layers.append(Curve(line[0], line[1], "advice rule", width=1.3, main=True))
    if points.f_lim and points.f_lim < 1.6 * top:
        layers.append(Guide("y", points.f_lim, "F_lim", "purple"))
        top = max(top, 1.1 * points.f_lim)
    layers += dots
    return Figure(
        "rule",
        "Advice rule",
        Axis(with_unit("Spawning stock", model.units.biomass), (0.0, right)),
        Axis(f"Fishing {fishing_name(model)}", (-0.03 * top, top)),
        tuple(layers),
        caption="F is F_MSY while the stock is above B_trigger, and falls in proportion below it.",
    )


def stock_ahead(scenario: EvolutionScenario, points: Marks, ahead: Ahead) -> Figure:
    history = scenario.history
    assert history is not None
    past = np.array([history.years, history.stock], float)[:, -_PAST_YEARS:]
    future = [ahead.interim.stock]
    future += [ahead.advised.stock, ahead.advised.stock_next] if ahead.advised else []
    years = ahead.year - 1 + np.arange(float(len(future)))
    layers = (
        *points.stock_lines("y"),
        Curve(past[0], past[1], "assessed", "ink"),
        Curve(years, np.array(future), "as advised", "green", marker="circle", main=True),
    )
    top = 1.1 * max(np.nanmax(past[1], initial=0), *future, points.b_trigger or points.b_lim or 0)
    return Figure(
        "ahead",
        "Spawning stock ahead",
        Axis("Year", (past[0, 0] - 0.5, ahead.year + 1.5)),
        Axis(with_unit("Spawning stock", scenario.model.units.biomass), (0.0, float(top) or 1.0)),
        layers,
        caption="With mean rates and weights, and average recruits.",
    )
