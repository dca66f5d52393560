"""Next year's catch under the advice rule, and under each other option."""

import math
from dataclasses import dataclass
from statistics import geometric_mean
from typing import Any, Literal

import numpy as np

from shepherd_gui.engine.fishery.chain import Chain
from shepherd_gui.engine.fishery.outlook import HEAVIEST_OPTION, Outcome, Year
from shepherd_gui.model.fishery.averaging import in_year
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.problems import InputError, Problem
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.basis.wording import absences

_UNSURE_YEARS = 2  # the last year classes, which an assessment has hardly seen
_CATCH_STEP = 0.15

# What sets the advised F: F_MSY itself, the trigger's cut, reaching B_lim, or failing to.
Ruling = Literal["f_msy", "trigger", "b_lim", "zero"]


@dataclass(frozen=True)
class Option:
    name: str
    year: int
    outcome: Outcome | None
    reason: str = ""  # why it cannot be reached

    def change(self, interim: Outcome) -> float | None:
        """Of the catch, as a share of the interim year's."""
        return self.outcome.catch / interim.catch - 1 if self.outcome and interim.catch else None

    def json(self, interim: Outcome) -> dict[str, Any]:
        values = self.outcome._asdict() if self.outcome else dict.fromkeys(Outcome._fields)
        more = {"catch_change": self.change(interim), "reason": self.reason or None}
        return {"name": self.name, "year": self.year, **values, **more}


@dataclass(frozen=True)
class Outlook:
    year: int  # of the advice
    recruits: float
    interim: Outcome
    options: tuple[Option, ...]  # the rule's first, and the user's last
    ruling: Ruling | None

    @property
    def advised(self) -> Outcome | None:
        return self.options[0].outcome


def obstacle(terms: Terms) -> str:
    """Why this stock has no catch options, if it has none."""
    scenario, history = terms.scenario, terms.scenario.history
    if history is None or not history.numbers:
        return "catch options need an assessment's numbers at age"
    if scenario.starting_year is None:
        return "catch options need the life table's ages to be the assessment's"
    if scenario.advice.recruits is None and not any(history.recruits):
        return "catch options need a figure for the recruits"
    return ""


def _usual_recruits(terms: Terms) -> float:
    data, history = terms.scenario.stock_recruit, terms.scenario.history
    assert history is not None
    known = [value for value in history.recruits if value]
    if data and data.years:
        known = [value for _, value in sorted(zip(data.years, data.recruits, strict=True))]
    return geometric_mean(known[:-_UNSURE_YEARS] or known)


def _interim_year(terms: Terms, recruits: float) -> tuple[int, Year]:
    """The year after the last with a catch, from its own numbers or else from survivors."""
    model, history, year = (
        terms.scenario.model,
        terms.scenario.history,
        terms.scenario.starting_year,
    )
    assert history and history.numbers and year is not None
    numbers, by_year = np.array(history.numbers), history.mean_fishing(model)
    fished = [y for y, f in zip(history.years, by_year, strict=True) if f is not None]
    interim, state = max(year, max(fished, default=year - 1) + 1), Year(model, numbers, recruits)
    for past in range(year, interim):
        own = in_year(model, history, past) or model
        state = Year(own, state.numbers, recruits).following(own.fishing.F, model)
    return interim, state


def _too_much(terms: Terms, state: Year, catch: float) -> str:
    most = terms.amount(state.at(HEAVIEST_OPTION).catch)
    return f"a catch of {terms.amount(catch, 7)} is larger than the stock can give, {most}"


def _interim(terms: Terms, year: int, state: Year) -> Outcome:
    settings = terms.scenario.advice
    if settings.interim_catch is None:
        given = settings.interim_f
        return state.at(terms.scenario.model.fishing.F if given is None else given)
    if found := state.catching(settings.interim_catch):
        return found
    cause = f"in the interim year {year}, {_too_much(terms, state, settings.interim_catch)}"
    raise InputError(f"I{cause[1:]}.", [Problem(("advice", "interim_catch"), cause)])


def _ruled(terms: Terms, points: Chain, state: Year) -> tuple[Outcome | None, Ruling | None]:
    b_lim, unfished = terms.b_lim or 0.0, state.at(0.0)
    if unfished.stock_next < b_lim:
        return unfished, "zero"
    if points.f_msy is None:
        return None, None
    ruled = state.under_rule(points.f_msy, terms.b_trigger or 0.0)
    if ruled.stock_next < b_lim:
        return state.leaving(b_lim), "b_lim"
    return ruled, "f_msy" if math.isclose(ruled.F, points.f_msy, rel_tol=1e-9) else "trigger"


def outlook(terms: Terms, points: Chain) -> Outlook | None:
    if obstacle(terms):
        return None
    settings, absent = terms.scenario.advice, absences(points)
    recruits = _usual_recruits(terms) if settings.recruits is None else settings.recruits
    interim_year, before = _interim_year(terms, recruits)
    interim = _interim(terms, interim_year, before)
    year, state = interim_year + 1, before.following(interim.F)

    def fishing(name: str, value: float | None) -> Option:
        if value is not None:
            return Option(name, year, state.at(value))
        cause = absent.get(name.split()[0], "the range has no such end")
        return Option(name, year, None, f"it does not exist, as {cause}")

    def catching(name: str, catch: float) -> Option:
        found = state.catching(catch)
        return Option(name, year, found, "" if found else _too_much(terms, state, catch))

    def leaving(name: str, stock: float) -> Option:
        found, most = state.leaving(stock), state.at(0.0).stock_next
        cause = f"even with no fishing the stock reaches only {terms.amount(most)}"
        cause = cause if most < stock else "no F takes the stock that low"
        return Option(f"Stock of {year + 1} at {name}", year, found, "" if found else cause)

    advised, ruling = _ruled(terms, points, state)
    stocks = {"B_lim": terms.b_lim, "B_pa": terms.b_pa, "B_trigger": terms.b_trigger}
    options = (
        Option("Advice rule", year, advised, "" if advised else "there is no F_MSY"),
        fishing("F_MSY", points.f_msy),
        fishing("F_MSY lower", points.low),
        fishing("F_MSY upper", points.high),
        fishing("No fishing", 0.0),
        fishing("F_p05", points.safe.value),
        fishing("F_lim", points.limit.value),
        fishing("F now", terms.scenario.model.fishing.F),
        *(leaving(name, stock) for name, stock in stocks.items() if stock),
        *(
            catching(f"Catch of {interim_year} {sign} {100 * _CATCH_STEP:g} %", interim.catch * k)
            for sign, k in (("−", 1 - _CATCH_STEP), ("+", 1 + _CATCH_STEP))
        ),
        *(
            fishing(f"F = {each.F:g}", each.F)
            if each.catch is None
            else catching(f"Catch = {rounded(each.catch, 7)}", each.catch)
            for each in settings.options
        ),
    )
    return Outlook(year, recruits, interim, options, ruling)
