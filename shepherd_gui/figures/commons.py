"""The three panes of a commons scenario."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.commons.ensemble import Ensemble
from shepherd_gui.engine.commons.mean_field import OUTCOMES, MeanField
from shepherd_gui.engine.grids import Plane
from shepherd_gui.figures.spec import (
    Axis,
    Band,
    Category,
    Curve,
    Figure,
    Image,
    Layer,
    cell_edges,
    marks,
    stability_marks,
)
from shepherd_gui.model.commons import INCENTIVE_NAMES, CommonsModel, IncentiveMap

# In the order of OUTCOMES. All are light enough to draw orbits on.
_COLOURS = ("red fill", "sand fill", "sky fill", "green fill", "white", "grey fill")
_NAMES = (
    "collapse",
    "overuse by all",
    "partial restraint",
    "boom and bust",
    "full restraint",
    "undecided",
)
_SHORT = ("collapse", "overuse", "partial", "cycle", "full", "undecided")
_PAIR_COLOURS = {
    ("collapse", "full"): "purple fill",
    ("collapse", "partial"): "brown fill",
    ("collapse", "cycle"): "olive fill",
    ("overuse", "partial"): "brown fill",
    ("overuse", "cycle"): "olive fill",
    ("overuse", "full"): "purple fill",
    ("partial", "full"): "blue fill",
    ("cycle", "full"): "navy fill",
}
_UNIT = (-0.03, 1.03)


def _set_category(code: int) -> Category:
    members = [i for i in range(len(OUTCOMES)) if code >> i & 1]
    if len(members) == 1 or not members or members[-1] == OUTCOMES.index("undecided"):
        return Category(
            _NAMES[members[-1] if members else -1], _COLOURS[members[-1] if members else -1]
        )
    names = tuple(_SHORT[i] for i in members)
    return Category(" or ".join(names), _PAIR_COLOURS.get(names, "black"))  # type: ignore[arg-type]


def portrait(
    model: CommonsModel, field: MeanField, path: Floats, basins: Plane | None, runs: Ensemble | None
) -> Figure:
    layers: list[Layer] = []
    if basins:
        categories = tuple(
            Category(f"→ {name}", colour) for name, colour in zip(_NAMES, _COLOURS, strict=True)
        )
        layers.append(
            Image(
                basins.x, basins.y, basins.codes(0), "ends in", categories, pending=basins.pending
            )
        )
    if runs:
        layers.append(
            Curve(runs.runs[0, :, 0], runs.runs[0, :, 1], "one run", "purple fill", width=0.5)
        )
    layers.append(Curve(path[:, 0], path[:, 1], "path", "black", width=0.6))
    if field.cycle:
        layers.append(
            Curve(
                field.cycle.orbit[:, 0],
                field.cycle.orbit[:, 1],
                "lasting cycle",
                "navy fill",
                "dashed",
                width=1.4,
            )
        )
    layers.append(marks([(model.start.n, model.start.x)], "start", "black", "triangle"))
    layers += stability_marks(
        [(point.stability, point.n, point.x) for point in field.points], "black"
    )
    x, y = Axis("Resource left n", _UNIT), Axis("Share holding back x", _UNIT)
    hint = "Click to start from there."
    caption = "How the two move together (a phase portrait). The shade is where each start ends."
    return Figure(
        "portrait", "Resource and restraint", x, y, tuple(layers), hint=hint, caption=caption
    )


def series(model: CommonsModel, times: Floats, path: Floats, runs: Ensemble | None) -> Figure:
    layers: list[Layer] = []
    if runs:
        low, high = np.quantile(runs.runs[:, :, 0], [0.05, 0.95], axis=0)
        layers.append(Band(runs.times, low, high, "resource, 90 % band"))
        mean = runs.mean
        layers.append(
            Curve(runs.times[::10], mean[::10, 0], "mean resource", "blue", "none", "ring", 0.6)
        )
        layers.append(
            Curve(runs.times[::10], mean[::10, 1], "mean holding back", "red", "none", "cross", 0.6)
        )
    layers += [
        Curve(times, path[:, 0], "resource n", main=True),
        Curve(times, path[:, 1], "holding back x", "red", "dashed"),
    ]
    if model.finite:
        most = float(np.nanmax(path[:, 2]))
        layers.append(
            Curve(times, path[:, 2] / most, f"harvesters / {most:.4g}", "green", "dotted")
        )
    x, y = Axis("Time", (0.0, model.horizon)), Axis("Share of the maximum", (-0.03, 1.12))
    caption = "The resource, and the share of harvesters who hold back, from the start."
    return Figure("series", "Over time", x, y, tuple(layers), caption=caption)


def outcome_map(model: CommonsModel, settings: IncentiveMap, plane: Plane | None) -> Figure:
    if plane is None:
        return Figure.blank("map", "Outcomes by incentive", "Computing…")
    by_code = [_set_category(code) for code in range(1 << len(OUTCOMES))]
    categories = tuple(dict.fromkeys(by_code))
    codes = np.array([*map(categories.index, by_code), -1], np.int8)[plane.codes(0)]
    incentives = model.matrix.incentives()
    here = marks(
        [(incentives[settings.x], incentives[settings.y])], "this scenario", "black", "ring", 1.3
    )
    x, y = (Axis(INCENTIVE_NAMES[name], cell_edges(plane.x)) for name in (settings.x, settings.y))
    layers = Image(plane.x, plane.y, codes, "outcome", categories, pending=plane.pending), here
    caption = "How the game ends under other incentives. With “or”, the start decides."
    return Figure(
        "map", "Outcomes by incentive", x, y, layers, hint="Click to preview.", caption=caption
    )
