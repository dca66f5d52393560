"""The Overview page. Its numbers are the other pages' own, and each part leads to its page."""

from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.overview.assessed import assessed_sheet
from shepherd_gui.studies.overview.life_table import life_table_sheet
from shepherd_gui.studies.overview.pairs import pairs_sheet
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import lacks_life_table


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    if scenario.history:
        return assessed_sheet(scenario, scenario.history, task, memo)
    if scenario.stock_recruit and lacks_life_table(scenario):
        return pairs_sheet(scenario, scenario.stock_recruit, task, memo)
    return life_table_sheet(scenario, task, memo)


answer = compute


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    page = sheet.links.get(gesture.figure)
    return Edit({}, page=page) if page and gesture.action == "click" else None
