"""Stock-recruit data with its fitted curves."""

from collections.abc import Sequence

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.fits import Fit
from shepherd_gui.figures.spec import Axis, Curve, Dash, Figure, Guide, with_unit
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.model.population import Units

CURVE_STYLES: dict[str, tuple[str, Dash]] = {
    "shepherd": ("blue", "solid"),
    "beverton-holt": ("red", "dashed"),
    "ricker": ("green", "dotted"),
    "segmented": ("purple", "dash-dot"),
}


def fit_figures(
    data: StockRecruit, fits: Sequence[Fit], used: Fit | None, units: Units, earlier: Floats
) -> tuple[Figure, ...]:
    """`earlier` is (2, k): the pairs from before the basis's years."""
    stock, recruits = np.array(data.stock), np.array(data.recruits)
    top = 1.05 * max(stock.max(), earlier[0].max(initial=0))
    grid = np.linspace(top / 1000, top, 300)
    curves = [Curve(grid, f.recruits(grid), f.curve.title(), *CURVE_STYLES[f.curve]) for f in fits]
    observed = Curve(stock, recruits, "observed", "ink", "none", "ring", 0.8)
    x = Axis(with_unit("Spawning stock S", units.biomass), (0.0, top))
    y = Axis(
        with_unit("Recruits R", units.numbers), (0.0, 1.08 * earlier[1].max(initial=recruits.max()))
    )
    shown = used or min(fits, key=lambda fit: fit.aic)
    errors, colour = np.log(recruits / shown.recruits(stock)), CURVE_STYLES[shown.curve][0]
    years = np.array(data.years or range(1, stock.size + 1), float)

    def residuals(key: str, by: str, axis: Axis, at: Floats, caption: str) -> Figure:
        layers = (
            Guide("y", 0.0),
            Curve(at, errors, "residual", colour, "none", "circle", 0.8, False),
        )
        title = f"{shown.curve.title()} residuals by {by}"
        return Figure(key, title, axis, Axis("ln(observed / fitted)"), layers, caption=caption)

    return (
        Figure(
            "curves",
            "Stock and recruitment",
            x,
            y,
            (
                Curve(earlier[0], earlier[1], "earlier years", "grey", "none", "cross", 0.7),
                observed,
                *curves,
            ),
            caption="Each ring is one year's spawning stock and the recruits that it produced.",
        ),
        residuals(
            "years",
            "year",
            Axis("Year of spawning" if data.years else "Row"),
            years,
            "Runs above or below zero are spells of good or bad years.",
        ),
        residuals("residuals", "stock", x, stock, "A pattern here means the wrong shape of curve."),
    )
