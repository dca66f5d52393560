"""The one F_MSY of a basis, for pages that only quote it. numba is imported only if it runs."""

from dataclasses import dataclass

from shepherd_gui.engine.task import Task
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Caution
from shepherd_gui.studies.stock.cautions import lacks_life_table
from shepherd_gui.studies.stock.curves import held_strategy


@dataclass(frozen=True)
class Targets:
    f_msy: float | None
    msy: float | None
    b_msy: float | None
    absence: str  # why there is no F_MSY
    cautions: tuple[Caution, ...]


def can_simulate(terms: Terms, task: Task, memo: Memo) -> bool:
    scenario = terms.scenario
    if not scenario.varies or lacks_life_table(scenario):
        return False
    return (
        terms.fitted or not scenario.model.has_strategy or bool(held_strategy(scenario, task, memo))
    )


def targets_of(terms: Terms, task: Task, memo: Memo, count: int | None = None) -> Targets | None:
    """None where nothing can be simulated. F_MSY is then that of the equilibrium."""
    if not can_simulate(terms, task, memo):
        return None
    from shepherd_gui.studies.basis.runs import points_of, runs_of
    from shepherd_gui.studies.basis.wording import absences, chain_cautions

    points = points_of(runs_of(terms, task.part(0, 0.3), memo, count), task.part(0.3, 1), memo)
    absence, cautions = absences(points).get("F_MSY", ""), tuple(chain_cautions(terms, points))
    return Targets(points.f_msy, points.msy, points.b_msy, absence, cautions)
