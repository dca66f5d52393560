"""A command's or a script's arguments as changes to a scenario. This module needs no numba."""

from collections.abc import Mapping

from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.model.problems import InputError, KeyPath, Problem


def with_sweep(scenario: EvolutionScenario, values: Mapping[str, object]) -> EvolutionScenario:
    """None keeps a saved setting, except that another parameter does not inherit the range."""
    changes: dict[KeyPath, object] = {
        ("sweep", key): v for key, v in values.items() if v is not None
    }
    if parameter := values.get("parameter"):
        named = scenario.changed({("sweep",): {"parameter": parameter}}).sweep.parameter
        if named != scenario.sweep.parameter:
            changes = {("sweep", "low"): None, ("sweep", "high"): None, **changes}
    scenario = scenario.changed(changes)
    scenario.sweep.ends(scenario.model, "sweep")
    return scenario


def with_pip(
    scenario: EvolutionScenario,
    view: str,
    centre: float | None,
    half_width: float,
    points: int,
    full_run: bool = False,
) -> EvolutionScenario:
    if not (scenario.model.has_strategy or scenario.stock_recruit):
        cause = f"{scenario.model.recruitment} has no strategy, so there is no PIP"
        raise InputError.of([Problem(("model", "recruitment"), cause)])
    settings = {"pip": view, "points": points, "half_width": half_width, "resident": centre}
    scenario = scenario.changed({("view",): settings | {"full_run": full_run}})
    if centre is None:
        return scenario
    low, high = centre - half_width, centre + half_width
    if not MIN_STRATEGY <= low < high <= MAX_STRATEGY:
        cause = (
            f"{low:g} to {high:g} leaves the valid strategies, {MIN_STRATEGY:g} to {MAX_STRATEGY:g}"
        )
        raise InputError.of([Problem(("view", "range"), cause)])
    return scenario.changed({("view", "range"): (low, high)})
