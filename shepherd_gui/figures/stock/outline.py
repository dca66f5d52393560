"""What a life table alone says of fishing: the yield that lasts, and the margin for renewal."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.reference import Equilibrium
from shepherd_gui.figures.fishery.reference import fishing_axis
from shepherd_gui.figures.spec import Axis, Curve, Figure, Guide, Layer, marks, with_unit


def _against_fishing(
    equilibrium: Equilibrium,
    names: tuple[str, str, str, str],
    fishing: Floats,
    values: Floats,
    more: list[Layer],
) -> Figure:
    """`names` are the key, title, y label and caption."""
    (key, title, label, caption), model = names, equilibrium.model
    top = 1.08 * float(np.max(values, initial=0, where=np.isfinite(values))) or 1.0
    top = max([top, *(1.08 * g.at for g in more if isinstance(g, Guide) and g.axis == "y")])
    now = [Guide("x", model.fishing.F, "F now", "green", "solid")] * bool(model.fishing.F)
    layers = Curve(fishing, values, label, in_legend=False), *more, *now
    x = fishing_axis(model, 0.0, float(fishing[-1]))
    return Figure(key, title, x, Axis(label, (-0.025 * top, top)), layers, caption=caption)


def fishing_figures(
    equilibrium: Equilibrium, reach: float, measure: str, f_msy: float | None, crash: float | None
) -> tuple[Figure, Figure]:
    """Yield and R0, from no fishing to `reach`."""
    # Either side of the collapse, so that a cliff is drawn as one.
    edges = [crash * (1 - 1e-8), crash * (1 + 1e-8)] if crash and crash < reach else []
    fishing = np.unique([*np.linspace(0, reach, 241), *edges])
    catch, title = equilibrium.amounts(fishing)[0], "Equilibrium yield"
    points: list[Layer] = [Guide("x", f_msy, "F_MSY", "ink", "dashed")] if f_msy else []
    points.append(marks([(f, 0) for f in edges[:1]], "F_crash", "ink", "cross", 1.2))
    label = with_unit(f"{measure.title()} per year", equilibrium.model.units.biomass)
    caption = "The yield that each level of fishing sustains, with every year average."
    lasting = _against_fishing(
        equilibrium, ("yield", title, label, caption), fishing, catch, points
    )
    if not np.nan_to_num(catch).any():
        lasting = Figure.blank("yield", title, "This model gives no lasting yield to draw.")
    caption = "Young per newborn in a sparse stock. Below 1, the stock cannot replace itself."
    return lasting, _against_fishing(
        equilibrium,
        ("r0", "Lifetime output", "R0", caption),
        fishing,
        equilibrium.reproduction_number(fishing),
        [Guide("y", 1.0, "replacement", "red", "dashed")],
    )
