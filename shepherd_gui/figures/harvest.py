"""The three panes of a harvest scenario."""

from collections.abc import Sequence

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.harvest import continuous
from shepherd_gui.engine.harvest.continuous import Prospects
from shepherd_gui.engine.harvest.delay import Cycle
from shepherd_gui.figures.spec import (
    Axis,
    Band,
    Curve,
    Figure,
    Guide,
    Layer,
    marks,
    stability_marks,
)
from shepherd_gui.model.harvest import HarvestModel

_START_HINT = "Click to add a start."
_POLICY_HINT = "Click to preview the scenario there."
POLICY_CAPTIONS = {
    "recovery": "How many times longer than unharvested the stock takes to recover.",
    "stock": "The stock that each yield leaves. A quota has a tipping point below it.",
    "effort": "The yield that each effort sustains.",
    "cusp": "In the shaded wedge, the past decides between refuge and outbreak (a cusp).",
    "hysteresis": "Hysteresis: an outbreak starts at one growth rate, and ends only at a lower.",
    "amplitude": "Past a certain delay the stock cycles, ever more widely.",
    "period": "The length of a cycle, in delays.",
}
_YIELD = "Yield as a share of the maximum"


def _abundance(model: HarvestModel) -> str:
    return "Budworm density u" if model.growth == "budworm" else "Abundance N"


def _here(x: float, y: float) -> Curve:
    return marks([(x, y)], "this scenario", "ink", "diamond", 1.2)


def growth(model: HarvestModel, outlook: Prospects) -> Figure:
    levels = np.linspace(0, 1.1 * model.capacity, 400)
    gain, loss = continuous.production(model, levels), continuous.removal(model, levels)
    layers: list[Layer] = [Guide("y", 0.0), Curve(levels, gain, "growth")]
    if loss.any():
        layers.append(
            Curve(
                levels,
                loss,
                "predation" if model.growth == "budworm" else "harvest",
                "red",
                "dashed",
            )
        )
    points = [
        (e.stability, e.abundance, float(continuous.production(model, np.array(e.abundance))))
        for e in outlook.equilibria
    ]
    top = 1.15 * max(gain.max(), min(loss.max(), 2 * gain.max()), loss[0])
    y = Axis("Rate of change", (float(gain.min()), float(top)))
    return Figure(
        "growth",
        "Growth and equilibria",
        Axis(_abundance(model)),
        y,
        (*layers, *stability_marks(points, "ink")),
        hint=_START_HINT,
        caption="The stock holds still where growth equals what is taken.",
    )


def trajectories(
    model: HarvestModel, outlook: Prospects, paths: Sequence[tuple[Floats, Floats]], horizon: float
) -> Figure:
    layers: list[Layer] = [
        Guide("y", e.abundance, dash="solid" if e.stability == "stable" else "dashed")
        for e in outlook.equilibria
        if e.abundance
    ]
    layers += [
        Curve(*path, "other starts", "green", width=0.6, in_legend=not i)
        for i, path in enumerate(paths[1:])
    ]
    layers.append(Curve(*paths[0], "from the start"))
    top = 1.08 * max(model.capacity, *(float(path[1].max()) for path in paths))
    x, y = Axis("Time", (0.0, horizon)), Axis(_abundance(model), (0.0, top))
    return Figure(
        "trajectories",
        "The stock over time",
        x,
        y,
        tuple(layers),
        hint=_START_HINT,
        caption="The stock over time, from each start.",
    )


