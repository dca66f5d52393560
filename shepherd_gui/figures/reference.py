"""Yield, spawning stock and the per-recruit curves against F, and the history on a Kobe plot."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.reference import Equilibrium, PerRecruitPoints, YieldPoints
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
from shepherd_gui.model.field_data import History
from shepherd_gui.model.population import Population

_DRAG_HINT = "Drag the green line to change F."
KOBE = "Kobe plot"


def fishing_name(model: Population) -> str:
    ages = model.fishing.ages
    return f"F̄, ages {ages[0]}–{ages[1]}" if ages else "F"


def fishing_axis(model: Population, low: float, high: float) -> Axis:
    return Axis(f"Fishing mortality {fishing_name(model)}", (low, high))


def fishing_now(model: Population) -> Guide:
    return Guide("x", model.fishing.F, "F now", "green", "solid", draggable=True)


@dataclass(frozen=True)
class AgainstFishing:
    """What the plots against F share."""

    equilibrium: Equilibrium
    points: YieldPoints
    others: Sequence[Equilibrium]  # the plausible curves
    fishing: Floats

    @property
    def axis(self) -> Axis:
        return fishing_axis(self.equilibrium.model, 0.0, float(self.fishing[-1]))

    def amounts(self, evolving: Floats | None) -> tuple[Figure, Figure]:
        """`evolving` is (3, k): F, yield and spawning stock where evolution has an end point."""
        return (
            self._amount(
                0,
                evolving,
                "yield",
                "Yield",
                "Catch per year",
                "The catch that each level of fishing sustains in the long run.",
            ),
            self._amount(
                1,
                evolving,
                "spawning",
                "Spawning stock",
                "Spawning stock",
                "The spawning stock that each level of fishing leaves in the long run.",
            ),
        )

    def _amount(
        self, index: int, evolving: Floats | None, key: str, title: str, label: str, caption: str
    ) -> Figure:
        model, points, u = self.equilibrium.model, self.points, self.equilibrium.strategy
        values = self.equilibrium.amounts(self.fishing)[index]
        top = float(np.max(values, initial=0, where=np.isfinite(values)))
        layers: list[Layer] = []
        if len(self.others) > 1:
            spread = np.array([other.amounts(self.fishing)[index] for other in self.others])
            low, high = spread.min(axis=0), spread.max(axis=0)
            layers.append(Band(self.fishing, low, high, "plausible curves"))
            top = min(max(top, float(np.nanmax(high, initial=0))), 2 * top or np.inf)
        if u or not model.has_strategy:
            layers.append(Curve(self.fishing, values, f"u held at {u:.4g}" if u else "this model"))
        if evolving is not None and np.isfinite(evolving[1]).any():
            layers.append(Curve(evolving[0], evolving[index + 1], "stock evolves", "red", "dashed"))
            top = max(top, float(np.nanmax(evolving[index + 1])))
        if not layers:
            return Figure.blank(key, title, "Enter a present strategy u to see this.")
        if points.f_msy and points.msy and points.b_msy:
            peak = points.f_msy, (points.msy, points.b_msy)[index]
            layers.append(marks([peak], ("MSY", "B_MSY")[index], "ink", "diamond", 1.2))
        if points.f_crash:
            layers.append(marks([(points.f_crash, 0)], "F_crash", "ink", "cross", 1.2))
        y = Axis(with_unit(label, model.units.biomass), (-0.025 * top, 1.08 * top or 1.0))
        layers.append(fishing_now(model))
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
        y = Axis("Per recruit (% of the most)", (0.0, 108.0))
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


def kobe(history: History, model: Population, points: YieldPoints) -> Figure:
    if not (points.f_msy and points.b_msy):
        return Figure.blank("kobe", KOBE, "There is no F_MSY to set the history against.")
    stock = np.array(history.stock, float) / points.b_msy
    fishing = np.array(history.mean_fishing(model), float) / points.f_msy
    known = np.flatnonzero(np.isfinite(stock + fishing))
    if known.size == 0:
        return Figure.blank("kobe", KOBE, "No year of the history has both F and spawning stock.")
    right, top = (1.08 * max(1.5, float(values[known].max())) for values in (stock, fishing))

    def quadrant(x: tuple[float, float], y: tuple[float, float], colour: str) -> Band:
        return Band(np.array(x), np.full(2, y[0]), np.full(2, y[1]), colour=colour)

    def year(index: int, marker: Marker) -> Curve:
        return marks(
            [(stock[index], fishing[index])], str(history.years[index]), "blue", marker, 1.5
        )

    layers = (
        quadrant((0, 1), (1, top), "red"),
        quadrant((1, right), (0, 1), "green"),
        Guide("x", 1.0),
        Guide("y", 1.0),
        Curve(stock, fishing, "history", "ink", marker="circle", width=0.5),
        year(known[0], "triangle"),
        year(known[-1], "square"),
    )
    x, y = Axis("Spawning stock / B_MSY", (0.0, right)), Axis("F / F_MSY", (0.0, top))
    caption = "Each year's state. Upper left: fished too hard, and the stock too small."
    return Figure("kobe", KOBE, x, y, layers, caption=caption)
