"""What a command or a script must state, where the window can suggest. This needs no numba."""

from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.problems import InputError, Problem
from shepherd_gui.studies.memo import Memo


def scripted_risk(scenario: EvolutionScenario) -> EvolutionScenario:
    if scenario.risk.b_lim is None:
        from shepherd_gui.studies.stock.curves import suggested_limit

        bend = suggested_limit(scenario, Task(), Memo())
        hint = f"; the segmented curve bends at {bend:g}" if bend else ""
        raise InputError.of(
            [Problem(("risk", "b_lim"), f"is required: the spawning stock to stay above{hint}")]
        )
    return scenario.changed({("risk", "bootstrap"): bool(scenario.risk.bootstrap)})
