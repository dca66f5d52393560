"""A scenario from whatever a command or a script was given: a project's, or a table's."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.arrange import arrange
from shepherd_gui.importing.findings import flag_of
from shepherd_gui.importing.interpret import adding_drivers, interpret, interpret_reading
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.outcome import refusal, refuse_idle_options
from shepherd_gui.importing.sources import gather
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.model.problems import InputError
from shepherd_gui.results import plain_data


def stock_from(
    source: Path | EvolutionScenario, options: ImportOptions, task: Task
) -> tuple[EvolutionScenario, list[str]]:
    """With the warnings of its import."""
    if isinstance(source, EvolutionScenario):
        if options.given:
            flag = "--stock or --recruits" if options.columns else flag_of(options.given[0])
            raise InputError(f"{flag} applies to a table, and this stock is already imported")
        return source, []
    reading = arrange(gather([source], options.sheet, task), options, task)
    imported = interpret_reading(reading, options, task)
    refuse_idle_options(options, imported)
    if imported.scenario is None:
        raise InputError(f"{source}: {refusal(reading, imported)}")
    return imported.scenario, imported.warnings


def bare_stock(pairs: StockRecruit, name: str = "Stock") -> EvolutionScenario:
    """With no life table, as importing the pairs would give it before any fit."""
    model = {"newborn_survival": 1, "survival": [], "fecundity": [1], "r": 1}
    return EvolutionScenario.parse({"name": name, "model": model, "stock_recruit": pairs.plain()})


def with_drivers(
    scenario: EvolutionScenario, source: Path | Mapping[str, Any], task: Task
) -> EvolutionScenario:
    """From a table, or from each name's values by year. They become the drivers to try."""
    if isinstance(source, Path):
        imported = interpret(gather([source], None, task), ImportOptions(form="drivers"), task)
        return scenario.changed(imported.attached_to(scenario))
    new = []
    for name, by_year in source.items():
        if not hasattr(by_year, "items"):
            raise InputError(f'the driver "{name}" must map years to values')
        pairs = plain_data(list(by_year.items()))
        known = [(year, value) for year, value in pairs if value is not None]
        new.append({"name": name, "years": [p[0] for p in known], "values": [p[1] for p in known]})
    return scenario.changed(adding_drivers(scenario, new, choose=True))
