"""The Sweep page: how the answer moves along one parameter, and where it breaks."""

from dataclasses import replace
from functools import partial
from typing import Any

from shepherd_gui.engine.evolution.invasion import sparse_growth
from shepherd_gui.engine.grids import evenly_spaced
from shepherd_gui.engine.sweeps.continuation import Course
from shepherd_gui.engine.sweeps.sweep import SweepResult, sweep
from shepherd_gui.engine.sweeps.thresholds import collapses
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evolution import sweep as plots
from shepherd_gui.figures.evolution.present_sweep import Along
from shepherd_gui.figures.spec import Axis, Figure
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import HEAVIEST_FISHING, MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.model.problems import KeyPath
from shepherd_gui.studies.basis.terms import evolution_line, evolving, terms_of
from shepherd_gui.studies.evolution import present_sweep
from shepherd_gui.studies.evolution.strategy_mouse import selection
from shepherd_gui.studies.evolution.sweep_wording import describe, evolves
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import input_cautions, lacks_life_table
from shepherd_gui.studies.stock.curves import held_strategy


def _held_strategy(scenario: EvolutionScenario, task: Task, memo: Memo) -> float | None:
    if not evolves(scenario):
        return None
    if scenario.sweep.held_strategy is not None or scenario.sweep.parameter != "F":
        return scenario.sweep.held_strategy
    return held_strategy(scenario, task, memo)


def _swept(scenario: EvolutionScenario, task: Task, memo: Memo, draw: bool) -> Sheet:
    settings = scenario.sweep
    low, high = settings.ends(scenario.model, "sweep")
    # The parameter's own value plays no part, so loading a point keeps the sweep.
    model = settings.swept.applied(scenario.model, low)
    course = Course(model, scenario.search.adaptive, settings.swept, task.quiet())
    values = evenly_spaced(low, high, settings.points)
    margin = 0.02 * (high - low)
    axis = Axis(settings.swept.title, (low - margin, high + margin))
    collapse, cautions = _collapse(course, low, high), input_cautions(scenario, task, memo)
    if collapse and lacks_life_table(scenario) and not collapse["possible"]:
        reason = "Without a life table, the F that collapses the stock is unknown."
        collapse = {"possible": None, "value": None, "reason": reason}
    held = _held_strategy(scenario, task, memo)

    def sheet(result: SweepResult) -> Sheet:
        figures = _figures(scenario, result, axis) if draw else ()
        words = describe(scenario, result, collapse)
        return replace(words, figures=figures, result=result, cautions=cautions)

    key = "sweep", model, course.search, settings.swept, low, high, settings.points, held
    with memo.unfinished(key) as known:
        work = partial(sweep, replace(course, known=known), values, held, task.relay(sheet))
        return sheet(memo.get(key, work, keep=True))


def _collapse(course: Course, low: float, high: float) -> dict[str, Any]:
    """Whether any F at all collapses the stock, inside the swept range or not."""
    if course.parameter.name != "F":
        return {}
    if found := collapses(course, [0.0, HEAVIEST_FISHING]):
        value = found[0].value
        side = "beyond" if value > high else "before"
        text = (
            ""
            if low <= value <= high
            else f"The stock collapses at F = {value:.6g}, {side} this range."
        )
        return {
            "possible": True,
            "value": value,
            "reason": text or "It cannot replace itself beyond this F.",
        }
    limit = course.stock_at(HEAVIEST_FISHING)
    if sparse_growth(limit, course.task) <= 0:
        return {"possible": True, "value": 0.0, "reason": "The stock cannot persist even unfished."}
    why = (
        "under Cushing recruitment a sparse stock always grows"
        if course.model.recruitment == "cushing"
        else (
            "enough of it spawns before it is fished to keep R0 above "
            f"{limit.reproduction_number:.6g}"
        )
    )
    return {
        "possible": False,
        "value": None,
        "reason": f"No amount of fishing collapses the stock: {why}.",
    }


def _figures(scenario: EvolutionScenario, result: SweepResult, x: Axis) -> tuple[Figure, ...]:
    diagram = plots.bifurcation(result, x, named=not evolves(scenario))
    shown, unit = scenario.view.dynamics, scenario.model.units.biomass
    third = {
        "lyapunov": lambda: plots.lyapunov(result, x),
        "period": lambda: plots.period(result, x),
        "yield": lambda: plots.catch(result, x, evolves(scenario), unit),
        "spawning": lambda: plots.spawning_stock(result, x, evolves(scenario), unit),
        "r0": lambda: plots.reproduction_number(result, x),
    }
    if evolves(scenario):
        return plots.strategies(result, x, scenario.view.far_branches), diagram, third[shown]()
    last = (
        replace(third["period"](), key="period")
        if shown in ("lyapunov", "period")
        else third[shown]()
    )
    return diagram, plots.lyapunov(result, x), last


def curve_answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    """Evolution's end points on the editor's curve, whatever the basis."""
    return _swept(scenario, task, memo, draw=False)


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    if present_sweep.applies(scenario):
        return present_sweep.compute(scenario, task, memo)
    terms = replace(terms_of(scenario, task, memo), scenario=evolving(scenario, task, memo))
    parts = [evolution_line(terms.scenario, task, memo)]
    parts += [terms.measure_text] * scenario.model.has_landings
    sheet = _swept(terms.yielding, task, memo, draw=True)
    return replace(sheet, basis=" · ".join(filter(None, parts)))


answer = compute


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.action == "click" and isinstance(sheet.result, Along):
        fishing = float(f"{min(max(gesture.x, 0), HEAVIEST_FISHING):.3g}")
        label = f"F = {fishing:g}"
        return Edit({("model", "fishing", "F"): fishing}, label, page="strategy", previewed=True)
    if gesture.action != "click" or not sheet.result.points:
        return None
    point = min(sheet.result.points, key=lambda point: abs(point.step.value - gesture.x))
    parameter, value = scenario.sweep.swept, point.step.value
    if parameter.name == "u":
        around = max(value - 0.5, MIN_STRATEGY), min(value + 0.5, MAX_STRATEGY)
        view: dict[KeyPath, object] = {
            ("view", "range"): around,
            ("view", "resident"): value,
            ("view", "contest"): None,
        }
        return Edit(view, page="strategy")
    residents = [point.step.answer.lasting]
    if gesture.figure == "branches":
        residents += [each.singular.resident for each in point.strategies]
    resident = min(filter(None, residents), key=lambda r: abs(r.strategy - gesture.y), default=None)
    low, high = scenario.sweep.ends(scenario.model)
    changes: dict[KeyPath, object] = {
        ("model",): parameter.applied(scenario.model, value).plain(),
        ("view", "selected"): selection(resident) if resident and evolves(scenario) else None,
        ("sweep", "low"): low,
        ("sweep", "high"): high,
    }
    return Edit(changes, f"{parameter.name} = {value:g}", page="strategy", previewed=True)
