"""The overview of stock and recruits with no life table, and their plot for one that has."""

from collections.abc import Sequence

import numpy as np

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evidence.fits import fit_figures
from shepherd_gui.figures.spec import with_unit
from shepherd_gui.figures.stock.history import Lines, by_year, series, stock_graph
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.model.fishery.basis import ALL_CURVES
from shepherd_gui.studies.basis.cautions import basis_cautions, limit_cautions
from shepherd_gui.studies.basis.terms import Terms, terms_of
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.overview import status
from shepherd_gui.studies.overview.digest import Digest
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import standing_cautions
from shepherd_gui.studies.stock.curves import bounded_fits, rivals
from shepherd_gui.studies.stock.needs import IMPORT_ASSESSMENT


def add_fits(digest: Digest, scenario: EvolutionScenario, task: Task, memo: Memo) -> list[str]:
    """Draws the curves through the pairs. Returns the plausible ones, the best first."""
    data, fits = scenario.stock_recruit, bounded_fits(scenario, task, memo)
    assert data is not None
    digest.draw("fits", fit_figures(data, fits, None, scenario.model.units, np.empty((2, 0)))[0])
    ranked = sorted(rivals(scenario, fits, memo), key=lambda rival: rival.delta_aic)
    plausible = [rival.fit.curve for rival in ranked if rival.plausible]
    digest.summary["plausible_curves"] = plausible
    return [curve.title() for curve in plausible]


def _add_years(digest: Digest, data: StockRecruit, years: Sequence[int], terms: Terms) -> None:
    units, lines = terms.scenario.model.units, Lines(b_lim=terms.b_lim)
    # Several pairs for one year, as from two basins, give that year no single stock.
    if (last := status.latest(years, data.stock)) and years.count(last.year) == 1:
        fact = status.stock_fact(last, lines, units.biomass)
        digest.lead("data", f"Stock in {last.year}", fact)
    stock = series(years, data.stock, "spawning stock")
    digest.draw("data", stock_graph([stock], units, lines, max(years)))
    title, caption = "Recruits by year of spawning", "The young that each year's spawning produced."
    label, young = with_unit("Recruits", units.numbers), series(years, data.recruits, "recruits")
    digest.draw("fits", by_year("recruits", title, label, caption, [young]))


def pairs_sheet(scenario: EvolutionScenario, data: StockRecruit, task: Task, memo: Memo) -> Sheet:
    digest = Digest(cautions=standing_cautions(scenario))
    terms = digest.attempt(lambda: terms_of(scenario, task, memo))
    best, *others = add_fits(digest, terms.scenario if terms else scenario, task, memo)
    digest.lead("fits", "Best curve", best)
    digest.lead("fits", "Plausible curves", f"{1 + len(others)} of {len(ALL_CURVES)}")
    if terms:
        digest.lead("fits", "B_lim", terms.limit_text(terms.b_lim))
        digest.summary["b_lim"] = terms.b_lim
        digest.cautions += [*basis_cautions(terms, task, memo), *limit_cautions(terms)]
    if terms and data.years:
        _add_years(digest, data, data.years, terms)
    if others:
        digest.notes.append(f"The data cannot rule out {' or '.join(others)}.")
    doubt = ", though not clearly" * bool(others)
    headline = (
        f"The {best} curve describes this stock's recruitment best{doubt}; judging its fishing, "
        "and advising a catch, need its assessment."
    )
    return digest.sheet(headline, "curves", terms, (IMPORT_ASSESSMENT,))
