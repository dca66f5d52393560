"""Reasons to doubt what a basis gives. This module needs no numba."""

from shepherd_gui.engine.task import Task
from shepherd_gui.model.fishery.basis import LEAST_PAIRS, LIMIT_RULES
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Caution
from shepherd_gui.studies.stock.cautions import (
    bound_cautions,
    disagreement,
    fishing_cautions,
    fit_cautions,
    lacks_life_table,
    standing_cautions,
)
from shepherd_gui.studies.stock.curves import bounded_fits, fit_in_use, rivals
from shepherd_gui.studies.stock.stepped import change_cautions

_FEW_RUNS = 100


def limit_cautions(terms: Terms) -> list[Caution]:
    observed, b_lim = terms.scenario.stocks_observed, terms.b_lim
    if not (b_lim and observed):
        return []
    if terms.basis.b_lim is None:
        rule = LIMIT_RULES[terms.basis.b_lim_rule]
        text = f"B_lim is only a suggestion, {terms.amount(b_lim)}: {rule}."
        if b_lim > 0.99 * max(observed):
            text += " It is the largest stock observed, as recruitment never levels off."
        return [Caution("suggested_b_lim", f"{text} Enter the agreed value.")]
    if min(observed) / 2 <= b_lim <= max(observed):
        return []
    text = (
        f"B_lim ({terms.limit_text(b_lim)}) is far outside the spawning stocks observed, "
        f"{terms.amount(min(observed))} to {terms.amount(max(observed))}. Check it and its unit."
    )
    return [Caution("b_lim_outside", text)]


def curve_cautions(terms: Terms, task: Task, memo: Memo) -> list[Caution]:
    scenario = terms.scenario
    found = change_cautions(scenario, task, memo)
    fits = bounded_fits(scenario, task, memo)
    if not terms.fitted:
        found += fit_cautions(scenario, fits)
    elif len(terms.curves) == 1:
        found += [c for fit in fits if fit.curve in terms.curves for c in bound_cautions(fit)]
    if terms.fitted and not fit_in_use(scenario, fits):
        text = (
            "The editor's r, K and u are not those of a fit, and this basis does not use them. "
            "Choose the editor's curve as the basis if it should."
        )
        found.append(Caution("editor_unused", text))
    if fits and fits[0].n < LEAST_PAIRS:
        text = (
            f"{fits[0].n} years of recruitment are too few to fix a curve; {LEAST_PAIRS} is the "
            "least. Treat these figures as guesses."
        )
        found.append(Caution("few_years", text))
    if not lacks_life_table(scenario):
        found += disagreement(rivals(terms.yielding, fits, memo))
    return found


def measure_cautions(terms: Terms) -> list[Caution]:
    if terms.basis.measure != "landings" or terms.landed:
        return []
    text = "There are no landings or discards by age, so yield is the whole catch. Import them."
    return [Caution("no_landings", text)]


def basis_cautions(terms: Terms, task: Task, memo: Memo) -> tuple[Caution, ...]:
    """Those of every answer that follows the basis."""
    scenario = terms.scenario
    found = [
        *standing_cautions(scenario),
        *curve_cautions(terms, task, memo),
        *measure_cautions(terms),
        *fishing_cautions(scenario),
    ]
    if scenario.varies and not lacks_life_table(scenario):
        found += limit_cautions(terms)
    if scenario.varies and scenario.risk.runs < _FEW_RUNS:
        text = "With so few runs, chance moves these figures. Use 1,000."
        found.append(Caution("few_runs", text))
    return tuple(found)
