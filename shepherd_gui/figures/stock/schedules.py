"""A life table's columns by age or stage, with those that share a scale in one plot."""

from collections.abc import Sequence

import numpy as np

from shepherd_gui.figures.spec import Axis, Curve, Dash, Figure, Marker
from shepherd_gui.model.population import Population

_STYLES: tuple[tuple[str, Dash, Marker], ...] = (
    ("blue", "solid", "circle"),
    ("red", "dashed", "square"),
    ("green", "dotted", "triangle"),
    ("purple", "dash-dot", "diamond"),
)
_MOST_MARKED = 30  # classes, beyond which markers would run together


def _by_class(
    model: Population,
    key: str,
    title: str,
    label: str,
    caption: str,
    columns: dict[str, Sequence[float] | None],
    least_top: float = 0.0,
) -> Figure:
    ages, given = np.array(model.ages, float), [each for each in columns.values() if each]
    marked, named = model.classes <= _MOST_MARKED, len(given) > 1
    curves = tuple(
        Curve(ages, np.array(values), name, colour, dash, marker if marked else "none", 0.9, named)
        for (name, values), (colour, dash, marker) in zip(columns.items(), _STYLES, strict=False)
        if values
    )
    top = 1.08 * max(least_top, *map(max, given)) or 1.0
    name = "Stage" if model.structure == "stage" else "Age"
    name += f" (the last is {model.ages[-1]}+)" * bool(model.plus_group_survival)
    x = Axis(name, (ages[0] - 0.4, ages[-1] + 0.4))
    return Figure(key, title, x, Axis(label, (-0.04 * top, top)), curves, caption=caption)


def _shares(model: Population) -> Figure:
    aged, exposure = model.structure == "age", model.fishing.selectivity
    columns: dict[str, Sequence[float] | None] = {
        "survival": (*model.survival, model.plus_group_survival) if aged else model.survival,
        "maturity": model.maturity,
        "selectivity": exposure and [each / (max(exposure) or 1) for each in exposure],
        "landed": model.landed_share,
    }
    *others, last = [name for name in ("survival", "maturity", "selectivity") if columns[name]]
    title = f"{', '.join(others)} and {last}" if others else last
    caption = "Survival is the share that lives through a year without fishing."
    caption += " Selectivity is relative to the most fished class." * bool(exposure)
    return _by_class(model, "survival", title.capitalize(), "Share", caption, columns, 1.0)


def schedules(model: Population) -> tuple[Figure, ...]:
    caption = "What one animal adds to the year's spawning, before crowding takes its toll."
    births = {"fecundity": model.fecundity}
    figures = [
        _shares(model),
        _by_class(model, "fecundity", "Fecundity", "Fecundity per head", caption, {**births}),
    ]
    weights: dict[str, Sequence[float] | None] = {
        "in the stock": model.weight,
        "in the catch": model.catch_weight,
        "landed": model.landings_weight,
    }
    if any(weights.values()):
        caption = "The mean weight of one animal."
        figures.append(_by_class(model, "weight", "Weight", "Weight per head", caption, weights))
    return tuple(figures)
