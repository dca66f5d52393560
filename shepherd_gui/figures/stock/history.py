"""The standard graphs of an assessment: catch, recruits, F and spawning stock by year."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shepherd_gui.figures.fishery.advice import Ahead
from shepherd_gui.figures.fishery.reference import fishing_name
from shepherd_gui.figures.spec import Axis, Curve, Figure, Guide, Layer, marks, with_unit
from shepherd_gui.model.field_data import History
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.population import Population, Units

_HEADROOM = 2.5  # times the highest value: a line beyond it would flatten the series


class Lines(NamedTuple):
    """The reference points that exist."""

    f_msy: float | None = None
    f_lim: float | None = None
    b_lim: float | None = None
    b_pa: float | None = None
    b_trigger: float | None = None

    @property
    def of_fishing(self) -> list[Guide]:
        return _present(
            Guide("y", self.f_msy or 0, "F_MSY", "green", "dashed"),
            Guide("y", self.f_lim or 0, "F_lim", "red", "dotted"),
        )

    @property
    def of_stock(self) -> list[Guide]:
        same = self.b_pa == self.b_trigger
        return _present(
            Guide("y", self.b_lim or 0, "B_lim", "red", "dashed"),
            Guide("y", 0 if same else self.b_pa or 0, "B_pa", "purple", "dotted"),
            Guide("y", self.b_trigger or 0, "B_trigger" + " = B_pa" * same, "orange", "dash-dot"),
        )


def _present(*guides: Guide) -> list[Guide]:
    return [guide for guide in guides if guide.at]


def series(years: Sequence[int], values: Sequence[float | None], label: str) -> Curve:
    """In order of year. A year between two gaps would not show on a line, so it brings markers."""
    order = np.argsort(years)
    x, y = np.array(years, float)[order], np.array(values, float)[order]
    if np.unique(x).size < x.size:  # a line through several values for one year would zigzag
        return Curve(x, y, label, dash="none", marker="circle", width=0.8, main=True)
    known = np.pad(np.isfinite(y), 1)
    alone = (known[1:-1] & ~known[:-2] & ~known[2:]).any()
    return Curve(x, y, label, marker="circle" if alone else "none", main=True)


def by_year(
    key: str,
    title: str,
    label: str,
    caption: str,
    curves: Sequence[Curve],
    guides: Sequence[Guide] = (),
    last_year: float = -np.inf,
) -> Figure:
    """The first curve is the subject. The years run to `last_year` at least."""
    if not np.isfinite(curves[0].y).any():
        return Figure.blank(key, title, f"{title}: the assessment gives none.")
    top = max(float(np.nanmax(curve.y, initial=0)) for curve in curves)
    shown = [guide for guide in guides if guide.at <= _HEADROOM * top or not top]
    for guide in guides:
        if guide not in shown:
            caption += f" {guide.label} ({rounded(guide.at)}) is above the plot."
    top = 1.08 * max([top, *(guide.at for guide in shown)]) or 1.0
    if len(curves) == 1:
        curves = [replace(curves[0], in_legend=False)]
    years = curves[0].x
    x = Axis("Year", (years[0] - 1, max(years[-1], last_year) + 1))
    layers: tuple[Layer, ...] = (*shown, *curves)
    return Figure(key, title, x, Axis(label, (-0.025 * top, top)), layers, caption=caption)


def stock_graph(curves: Sequence[Curve], units: Units, lines: Lines, end: float) -> Figure:
    caption = "The weight of the fish that spawn each year."
    caption += " Below B_lim, recruitment is taken to suffer." * bool(lines.b_lim)
    label = with_unit("Spawning stock", units.biomass)
    return by_year("stock", "Spawning stock", label, caption, curves, lines.of_stock, end)


def _catches(history: History, ahead: Ahead | None) -> list[Curve]:
    curves = [series(history.years, history.catch, "catch")]
    if history.landings and any(history.landings) and history.landings != history.catch:
        landed = series(history.years, history.landings, "landings")
        dashed = replace(landed, colour="purple", dash="dashed", main=False)
        curves = [*curves, dashed] if any(history.catch) else [landed]
    if ahead and ahead.advised:
        place = ahead.year, ahead.advised.catch
        curves.append(marks([place], f"advised, {ahead.year}", "green", "diamond", 1.5))
    return curves


def _stocks(history: History, ahead: Ahead | None) -> list[Curve]:
    curves = [series(history.years, history.stock, "assessed")]
    if ahead and ahead.advised:
        stocks = np.array([ahead.interim.stock, ahead.advised.stock, ahead.advised.stock_next])
        years = ahead.year + np.arange(-1.0, 2.0)
        curves.append(Curve(years, stocks, "as advised", "green", marker="circle", width=0.8))
    return curves


def standard_graphs(
    history: History, model: Population, lines: Lines, ahead: Ahead | None
) -> tuple[Figure, ...]:
    """In ICES's order, and all over the same years."""
    years, units = history.years, model.units
    end = ahead.year + 1 if ahead and ahead.advised else years[-1]
    catches = _catches(history, ahead)
    discards = " Landings leave out the discards."
    return (
        by_year(
            "catch",
            "Catch",
            with_unit(catches[0].label.title(), units.biomass),
            "What was caught each year." + discards * any(c.dash == "dashed" for c in catches),
            catches,
            last_year=end,
        ),
        by_year(
            "recruits",
            f"Recruits at age {history.first_age}",
            with_unit("Recruits", units.numbers),
            "The young fish that joined the stock each year.",
            [series(years, history.recruits, "recruits")],
            last_year=end,
        ),
        by_year(
            "fishing",
            "Fishing mortality",
            fishing_name(model),
            "How hard the stock was fished each year.",
            [series(years, history.mean_fishing(model), "F")],
            lines.of_fishing,
            end,
        ),
        stock_graph(_stocks(history, ahead), units, lines, end),
    )
