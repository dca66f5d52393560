"""The Data page. It follows typing in the life table, so it searches and simulates nothing."""

from dataclasses import replace

from shepherd_gui.engine.dynamics.cohort import generation_time
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.stock.schedules import schedules
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import span_text
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.population import Population
from shepherd_gui.studies.data.tables import files_table, history_table
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Sheet
from shepherd_gui.studies.stock.cautions import fishing_cautions, input_cautions, lacks_life_table

_NOTE = (
    "Unfished R0 is the young that a newborn leaves over its life, in a sparse stock that is not "
    "fished. Generation time is the mean age of their parents."
)


def _count(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _classes(model: Population) -> tuple[str, str]:
    """In words, and as a fact."""
    if model.structure == "stage":
        return (_count(model.classes, "stage"),) * 2
    ages = f"ages {model.ages[0]} to " if model.classes > 1 else "age "
    ages += f"{model.ages[-1]}{'+' * bool(model.plus_group_survival)}"
    return _count(model.classes, "age class", "age classes"), f"{model.classes} ({ages})"


def _series(scenario: EvolutionScenario) -> tuple[str, str]:
    """The yearly data in words, and their years."""
    if history := scenario.history:
        span = span_text(history.years[0], history.years[-1])
        return f"an assessment of {_count(len(history.years), 'year')}", span
    if pairs := scenario.stock_recruit:
        span = span_text(min(pairs.years), max(pairs.years)) if pairs.years else "years not given"
        return f"{len(pairs.stock):,} pairs of stock and recruits", span
    if observed := scenario.observed:
        span = span_text(int(min(observed.years)), int(max(observed.years)))
        return f"observations from {_count(len(observed.years), 'year')}", span
    return "no yearly data", "none"


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    model = scenario.model
    (classes, class_fact), (series, years) = _classes(model), _series(scenario)
    r0, generation = Stock.of(model.calm.fished_at(0)).reproduction_number, generation_time(model)
    headline = f"This stock has a life table of {classes}, and {series}."
    unit = "year" if rounded(generation) == "1" else "years"
    lifetime = rounded(r0), rounded(generation, 3, unit)
    summary = {"classes": model.classes, "unfished_r0": r0, "generation_time": generation}
    if lacks_life_table(scenario):
        headline = f"This stock has {series}, and only a stand-in for a life table."
        lifetime = "needs a life table", "needs a life table"
        summary |= {"unfished_r0": None, "generation_time": None}
    facts = (
        ("Classes", class_fact),
        *zip(("Unfished R0", "Generation time"), lifetime, strict=True),
        ("Yearly data", years),
    )
    actions = [Edit({}, "Show imported data…", command="stored_data")] * bool(scenario.imports)
    return Sheet(
        headline,
        facts,
        (_NOTE,),
        summary=summary,
        actions=(*actions, Edit({}, "Import data…", command="import")),
        cautions=(*input_cautions(scenario, task, memo), *fishing_cautions(scenario)),
        tables=tuple(filter(None, (history_table(scenario), files_table(scenario.imports)))),
    )


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    return replace(answer(scenario, task, memo), figures=schedules(scenario.model))
