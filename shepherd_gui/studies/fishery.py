"""The Yield page: the same sweep, seen as catch and spawning stock."""

from shepherd_gui.engine.sweep import SweepResult
from shepherd_gui.engine.task import Task
from shepherd_gui.figures import sweep as plots
from shepherd_gui.figures.spec import Axis, Figure
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.sweep import answer, evolves, react, swept

__all__ = ["answer", "compute", "react"]


def _figures(scenario: EvolutionScenario, result: SweepResult, x: Axis) -> tuple[Figure, ...]:
    return (
        plots.catch(result, x, evolves(scenario)),
        plots.spawning_stock(result, x, evolves(scenario)),
        plots.reproduction_number(result, x),
    )


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    return swept(scenario, task, memo, _figures)
