"""The three panes of an evolution scenario: landscape, series and PIP."""

from functools import partial

import contourpy
import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.evolution.pip import CompetitionGrid, InvasionGrid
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
    cell_edges,
)

LANDSCAPE, SERIES, PIP = "Fitness landscape", "Equilibrium series", "Pairwise invasibility"
# In the order of the engine's OUTCOMES.
CONTEST_CATEGORIES = (
    Category("both extinct", "red fill"),
    Category("tie", "green fill"),
    Category("resident wins", "navy fill"),
    Category("mutant wins", "white"),
    Category("resident leads", "blue fill"),
    Category("mutant leads", "sand fill"),
)
_UNCLEAR = Category("neutral or undecided", "grey fill")
_PIP_HINT = "Drag the line to change the resident. Click a cell to see its contest. Scroll to zoom."


def landscape(grid: InvasionGrid, points: int, focus: int, w: float | None) -> Figure:
    """Row and column `focus` of a grid whose first `points` strategies are the plot's axis."""
    axis, resident = grid.strategies[:points], float(grid.strategies[focus])
    name = "w" if resident == w else f"{resident:.5g}"
    layers: list[Layer] = [Guide("y", 0.0)]
    for cells, label, colour, dash in (
        (np.s_[:points, focus], f"rivals among {name}", "blue", "solid"),
        (np.s_[focus, :points], f"{name} among rivals", "red", "dashed"),
    ):
        values, noise = grid.values[cells], 2 * np.nan_to_num(grid.errors[cells], posinf=0.0)
        if np.nanmax(noise, initial=0) > 0.01 * np.nanmax(abs(values), initial=0):
            layers.append(Band(axis, values - noise, values + noise, colour=colour))
        layers.append(Curve(axis, values, label, colour, dash))  # type: ignore[arg-type]
    layers.append(Guide("x", resident, colour="green", dash="solid", draggable=True))
    x, y = (
        Axis("Strategy (abruptness of regulation)", cell_edges(axis)),
        Axis("Invasion fitness λ (/yr)"),
    )
    hint = "Drag the line to change the resident. Scroll to zoom."
    caption = "A rare newcomer spreads where its curve is above 0. A hilltop at 0 is safe."
    return Figure("landscape", LANDSCAPE, x, y, tuple(layers), hint=hint, caption=caption)


def series(
    values: Floats,
    quantity: str,
    first_year: float,
    u: float | None,
    overlays: tuple[Curve, ...] = (),
    band: Floats | None = None,
) -> Figure:
    steps = first_year + np.arange(float(values.size))
    label = "model" if u is None else f"u = {u:.5g}"
    curve = Curve(steps, values, label, marker="circle" if values.size <= 100 else "none")
    top = max(float(np.max(c.y, initial=0, where=np.isfinite(c.y))) for c in (curve, *overlays))
    layers: tuple[Layer, ...] = curve, *overlays
    if band is not None and np.isfinite(band).all():
        layers = (
            Band(steps[[0, -1]], np.full(2, band[0]), np.full(2, band[1]), "90 % of years"),
            *layers,
        )
        top = max(top, float(band[1]))
    y = Axis(quantity, (0.0, 1.08 * top or 1.0))
    title = SERIES if band is None else "One run"
    caption = "The stock from year to year, once it has settled under this strategy."
    return Figure("series", title, Axis("Year"), y, layers, caption=caption)


def contest(history: Floats, window: int, pair: tuple[float, float], outcome: int) -> Figure:
    steps = window * np.arange(1.0, len(history) + 1)
    layers = (
        Curve(steps, history[:, 0], f"resident u = {pair[0]:.5g}"),
        Curve(steps, history[:, 1], f"mutant v = {pair[1]:.5g}", "red", "dashed"),
    )
    title = f"Contest: {CONTEST_CATEGORIES[outcome].label}" if outcome >= 0 else "Contest"
    y = Axis(f"X, mean of {window} years")
    hint = "Click here to return to the equilibrium series."
    caption = "What happens when a few mutants are let loose among the residents."
    return Figure("series", title, Axis("Year"), y, layers, hint=hint, caption=caption)


