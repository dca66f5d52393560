"""The Fit page: four bounded curves through stock-recruit data, and what each implies."""

from shepherd_gui.engine.fishery.fits import FORMULAS, PLAUSIBLE_AIC
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.fits import fit_figures
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Sheet, Table
from shepherd_gui.studies.stock.cautions import disagreement, input_cautions, lacks_life_table
from shepherd_gui.studies.stock.curves import Rival, bounded_fits, carried, fit_in_use, rivals
from shepherd_gui.studies.stock.fit_wording import estimates_text, fit_json

_HOW_TO_GET_DATA = (
    "Drop an assessment's folder on this window, or use File ▸ Import data with a table that has a "
    "column of spawning stock and one of recruits. Examples ▸ Herring shows what this page does."
)


def _headline(ranked: list[Rival]) -> str:
    best, second = ranked[0].fit, ranked[1]
    text = f"{best.curve.title()} fits the {best.n} pairs best, by {second.delta_aic:.1f} AIC units"
    if others := [rival.fit.curve.title() for rival in ranked[1:] if rival.plausible]:
        return f"{text}: too little to rule out {' or '.join(others)}."
    return f"{text}."


def _table(found: list[Rival], with_fishing: bool) -> Table:
    headings = "Curve", "Parameters (95 % intervals)", "σ", "ρ", "ΔAIC", "F_MSY", "F_crash"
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
    return Table("Stock-recruit fits", headings, tuple(rows))


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    data = scenario.stock_recruit
    if data is None:
        return Sheet("This scenario has no stock-recruit data to fit.", notes=(_HOW_TO_GET_DATA,))
    fits = bounded_fits(scenario, task, memo, intervals=True)
    found, used = rivals(scenario, fits, memo), fit_in_use(scenario, fits)
    with_fishing = not lacks_life_table(scenario)
    notes = (
        "σ is the scatter of log recruits about the curve, and ρ its correlation from one year to "
        f"the next. A curve with ΔAIC up to {PLAUSIBLE_AIC:g} is plausible. An interval is open "
        "where the data set no limit.",
        "; ".join(f"{curve.title()}: {formula}" for curve, formula in FORMULAS.items()) + ".",
    )
    page = "reference" if with_fishing else "strategy"
    return Sheet(
        _headline(sorted(found, key=lambda rival: rival.delta_aic)),
        notes=notes,
        figures=fit_figures(data, fits, used, scenario.model.units),
        summary={"fits": [fit_json(result) for result in fits]},
        actions=tuple(
            Edit(carried(scenario, result), f"Use {result.curve.title()}", page=page)
            for result in fits
        ),
        cautions=(
            *input_cautions(scenario, task, memo, trade_off=False),
            *disagreement(found) * with_fishing,
        ),
        tables=(_table(found, with_fishing),),
    )


answer = compute
