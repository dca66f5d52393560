"""Reference points in words and in JSON."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from shepherd_gui.engine.fishery.reference import Equilibrium, PerRecruitPoints, YieldPoints
from shepherd_gui.figures.reference import fishing_name
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.sheet import Sheet, Table
from shepherd_gui.studies.stock.cautions import (
    disagreement,
    lacks_life_table,
    msy_range,
    supported_digits,
)
from shepherd_gui.studies.stock.curves import Rival


@dataclass(frozen=True)
class Reference:
    scenario: EvolutionScenario
    equilibrium: Equilibrium
    per_recruit: PerRecruitPoints
    points: YieldPoints
    rivals: list[Rival]

    @property
    def stock_now(self) -> tuple[int | None, float | None]:
        """The last year of the history and its stock; without one, the equilibrium at F now."""
        if history := self.scenario.history:
            for year, stock in zip(history.years[::-1], history.stock[::-1], strict=True):
                if stock is not None:
                    return year, stock
        settled = float(self.equilibrium.amounts(np.array(self.scenario.model.fishing.F))[1])
        return None, settled if math.isfinite(settled) else None


def _against(value: float, target: float, name: str) -> str:
    ratio = value / target
    if abs(ratio - 1) < 0.02:
        return f"about {name}"
    return (
        f"{rounded(ratio, 2)} times {name}"
        if ratio > 1
        else f"{rounded(100 * ratio, 2)} % of {name}"
    )


def _without_msy(found: Reference) -> str:
    model = found.scenario.model
    if found.points.f_crash == 0:
        return "In this model there is no sustainable yield: the stock dies out even unfished."
    if model.has_strategy and found.equilibrium.strategy is None:
        return "F_MSY needs the stock's present strategy: enter u, or fit it to stock and recruits."
    if model.recruitment == "exponential":
        return "Exponential recruitment has no equilibrium, so there is no F_MSY."
    catch = found.equilibrium.amounts(np.array([0.0, 1.0]))[0]
    if not np.isfinite(catch).all():
        return "In this model the stock is too large to count, so there is no F_MSY."
    why = "yield keeps rising with F" if catch.any() else "nothing is caught"
    return f"In this model there is no F_MSY: {why}."


def _headline(found: Reference, digits: int) -> str:
    model, points, spread = found.scenario.model, found.points, msy_range(found.rivals)
    if lacks_life_table(found.scenario):
        return (
            "Stock and recruits alone cannot say how much fishing this stock bears: that needs "
            "its life table."
        )
    if not (points.f_msy and points.b_msy):
        return _without_msy(found)
    now, target = model.fishing.F, f"F_MSY ({rounded(points.f_msy, digits)})"
    text = (
        f"F now ({rounded(now)}) is {_against(now, points.f_msy, target)}"
        if now
        else f"the stock is not fished, and F_MSY is {rounded(points.f_msy, digits)}"
    )
    year, stock = found.stock_now
    if stock is not None:
        subject = f"the spawning stock of {year} is" if year else "the spawning stock settles at"
        collapses = not year and stock == 0
        text += (
            "; the stock collapses"
            if collapses
            else f"; {subject} {_against(stock, points.b_msy, 'B_MSY')}"
        )
    if spread is None or spread[0] == spread[1]:
        return f"In this model {text}."
    span = f"{spread[0]:.2g} to {spread[1]:.2g}"
    if not disagreement(found.rivals):
        return f"In this model {text}. Plausible curves put F_MSY at {span}."
    place = "below" if now < spread[0] else "above" if now > spread[1] else "inside"
    return (
        f"These data do not fix F_MSY: plausible curves give {span}, and F now is {place} that "
        f"range. With the {model.recruitment.title()} curve, {text}."
    )


def _json(found: Reference, points: YieldPoints) -> dict[str, Any]:
    each = found.per_recruit
    return {
        "f_now": found.scenario.model.fishing.F,
        "f_01": each.f_01,
        "f_max": each.f_max,
        "f_spr": {f"{percent:g}": value for percent, value in each.f_spr.items()},
        **{key: getattr(points, key) for key in ("f_msy", "msy", "b_msy", "f_crash")},
    }


def describe(found: Reference) -> Sheet:
    model, points, each = found.scenario.model, found.points, found.per_recruit
    digits, unit = supported_digits(found.scenario) or 3, model.units.biomass
    year, stock = found.stock_now

    def row(points: YieldPoints) -> tuple[str, ...]:
        return (
            rounded(points.f_msy, digits),
            rounded(points.msy, digits, unit),
            rounded(points.b_msy, digits, unit),
            rounded(points.f_crash, digits),
        )

    names = "F_MSY", "MSY", "B_MSY", "F_crash"
    facts = (
        *zip(names, row(points), strict=True),
        ("F0.1", rounded(each.f_01, digits)),
        ("F_max", rounded(each.f_max, digits)),
        *((f"F{percent:g}%", rounded(f, digits)) for percent, f in each.f_spr.items()),
    )
    rows = tuple(
        (
            rival.fit.curve.title(),
            f"{rival.delta_aic:.1f}",
            "yes" if rival.plausible else "no",
            *row(rival.points),
        )
        for rival in found.rivals
    )
    u = found.equilibrium.strategy
    fishing = "fishing mortality" + (f" as {fishing_name(model)}" if model.fishing.ages else "")
    notes: tuple[str, ...] = (
        f"F is {fishing}. F_MSY gives the largest lasting yield, MSY, and leaves the spawning "
        "stock "
        "B_MSY. Beyond F_crash the stock collapses. At F0.1 yield per recruit rises at a tenth of "
        "its first rate, and at F_max it peaks. F30% leaves 30 % of the unfished spawning per "
        "recruit." + (f" The strategy is held at u = {u:.4g}." if u else ""),
    )
    summary = {
        **_json(found, points),
        "strategy": u,
        "f_ages": model.fishing.ages,
        "stock_now": stock,
        "stock_year": year,
        "f_msy_range": msy_range(found.rivals),
        "curves": [
            {
                "curve": rival.fit.curve,
                "delta_aic": rival.delta_aic,
                "plausible": rival.plausible,
                **_json(found, rival.points),
            }
            for rival in found.rivals
        ],
    }
    table = Table("Reference points under each curve", ("Curve", "ΔAIC", "Plausible", *names), rows)
    if lacks_life_table(found.scenario):
        facts, rows, notes = (), (), ()
    return Sheet(
        _headline(found, digits), facts, notes, summary=summary, tables=(table,) * bool(rows)
    )
