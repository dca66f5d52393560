"""The Yield page: the stock's status on its basis, and each curve's fishery at equilibrium."""

from dataclasses import replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.fishery.reference import AgainstFishing, kobe
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import HEAVIEST_FISHING
from shepherd_gui.studies.basis.cautions import basis_cautions, measure_cautions
from shepherd_gui.studies.basis.stages import rough_first
from shepherd_gui.studies.basis.targets import targets_of
from shepherd_gui.studies.basis.terms import Terms, terms_of
from shepherd_gui.studies.fishery.equilibria import Reference, fishing_reach, reference
from shepherd_gui.studies.fishery.reference_wording import describe, describe_equilibrium
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import (
    disagreement,
    fishing_cautions,
    input_cautions,
    lacks_life_table,
    point_cautions,
)
from shepherd_gui.studies.stock.needs import GET_LIFE_TABLE, get_strategy
from shepherd_gui.studies.stock.status import fishing_now

_EVOLVING_POINTS = 41


def equilibrium_answer(terms: Terms, task: Task, memo: Memo) -> Sheet:
    """The editor's curve alone, whatever the basis. It needs no numba."""
    scenario = terms.yielding
    found = reference(scenario, task, memo)
    cautions = (
        *input_cautions(scenario, task, memo, trade_off=False),
        *disagreement(found.rivals),
        *point_cautions(scenario, found.equilibrium.strategy, found.points),
        *fishing_cautions(scenario),
        *measure_cautions(terms),
    )
    return replace(describe_equilibrium(found, terms), cautions=cautions)


def _on_basis(terms: Terms, task: Task, memo: Memo) -> Reference:
    found = reference(terms.yielding, task, memo)
    alone = [rival for rival in found.rivals if (rival.fit.curve,) == terms.curves]
    return (
        replace(found, equilibrium=alone[0].equilibrium, points=alone[0].points) if alone else found
    )


def _words(terms: Terms, task: Task, memo: Memo, count: int | None = None) -> Sheet:
    found, targets = _on_basis(terms, task, memo), targets_of(terms, task, memo, count)
    cautions = [*basis_cautions(terms, task, memo), *(targets.cautions if targets else ())]
    if (found.equilibrium.model.recruitment,) == terms.curves or not terms.fitted:
        cautions += point_cautions(found.scenario, found.equilibrium.strategy, found.points)
    words = describe(found, terms, targets) if targets else describe_equilibrium(found, terms)
    return terms.stated_on(replace(words, cautions=tuple(cautions), result=targets))


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    return _words(terms_of(scenario, task, memo), task, memo)


def _evolving(scenario: EvolutionScenario, reach: float, task: Task, memo: Memo) -> Floats:
    from shepherd_gui.engine.sweeps.continuation import evolving_yield

    model, search = scenario.model.calm.fished_at(0), scenario.search.adaptive
    values = np.linspace(0, reach, _EVOLVING_POINTS)
    key = "evolving yield", model, search, reach
    with memo.unfinished(key) as known:
        return memo.get(key, lambda: evolving_yield(model, search, values, task, known), keep=True)


def _drawn(terms: Terms, words: Sheet, found: Reference, evolving: Floats | None) -> Sheet:
    scenario, reach = terms.scenario, fishing_reach(found)
    own = [rival for rival in found.rivals if rival.fit.curve in terms.curves]
    rivals = own or [rival for rival in found.rivals if rival.plausible]
    # Either side of each collapse, so that a cliff is drawn as one.
    crashes = filter(None, (each.f_crash for each in (found.points, *(r.points for r in rivals))))
    edges = [f * side for f in crashes for side in (1 - 1e-8, 1 + 1e-8) if f < reach]
    fishing, targets = np.unique([*np.linspace(0, reach, 241), *edges]), words.result
    plots = AgainstFishing(
        (found.equilibrium, found.points),
        [(rival.equilibrium, rival.points) for rival in rivals],
        fishing,
        terms.measure,
        each_named=bool(own),
        simulated=targets is not None,
        f_msy=targets and targets.f_msy,
    )
    figures = [*plots.amounts(evolving), plots.per_recruit(found.per_recruit)]
    if scenario.history:
        aim = targets or found.points
        span = fishing_now(scenario).span
        figures.append(kobe(scenario.history, scenario.model, aim.f_msy, aim.b_msy, span))
    sheet = replace(words, figures=tuple(figures), extras=(plots.reproduction_number(),))
    if figures[0].message:  # only the curves per recruit do without a present strategy
        return replace(sheet, main="per_recruit", actions=get_strategy(scenario))
    return replace(sheet, main="yield", actions=())


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    terms = terms_of(scenario, task, memo)
    if lacks_life_table(scenario):
        return replace(_words(terms, task, memo), actions=GET_LIFE_TABLE)
    found = _on_basis(terms, task, memo)

    def held(count: int | None) -> Sheet:
        return _drawn(terms, _words(terms, task.part(0, 0.5), memo, count), found, None)

    sheet = rough_first(terms, "yield", held, task, memo) if scenario.varies else held(None)
    if not terms.scenario.model.has_strategy:
        return sheet
    task.publish(lambda: sheet, urgent=True)
    watched = task.part(0.5, 1).relay(lambda evolving: _drawn(terms, sheet, found, evolving))
    evolving = _evolving(terms.yielding, fishing_reach(found), watched, memo)
    note = (
        "“Stock evolves” is the stock once evolution has run its course, which can take "
        "millennia. It is drawn only where there is an end point, and is no basis for advice."
        if np.isfinite(evolving[1]).any()
        else "Evolution has no end point at any of these F, so no evolving curve is drawn."
    )
    return replace(_drawn(terms, sheet, found, evolving), notes=(*sheet.notes, note))


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.action != "drag":
        return None
    fishing = round(min(max(gesture.x, 0.0), HEAVIEST_FISHING), 3)
    return Edit({("model", "fishing", "F"): fishing}, "Change Fishing F", merges=True)
