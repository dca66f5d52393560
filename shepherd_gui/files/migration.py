"""Bringing scenarios of older formats up to date."""

import re

from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import Lack, Placeholder


def from_version_1(scenario: BaseScenario) -> BaseScenario:
    """Every key means what it did. An import's placeholders were recorded in the description."""
    if not isinstance(scenario, EvolutionScenario) or scenario.placeholders:
        return scenario
    model, text = scenario.model, scenario.description
    stand_in = re.search(r"r = (\d[\d.e+-]*) is a placeholder", text)
    standing: dict[Lack, object] = {
        "fecundity": "has a placeholder of 1" in text and set(model.fecundity) <= {0, 1},
        "r": stand_in and stand_in[1] == f"{model.r:g}",
        "past_fishing": "survival rates include past fishing" in text,
    }
    placeholders = tuple(Placeholder.of(lack, model) for lack, holds in standing.items() if holds)
    return scenario.model_copy(update={"placeholders": placeholders})
