"""A stock's fishery at equilibrium: per recruit, on the editor's curve, and on each fitted one."""

import math
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.fishery.reference import (
    Equilibrium,
    PerRecruitPoints,
    YieldPoints,
    per_recruit_points,
    yield_points,
)
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import HEAVIEST_FISHING
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.stock.curves import Rival, bounded_fits, held_strategy, rivals

_USUAL_SPR = 30.0, 40.0


@dataclass(frozen=True)
class Reference:
    scenario: EvolutionScenario
    equilibrium: Equilibrium
    per_recruit: PerRecruitPoints
    points: YieldPoints
    rivals: list[Rival]

    @property
    def stock_now(self) -> tuple[int | None, float | None]:
        """The last year of the history and its stock; without one, the equilibrium at F now."""
        if history := self.scenario.history:
            for year, stock in zip(history.years[::-1], history.stock[::-1], strict=True):
                if stock is not None:
                    return year, stock
        settled = float(self.equilibrium.amounts(np.array(self.scenario.model.fishing.F))[1])
        return None, settled if math.isfinite(settled) else None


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


def round_reach(*values: float | None) -> float:
    """A round F just beyond these, so that an axis holds still while one of them moves."""
    wanted = min(1.08 * max(filter(None, values), default=0.5), HEAVIEST_FISHING)
    steps = np.outer(10.0 ** np.arange(-3, 3), [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8]).ravel()
    return float(steps[steps >= wanted][0])


def fishing_reach(found: Reference, rivals: bool = False) -> float:
    """Beyond the collapse and beyond F now."""
    points, each = found.points, found.per_recruit
    marked = [points.f_msy, each.f_01, *each.f_spr.values()]
    marked += [rival.points.f_msy for rival in found.rivals if rival.plausible]
    marked += [rival.points.f_crash for rival in found.rivals if rival.plausible and rivals]
    far = points.f_crash or 2 * max([0.5, *filter(None, marked[:2])])
    return round_reach(far, found.scenario.model.fishing.F, *marked)
