"""The plots of a sweep, and the outcome map."""

from collections.abc import Callable

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.results import Attractor, Estimate
from shepherd_gui.engine.fishery.averages import Fishery
from shepherd_gui.engine.grids import Plane
from shepherd_gui.engine.sweeps import outcome_map
from shepherd_gui.engine.sweeps.sweep import Point, SweepResult
from shepherd_gui.figures.spec import (
    Axis,
    Band,
    Category,
    Curve,
    Dash,
    Figure,
    Guide,
    Image,
    Layer,
    Marker,
    cell_edges,
    marks,
    with_unit,
)

_THRESHOLDS: dict[str, tuple[str, str, Dash]] = {
    "r0_two": ("R0 = 2", "grey", "dotted"),
    "collapse": ("collapse", "ink", "solid"),
    "esnis_lost": ("ESNIS lost", "red", "dashed"),
    "esnis_gained": ("ESNIS gained", "green", "dash-dot"),
    "oscillation_begins": ("oscillation begins", "red", "dashed"),
    "chaos_begins": ("chaos begins", "orange", "solid"),
    "chaos_ends": ("chaos ends", "orange", "dash-dot"),
}
_CLASSES: dict[str, tuple[str, Marker]] = {
    "ESNIS": ("blue", "circle"),
    "convergence-stable ESS": ("green", "square"),
    "Garden of Eden": ("purple", "diamond"),
    "branching point": ("red", "triangle"),
    "repeller": ("orange", "cross"),
    "undecided": ("grey", "ring"),
}
# In the order of engine.outcome_map.FATES.
FATE_CATEGORIES = (
    Category("uninvadable (ESNIS)", "sky fill"),
    Category("other end point", "green fill"),
    Category("end point in chaos", "red fill"),
    Category("ever gentler", "white"),
    Category("ever more abrupt", "navy fill"),
    Category("extinct", "black"),
    Category("neutral or undecided", "grey fill"),
    Category("steady", "white"),
    Category("cycle", "sky fill"),
    Category("quasi-periodic", "green fill"),
    Category("chaotic", "red fill"),
    Category("varies by chance", "sand fill"),
    Category("unclassed end point", "olive fill"),
)
_HINT = "Click a point to preview it. Scroll to zoom."
_CAPTIONS = {
    "Where evolution ends": "The singular strategies at each value. The marks say of what kind.",
    "Bifurcation diagram": "One dot is a steady stock, a few are a cycle, and a smear is chaos.",
    "Lyapunov exponent": "Below 0 a disturbance dies away. Above 0 the stock is chaotic.",
    "Period": "How many years the stock takes to repeat itself.",
    "Yield": "The long-run catch at each value.",
    "Spawning stock": "The long-run spawning stock at each value.",
    "Lifetime output": "Young per newborn in a sparse stock. Below 1 the stock dies out.",
}


def _along(
    key: str,
    title: str,
    x: Axis,
    y: Axis,
    layers: list[Layer],
    result: SweepResult,
    named: bool = False,
) -> Figure:
    """A figure with the thresholds marked."""
    for threshold in result.thresholds or ():
        name, colour, dash = _THRESHOLDS[threshold.kind]
        layers.append(Guide("x", threshold.value, name * named, colour, dash))
    return Figure(key, title, x, y, tuple(layers), hint=_HINT, caption=_CAPTIONS[title])


def _curve(result: SweepResult, y: Callable[[Point], float]) -> tuple[Floats, Floats]:
    return np.array([p.step.value for p in result.points]), np.array([y(p) for p in result.points])


def strategies(result: SweepResult, x: Axis, every_branch: bool) -> Figure:
    def evolved(point: Point) -> float:
        resident = point.step.answer.lasting
        return resident.strategy if resident else np.nan

    values, path = _curve(result, evolved)
    layers: list[Layer] = [Curve(values, path, "evolution's path", "ink", width=0.5)]
    found = [(p.step.value, s.singular) for p in result.points for s in p.strategies]
    top = np.max(path, initial=0, where=np.isfinite(path))
    if top and not every_branch:
        found = [(value, singular) for value, singular in found if singular.strategy <= 1.3 * top]
    for label, (colour, marker) in _CLASSES.items():
        points = [
            (value, singular.strategy) for value, singular in found if singular.label == label
        ]
        layers += [marks(points, label, colour, marker, size=0.7)] if points else []
    doubts = [p.step.answer.singular for p in result.points]
    reach = np.array(
        [s.uncertainty if s and s.attractor.kind == "stochastic" else np.nan for s in doubts], float
    )
    if np.isfinite(reach).any():
        layers.insert(0, Band(values, path - reach, path + reach, "95 % interval"))
    return _along(
        "branches",
        "Where evolution ends",
        x,
        Axis("Evolved strategy w"),
        layers,
        result,
        named=True,
    )


