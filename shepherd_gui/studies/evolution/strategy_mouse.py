"""What the mouse does on the Strategy page."""

import numpy as np

from shepherd_gui.engine.dynamics.results import Resident
from shepherd_gui.engine.evolution.contests import CONTEST_STEPS
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet


def selection(resident: Resident) -> dict[str, object]:
    """The value of `view.selected` that brings this resident into the three panes."""
    return {"strategy": resident.strategy, "state": resident.state.tolist(), "time": resident.time}


def showing(values: dict[str, object]) -> dict[tuple[str | int, ...], object]:
    """View changes that set these values and let the other fleeting choices go."""
    return {("view", key): values.get(key) for key in EvolutionScenario.FLEETING}


def sent_to_compete(pair: tuple[float, float] | None) -> tuple[Edit, ...]:
    """Two strategies and no mutation are the paper's contest."""
    if pair is None or pair[0] == pair[1]:
        return ()
    settings = {"start": pair[0], "from": min(pair), "to": max(pair), "points": 2, "mutation": 0}
    rivals = [{"year": 0, "strategy": pair[1]}]
    contest = {**settings, "years": CONTEST_STEPS, "policy": [], "rivals": rivals}
    return (Edit({("compete",): contest}, "Send this pair to Compete", "compete"),)


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    strategies = sheet.result
    if gesture.action == "reset":
        return Edit(showing({}))
    if strategies is None:
        return None

    def nearest(value: float) -> float:
        return float(strategies[abs(strategies - value).argmin()])

    match gesture.action, gesture.figure:
        case ("drag", _) | ("click", "landscape"):
            return Edit({("view", "resident"): nearest(gesture.x), ("view", "contest"): None})
        case "click", "pip":
            u, v = nearest(gesture.x), nearest(gesture.y)
            return Edit({("view", "resident"): u, ("view", "contest"): (u, v)})
        case "click", "series":
            return Edit({("view", "contest"): None})
        case "zoom", "landscape" | "pip":
            ranges = [
                gesture.x_range,
                gesture.y_range if gesture.figure == "pip" else gesture.x_range,
            ]
            low, high = np.clip(np.mean(ranges, axis=0), MIN_STRATEGY, MAX_STRATEGY).tolist()
            return Edit({("view", "range"): (low, high)}) if high - low > 1e-6 * high else None
    return None