def logistic_policy(model: HarvestModel, outlook: Prospects, view: str) -> Figure:
    end, most = outlook.destination, outlook.maximum_yield
    level = np.linspace(0, 1, 401)  # N*/K; the upper half is all that a quota can hold
    share, upper = 4 * level * (1 - level), level >= 0.5
    taken = float(continuous.removal(model, np.array(end.abundance))) / most if end else np.nan
    if view == "effort":
        x, y, title = Axis("Effort E"), Axis("Sustained yield"), "Yield against effort"
        curves = [Curve(model.r * (1 - level), most * share, "constant effort")]
        here = model.r * (1 - end.abundance / model.K) if end else np.nan, most * taken
    elif view == "stock":
        x, y, title = Axis(_YIELD), Axis("Stock / capacity, N/K"), "Stock against yield"
        curves = [
            Curve(share, level, "effort: all stable", width=1.6),
            Curve(share[upper], level[upper], "quota: stable", "red", "dashed"),
            Curve(
                share[level <= 0.5], level[level <= 0.5], "quota: tipping point", "orange", "dotted"
            ),
        ]
        here = taken, end.abundance / model.K if end else np.nan
    else:
        x, y, title = (
            Axis(_YIELD),
            Axis("Relative recovery time", (0.0, 8.0)),
            "Recovery against yield",
        )
        safe = level > 0.5
        curves = [
            Curve(share[1:], 1 / level[1:], "constant effort"),
            Curve(share[safe], 1 / (2 * level[safe] - 1), "constant quota", "red", "dashed"),
        ]
        here = taken, model.r * (end.recovery_time or np.nan) if end else np.nan
    return Figure(
        "policy",
        title,
        x,
        y,
        (*curves, *([_here(*here)] if np.isfinite(here).all() else [])),
        hint=_POLICY_HINT,
    )


def budworm_policy(model: HarvestModel, outlook: Prospects, view: str) -> Figure:
    top_r = max(0.8, 1.15 * model.r)
    if view == "cusp":
        q = continuous.CUSP_Q + np.linspace(1e-3, 1, 120) ** 2 * max(25, 1.3 * model.q)
        low, high = np.array([continuous.budworm_folds(value) for value in q]).T
        layers: tuple[Layer, ...] = (
            Band(q, low, high, "refuge or outbreak"),
            Curve(q, high, "refuge ends", "red", "dashed"),
            Curve(q, low, "outbreak ends"),
            _here(model.q, model.r),
        )
        return Figure(
            "policy",
            "Where outbreaks can last",
            Axis("Capacity q", (0.0, float(q[-1]))),
            Axis("Growth rate r", (0.0, top_r)),
            layers,
            hint=_POLICY_HINT,
        )
    u = model.q * np.linspace(0, 1, 1000)[:-1] ** 2
    r = u / ((1 + u * u) * (1 - u / model.q))
    rising = np.gradient(r) > 0
    r[r > 1.5 * top_r] = np.nan
    layers = (
        Curve(np.where(rising, r, np.nan), u, "stable"),
        Curve(
            np.where(rising, np.nan, r), u, "unstable", "red", "dashed", in_legend=not rising.all()
        ),
        *(Guide("x", fold) for fold in continuous.budworm_folds(model.q) or ()),
        *([_here(model.r, outlook.destination.abundance)] if outlook.destination else []),
    )
    return Figure(
        "policy",
        "Outbreak and collapse",
        Axis("Growth rate r", (0.0, top_r)),
        Axis(_abundance(model)),
        layers,
        hint=_POLICY_HINT,
    )


def delay_policy(
    rt: float,
    own: Cycle | None,
    limit: float,
    cycles: Sequence[tuple[float, Cycle]],
    reach: float,
    view: str,
) -> Figure:
    x = Axis("Growth rate × delay, rT", (0.0, reach))
    values = np.array([value for value, _ in cycles])
    layers: list[Layer] = [Guide("x", min(limit, 2 * reach), "cycles begin")]
    if view == "period":
        layers.append(Curve(values, np.array([cycle.period for _, cycle in cycles]), "period"))
        layers += [_here(rt, own.period)] if own else []
        return Figure(
            "policy",
            "Length of the cycle",
            x,
            Axis("Period in delays"),
            tuple(layers),
            hint=_POLICY_HINT,
        )
    layers.append(Curve(np.array([0, min(limit, reach)]), np.ones(2), "steady", "ink"))
    if cycles:
        values = np.append(limit, values)
        layers.append(Curve(values, np.array([1, *(cycle.high for _, cycle in cycles)]), "peak"))
        layers.append(
            Curve(
                values,
                np.array([1, *(cycle.low for _, cycle in cycles)]),
                "trough",
                "red",
                "dashed",
            )
        )
    layers += [_here(rt, own.high if own else 1.0)] if own or rt < limit else []
    return Figure(
        "policy",
        "Size of the cycle",
        x,
        Axis("Stock / capacity, N/K"),
        tuple(layers),
        hint=_POLICY_HINT,
    )
