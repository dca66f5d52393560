"""The Yield page: reference points with the strategy held, then the yield of an evolving stock."""

from dataclasses import replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.reference import Equilibrium, per_recruit_points, yield_points
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.reference import AgainstFishing, kobe
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import HEAVIEST_FISHING
from shepherd_gui.studies.fishery.reference_wording import Reference, describe
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import disagreement, input_cautions, point_cautions
from shepherd_gui.studies.stock.curves import bounded_fits, rivals

_USUAL_SPR = 30.0, 40.0
_EVOLVING_POINTS = 41


def held_strategy(scenario: EvolutionScenario, task: Task, memo: Memo) -> float | None:
    """The present strategy. numba is imported only if it has to be searched for."""
    if scenario.stated_strategy or not scenario.model.has_strategy:
        return scenario.stated_strategy
    from shepherd_gui.studies.stock.present import present_strategy

    return present_strategy(scenario, task, memo)


def reference(scenario: EvolutionScenario, task: Task, memo: Memo) -> Reference:
    model, u = scenario.model, held_strategy(scenario, task, memo)

    unfished, percentages = model.calm.fished_at(0), (*_USUAL_SPR, *scenario.reference.spr)
    life_table = unfished.model_copy(update={"r": 1.0, "K": 1.0, "strategy": None})
    equilibrium = Equilibrium(model, u)
    return Reference(
        scenario,
        equilibrium,
        memo.get(
            ("per recruit", life_table, percentages), lambda: per_recruit_points(model, percentages)
        ),
        memo.get(("yield points", unfished, u), lambda: yield_points(equilibrium)),
        rivals(scenario, bounded_fits(scenario, task, memo), memo),
    )


def _words(found: Reference, task: Task, memo: Memo) -> Sheet:
    cautions = (
        *input_cautions(found.scenario, task, memo, trade_off=False),
        *disagreement(found.rivals),
        *point_cautions(found.scenario, found.equilibrium.strategy, found.points),
    )
    return replace(describe(found), cautions=cautions)


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    return _words(reference(scenario, task, memo), task, memo)


def fishing_reach(found: Reference, rivals: bool = False) -> float:
    """A round F beyond the collapse and beyond F now, so that it holds still while F moves."""
    points, each = found.points, found.per_recruit
    marked = [points.f_msy, each.f_01, *each.f_spr.values()]
    marked += [rival.points.f_msy for rival in found.rivals if rival.plausible]
    marked += [rival.points.f_crash for rival in found.rivals if rival.plausible and rivals]
    far = points.f_crash or 2 * max([0.5, *filter(None, marked[:2])])
    wanted = 1.08 * max(far, found.scenario.model.fishing.F, *filter(None, marked))
    steps = np.outer(10.0 ** np.arange(-3, 3), [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8]).ravel()
    return min(float(steps[steps >= wanted][0]), HEAVIEST_FISHING)


def _evolving(scenario: EvolutionScenario, reach: float, task: Task, memo: Memo) -> Floats:
    from shepherd_gui.engine.sweeps.continuation import evolving_yield

    model, search = scenario.model.calm.fished_at(0), scenario.search.adaptive
    values = np.linspace(0, reach, _EVOLVING_POINTS)
    key = "evolving yield", model, search, reach
    with memo.unfinished(key) as known:
        return memo.get(key, lambda: evolving_yield(model, search, values, task, known), keep=True)


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    found = reference(scenario, task, memo)
    words, reach = _words(found, task, memo), fishing_reach(found)
    plausible = [rival for rival in found.rivals if rival.plausible]
    # Either side of each collapse, so that a cliff is drawn as one.
    crashes = filter(
        None, (each.f_crash for each in (found.points, *(r.points for r in plausible)))
    )
    edges = [f * side for f in crashes for side in (1 - 1e-8, 1 + 1e-8) if f < reach]
    fishing = np.unique([*np.linspace(0, reach, 241), *edges])
    others = [rival.equilibrium for rival in plausible]
    plots = AgainstFishing(found.equilibrium, found.points, others, fishing)
    rest = [plots.per_recruit(found.per_recruit)]
    rest += [kobe(scenario.history, scenario.model, found.points)] if scenario.history else []
    words = replace(words, extras=(plots.reproduction_number(),))

    def sheet(evolving: Floats | None) -> Sheet:
        return replace(words, figures=(*plots.amounts(evolving), *rest))

    if not scenario.model.has_strategy:
        return sheet(None)
    task.publish(lambda: sheet(None), urgent=True)
    evolving = _evolving(scenario, reach, task.relay(sheet), memo)
    note = (
        "The dashed curve is the stock once evolution has run its course, which can take "
        "millennia. It is drawn only where there is an end point, and is no basis for advice."
        if np.isfinite(evolving[1]).any()
        else "Evolution has no end point at any of these F, so no evolving curve is drawn."
    )
    return replace(sheet(evolving), notes=(*words.notes, note))


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.action != "drag":
        return None
    fishing = round(min(max(gesture.x, 0.0), HEAVIEST_FISHING), 3)
    return Edit({("model", "fishing", "F"): fishing}, "Change Fishing F", merges=True)
