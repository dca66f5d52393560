"""How an import's tables compare with what their source also states."""

from collections.abc import Mapping, Sequence

import numpy as np

from shepherd_gui.figures.spec import Axis, Curve, Dash, Figure, Guide, Marker

_STYLES: tuple[tuple[str, Dash], ...] = (
    ("blue", "solid"),
    ("orange", "dashed"),
    ("green", "dash-dot"),
    ("purple", "dotted"),
)
_LEAST_REACH = 0.1  # either side of 1, so that rounding looks like what it is

Compared = tuple[Sequence[int], Sequence[float], Sequence[float]]  # years, stated, computed


def check_figure(comparisons: Mapping[str, Compared]) -> Figure:
    curves = []
    for place, (name, (years, stated, computed)) in enumerate(comparisons.items()):
        ratio = np.divide(
            computed, stated, out=np.full(len(years), np.nan), where=np.array(stated) > 0
        )
        colour, dash = _STYLES[place % len(_STYLES)]
        marker: Marker = "dot" if len(years) < 3 else "none"
        curves.append(Curve(np.array(years, float), ratio, name, colour, dash, marker))
    ratios = np.concatenate([[1 - _LEAST_REACH, 1 + _LEAST_REACH], *(c.y for c in curves)])
    low, high = float(np.nanmin(ratios)), float(np.nanmax(ratios))
    margin = 0.05 * (high - low)
    return Figure(
        "checks",
        "Check",
        Axis("Year"),
        Axis("Worked out ÷ stated", (low - margin, high + margin)),
        (Guide("y", 1), *curves),
        caption="What the tables by age give, against the source's own totals. 1 is agreement.",
    )
