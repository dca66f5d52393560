"""Stock-recruit data with its fitted curves."""

from collections.abc import Sequence

import numpy as np

from shepherd_gui.engine.fits import Fit
from shepherd_gui.figures.spec import Axis, Curve, Dash, Figure, Guide
from shepherd_gui.model.field_data import StockRecruit

_STYLES: dict[str, tuple[str, Dash]] = {
    "shepherd": ("blue", "solid"),
    "beverton-holt": ("red", "dashed"),
    "ricker": ("green", "dotted"),
}


def fit_figures(data: StockRecruit, fits: Sequence[Fit]) -> tuple[Figure, ...]:
    stock, recruits = np.array(data.stock), np.array(data.recruits)
    top = 1.05 * stock.max()
    grid = np.linspace(top / 1000, top, 300)
    curves = [Curve(grid, f.recruits(grid), f.curve.title(), *_STYLES[f.curve]) for f in fits]
    observed = Curve(stock, recruits, "observed", "ink", "none", "ring", 0.8)
    x, y = Axis("Spawning stock S", (0.0, top)), Axis("Recruits R", (0.0, 1.08 * recruits.max()))
    best = min(fits, key=lambda fit: fit.aic)
    errors = np.log(recruits / best.recruits(stock))
    residuals = Curve(
        stock, errors, "residual", _STYLES[best.curve][0], "none", "circle", 0.8, False
    )
    title = f"Residuals of the {best.curve.title()} fit"
    return (
        Figure("curves", "Stock and recruitment", x, y, (observed, *curves)),
        Figure("residuals", title, x, Axis("ln(observed / fitted)"), (Guide("y", 0.0), residuals)),
    )
