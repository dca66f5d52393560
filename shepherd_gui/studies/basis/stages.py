"""An answer from a few runs, ahead of the one from all of them."""

from collections.abc import Callable
from dataclasses import replace

from shepherd_gui.engine.task import Task
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet

_ROUGH_RUNS = 128


def rough_first(
    terms: Terms, page: str, sheet: Callable[[int | None], Sheet], task: Task, memo: Memo
) -> Sheet:
    """`sheet` takes the number of runs, or None for all. Known runs are not shown roughly again."""
    scenario = terms.scenario
    inputs = page, scenario.model.fished_at(0), terms.basis, scenario.risk, scenario.stock_recruit
    if task.on_partial and scenario.risk.runs > 2 * _ROUGH_RUNS and inputs not in memo:
        rough = sheet(_ROUGH_RUNS)
        headline = f"From the first {_ROUGH_RUNS} runs: {rough.headline}"
        task.publish(lambda: replace(rough, headline=headline), urgent=True)
    whole = sheet(None)
    memo.get(inputs, lambda: True)
    return whole
