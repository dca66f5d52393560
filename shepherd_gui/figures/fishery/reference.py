"""Yield, spawning stock and the per-recruit curves against F, and the history on a Kobe plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.reference import Equilibrium, PerRecruitPoints, YieldPoints
from shepherd_gui.figures.evidence.fits import CURVE_STYLES
from shepherd_gui.figures.spec import (
    Axis,
    Band,
    Curve,
    Figure,
    Guide,
    Layer,
    Marker,
    marks,
    with_unit,
)
from shepherd_gui.model.field_data import History, span_text
from shepherd_gui.model.population import Population

_DRAG_HINT = "Drag the green line to change F."
KOBE_AXES = "Spawning stock / B_MSY", "F / F_MSY"
KOBE = "Kobe plot"


def fishing_name(model: Population) -> str:
    ages = model.fishing.ages
    return f"F̄, ages {ages[0]}–{ages[1]}" if ages else "F"


def fishing_axis(model: Population, low: float, high: float) -> Axis:
    return Axis(f"Fishing mortality {fishing_name(model)}", (low, high))


def fishing_now(model: Population) -> Guide:
    return Guide("x", model.fishing.F, "F now", "green", "solid", draggable=True)


def stock_limits(
    axis: Literal["x", "y"], b_lim: float | None, trigger: float | None
) -> list[Layer]:
    lines: list[Layer] = [Guide(axis, b_lim, "B_lim", "red", "dashed")] if b_lim else []
    return lines + ([Guide(axis, trigger, "B_trigger", "orange", "dash-dot")] if trigger else [])


_Curve = tuple[Equilibrium, YieldPoints]


@dataclass(frozen=True)
class AgainstFishing:
    """What the plots against F share."""

    own: _Curve
    others: Sequence[_Curve]
    fishing: Floats
    measure: str
    each_named: bool  # whether `others` are the basis's own, rather than a band about `own`
    simulated: bool  # whether F_MSY comes from runs, rather than from `own`
    f_msy: float | None

    @property
    def equilibrium(self) -> Equilibrium:
        return self.own[0]

    @property
    def axis(self) -> Axis:
        return fishing_axis(self.equilibrium.model, 0.0, float(self.fishing[-1]))

    def amounts(self, evolving: Floats | None) -> tuple[Figure, Figure]:
        """`evolving` is (3, k): F, yield and spawning stock where evolution has an end point."""
        catch = f"{self.measure.title()} per year", "The yield that each level of fishing sustains"
        stock = "Spawning stock", "The spawning stock that each level of fishing leaves"
        return (
            self._amount(0, evolving, "yield", "Equilibrium yield", *catch),
            self._amount(1, evolving, "spawning", "Equilibrium stock", *stock),
        )

    def _curves(self, index: int) -> tuple[list[Layer], float]:
        """With the height that they need."""
        model, u = self.equilibrium.model, self.equilibrium.strategy
        values, *spread = (
            each.amounts(self.fishing)[index] for each, _ in (self.own, *self.others)
        )
        top, *tops = (float(np.max(v, initial=0, where=np.isfinite(v))) for v in (values, *spread))
        layers: list[Layer] = []
        if self.each_named:
            names = (each.model.recruitment for each, _ in self.others)
            for name, row in zip(names, spread, strict=True):
                layers.append(Curve(self.fishing, row, name.title(), *CURVE_STYLES[name]))
            return layers, min(max(tops), 3 * float(np.median(tops)) or np.inf)
        if len(spread) > 1:
            edges = np.min(spread, axis=0), np.max(spread, axis=0)
            layers.append(Band(self.fishing, *edges, "plausible curves"))
            top = min(max(top, *tops), 2 * top or np.inf)
        if u or not model.has_strategy:
            layers.append(Curve(self.fishing, values, f"u held at {u:.4g}" if u else "this model"))
        return layers, top

    def _amount(
        self, index: int, evolving: Floats | None, key: str, title: str, label: str, caption: str
    ) -> Figure:
        model, (layers, top) = self.equilibrium.model, self._curves(index)
        if evolving is not None and np.isfinite(evolving[1]).any():
            colour = "orange" if self.each_named else "red"
            layers.append(
                Curve(evolving[0], evolving[index + 1], "stock evolves", colour, "dashed")
            )
            top = max(top, float(np.nanmax(evolving[index + 1])))
        if not layers:
            return Figure.blank(key, title, "Enter a present strategy u to see this.")
        shown = [points for _, points in (self.others if self.each_named else [self.own])]
        peaks = [(p.f_msy, (p.msy, p.b_msy)[index] or 0) for p in shown if p.f_msy]
        name = "equilibrium " * self.simulated + ("MSY", "B_MSY")[index]
        layers.append(marks(peaks, name, "ink", "diamond", 1.2))
        crashes = [(p.f_crash, 0) for p in shown if p.f_crash and p.f_crash <= self.fishing[-1]]
        layers.append(marks(crashes, "F_crash", "ink", "cross", 1.2))
        layers += [Guide("x", self.f_msy, "F_MSY", "ink", "dashed")] if self.f_msy else []
        y = Axis(with_unit(label, model.units.biomass), (-0.025 * top, 1.08 * top or 1.0))
        layers.append(fishing_now(model))
        caption += ", with every year average."
        return Figure(key, title, self.axis, y, tuple(layers), hint=_DRAG_HINT, caption=caption)

    def per_recruit(self, points: PerRecruitPoints) -> Figure:
        each = self.equilibrium.per_recruit(self.fishing)
        catch = 100 * each.catch / (each.catch.max() or 1)
        stock = 100 * each.stock / (each.stock[0] or 1)
        layers: list[Layer] = [
            Curve(self.fishing, catch, "yield"),
            Curve(self.fishing, stock, "spawning stock", "red", "dashed"),
        ]
        named: list[tuple[str, Marker, Floats, list[float | None]]] = [
            ("F0.1", "triangle", catch, [points.f_01]),
            ("F_max", "diamond", catch, [points.f_max]),
            (", ".join(f"F{p:g}%" for p in points.f_spr), "ring", stock, [*points.f_spr.values()]),
        ]
        for label, marker, curve, values in named:
            shown = [f for f in values if f and f <= self.fishing[-1]]
            places = [(f, float(np.interp(f, self.fishing, curve))) for f in shown]
            layers.append(marks(places, label, "ink", marker, 1.2))
        layers.append(fishing_now(self.equilibrium.model))
        y = Axis("% of the most", (0.0, 108.0))
        caption = "What one recruit yields and spawns over its life, whatever the curve."
        return Figure(
            "per_recruit",
            "Per recruit",
            self.axis,
            y,
            tuple(layers),
            hint=_DRAG_HINT,
            caption=caption,
        )

    def reproduction_number(self) -> Figure:
        curve = Curve(
            self.fishing, self.equilibrium.reproduction_number(self.fishing), "R0", in_legend=False
        )
        layers = Guide("y", 1.0, "replacement"), Guide("y", 2.0), curve
        return Figure("r0", "Lifetime output", self.axis, Axis("R0"), layers)


def kobe_quadrants(right: float, top: float) -> tuple[Band, Band, Guide, Guide]:
    def quadrant(x: tuple[float, float], y: tuple[float, float], colour: str) -> Band:
        return Band(np.array(x), np.full(2, y[0]), np.full(2, y[1]), colour=colour)

    shaded = quadrant((0, 1), (1, top), "red"), quadrant((1, right), (0, 1), "green")
    return *shaded, Guide("x", 1.0), Guide("y", 1.0)


def kobe(
    history: History,
    model: Population,
    f_msy: float | None,
    b_msy: float | None,
    averaged: tuple[int, int] | None,
) -> Figure:
    """`averaged` are the years of F now."""
    if not (f_msy and b_msy):
        return Figure.blank("kobe", KOBE, "There is no F_MSY to set the history against.")
    stock = np.array(history.stock, float) / b_msy
    fishing = np.array(history.mean_fishing(model), float) / f_msy
    now = "F now" + (f", {span_text(*averaged)}" if averaged else "")
    known = np.flatnonzero(np.isfinite(stock + fishing))
    if known.size == 0:
        return Figure.blank("kobe", KOBE, "No year of the history has both F and spawning stock.")
    right, top = (1.08 * max(1.5, float(values[known].max())) for values in (stock, fishing))

    def year(index: int, marker: Marker) -> Curve:
        return marks(
            [(stock[index], fishing[index])], str(history.years[index]), "blue", marker, 1.5
        )

    layers = (
        *kobe_quadrants(right, top),
        Guide("y", model.fishing.F / f_msy, now, "green", "solid"),
        Curve(stock, fishing, "history", "ink", marker="circle", width=0.5),
        year(known[0], "triangle"),
        year(known[-1], "square"),
    )
    x, y = Axis(KOBE_AXES[0], (0.0, right)), Axis(KOBE_AXES[1], (0.0, top))
    caption = "Each year's state. Upper left: fished too hard, and the stock too small."
    return Figure("kobe", KOBE, x, y, layers, caption=caption)
