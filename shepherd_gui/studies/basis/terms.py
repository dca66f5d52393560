"""A basis with every choice settled, and how it is stated. This module needs no numba."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Table
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import span_text
from shepherd_gui.model.fishery.basis import ALL_CURVES, CURVE_TITLES, EDITOR, LIMIT_RULES, Basis
from shepherd_gui.model.fishery.risk import ICES_ADVICE_ERROR
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.problems import InputError, Problem
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import lacks_life_table
from shepherd_gui.studies.stock.curves import bounded_fits, fit_in_use, refitted, suggested_limit
from shepherd_gui.studies.stock.status import fishing_now

_LEAST_STOCK_SD, _NORMAL_95 = 0.2, 1.645
_ABSURD = 10  # times beyond the stocks observed, a typed value is taken for a slip


def _what_if_words(scenario: EvolutionScenario) -> list[str]:
    return [f"what if {what_if.text}"] if (what_if := scenario.model.what_if) else []


@dataclass(frozen=True)
class Terms:
    scenario: EvolutionScenario  # with the basis's years of recruitment alone
    basis: Basis
    b_lim: float | None

    @property
    def curves(self) -> tuple[str, ...]:
        return self.basis.curves or EDITOR

    @property
    def fitted(self) -> bool:
        return self.curves != EDITOR

    @property
    def landed(self) -> bool:
        return self.basis.measure != "catch" and self.scenario.model.has_landings

    @property
    def measure(self) -> str:
        return "landings" if self.landed else "catch"

    @property
    def yielding(self) -> EvolutionScenario:
        """With the basis's yield in the place of the catch."""
        model = self.scenario.model
        return self.scenario.model_copy(update={"model": model.landed if self.landed else model})

    @property
    def stock_sd(self) -> float:
        history, typed = self.scenario.history, self.basis.stock_sd
        assessed = history.stock_sd if history else None
        return max(assessed or 0.0, _LEAST_STOCK_SD) if typed is None else typed

    @property
    def b_pa(self) -> float | None:
        return self.b_lim and self.b_lim * math.exp(_NORMAL_95 * self.stock_sd)

    @property
    def b_trigger(self) -> float | None:
        return self.b_pa if self.basis.b_trigger is None else self.basis.b_trigger or None

    @property
    def years(self) -> tuple[int, int] | None:
        """Of recruitment, by the year of spawning."""
        data = self.scenario.stock_recruit
        return (min(data.years), max(data.years)) if data and data.years else None

    def amount(self, value: float | None, digits: int = 3) -> str:
        return rounded(value, digits, self.scenario.model.units.biomass)

    def limit_text(self, value: float | None) -> str:
        """A value that the user typed keeps its digits."""
        return self.amount(value, 7 if value in (self.basis.b_lim, self.basis.b_trigger) else 3)

    @property
    def curves_text(self) -> str:
        if not self.fitted:
            return f"the editor's {self.scenario.model.recruitment.title()} curve"
        if self.curves == ALL_CURVES:
            return "four curves"
        return " and ".join(CURVE_TITLES[curve] for curve in self.curves)

    @property
    def measure_text(self) -> str:
        discards = self.scenario.model.has_landings and not self.landed
        return self.measure + ", discards included" * discards

    @property
    def line(self) -> str:
        """The basis as every page and export states it."""
        if not self.scenario.varies:
            return f"{self.curves_text} at equilibrium · {self.measure_text}"
        parts = [self.curves_text, *([span_text(*self.years)] if self.years else [])]
        parts += _what_if_words(self.scenario)
        if lacks_life_table(self.scenario):
            return " · ".join(parts)
        years = fishing_now(self.scenario).years
        parts += [self.measure_text, *([f"F now = {years}"] if self.scenario.history else [])]
        if self.b_lim:
            suggested = " (suggested)" * (self.basis.b_lim is None)
            parts.append(f"B_lim {self.limit_text(self.b_lim)}{suggested}")
        if self.basis.b_trigger is not None:
            trigger = self.b_trigger
            parts.append(f"B_trigger {self.limit_text(trigger)}" if trigger else "no trigger")
        if (self.basis.f_cv, self.basis.f_phi) != tuple(ICES_ADVICE_ERROR.values()):
            parts.append(self._error_text)
        return " · ".join(parts)

    @property
    def _error_text(self) -> str:
        cv, phi = self.basis.f_cv, self.basis.f_phi
        return f"advice error cv {cv:g}, φ {phi:g}" if cv else "no advice error"

    @property
    def rate_years(self) -> tuple[int, int] | None:
        history = self.scenario.history
        return (history.averaged or fishing_now(self.scenario).span) if history else None

    @property
    def table(self) -> Table:
        basis, data = self.basis, self.scenario.stock_recruit
        rule = "as entered" if basis.b_lim else f"suggested: {LIMIT_RULES[basis.b_lim_rule]}"
        trigger = "B_pa" if basis.b_trigger is None else "as entered"
        rows = {
            "Curves": self.curves_text + ", refitted to resampled data" * self.fitted,
            "Years of recruitment": data and self.years and span_text(*self.years),
            "Years of rates and weights": self.rate_years and span_text(*self.rate_years),
            "Yield": self.measure_text,
            "B_lim": self.b_lim and f"{self.limit_text(self.b_lim)} ({rule})",
            "B_pa": self.b_pa and f"{self.amount(self.b_pa)} (σ of ln S {self.stock_sd:.3g})",
            "B_trigger": self.b_trigger and f"{self.limit_text(self.b_trigger)} ({trigger})",
            "Advice error": self._error_text.removeprefix("advice error "),
        }
        return Table("The basis", ("Part", "Value"), tuple((k, v) for k, v in rows.items() if v))

    @property
    def json(self) -> dict[str, Any]:
        return {
            "curves": self.curves,
            "from_year": self.basis.from_year,
            "years": self.years,
            "rate_years": self.rate_years,
            "yield": self.measure,
            "b_lim": self.b_lim,
            "b_lim_rule": None if self.basis.b_lim else self.basis.b_lim_rule,
            "b_trigger": self.b_trigger,
            "stock_sd": self.stock_sd,
            "f_cv": self.basis.f_cv,
            "f_phi": self.basis.f_phi,
            "text": self.line,
        }

    def stated_on(self, sheet: Sheet) -> Sheet:
        summary, table = (
            {**sheet.summary, "basis": self.json},
            self.table if self.scenario.varies else None,
        )
        return replace(sheet, basis=self.line, basis_table=table, summary=summary)


