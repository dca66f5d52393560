"""A project: a list of scenarios of any kind."""

from dataclasses import dataclass, field
from typing import Any

from shepherd_gui.model.base import BaseScenario, Frozen, Text, did_you_mean
from shepherd_gui.model.commons import CommonsScenario
from shepherd_gui.model.evidence.survey import SurveyScenario
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.harvest import HarvestScenario
from shepherd_gui.model.problems import InputError, Problem

MAX_SCENARIOS = 500
SCENARIO_TYPES: dict[str, type[BaseScenario]] = {
    "evolution": EvolutionScenario,
    "harvest": HarvestScenario,
    "commons": CommonsScenario,
    "survey": SurveyScenario,
}


class Place(Frozen):
    """Where in a project the user is: a scenario and a page, by their names."""

    scenario: Text = ""
    page: Text = ""


@dataclass(frozen=True)
class Project:
    scenarios: tuple[BaseScenario, ...]
    opens_on: Place | None = field(default=None, compare=False)  # browsing changes no project

    def index_of(self, name: str) -> int | None:
        return next((i for i, each in enumerate(self.scenarios) if each.name == name), None)

    def named(self, name: str) -> BaseScenario:
        matches = [scenario for scenario in self.scenarios if scenario.name == name]
        if len(matches) > 1:
            raise InputError(f'{len(matches)} scenarios are named "{name}"; rename all but one')
        if not matches:
            names = (scenario.name for scenario in self.scenarios)
            raise InputError(f'no scenario is named "{name}"; {did_you_mean(name, names)}')
        return matches[0]

    def unused_name(self, wanted: str) -> str:
        taken = {scenario.name for scenario in self.scenarios}
        names = (wanted, *(f"{wanted[:190]} ({n})" for n in range(2, len(taken) + 2)))
        return next(name for name in names if name not in taken)


def parse_scenario(data: Any) -> BaseScenario:
    kind = data.get("kind", "evolution") if isinstance(data, dict) else "evolution"
    if not isinstance(kind, str) or kind not in SCENARIO_TYPES:
        cause = f'"{kind}" is unknown; {did_you_mean(str(kind), SCENARIO_TYPES)}'
        raise InputError.of([Problem(("kind",), cause)])
    return SCENARIO_TYPES[kind].parse(data)


def parse_scenarios(entries: Any) -> Project:
    if not isinstance(entries, list) or not entries:
        raise InputError.of([Problem(("scenarios",), "must be a list of at least one scenario")])
    if len(entries) > MAX_SCENARIOS:
        cause = f"has {len(entries)} entries; the limit is {MAX_SCENARIOS}"
        raise InputError.of([Problem(("scenarios",), cause)])
    scenarios, problems = [], []
    for index, entry in enumerate(entries):
        try:
            scenarios.append(parse_scenario(entry))
        except InputError as error:
            problems += [Problem(("scenarios", index, *p.path), p.cause) for p in error.problems]
    if problems:
        raise InputError.of(problems)
    return Project(tuple(scenarios))
