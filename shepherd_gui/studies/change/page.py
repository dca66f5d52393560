"""The Change page: has the stock-recruit curve drifted, stepped, or followed a driver?"""

import math
from dataclasses import replace

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evidence import change as plots
from shepherd_gui.model.evidence.change import why_untestable
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import span_text
from shepherd_gui.studies.basis.terms import terms_of
from shepherd_gui.studies.change import meaning, wording
from shepherd_gui.studies.change.evidence import Evidence, driver_test, evidence_of
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import lacks_life_table, standing_cautions
from shepherd_gui.studies.stock.needs import IMPORT_SERIES, Lacking

_SUPPLIES = IMPORT_SERIES, Edit({}, "Open the simulated example", command="example:changed-stock")
_ADD_DRIVER = Edit({}, "Import or paste a driver…", command="import_driver")


def _tests(scenario: EvolutionScenario, task: Task, memo: Memo) -> tuple[Sheet, Evidence]:
    data, units = scenario.stock_recruit, scenario.model.units
    if data is None:
        raise Lacking(
            "Looking for a change needs at least 20 years of spawning stock and recruits.",
            _SUPPLIES,
        )
    if cause := why_untestable(data):
        raise Lacking(f"No change can be looked for: {cause}.", _SUPPLIES)
    evidence = evidence_of(data, scenario.change, task, memo)
    drivers = driver_test(data, scenario.drivers, scenario.change, task)
    pairs, recent = evidence.pairs, meaning.recent_year(evidence)
    figures = [
        plots.periods(pairs, evidence.steps, evidence.is_hinted, units),
        plots.evidence_by_year(evidence.steps, evidence.null.critical),
        plots.productivity(pairs, evidence.drift),
        *([plots.partial_effect(drivers.best, scenario.change.level)] if drivers.best else []),
    ]
    from_year = scenario.stated_basis.from_year
    years = [year for year in (recent, None) if year != from_year]
    sheet = Sheet(
        wording.headline(evidence),
        wording.facts(evidence, drivers),
        (*wording.driver_notes(drivers, evidence), *wording.method_notes(evidence)),
        tuple(figures),
        {
            "pairs": pairs.n,
            "drift": evidence.drift_json,
            "step": evidence.step_json,
            "driver": drivers.json,
            "selection": None,
            "past_selection": None,
            "periods": [],
        },
        actions=(*(meaning.basis_from(scenario, year) for year in years), _ADD_DRIVER),
        cautions=(
            *wording.cautions(evidence, drivers),
            *(c for c in standing_cautions(scenario) if c.code != "no_life_table"),
        ),
        tables=(wording.steps_table(evidence),),
        basis=f"all {pairs.n} years of recruitment, {span_text(pairs.years[0], pairs.years[-1])}",
    )
    return sheet, evidence


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    bare = lacks_life_table(scenario)
    sheet, evidence = _tests(scenario, task if bare else task.part(0, 0.2), memo)
    if bare:
        return sheet
    if past := meaning.past_selection(scenario, evidence, task, memo):
        sheet = replace(
            sheet,
            notes=(wording.selection_note(past), *sheet.notes),
            figures=(*sheet.figures, plots.selection(evidence.pairs, past.gradient)),
            summary={**sheet.summary, "past_selection": past.json},
        )
    task.publish(lambda: sheet, urgent=True)
    periods = meaning.periods(scenario, evidence, task.part(0.2, 1), memo)
    own = scenario.stated_basis.from_year
    now = next(period.json["selection"] for period in periods if period.from_year == own)
    whole = replace(
        sheet,
        worksheet=meaning.periods_table(periods),
        summary={**sheet.summary, "selection": now, "periods": [each.json for each in periods]},
    )
    return terms_of(scenario, task, memo).stated_on(whole)


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    try:
        return answer(scenario, task, memo)
    except Lacking as lack:
        return lack.sheet


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.figure != "driver" or gesture.action not in ("click", "drag"):
        return None
    step = 10 ** math.floor(math.log10((gesture.x_range[1] - gesture.x_range[0]) / 50))
    level = float(f"{round(gesture.x / step) * step:.10g}")
    return Edit({("change", "level"): level}, "What-if level", merges=True)
