"""A stock-recruit series through time: its step, its drift, a driver, and selection."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.change.drift import Drift
from shepherd_gui.engine.change.pairs import Dated
from shepherd_gui.engine.change.step import PARAMETERS, Shepherd, Steps
from shepherd_gui.figures.spec import (
    Axis,
    Band,
    Curve,
    Dash,
    Figure,
    Guide,
    Layer,
    Marker,
    with_unit,
)
from shepherd_gui.model.evidence.change import Effect
from shepherd_gui.model.field_data import span_text
from shepherd_gui.model.population import Units

PARAMETER_NAMES = {"a": "productivity a", "K": "capacity K", "c": "strategy c"}
_STYLES: dict[str, tuple[str, Dash]] = {
    "a": ("purple", "dotted"),
    "K": ("orange", "dashed"),
    "c": ("green", "solid"),
}
_YEAR = Axis("Year of spawning")


def periods(pairs: Dated, steps: Steps, hinted: bool, units: Units) -> Figure:
    step, top = steps.best[steps.leader], 1.05 * pairs.stock.max()

    def line(curve: Shepherd, upto: float) -> tuple[Floats, Floats]:
        stock = np.linspace(upto / 1000, upto, 200)
        return stock, stock * np.exp(curve.ratio(stock))

    layers = [
        Curve(*line(steps.constant, top), "no change", "grey", "dashed" if hinted else "solid")
    ]
    sides: tuple[tuple[slice, Shepherd, str, Marker], ...] = (
        (slice(step.split), step.before, "blue", "ring"),
        (slice(step.split, None), step.after, "red", "triangle"),
    )
    for rows, curve, colour, marker in sides:
        years, stock = pairs.years[rows], pairs.stock[rows]
        name = span_text(years[0], years[-1])
        layers += [
            Curve(stock, pairs.recruits[rows], name, colour, "none", marker, 0.9),
            Curve(
                *line(curve, 1.05 * stock.max()),
                f"curve of {name}",
                colour,
                "solid" if hinted else "dotted",
                in_legend=False,
            ),
        ]
    return Figure(
        "periods",
        "Before and after" if hinted else "The likeliest step, which chance could give",
        Axis(with_unit("Spawning stock S", units.biomass), (0.0, top)),
        Axis(with_unit("Recruits R", units.numbers), (0.0, 1.08 * pairs.recruits.max())),
        tuple(layers),
        caption="Each mark is one year. The two curves differ in one parameter alone.",
    )


def evidence_by_year(steps: Steps, critical: float) -> Figure:
    years = steps.years.astype(float)
    marker: Marker = "circle" if steps.years.size < 3 else "none"
    curves = [
        Curve(years, row, name, *_STYLES[name], marker)
        for name, row in zip(PARAMETERS, steps.evidence, strict=True)
    ]
    return Figure(
        "evidence",
        "Evidence for a step",
        Axis("First year after", (years[0] - 1, years[-1] + 1)),
        Axis("Evidence", (0.0, 1.1 * max(steps.statistic, critical, 1.0))),
        (Guide("y", critical, "p = 0.05"), *curves),
        caption="How much a step in productivity a, capacity K or strategy c improves the fit.",
    )


def productivity(pairs: Dated, drift: Drift) -> Figure:
    years = pairs.years.astype(float)
    seen = pairs.ratio + drift.b * pairs.stock
    low, middle, high = np.log([drift.low, drift.productivity, drift.high])
    return Figure(
        "drift",
        "Productivity",
        _YEAR,
        Axis("ln a"),
        (
            Band(years, low, high, "95 %"),
            Curve(years, seen, "each year", "grey", "none", "dot", in_legend=False),
            Curve(years, middle, "smoothed", width=1.3, in_legend=False),
        ),
        caption="Recruits per spawner once crowding is allowed for, and their slow wandering.",
    )


def partial_effect(effect: Effect, level: float | None) -> Figure:
    mean, values = float(effect.values.mean()), effect.values
    ends = np.array([values.min(), values.max()])
    reach = np.append(ends, mean if level is None else level)
    margin = 0.05 * np.ptp(reach)
    layers: list[Layer] = [
        Curve(values, effect.partial, "each year", "ink", "none", "ring", 0.7, in_legend=False),
        Curve(ends, effect.slope * (ends - mean), "fitted", in_legend=False),
    ]
    if level is not None:
        layers.append(Guide("x", level, "what-if", "green", "solid", draggable=True))
    return Figure(
        "driver",
        "The driver",
        Axis(
            effect.name + f", lag {effect.lag}" * bool(effect.lag),
            (float(reach.min() - margin), float(reach.max() + margin)),
        ),
        Axis("Change in ln a"),
        tuple(layers),
        hint="Click a level to try it as a what-if on every page.",
        caption="Recruits per spawner against the driver, once crowding is allowed for.",
    )


def selection(pairs: Dated, gradient: Floats) -> Figure:
    return Figure(
        "selection",
        "Past selection",
        _YEAR,
        Axis("Selection g"),
        (
            Guide("y", 0.0),
            Curve(pairs.years.astype(float), gradient, "g", "green", in_legend=False),
        ),
        caption="Above zero, that year's stock favoured more abrupt regulation; below, gentler.",
    )