def _on_its_years(scenario: EvolutionScenario, task: Task, memo: Memo) -> EvolutionScenario:
    """An editor's curve that is a fit to all years becomes the fit to the basis's years."""
    data, basis = scenario.stock_recruit, scenario.stated_basis
    if data is None or (recent := data.since(basis.from_year)) is data:
        return scenario
    used = fit_in_use(scenario, bounded_fits(scenario, task, memo))
    scenario = scenario.model_copy(update={"stock_recruit": recent})
    return (
        refitted(scenario, used.curve, task, memo) if used and basis.curves != EDITOR else scenario
    )


def evolving(scenario: EvolutionScenario, task: Task, memo: Memo) -> EvolutionScenario:
    """The stock as evolution's pages take it. They need a strategy, so Shepherd's fit stands in."""
    scenario = _on_its_years(scenario, task, memo)
    if scenario.stock_recruit and not scenario.model.has_strategy:
        return refitted(scenario, "shepherd", task, memo)
    return scenario


def evolution_line(scenario: EvolutionScenario, task: Task, memo: Memo) -> str:
    """What the pages of an `evolving` stock with data rest on."""
    data = scenario.stock_recruit
    if data is None:
        return ""
    curve = f"the {scenario.model.recruitment.title()} curve"
    if not fit_in_use(scenario, bounded_fits(scenario, task, memo)):
        curve += " in the editor"
    elif data.years:
        curve += f" fitted to {span_text(min(data.years), max(data.years))}"
    now = [f"F now = {fishing_now(scenario).years}"] if scenario.history else []
    return " · ".join([f"{curve}, as evolution needs a strategy", *_what_if_words(scenario), *now])


def _limit(scenario: EvolutionScenario, basis: Basis, task: Task, memo: Memo) -> float | None:
    data, observed = scenario.stock_recruit, scenario.stocks_observed
    if basis.b_lim or data is None:
        return basis.b_lim
    if basis.b_lim_rule == "bend":
        return suggested_limit(scenario, task, memo)
    if basis.b_lim_rule == "lowest":
        return min(observed)
    recruits = np.array(data.recruits)
    return float(np.array(data.stock)[recruits >= np.quantile(recruits, 0.75)].min())


def _check_scale(scenario: EvolutionScenario, basis: Basis) -> None:
    observed, unit = scenario.stocks_observed, scenario.model.units.biomass
    for name, value in (("B_lim", basis.b_lim), ("B_trigger", basis.b_trigger)):
        if value and observed and not min(observed) / _ABSURD < value < max(observed) * _ABSURD:
            cause = (
                f"{name} of {rounded(value, 7, unit)} is far outside the spawning stocks observed, "
                f"{rounded(min(observed))} to {rounded(max(observed), 3, unit)}; check its unit"
            )
            raise InputError(cause, [Problem(("basis", name.lower()), cause)])


def terms_of(scenario: EvolutionScenario, task: Task, memo: Memo) -> Terms:
    basis = scenario.stated_basis
    _check_scale(scenario, basis)
    scenario = _on_its_years(scenario, task, memo)
    return Terms(scenario, basis, _limit(scenario, basis, task, memo))
