"""The step test of a stock's pairs, for the Change page and for those that must warn of it."""

from typing import TYPE_CHECKING

from shepherd_gui.engine.change.pairs import LEVEL, Dated
from shepherd_gui.engine.change.step import Steps, find_steps
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evidence.change import ChangeSettings, why_untestable
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Caution

if TYPE_CHECKING:
    from shepherd_gui.engine.change.chance import Null


def _unremarkable(pairs: int) -> float:
    """Well under the least critical value of 327 real series, so that no draws are needed."""
    return 4.0 if pairs < 30 else 7.0


def steps_of(data: StockRecruit, memo: Memo) -> Steps:
    return memo.get(("steps", data), lambda: find_steps(Dated.of(data)))


def null_of(data: StockRecruit, settings: ChangeSettings, task: Task, memo: Memo) -> "Null":
    from shepherd_gui.engine.change.chance import draw_null

    steps, draws, seed = steps_of(data, memo), settings.draws, settings.seed
    return memo.get(
        ("null", data, draws, seed), lambda: draw_null(Dated.of(data), steps, draws, seed, task)
    )


def change_cautions(scenario: EvolutionScenario, task: Task, memo: Memo) -> list[Caution]:
    """For an answer that takes one curve for all of the scenario's pairs."""
    data = scenario.stock_recruit
    if data is None or why_untestable(data):
        return []
    steps = steps_of(data, memo)
    if steps.statistic < _unremarkable(len(data.stock)):
        return []
    if null_of(data, scenario.change, task, memo).p(steps.statistic) > LEVEL:
        return []
    year = steps.best[steps.leader].year
    text = (
        f"Recruitment changed in about {year}, but this answer takes one curve for all years. "
        "See the Change page."
    )
    return [Caution("stock_changed", text)]


def what_if_cautions(scenario: EvolutionScenario) -> list[Caution]:
    what_if = scenario.model.what_if
    if what_if is None:
        return []
    text = (
        f"This is a what-if: {what_if.text} multiplies r by {what_if.factor:.3g}, as if that "
        "series caused what it only goes with. The data, the fitted curves and the recruits of "
        "the catch options are as observed. Clear the level on the Change page to end it."
    )
    beyond = f"{what_if.text} lies beyond the values observed, so its effect is an extrapolation."
    return [Caution("what_if", text), *[Caution("what_if_beyond", beyond)] * what_if.beyond_data]
