"""The strategy that the unfished stock evolves, which stands in where none is stated."""

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.selection import Prober
from shepherd_gui.engine.evolution.solve import reach
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario, Search
from shepherd_gui.studies.memo import Memo


def unfished_key(scenario: EvolutionScenario) -> tuple[object, ...]:
    return "unfished", scenario.model.calm.landed.fished_at(0), scenario.search.start


def unfished_strategy(scenario: EvolutionScenario, task: Task, memo: Memo) -> float | None:
    """Whatever the search's range."""
    unfished, start = scenario.model.calm.fished_at(0), scenario.search.start
    low, high = Search().range
    search = Search(start=start, range=(min(low, start), max(high, start)))
    answer = memo.get(
        unfished_key(scenario),
        lambda: reach(Prober(Stock.of(unfished), task.quiet()), search),
        keep=unfished.classes > 30,
    )
    return answer.singular.strategy if answer.singular else None
