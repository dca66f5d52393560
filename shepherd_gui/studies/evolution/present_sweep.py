"""The Sweep page of a real stock: selection, stock and yield from no fishing to the collapse."""

from dataclasses import replace
from typing import Any

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.present import pressure
from shepherd_gui.engine.fishery.averages import fishery
from shepherd_gui.engine.fishery.doubt import central, gradients
from shepherd_gui.engine.fishery.reference import Equilibrium, crash_point
from shepherd_gui.engine.fishery.risk import RiskProfile, risk_profile
from shepherd_gui.engine.grids import coarse_to_fine, evenly_spaced
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evolution.present_sweep import Along, along_fishing
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.population import Population
from shepherd_gui.studies.basis.runs import runs_of
from shepherd_gui.studies.basis.terms import Terms, evolving, terms_of
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import input_cautions
from shepherd_gui.studies.stock.present import Present, selection_now
from shepherd_gui.studies.stock.resamples import shepherd_refits

_WITHOUT_COLLAPSE = 3.0  # the highest F, for a stock that no fishing collapses


def applies(scenario: EvolutionScenario) -> bool:
    real = bool(scenario.stock_recruit and scenario.model.weight)
    known = (
        scenario.stated_strategy or scenario.sweep.held_strategy or not scenario.model.has_strategy
    )
    return real and bool(known) and scenario.sweep.parameter == "F" and not scenario.view.end_points


def _point(model: Population, u: float, curves: Floats | None, task: Task) -> list[float]:
    """The fields of `Along` after F."""
    stock = Stock.of(model)
    found = pressure(stock, u, task)
    interval = None if curves is None else central(gradients(model, curves, task))
    if found is None:
        return [np.nan, *(interval or [np.nan] * 2), 0.0, 0.0]
    catch, spawners, _ = fishery(stock, found.resident)
    return [found.gradient.value, *(interval or [np.nan] * 2), spawners.value, catch.value]


def _along(model: Population, u: float, curves: Floats | None, values: Floats, task: Task) -> Along:
    table, order = np.full((5, values.size), np.nan), coarse_to_fine(values.size).tolist()
    quiet, done = task.quiet(), np.zeros(values.size, bool)
    points = task.map(lambda i: _point(model.fished_at(values[i]), u, curves, quiet), order)
    for index, point in zip(order, points, strict=True):
        table[:, index], done[index] = point, True
        task.progress(done.mean(), "Measuring selection at each F")
        task.publish(lambda: Along(values[done], *table[:, done]))
    return Along(values, *table)


def _headline(curve: str, present: Present, along: Along, crash: float | None) -> str:
    lasting = np.isfinite(along.gradient)
    fishing, signs = along.fishing[lasting], np.sign(along.gradient[lasting])
    if fishing.size == 0:
        return f"On the {curve} curve the stock does not last at any of these F."
    ways = {1: "more abrupt regulation", -1: "gentler regulation", 0: "no change"}
    text = f"selection favours {ways[int(signs[0])]}"
    if turns := [f for f in present.reversals if fishing[0] < f < fishing[-1]]:
        text += f" below F = {turns[0]:.3g} and " + (
            f"{ways[-int(signs[0])]} above it"
            if len(turns) == 1
            else "then reverses more than once"
        )
    elif (signs == signs[0]).all():
        text += " at all these F"
    end = f"the stock collapses at F = {rounded(crash)}" if crash else "no F collapses the stock"
    return f"On the {curve} curve {text}; {end}."


def _notes(along: Along) -> tuple[str, ...]:
    undecided = along.fishing[(along.low < 0) & (along.high > 0)]
    text = (
        "u is held at its present value. Selection and the dashed lines are those of the one curve "
        "that has a strategy; the solid lines are the basis's medians, as on the Risk page."
    )
    if undecided.size == 0:
        return (text,)
    span = f"F = {undecided[0]:.2g} to {undecided[-1]:.2g}"
    return f"From {span} the 90 % interval spans zero, so the direction is undecided.", text


def _json(along: Along, medians: RiskProfile) -> list[dict[str, Any]]:
    keys = "value", "gradient", "gradient_low", "gradient_high", "held_spawning_stock", "held_yield"
    columns = [*along, medians.stock[1], medians.catch[1]]
    names = (*keys, "median_stock", "median_yield")
    return [dict(zip(names, row, strict=True)) for row in np.array(columns).T.tolist()]


def _medians(terms: Terms, values: Floats, task: Task, memo: Memo) -> RiskProfile:
    runs = runs_of(terms, task.part(0, 0.3), memo)
    return memo.get(
        ("medians", runs.key, values.tobytes()),
        lambda: risk_profile(runs.simulation(), values, None, 0.0, task.part(0.3, 1)),
    )


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    terms, settings = terms_of(scenario, task, memo), scenario.sweep
    stock = replace(terms, scenario=evolving(scenario, task, memo)).yielding
    if settings.held_strategy:
        stock = stock.changed({("model", "strategy"): settings.held_strategy})
    present, model = selection_now(stock, task, memo), stock.model.fished_at(0)
    assert present is not None
    u, curves = present.strategy, shepherd_refits(stock, task, memo)
    crash = crash_point(Equilibrium(model, u))
    reach = max(crash or _WITHOUT_COLLAPSE, 1.05 * present.fishing, 2 * (settings.low or 0))
    span = settings.model_copy(update={"high": settings.high or min(reach, 100.0)})
    values = evenly_spaced(*span.ends(model, "sweep"), settings.points)

    def sheet(along: Along, medians: RiskProfile | None = None) -> Sheet:
        figures = along_fishing(along, medians, stock.model, terms.measure, values[[0, -1]])
        return Sheet("Measuring selection at each F…", figures=figures, result=along)

    key = "along", model, u, None if curves is None else curves.tobytes(), values.tobytes()
    watched = task.part(0, 0.7).relay(sheet)
    along = memo.get(key, lambda: _along(model, u, curves, values, watched), keep=True)
    medians = _medians(terms, values, task.part(0.7, 1), memo)
    curve = model.recruitment.title()
    crash_name = f"F_crash, {curve}"
    summary = {"parameter": "F", "points": _json(along, medians), "held_strategy": u}
    summary |= {"f_crash": crash, "reversals": present.reversals, "selection": present.json}
    whole = replace(
        sheet(along, medians),
        headline=_headline(curve, present, along, crash),
        facts=(*present.facts(), (crash_name, rounded(crash))),
        key_names=("Present strategy u", "Selection g", "90 % interval of g", crash_name),
        notes=_notes(along),
        summary=summary,
        cautions=input_cautions(stock, task, memo),
    )
    return terms.stated_on(whole)
