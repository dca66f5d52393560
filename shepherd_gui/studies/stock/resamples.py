"""A stock's curves refitted to resamples of its data. Every page meets the same resamples."""

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.bootstrap import Refits, refit
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import CurveName
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.stock.curves import bounded_fits, fit_in_use

_FOR_INTERVALS = 512  # enough for a 90 % interval, and quick enough to follow a slider


def refits(
    scenario: EvolutionScenario,
    curve: CurveName,
    runs: int,
    task: Task,
    memo: Memo,
    capacity: float | None = None,
) -> Refits:
    assert scenario.stock_recruit is not None
    inputs = scenario.stock_recruit, curve, capacity, runs, scenario.seed
    found = memo.get(("refits", *inputs), lambda: refit(*inputs, task))
    return found.scaled(what_if.factor) if (what_if := scenario.model.what_if) else found


def shepherd_refits(scenario: EvolutionScenario, task: Task, memo: Memo) -> Floats | None:
    """(8, resamples). None unless the model's curve is the Shepherd fit, whose doubt they show."""
    used = fit_in_use(scenario, bounded_fits(scenario, task, memo))
    if used is None or used.curve != "shepherd":
        return None
    runs = max(scenario.risk.runs, _FOR_INTERVALS)
    return refits(scenario, "shepherd", runs, task, memo).curves[:, :_FOR_INTERVALS]
