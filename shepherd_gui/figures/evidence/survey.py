"""Many stocks side by side. A mark's `names` entry says which stock it is."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from shepherd_gui.engine.change.pairs import LEVEL
from shepherd_gui.engine.change.step import Shepherd
from shepherd_gui.figures.evidence.change import PARAMETER_NAMES
from shepherd_gui.figures.fishery.reference import KOBE_AXES, kobe_quadrants
from shepherd_gui.figures.spec import Axis, Curve, Figure, Guide, Layer, Marker
from shepherd_gui.model.field_data import StockRecruit

Row = Mapping[str, Any]
_Point = tuple[str, float, float]
_C_RANGE, _MOST_TICKS, _LONGEST_TICK = (1.0, 10.0), 14, 20
_HINT = "Click a mark to see its stock."
_STEP_STYLES: dict[str | None, tuple[str, Marker]] = {
    "a": ("purple", "square"),
    "K": ("orange", "triangle"),
    "c": ("green", "circle"),
    None: ("grey", "ring"),
}


def _marks(points: Sequence[_Point], label: str, colour: str, marker: Marker, size: float) -> Curve:
    x, y = np.array([point[1:] for point in points], float).reshape(-1, 2).T
    return Curve(x, y, label, colour, "none", marker, size, names=tuple(p[0] for p in points))


def _chosen(points: Sequence[_Point], selected: str) -> Curve:
    return _marks([point for point in points if point[0] == selected], "", "red", "diamond", 1.5)


def _segments(ends: Sequence[tuple[float, ...]], colour: str, width: float) -> Curve:
    """Each is x and y at one end, and then at the other."""
    x, y = np.array([(*each, np.nan, np.nan) for each in ends], float).reshape(-1, 2).T
    return Curve(x, y, "", colour, width=width, in_legend=False)


def _ticks(rows: Sequence[Row]) -> tuple[tuple[float, str], ...]:
    """Few stocks are named, and of many the larger groups."""
    if len(rows) <= _MOST_TICKS:
        named = [(-float(i), 1, row["name"]) for i, row in enumerate(rows)]
    else:
        runs = groupby(range(len(rows)), lambda i: rows[i]["group"])
        named = [(-float(np.mean(own := list(run))), len(own), name) for name, run in runs if name]
    kept: list[tuple[float, str]] = []
    for place, _, name in sorted(named, key=lambda each: -each[1]):
        if all(abs(place - other) >= len(rows) / _MOST_TICKS for other, _ in kept):
            kept.append((place, name[: _LONGEST_TICK - 1] + "…" if name[_LONGEST_TICK:] else name))
    return tuple(kept)


def strategies(rows: Sequence[Row], selected: str) -> Figure:
    rows = sorted((row for row in rows if row["c"]), key=lambda r: (r["group"], r["c"]["value"]))
    size, (least, most) = min(0.9, 5 / max(len(rows), 1) ** 0.45), _C_RANGE
    points = [(row["name"], row["c"]["value"], -float(i)) for i, row in enumerate(rows)]
    layers: list[Layer] = [
        Guide("y", 0.5 - i) for i in range(1, len(rows)) if rows[i]["group"] != rows[i - 1]["group"]
    ]
    marks = []
    for fixed, label, colour in ((False, "not fixed", "grey"), (True, "fixed", "blue")):
        own = [i for i, row in enumerate(rows) if (None not in row["c"].values()) == fixed]
        ends = [(rows[i]["c"]["low"] or least, -i, rows[i]["c"]["high"] or most, -i) for i in own]
        layers.append(_segments(ends, colour if fixed else "grey fill", 0.7 * size))
        marks.append(_marks([points[i] for i in own], label, colour, "circle", size))
    return Figure(
        "strategies",
        "The strategy c",
        Axis("c, with its 95 % interval", (0.8, 10.2)),
        Axis("Stocks", (0.3 - max(len(rows), 1), 0.7), _ticks(rows)),
        (*layers, *marks, _chosen(points, selected)),
        hint=_HINT,
        caption="A line for each stock, by group. A grey one runs into a bound of the fit.",
    )


def step_years(rows: Sequence[Row], selected: str) -> Figure:
    tested = [row for row in rows if row["step"]]
    changed = [row for row in tested if row["step"]["p"] <= LEVEL]
    heights: dict[int, int] = {}
    points: dict[str | None, list[_Point]] = {name: [] for name in _STEP_STYLES}
    for name, own in points.items():
        for row in (row for row in changed if row["step"]["parameter"] == name):
            year = row["step"]["year"]
            heights[year] = heights.get(year, 0) + 1
            own.append((row["name"], year, heights[year]))
    years = [*heights] or [row["step"]["year"] for row in tested]
    return Figure(
        "steps",
        "Years of steps",
        Axis("First year after", (min(years) - 2, max(years) + 2)),
        Axis("Stocks", (0.0, max(4, *heights.values(), 0) + 0.6)),
        (
            *(_marks(own, name or "?", *_STEP_STYLES[name], 0.8) for name, own in points.items()),
            _chosen([point for own in points.values() for point in own], selected),
        ),
        hint=_HINT,
        caption=f"Steps with p ≤ 0.05, in {', '.join(PARAMETER_NAMES.values())} or undecided (?).",
    )


def kobe(rows: Sequence[Row], selected: str) -> Figure:
    points = [(r["name"], s["stock_ratio"], s["f_ratio"]) for r in rows if (s := r["status"])]
    right, top = (1.08 * max(1.5, *(float(point[i]) for point in points)) for i in (1, 2))
    return Figure(
        "kobe",
        "Kobe plot",
        Axis(KOBE_AXES[0], (0.0, right)),
        Axis(KOBE_AXES[1], (0.0, top)),
        (
            *kobe_quadrants(right, top),
            _marks(points, "", "ink", "circle", 0.7),
            _chosen(points, selected),
        ),
        hint=_HINT,
        caption="Each stock's last year. Upper left: fished too hard, and the stock too small.",
    )


def selection(rows: Sequence[Row], selected: str) -> Figure:
    """Of the stocks that have a gradient."""
    points = [(row["name"], row["f_now"], row["selection"]["gradient"]) for row in rows]
    clear = {row["name"] for row in rows if row["selection"]["direction"] != "undecided"}
    ends = [
        (row["f_now"], own["gradient_low"], row["f_now"], own["gradient_high"])
        for row in rows
        if (own := row["selection"])["gradient_low"] is not None
    ]
    marks = (
        _marks([p for p in points if p[0] not in clear], "undecided", "grey", "ring", 0.7),
        _marks([p for p in points if p[0] in clear], "", "green", "circle", 0.7),
    )
    return Figure(
        "selection",
        "Selection",
        Axis("F now"),
        Axis("Selection g"),
        (Guide("y", 0.0), _segments(ends, "grey fill", 0.5), *marks, _chosen(points, selected)),
        hint=_HINT,
        caption="With 90 % intervals. Above zero more abrupt regulation is favoured.",
    )


def preview(row: Row, data: StockRecruit) -> Figure:
    stock, recruits, step = np.array(data.stock), np.array(data.recruits), row["step"]
    sides: list[tuple[Any, Any, str, str, Marker]] = [
        (slice(None), row["fits"]["shepherd"]["parameters"], "", "blue", "ring")
    ]
    if step and step["p"] <= LEVEL:
        late = np.array(data.years) >= step["year"]
        sides = [
            (~late, step["before"], "before", "blue", "ring"),
            (late, step["after"], f"from {step['year']}", "red", "triangle"),
        ]
    layers = []
    for own, curve, label, colour, marker in sides:
        x = np.linspace(0.001, 1.05, 120) * stock[own].max()
        layers += [
            Curve(stock[own], recruits[own], label, colour, "none", marker, 0.7),
            Curve(x, x * np.exp(Shepherd(**curve).ratio(x)), "", colour, in_legend=False),
        ]
    return Figure(
        "stock",
        row["name"],
        Axis("Spawning stock S", (0.0, 1.05 * stock.max())),
        Axis("Recruits R", (0.0, 1.08 * recruits.max())),
        tuple(layers),
        caption="One stock's pairs and its Shepherd curve, or both curves if it has changed.",
    )