def bifurcation(result: SweepResult, x: Axis, named: bool) -> Figure:
    samples = [point.fishery.newborns for point in result.points]
    values = np.repeat([point.step.value for point in result.points], [len(s) for s in samples])
    dots = Curve(
        values, np.concatenate([np.empty(0), *samples]), "X", "blue", "none", "dot", in_legend=False
    )
    return _along(
        "bifurcation", "Bifurcation diagram", x, Axis("Newborns X"), [dots], result, named
    )


def _attractor(point: Point) -> Attractor | None:
    return point.step.answer.attractor if point.step.answer.lasting else None


def lyapunov(result: SweepResult, x: Axis) -> Figure:
    data = _curve(result, lambda p: a.lyapunov if (a := _attractor(p)) else np.nan)
    curve = Curve(*data, "Lyapunov exponent", marker="circle", width=0.7, in_legend=False)
    y = Axis("Lyapunov exponent")
    return _along("dynamics", "Lyapunov exponent", x, y, [Guide("y", 0.0), curve], result)


def period(result: SweepResult, x: Axis) -> Figure:
    found = [(p.step.value, a) for p in result.points if (a := _attractor(p))]
    layers: list[Layer] = [
        marks([(v, a.period) for v, a in found if a.period], "period", "blue", "circle", size=0.7),
        marks(
            [(v, 0) for v, a in found if a.kind == "quasi-periodic"],
            "quasi-periodic",
            "green",
            "ring",
            size=0.7,
        ),
        marks(
            [(v, 0) for v, a in found if a.kind == "chaotic"], "chaotic", "red", "cross", size=0.7
        ),
    ]
    return _along("dynamics", "Period", x, Axis("Years (0: no cycle)"), layers, result)


def _both_ways(
    result: SweepResult, evolves: bool, pick: Callable[[Fishery], Estimate]
) -> list[Layer]:
    label = "stock evolves" if evolves else "stock"
    layers: list[Layer] = [Curve(*_curve(result, lambda p: pick(p.fishery).value), label)]
    if result.held_strategy is not None:
        held = _curve(result, lambda p: pick(p.held).value if p.held else np.nan)
        layers.append(Curve(*held, f"u held at {result.held_strategy:.4g}", "red", "dashed"))
    return layers


def catch(result: SweepResult, x: Axis, evolves: bool, unit: str) -> Figure:
    layers = _both_ways(result, evolves, lambda fishery: fishery.catch)
    peaks = [
        (p.value, p.catch.value) for p in (result.peak, result.held_peak) if p and not p.at_edge
    ]
    layers.append(marks(peaks, "peak yield", "ink", "diamond"))
    return _along("yield", "Yield", x, Axis(with_unit("Mean yearly yield", unit)), layers, result)


def spawning_stock(result: SweepResult, x: Axis, evolves: bool, unit: str) -> Figure:
    layers = _both_ways(result, evolves, lambda fishery: fishery.spawning_stock)
    return _along(
        "spawning",
        "Spawning stock",
        x,
        Axis(with_unit("Mean spawning stock", unit)),
        layers,
        result,
    )


def reproduction_number(result: SweepResult, x: Axis) -> Figure:
    curve = Curve(
        *_curve(result, lambda p: p.step.stock.reproduction_number), "R0", in_legend=False
    )
    layers: list[Layer] = [Guide("y", 1.0, "replacement"), Guide("y", 2.0), curve]
    return _along("r0", "Lifetime output", x, Axis("R0"), layers, result, named=True)


def outcomes(
    plane: Plane, titles: tuple[str, str], here: tuple[float, float]
) -> tuple[Figure, ...]:
    x, y = Axis(titles[0], cell_edges(plane.x)), Axis(titles[1], cell_edges(plane.y))
    details = {
        "w": plane.layers[outcome_map.STRATEGY],
        "period": plane.layers[outcome_map.PERIOD],
        "R0": plane.layers[outcome_map.R0],
    }
    image = Image(
        plane.x,
        plane.y,
        plane.codes(outcome_map.FATE),
        "outcome",
        FATE_CATEGORIES,
        details,
        plane.pending,
    )
    layers = image, marks([here], "this scenario", "black", "ring", size=1.3)
    hint, caption = "Click a cell to preview it.", "Each cell is the stock evolved at those values."
    return (Figure("map", "Evolutionary outcome", x, y, layers, hint=hint, caption=caption),)
