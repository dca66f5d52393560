"""The stock's status and its equilibrium reference points, in words and in JSON."""

from dataclasses import replace
from typing import Any

import numpy as np

from shepherd_gui.engine.fishery.reference import YieldPoints
from shepherd_gui.figures.fishery.reference import fishing_name
from shepherd_gui.figures.spec import Table
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.basis.targets import Targets
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.fishery.equilibria import Reference
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import (
    disagreement,
    lacks_life_table,
    msy_range,
    supported_digits,
)
from shepherd_gui.studies.stock.needs import lacking_strategy
from shepherd_gui.studies.stock.status import (
    against,
    fishing_now,
    fishing_now_name,
    status_clause,
)
from shepherd_gui.studies.wording import Facts, no_f_msy

_NAMES = "F_MSY", "MSY", "B_MSY"
_KEYS = "f_msy", "msy", "b_msy"


def _without_msy(found: Reference) -> str:
    model = found.scenario.model
    if found.points.f_crash == 0:
        return "In this model there is no sustainable yield: the stock dies out even unfished."
    if model.has_strategy and found.equilibrium.strategy is None:
        return str(lacking_strategy("The best sustainable yield (MSY)", found.scenario))
    if model.recruitment == "exponential":
        return "Exponential recruitment has no equilibrium, so there is no F_MSY."
    catch = found.equilibrium.amounts(np.array([0.0, 1.0]))[0]
    if not np.isfinite(catch).all():
        return "In this model the stock is too large to count, so there is no F_MSY."
    why = "yield keeps rising with F" if catch.any() else "nothing is caught"
    return f"In this model no level of fishing gives a best lasting yield (no F_MSY): {why}."


def _equilibrium_sentences(found: Reference, digits: int) -> tuple[str, ...]:
    """The headline, and any note that completes it."""
    scenario, points, spread = found.scenario, found.points, msy_range(found.rivals)
    if lacks_life_table(scenario):
        return (
            "Stock and recruits alone cannot say how much fishing this stock bears: that needs "
            "its life table.",
        )
    if not (points.f_msy and points.b_msy):
        return (_without_msy(found),)
    own, now, f_msy = "the equilibrium " * scenario.varies, fishing_now(scenario), points.f_msy
    years = f", {now.years}" * bool(scenario.history)
    text = f"lasting yield peaks at F = {rounded(f_msy, digits)} ({own}F_MSY); " + (
        f"F now ({rounded(now.value)}{years}) is {against(now.value, f_msy, 'that')}"
        if now.value
        else "the stock is not fished"
    )
    year, stock = found.stock_now
    if stock == 0 and not year:
        text += ", and the stock collapses"
    elif stock is not None:
        subject = f"the spawning stock of {year} is" if year else "the spawning stock settles at"
        text += f", and {subject} {against(stock, points.b_msy, f'{own}B_MSY')}"
    if spread is None or spread[0] == spread[1]:
        return (f"In this model {text}.",)
    span = f"{spread[0]:.2g} to {spread[1]:.2g}"
    if not disagreement(found.rivals):
        return f"In this model {text}.", f"Plausible curves put F_MSY at {span}."
    place = "below" if now.value < spread[0] else "above" if now.value > spread[1] else "inside"
    return (
        f"These data do not fix F_MSY: plausible curves give {span}, and F now is {place} that "
        "range.",
        f"With the {scenario.model.recruitment.title()} curve, {text}.",
    )


def _json(found: Reference, points: YieldPoints) -> dict[str, Any]:
    each = found.per_recruit
    return {
        "f_now": found.scenario.model.fishing.F,
        "f_01": each.f_01,
        "f_max": each.f_max,
        "f_spr": {f"{percent:g}": value for percent, value in each.f_spr.items()},
        **{key: getattr(points, key) for key in (*_KEYS, "f_crash")},
    }


