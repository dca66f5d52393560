"""Selection, spawning stock and yield against F, for a stock whose strategy is held."""

from typing import NamedTuple

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.risk import RiskProfile
from shepherd_gui.figures.fishery.reference import fishing_axis
from shepherd_gui.figures.spec import Axis, Band, Curve, Figure, Guide, Layer, with_unit
from shepherd_gui.model.population import Population

_HINT = "Click an F to preview the three panes there."


class Along(NamedTuple):
    fishing: Floats
    gradient: Floats  # NaN where the stock does not last
    low: Floats  # of its 90 % interval
    high: Floats
    stock: Floats
    catch: Floats


def along_fishing(
    along: Along, medians: RiskProfile | None, model: Population, measure: str, ends: Floats
) -> tuple[Figure, ...]:
    x = fishing_axis(model, float(ends[0]), float(ends[1]))
    now, curve = Guide("x", model.fishing.F, "F now", "green", "solid"), model.recruitment.title()

    def amount(key: str, name: str, title: str, label: str) -> Figure:
        own = Curve(along.fishing, getattr(along, name), f"{curve}, u held", "red", "dashed")
        curves = [own]
        if medians:
            curves.insert(
                0, Curve(medians.fishing, getattr(medians, name)[1], "the basis's median")
            )
        top = max(float(np.max(each.y, initial=0, where=np.isfinite(each.y))) for each in curves)
        y = Axis(with_unit(label, model.units.biomass), (0.0, 1.06 * top or 1.0))
        caption = f"The long-run {title.lower()} at each level of fishing."
        return Figure(key, title, x, y, (*curves, now), hint=_HINT, caption=caption)

    layers: list[Layer] = [Guide("y", 0.0)]
    if np.isfinite(along.low).any():
        layers.append(Band(along.fishing, along.low, along.high, "90 % interval"))
    layers += [Curve(along.fishing, along.gradient, curve), now]
    caption = "Above 0, selection favours more abrupt regulation; below, gentler."
    return (
        Figure("selection", "Selection", x, Axis("Selection g"), tuple(layers), "", _HINT, caption),
        amount("spawning", "stock", "Spawning stock", "Spawning stock"),
        amount("yield", "catch", "Yield", f"{measure.title()} per year"),
    )
