"""One stock's row of a survey. Each number comes from the code of the page that shows it."""

from typing import Any, NamedTuple

from shepherd_gui.engine.fishery.fits import FORMULAS, Fit, fit
from shepherd_gui.engine.task import Cancelled, Task
from shepherd_gui.model.evidence.change import why_untestable
from shepherd_gui.model.evidence.survey import Member
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.advice.page import advice_sheet
from shepherd_gui.studies.basis.terms import evolving, terms_of
from shepherd_gui.studies.change.evidence import evidence_of
from shepherd_gui.studies.change.wording import smooth_cautions
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.stock.cautions import bound_cautions, lacks_life_table
from shepherd_gui.studies.stock.curves import carried
from shepherd_gui.studies.stock.fit_wording import fit_json
from shepherd_gui.studies.stock.present import selection_now
from shepherd_gui.studies.stock.status import last_assessed

Row = dict[str, Any]
_PARTS = "years", "fits", "c", "drift", "step", "f_now", "selection", "advice", "status"


class Job(NamedTuple):
    member: Member
    draws: int
    seed: int


def _shepherd_fit(stock: EvolutionScenario, task: Task) -> Fit | None:
    return fit("shepherd", stock.stock_recruit, task, True, "c") if stock.stock_recruit else None


def _finished(job: Job, shepherd: Fit | None) -> EvolutionScenario:
    stock = job.member.stock
    curve = carried(stock, shepherd) if shepherd and job.member.unfitted else {}
    return stock.changed(curve | {("change", "draws"): job.draws, ("change", "seed"): job.seed})


def scenario_of(job: Job, task: Task) -> EvolutionScenario:
    """As the survey took it."""
    return _finished(job, _shepherd_fit(job.member.stock, task))


def _add_series(row: Row, stock: EvolutionScenario, shepherd: Fit, task: Task, memo: Memo) -> None:
    data = stock.stock_recruit
    assert data is not None
    fits = [shepherd if c == "shepherd" else fit(c, data, task, True, "") for c in FORMULAS]
    memo.get(("fits", data), lambda: fits)
    low, high = shepherd.intervals["c"]
    row["pairs"], row["years"] = shepherd.n, data.years and [min(data.years), max(data.years)]
    row["fits"] = {each.curve: fit_json(each) for each in fits}
    row["c"] = {"value": shepherd.parameters["c"], "low": low, "high": high}
    row["cautions"] += map(vars, bound_cautions(shepherd))
    if cause := why_untestable(data):
        row["absent"]["step"] = cause
        return
    evidence = evidence_of(data, stock.change, task, memo)
    row["drift"], row["step"] = evidence.drift_json, evidence.step_json
    row["cautions"] += map(vars, smooth_cautions(evidence))


def _add_selection(row: Row, stock: EvolutionScenario, task: Task, memo: Memo) -> None:
    present = selection_now(evolving(stock, task, memo), task, memo)
    row["selection"] = present and present.json
    if present and present.pressure is None:
        row["absent"]["selection"] = "on its Shepherd curve the stock dies out at F now"


def _add_advice(row: Row, stock: EvolutionScenario, task: Task, memo: Memo) -> None:
    sheet = advice_sheet(terms_of(stock, task, memo), task, memo)
    advice: Row = {**sheet.json, "other_bases": []}
    row["advice"] = advice
    row["cautions"] += [each for each in advice["cautions"] if each not in row["cautions"]]
    row["absent"] |= {"F_MSY": advice["absent"]["f_msy"]} if "f_msy" in advice["absent"] else {}
    if (last := last_assessed(stock)) and advice["f_msy"] and advice["b_msy"]:
        row["status"] = {
            "year": last.year,
            "f_ratio": last.fishing / advice["f_msy"],
            "stock_ratio": last.stock / advice["b_msy"],
        }


def _row(job: Job, task: Task) -> Row:
    member, memo = job.member, Memo()
    shepherd = _shepherd_fit(member.stock, task)
    stock = _finished(job, shepherd)
    row: Row = {"name": stock.name, "label": member.label, "group": member.group, "pairs": 0}
    row |= dict.fromkeys(_PARTS) | {"absent": {}, "cautions": [], "warnings": member.warnings}
    if shepherd:
        _add_series(row, stock, shepherd, task, memo)
    if not lacks_life_table(stock):
        row["f_now"] = stock.model.fishing.F
        for part, add in (("selection", _add_selection), ("advice", _add_advice)):
            try:
                add(row, stock, task, memo)
            except InputError as error:
                row["absent"][part] = error.in_words
    return row


def row_of(job: Job, task: Task) -> Row:
    """A stock that fails has only its `name` and a `reason`, and stops nothing."""
    try:
        return _row(job, task)
    except Cancelled:
        raise
    except InputError as error:
        reason = error.in_words
    except Exception as error:
        reason = f"its computation failed unexpectedly ({type(error).__name__}: {error})"
    return {"name": job.member.stock.name, "reason": reason}
