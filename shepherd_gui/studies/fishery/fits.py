"""The Fit page: four bounded curves through stock-recruit data, and what each implies."""

import numpy as np

from shepherd_gui.engine.fishery.fits import FORMULAS, PLAUSIBLE_AIC
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evidence.fits import fit_figures
from shepherd_gui.figures.spec import Table
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.fishery.basis import ALL_CURVES
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.basis.cautions import curve_cautions
from shepherd_gui.studies.basis.terms import terms_of
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Sheet
from shepherd_gui.studies.stock.cautions import lacks_life_table, standing_cautions
from shepherd_gui.studies.stock.curves import (
    Rival,
    bounded_fits,
    carried,
    fit_in_use,
    fit_with_intervals,
    rivals,
)
from shepherd_gui.studies.stock.fit_wording import estimates_text, fit_json
from shepherd_gui.studies.stock.needs import IMPORT_SERIES, OPEN_HERRING
from shepherd_gui.studies.wording import Facts

_NO_DATA = Sheet(
    "Fitting a recruitment curve needs stock-recruit data: each year's spawning stock, and the "
    "recruits that it produced.",
    notes=(
        "Import a table with a column of spawning stock and one of recruits, or drop an "
        "assessment's folder on this window.",
    ),
    actions=(IMPORT_SERIES, OPEN_HERRING),
)


def _headline(ranked: list[Rival]) -> str:
    best, second = ranked[0].fit, ranked[1]
    text = (
        f"The {best.curve.title()} curve describes these {best.n} years of recruitment best, by "
        f"{second.delta_aic:.1f} AIC units"
    )
    if others := [rival.fit.curve.title() for rival in ranked[1:] if rival.plausible]:
        listed = " or ".join(filter(None, [", ".join(others[:-1]), others[-1]]))
        return f"{text}: too little to rule out {listed}."
    return f"{text}."


def _facts(ranked: list[Rival]) -> Facts:
    best = ranked[0].fit
    return (
        ("Best curve", best.curve.title()),
        ("Plausible curves", f"{sum(rival.plausible for rival in ranked)} of {len(ranked)}"),
        ("Years fitted", str(best.n)),
        ("Scatter σ", f"{best.sigma:.2f}"),
    )


def _table(found: list[Rival], with_fishing: bool) -> Table:
    headings = (
        "Curve",
        "Parameters (95 % intervals)",
        "σ",
        "ρ",
        "ΔAIC",
        "Equilibrium F_MSY",
        "F_crash",
    )
    rows = (
        (
            rival.fit.curve.title(),
            estimates_text(rival.fit),
            f"{rival.fit.sigma:.2f}",
            f"{rival.fit.rho:.2f}",
            f"{rival.delta_aic:.1f}",
            *(
                rounded(f) if with_fishing else "–"
                for f in (rival.points.f_msy, rival.points.f_crash)
            ),
        )
        for rival in found
    )
    return Table("Stock-recruit fits", headings, tuple(rows), "fits")


def _uses(scenario: EvolutionScenario, task: Task, memo: Memo) -> tuple[Edit, ...]:
    """Each sets the basis's curves. The editor gets the Shepherd fit, which evolution needs."""
    editor = carried(scenario, fit_with_intervals(scenario, "shepherd", task, memo))
    sets = {curve.title(): (curve,) for curve in ALL_CURVES} | {"all four": ALL_CURVES}
    page = None if lacks_life_table(scenario) else "reference"
    return tuple(
        Edit({**editor, ("basis", "curves"): curves}, f"Use {name}", page=page)
        for name, curves in sets.items()
    )


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    terms, every = terms_of(scenario, task, memo), scenario.stock_recruit
    data = terms.scenario.stock_recruit
    if data is None or every is None:
        return _NO_DATA
    fits = bounded_fits(terms.scenario, task, memo, intervals=True)
    found, with_fishing = rivals(terms.yielding, fits, memo), not lacks_life_table(scenario)
    alone = (result for result in fits if (result.curve,) == terms.curves)
    used = next(alone, fit_in_use(terms.scenario, fits))
    pairs = np.array([every.stock, every.recruits])
    earlier = pairs[:, [year not in (data.years or ()) for year in every.years or ()] or slice(0)]
    notes = (
        "σ is the scatter of log recruits about the curve, and ρ its correlation from one year to "
        f"the next. A curve with ΔAIC up to {PLAUSIBLE_AIC:g} is plausible. An interval is open "
        "where the data set no limit.",
        "; ".join(f"{curve.title()}: {formula}" for curve, formula in FORMULAS.items()) + ".",
    )
    ranked = sorted(found, key=lambda rival: rival.delta_aic)
    sheet = Sheet(
        _headline(ranked),
        _facts(ranked),
        notes=notes,
        figures=fit_figures(data, fits, used, scenario.model.units, earlier),
        summary={"fits": [fit_json(result) for result in fits]},
        actions=_uses(scenario, task, memo),
        cautions=(*standing_cautions(scenario), *curve_cautions(terms, task, memo)),
        tables=(_table(found, with_fishing),),
    )
    return terms.stated_on(sheet)


answer = compute