def _summary(found: Reference, terms: Terms) -> dict[str, Any]:
    (year, stock), model = found.stock_now, found.equilibrium.model
    return {
        **_json(found, found.points),
        "equilibrium": {"curve": model.recruitment, **{k: getattr(found.points, k) for k in _KEYS}},
        "yield": terms.measure,
        "strategy": found.equilibrium.strategy,
        "f_ages": model.fishing.ages,
        "f_now_years": fishing_now(terms.scenario).span,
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


def _cells(terms: Terms, points: YieldPoints | Targets) -> tuple[str, ...]:
    digits = supported_digits(terms.scenario) or 3
    sizes = (terms.amount(value, digits) for value in (points.msy, points.b_msy))
    return rounded(points.f_msy, digits), *sizes


def _own_facts(found: Reference, terms: Terms) -> Facts:
    """Of the one curve that `found` is about."""
    curve = found.equilibrium.model.recruitment.title()
    names = [f"Equilibrium {name}, {curve}" if terms.scenario.varies else name for name in _NAMES]
    crash = "F_crash" + f", {curve}" * terms.scenario.varies
    return (
        *zip(names, _cells(terms, found.points), strict=True),
        (crash, rounded(found.points.f_crash, supported_digits(terms.scenario) or 3)),
    )


def _per_recruit_facts(found: Reference) -> Facts:
    each, digits = found.per_recruit, supported_digits(found.scenario) or 3
    named = {"F0.1": each.f_01, "F_max": each.f_max}
    named |= {f"F{percent:g}%": value for percent, value in each.f_spr.items()}
    return tuple((name, rounded(value, digits)) for name, value in named.items())


def _tables(found: Reference, terms: Terms) -> tuple[Table, ...]:
    rows = tuple(
        (
            rival.fit.curve.title(),
            f"{rival.delta_aic:.1f}",
            "yes" if rival.plausible else "no",
            *_cells(terms, rival.points),
            rounded(rival.points.f_crash),
        )
        for rival in found.rivals
    )
    headings = "Curve", "ΔAIC", "Plausible", *(f"Equilibrium {name}" for name in _NAMES), "F_crash"
    return (Table("Each curve at equilibrium", headings, rows, "equilibria"),) * bool(rows)


def _note(found: Reference, terms: Terms, meaning: str) -> str:
    model, u = found.scenario.model, found.equilibrium.strategy
    fishing = "fishing mortality" + (f" as {fishing_name(model)}" if model.fishing.ages else "")
    return (
        f"F is {fishing}, and yield is {terms.measure_text}. {meaning} Beyond F_crash the stock "
        "collapses. At F0.1 yield per recruit rises at a tenth of its first rate, and at F_max it "
        "peaks. F30% leaves 30 % of the unfished spawning per recruit."
    ) + (f" The strategy is held at u = {u:.4g}." if u else "")


def describe_equilibrium(found: Reference, terms: Terms) -> Sheet:
    headline, *more = _equilibrium_sentences(found, supported_digits(found.scenario) or 3)
    if lacks_life_table(found.scenario):
        return Sheet(headline, summary=_summary(found, terms))
    meaning = "F_MSY gives the largest lasting yield, MSY, and leaves the spawning stock B_MSY."
    now = fishing_now_name(terms.scenario), rounded(terms.scenario.model.fishing.F)
    facts = (*_own_facts(found, terms), *_per_recruit_facts(found), now)
    return Sheet(
        headline,
        facts,
        (*more, _note(found, terms, meaning)),
        key_names=tuple(name for name, value in facts if value != rounded(None)),
        summary=_summary(found, terms),
        tables=_tables(found, terms),
    )


def describe(found: Reference, terms: Terms, targets: Targets) -> Sheet:
    """On a basis whose F_MSY comes from simulated runs."""
    scenario, words = terms.scenario, describe_equilibrium(found, terms)
    headline = no_f_msy(targets.absence)
    if targets.f_msy and targets.b_msy:
        status = status_clause(scenario, targets.f_msy, targets.b_msy)
        headline = (
            f"On this basis the best sustainable yield comes at F = {_cells(terms, targets)[0]} "
            f"(F_MSY); {status}."
        )
    meaning = (
        "F_MSY comes from runs through good and bad years, as on the Advice page; MSY and B_MSY "
        "are the median yield and spawning stock there. The equilibrium figures are each curve's "
        "own, with every year average."
    )
    facts = (
        *zip(_NAMES, _cells(terms, targets), strict=True),
        (fishing_now_name(scenario), rounded(scenario.model.fishing.F)),
        *(() if terms.fitted else _own_facts(found, terms)),
        *_per_recruit_facts(found),
    )
    summary = {**words.summary, **{key: getattr(targets, key) for key in _KEYS}}
    notes = (_note(found, terms, meaning),)
    return replace(
        words, headline=headline, facts=facts, notes=notes, summary=summary, key_names=()
    )
