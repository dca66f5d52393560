"""The overview of stock and recruits with no life table, and their plot for one that has."""

import numpy as np

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.fits import fit_figures
from shepherd_gui.figures.spec import with_unit
from shepherd_gui.figures.stock.history import Lines, by_year, series, stock_graph
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import StockRecruit, span_text
from shepherd_gui.studies.basis.cautions import basis_cautions, limit_cautions
from shepherd_gui.studies.basis.terms import Terms, terms_of
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.overview import status
from shepherd_gui.studies.overview.digest import IMPORT, Digest
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.curves import bounded_fits, rivals


def add_fits(digest: Digest, scenario: EvolutionScenario, task: Task, memo: Memo) -> list[str]:
    """Draws the curves through the pairs. Returns the plausible ones, the best first."""
    data, fits = scenario.stock_recruit, bounded_fits(scenario, task, memo)
    assert data is not None
    digest.draw("fits", fit_figures(data, fits, None, scenario.model.units, np.empty((2, 0)))[0])
    ranked = sorted(rivals(scenario, fits, memo), key=lambda rival: rival.delta_aic)
    plausible = [rival.fit.curve for rival in ranked if rival.plausible]
    digest.summary["plausible_curves"] = plausible
    return [curve.title() for curve in plausible]


def _add_years(digest: Digest, data: StockRecruit, terms: Terms | None) -> None:
    assert data.years is not None and terms is not None
    units, lines = terms.scenario.model.units, Lines(b_lim=terms.b_lim)
    if last := status.latest(data.years, data.stock):
        fact = status.stock_fact(last, lines, units.biomass)
        digest.lead("data", f"Spawning stock in {last.year}", fact)
    stock = series(data.years, data.stock, "spawning stock")
    digest.draw("data", stock_graph([stock], units, lines, max(data.years)))
    caption = "The young that each year's spawning produced."
    label, young = (
        with_unit("Recruits", units.numbers),
        series(data.years, data.recruits, "recruits"),
    )
    digest.draw(
        "fits", by_year("recruits", "Recruits by year of spawning", label, caption, [young])
    )


def pairs_sheet(scenario: EvolutionScenario, data: StockRecruit, task: Task, memo: Memo) -> Sheet:
    digest = Digest()
    terms = digest.attempt(lambda: terms_of(scenario, task, memo))
    fitted = terms.scenario if terms else scenario
    used = fitted.stock_recruit or data
    best, *others = add_fits(digest, fitted, task, memo)
    span = f", {span_text(min(used.years), max(used.years))}" if used.years else ""
    digest.lead("data", "Pairs fitted", f"{len(used.stock):,}{span}")
    digest.lead("fits", "Curves not ruled out", f"{1 + len(others)} of 4")
    if terms:
        digest.lead("fits", "B_lim", terms.limit_text(terms.b_lim))
        digest.summary["b_lim"] = terms.b_lim
        digest.cautions += [*basis_cautions(terms, task, memo), *limit_cautions(terms)]
    if terms and data.years:
        _add_years(digest, data, terms)
    if others:
        digest.notes.append(f"The data cannot rule out {' or '.join(others)}.")
    headline = (
        f"The {best} curve fits these stocks and recruits best{', though not clearly' * bool(others)}"
        "; the status and the advice need the stock's assessment."
    )
    return digest.sheet(headline, "curves", terms, (IMPORT,))
