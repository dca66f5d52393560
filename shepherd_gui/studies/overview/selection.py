"""The direction of selection now, as the Strategy page finds it."""

from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.studies.basis.terms import evolving
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.overview.digest import Digest
from shepherd_gui.studies.stock.cautions import input_cautions
from shepherd_gui.studies.stock.present import Present, selection_now

DIRECTION = "Direction of selection"


def _direction(present: Present | None) -> str:
    if present is None:
        return "no strategy is known"
    if present.direction is None:
        return "none: model collapses"
    return present.direction + (" (90 %)" if present.interval else " (untested)")


def add_selection(digest: Digest, scenario: EvolutionScenario, task: Task, memo: Memo) -> None:
    stock = digest.attempt(lambda: evolving(scenario, task, memo))
    present = digest.attempt(lambda: selection_now(stock, task, memo)) if stock else None
    digest.lead("strategy", DIRECTION, _direction(present) if stock else "not computed")
    digest.summary["selection"] = present and present.json
    if stock:
        digest.cautions += input_cautions(stock, task, memo)
    if stock and present:
        if stock.stated_strategy:
            digest.add("strategy", present.facts())
            digest.notes.append(present.sentence())
        else:
            digest.notes.append(present.sentence("In a stock that still has its unfished strategy"))
        digest.notes.append(
            "Regulation is how sharply recruitment falls as the stock gets crowded: selection "
            "makes it gentler or more abrupt."
        )
