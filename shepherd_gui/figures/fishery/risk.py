"""Catch, spawning stock and risk against F, and the runs at one F."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.chain import Chain
from shepherd_gui.engine.fishery.risk import RiskProfile
from shepherd_gui.figures.fishery.reference import fishing_axis, stock_limits
from shepherd_gui.figures.spec import Axis, Band, Curve, Figure, Guide, Layer, marks, with_unit
from shepherd_gui.model.fishery.risk import RiskSettings
from shepherd_gui.model.population import Population

_HINT = "Click an F to see its runs over time."
_RUNS_SHOWN = 3


def _spread(x: Floats, percentiles: Floats) -> list[Layer]:
    return [
        Band(x, percentiles[0], percentiles[2], "5 to 95 %"),
        Curve(x, percentiles[1], "median", main=True),
    ]


def _limits(settings: RiskSettings) -> list[Layer]:
    return stock_limits("y", settings.b_lim, settings.b_trigger)


def from_zero(label: str, layers: Sequence[Layer]) -> Axis:
    """Tall enough for every band, curve and reference level."""
    tops = [0.0]
    for layer in layers:
        if isinstance(layer, Curve | Band):
            values = layer.y if isinstance(layer, Curve) else layer.high
            tops.append(float(values[np.isfinite(values)].max(initial=0)))
        elif isinstance(layer, Guide) and layer.axis == "y":
            tops.append(layer.at)
    return Axis(label, (0.0, 1.06 * max(tops) or 1.0))


@dataclass(frozen=True)
class AgainstFishing:
    steady: RiskProfile
    ruled: RiskProfile  # with the trigger, if there is one
    points: Chain
    model: Population
    settings: RiskSettings
    shown: float  # the F whose runs are drawn

    def _figure(self, key: str, title: str, y: Axis, layers: list[Layer], caption: str) -> Figure:
        x = fishing_axis(self.model, *self.steady.fishing[[0, -1]].tolist())
        if self.points.f_msy:
            layers.append(Guide("x", self.points.f_msy, "F_MSY", "ink", "dashed"))
        layers.append(Guide("x", self.shown, "F of the runs", "green", "solid"))
        return Figure(key, title, x, y, tuple(layers), hint=_HINT, caption=caption)

    def _amounts(self, name: str) -> list[Layer]:
        layers = _spread(self.steady.fishing, getattr(self.steady, name))
        if self.ruled is not self.steady:
            median = getattr(self.ruled, name)[1]
            layers.append(Curve(self.ruled.fishing, median, "with the trigger", "purple", "dotted"))
        return layers

    def catch(self, measure: str) -> Figure:
        profile, points = self.steady, self.points

        def on_median(*values: float | None) -> list[tuple[float, float]]:
            inside = (f for f in values if f and profile.fishing[0] <= f <= profile.fishing[-1])
            return [(f, float(np.interp(f, profile.fishing, profile.catch[1]))) for f in inside]

        layers = [
            *self._amounts("catch"),
            marks(on_median(points.peak.value), "F_peak", "ink", "diamond", 1.2),
            marks(on_median(points.low, points.high), "range of F_MSY", "ink", "ring"),
        ]
        label = with_unit(f"{measure.title()} per year", self.model.units.biomass)
        caption = "The yearly yield in the long run, through good and bad years."
        return self._figure("catch", "Yield", from_zero(label, layers), layers, caption)

    def stock(self) -> Figure:
        label = with_unit("Spawning stock", self.model.units.biomass)
        layers = [*self._amounts("stock"), *_limits(self.settings)]
        caption = "The spawning stock in the long run, through good and bad years."
        return self._figure("stock", "Spawning stock", from_zero(label, layers), layers, caption)

    def risk(self) -> Figure:
        if not self.settings.b_lim:
            return Figure.blank("risk", "Risk", "Enter B_lim, the spawning stock to stay above.")
        values, triggered = self.steady.fishing, self.ruled is not self.steady
        name = "constant F" if triggered else "risk"
        layers: list[Layer] = [Guide("y", 5.0), Curve(values, 100 * self.steady.risk, name, "red")]
        if triggered:
            ruled = 100 * self.ruled.risk
            layers.append(Curve(values, ruled, "with the trigger", "purple", "dotted"))
        if safe := self.points.safe.value:
            layers.append(marks([(safe, 5)], "F_p05", "ink", "triangle", 1.2))
        if half := self.ruled.crossing(0.5):
            layers.append(marks([(half, 50)], "F_p50", "ink", "square", 1.2))
        caption = "How often, in the long run, the spawning stock is below its limit."
        y = Axis("Years below B_lim (%)", (-2.0, 103.0))
        return self._figure("risk", "Risk", y, layers, caption)


def over_time(
    runs: Floats, percentiles: Floats, model: Population, settings: RiskSettings, fishing: float
) -> Figure:
    years = np.arange(float(runs.shape[1]))
    some = [
        Curve(years, run, "single runs", "grey", width=0.5, in_legend=not i)
        for i, run in enumerate(runs[:_RUNS_SHOWN])
    ]
    band, median = _spread(years, percentiles)
    caption = "Possible futures at one F. The other plots pool their last years."
    layers = band, *some, median, *_limits(settings)
    y = from_zero(with_unit("Spawning stock", model.units.biomass), layers)
    return Figure(
        "runs",
        f"Runs at F = {fishing:.3g}",
        Axis("Year", (0.0, float(years[-1]))),
        y,
        layers,
        caption=caption,
    )