def recruitment(
    newborns: Floats, recruits: dict[str, Floats], x_label: str, y_label: str
) -> Figure:
    styles: list[tuple[str, Dash]] = [("blue", "solid"), ("red", "dashed")]
    curves = tuple(
        Curve(newborns, values, label, *style)
        for (label, values), style in zip(recruits.items(), styles, strict=False)
    )
    top = max(float(np.nanmax(values, initial=0)) for values in recruits.values())
    x, y = Axis(x_label, (0.0, float(newborns[-1]))), Axis(y_label, (0.0, 1.08 * top or 1.0))
    caption = "How many young get through crowding. The larger u, the sharper the fall."
    return Figure("recruitment", "Recruitment curve", x, y, curves, caption=caption)


def invasion_layers(grid: InvasionGrid, points: int, view: str) -> tuple[Layer, ...]:
    axis = grid.strategies[:points]
    values, signs = grid.values[:points, :points], grid.signs[:points, :points]
    details = {"λ(v, u)": values, "standard error": grid.errors[:points, :points]}
    image = partial(
        Image,
        axis,
        axis,
        details=details,
        pending=None if grid.pending is None else grid.pending[:points, :points],
    )
    if view == "size":
        del details["λ(v, u)"]
        return image(values, "λ(v, u)"), *_zero_line(axis, values)
    if view == "mutual":
        tests = [np.isnan(signs + signs.T), signs * signs.T == 0, (signs > 0) & (signs.T > 0)]
        codes = np.select([*tests, signs > 0, signs.T > 0], [-1, 0, 1, 2, 3], 4)
        categories: tuple[Category, ...] = (
            _UNCLEAR,
            Category("both invade: coexistence", "red fill"),
            Category("only the mutant invades", "sand fill"),
            Category("only the resident invades", "navy fill"),
            Category("neither invades", "white"),
        )
        details["λ(u, v)"] = values.T
        return (image(codes, "outcome", categories),)
    categories = (
        Category("mutant fails", "blue fill"),
        _UNCLEAR,
        Category("mutant invades", "sand fill"),
    )
    codes = np.nan_to_num(signs + 1, nan=-1).astype(np.int8)
    return image(codes, "outcome", categories), *_zero_line(axis, values)


def _zero_line(axis: Floats, values: Floats) -> tuple[Curve, ...]:
    """The diagonal, and the zeros of λ/(v − u), which is smooth across it."""
    with np.errstate(invalid="ignore", divide="ignore"):
        quotient = values / (axis[:, None] - axis)
    inner = np.arange(1, axis.size - 1)
    quotient[inner, inner] = (quotient[inner - 1, inner] + quotient[inner + 1, inner]) / 2
    lines = contourpy.contour_generator(axis, axis, quotient, line_type="Separate").lines(0.0)
    gap = np.full((1, 2), np.nan)
    parts = [np.array([[axis[0]] * 2, [axis[-1]] * 2])]
    x, y = np.concatenate(parts + [part for line in lines for part in (gap, line)]).T
    return (Curve(x, y, "λ = 0", "black", width=0.6, in_legend=False),)


def competition_layers(grid: CompetitionGrid) -> tuple[Layer, ...]:
    details = {"resident mean X/K": grid.resident_means, "mutant mean X/K": grid.mutant_means}
    axis = grid.strategies
    return (Image(axis, axis, grid.outcomes, "outcome", CONTEST_CATEGORIES, details, grid.pending),)


def staircase(path: tuple[float, ...]) -> Curve:
    """Each mutant invades (a vertical step) and becomes the resident (a horizontal one)."""
    corners = np.repeat(path, 2)
    return Curve(corners[:-1], corners[1:], "search", "red", width=1.2)


def pip(axis: Floats, layers: tuple[Layer, ...], resident: float, view: str) -> Figure:
    title = {"mutual": "Mutual invasibility", "competition": "Competition"}.get(view, PIP)
    line = Guide("x", resident, colour="green", dash="solid", draggable=True)
    x, y = Axis("Resident u", cell_edges(axis)), Axis("Mutant v", cell_edges(axis))
    caption = {
        "mutual": "For each pair of strategies, which can spread when rare among the other.",
        "competition": "For each pair of strategies, which holds the stock after 50,000 years.",
    }.get(view, "Go up or down from the diagonal: in light cells that mutant can spread.")
    return Figure("pip", title, x, y, (*layers, line), hint=_PIP_HINT, caption=caption, square=True)
