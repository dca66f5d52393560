"""Catch, spawning stock and risk against F, and the runs at one F."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.risk import RiskProfile
from shepherd_gui.figures.reference import fishing_axis
from shepherd_gui.figures.spec import Axis, Band, Curve, Figure, Guide, Layer, marks, with_unit
from shepherd_gui.model.population import Population
from shepherd_gui.model.risk import RiskSettings

_HINT = "Click an F to see its runs over time."
_RUNS_SHOWN = 3


def _spread(x: Floats, percentiles: Floats) -> list[Layer]:
    return [
        Band(x, percentiles[0], percentiles[2], "5 to 95 %"),
        Curve(x, percentiles[1], "median"),
    ]


def _limits(settings: RiskSettings) -> list[Layer]:
    lines: list[Layer] = (
        [Guide("y", settings.b_lim, "B_lim", "red", "dashed")] if settings.b_lim else []
    )
    return lines + (
        [Guide("y", settings.b_trigger, "trigger", "orange", "dash-dot")]
        if settings.b_trigger
        else []
    )


def _from_zero(label: str, percentiles: Floats, floor: float | None = None) -> Axis:
    """Tall enough for the band, unless a few runs would flatten the median."""
    top = min(float(percentiles[2].max()), 5 * float(percentiles[1].max()) or np.inf)
    return Axis(label, (0.0, 1.06 * max(top, floor or 0) or 1.0))


def against_fishing(
    profile: RiskProfile, model: Population, settings: RiskSettings, shown: float
) -> tuple[Figure, ...]:
    values, unit = profile.fishing, model.units.biomass
    x, here = (
        fishing_axis(model, float(values[0]), float(values[-1])),
        Guide("x", shown, "F of the runs", "green", "solid"),
    )
    catch = _spread(values, profile.catch)
    if peak := profile.peak:
        ends = [(f, 0.95 * peak[1]) for f in profile.near_peak if f]
        catch += [
            marks([peak], "F_MSY", "ink", "diamond", 1.2),
            marks(ends, "its range", "ink", "ring"),
        ]
    risk = Figure.blank("risk", "Risk", "Enter B_lim, the spawning stock to stay above.")
    if settings.b_lim:
        layers: list[Layer] = [Guide("y", 5.0), Curve(values, 100 * profile.risk, "risk", "red")]
        for level, name, marker in ((0.05, "F_p05", "triangle"), (0.5, "F_p50", "square")):
            if f := profile.crossing(level):
                layers.append(marks([(f, 100 * level)], name, "ink", marker, 1.2))  # type: ignore[arg-type]
        caption = "How often, in the long run, the spawning stock is below its limit."
        risk = Figure(
            "risk",
            "Risk",
            x,
            Axis("Years below B_lim (%)", (-2.0, 103.0)),
            (*layers, here),
            hint=_HINT,
            caption=caption,
        )
    return (
        Figure(
            "catch",
            "Catch",
            x,
            _from_zero(with_unit("Catch per year", unit), profile.catch),
            (*catch, here),
            hint=_HINT,
            caption="The yearly catch in the long run, through good and bad years.",
        ),
        Figure(
            "stock",
            "Spawning stock",
            x,
            _from_zero(with_unit("Spawning stock", unit), profile.stock, settings.b_lim),
            (*_spread(values, profile.stock), *_limits(settings), here),
            hint=_HINT,
            caption="The spawning stock in the long run, through good and bad years.",
        ),
        risk,
    )


def over_time(
    runs: Floats, percentiles: Floats, model: Population, settings: RiskSettings, fishing: float
) -> Figure:
    years = np.arange(float(runs.shape[1]))
    some = [
        Curve(years, run, "single runs", "grey", width=0.5, in_legend=not i)
        for i, run in enumerate(runs[:_RUNS_SHOWN])
    ]
    band, median = _spread(years, percentiles)
    y = _from_zero(with_unit("Spawning stock", model.units.biomass), percentiles, settings.b_lim)
    caption = "Possible futures at one F. The other plots pool their last years."
    layers = band, *some, median, *_limits(settings)
    return Figure(
        "runs",
        f"Runs at F = {fishing:.3g}",
        Axis("Year", (0.0, float(years[-1]))),
        y,
        layers,
        caption=caption,
    )
