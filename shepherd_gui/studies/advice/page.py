"""The Advice page: the chain of reference points, the advice rule, and the catch options."""

from dataclasses import replace

from shepherd_gui.engine.fishery.chain import Chain
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.fishery import advice as plots
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.advice import other_bases, wording
from shepherd_gui.studies.advice.options import outlook
from shepherd_gui.studies.advice.table import options_table, react
from shepherd_gui.studies.basis.cautions import basis_cautions
from shepherd_gui.studies.basis.runs import points_of, runs_of
from shepherd_gui.studies.basis.stages import rough_first
from shepherd_gui.studies.basis.terms import Terms, terms_of
from shepherd_gui.studies.basis.wording import (
    absence_notes,
    chain_cautions,
    chain_facts,
    chain_json,
    method_note,
)
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import lacks_life_table
from shepherd_gui.studies.stock.needs import (
    GET_LIFE_TABLE,
    IMPORT_ASSESSMENT,
    Lacking,
    lacking_variation,
)

__all__ = ["answer", "compute", "react"]


def _terms(scenario: EvolutionScenario, task: Task, memo: Memo) -> Terms:
    if lacks_life_table(scenario):
        raise Lacking(
            "Stock and recruits alone cannot give advice: that needs the stock's life table, as "
            "in its assessment.",
            GET_LIFE_TABLE,
        )
    if not scenario.varies:
        raise lacking_variation("Advice")
    return terms_of(scenario, task, memo)


def advice_sheet(terms: Terms, task: Task, memo: Memo, count: int | None = None) -> Sheet:
    """All but the other bases. Its `result` is the chain."""
    runs = runs_of(terms, task.part(0, 0.3), memo, count)
    points = points_of(runs, task.part(0.3, 1), memo)
    found = outlook(terms, points)
    marks = plots.Marks(points.f_msy, points.limit.value, terms.b_lim, terms.b_trigger)
    ahead = plots.Ahead(found.year, found.interim, found.advised) if found else None
    figures = [plots.rule(terms.scenario, marks, ahead)]
    figures += [plots.stock_ahead(terms.scenario, marks, ahead)] if ahead else []
    notes = *wording.notes(terms, points, found), *absence_notes(points), method_note(runs)
    advised = wording.facts(terms, found)
    sheet = Sheet(
        wording.headline(terms, points, found),
        (*advised, *chain_facts(terms, points)),
        notes,
        tuple(figures),
        chain_json(runs, points) | wording.outlook_json(found),
        result=points,
        cautions=(
            *wording.cautions(terms, found),
            *basis_cautions(terms, task, memo),
            *chain_cautions(terms, points),
        ),
        worksheet=options_table(terms, found) if found else None,
        actions=(IMPORT_ASSESSMENT,) * (terms.scenario.history is None),
        key_names=(*dict(advised), "F_MSY", "On other bases", "MSY", "B_lim", "B_trigger"),
    )
    return terms.stated_on(sheet)


def _with_others(terms: Terms, sheet: Sheet, others: list[other_bases.OtherBasis]) -> Sheet:
    points: Chain = sheet.result
    sheet = replace(sheet, summary={**sheet.summary, "other_bases": [o.json for o in others]})
    if not others:
        return sheet
    facts, at = list(sheet.facts), [name for name, _ in sheet.facts].index("F_MSY") + 1
    if ends := other_bases.spread(points, others):
        facts.insert(at, ("On other bases", " to ".join(rounded(end, 2) for end in ends)))
    choices = tuple(other.edit for other in others)
    table = other_bases.table(terms, points, others)
    return replace(sheet, facts=tuple(facts), tables=(table,), choices=choices)


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    terms, first = _terms(scenario, task, memo), task.part(0, 0.3)
    sheet = rough_first(terms, "advice", lambda n: advice_sheet(terms, first, memo, n), task, memo)
    inputs = scenario.model.fished_at(0), terms.basis, scenario.risk, scenario.stock_recruit
    key = "other bases", *inputs, scenario.history
    if key not in memo:
        task.publish(lambda: sheet, urgent=True)
    others = memo.get(key, lambda: other_bases.other_bases(scenario, task.part(0.3, 1), memo))
    return _with_others(terms, sheet, others)


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    try:
        return answer(scenario, task, memo)
    except Lacking as lack:
        return lack.sheet
