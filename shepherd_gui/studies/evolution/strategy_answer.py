"""The Strategy page's answer: selection now, and where evolution ends."""

from dataclasses import replace

import numpy as np

from shepherd_gui.engine.dynamics.results import Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.results import Answer, Singular
from shepherd_gui.engine.evolution.selection import Prober
from shepherd_gui.engine.evolution.solve import in_context, singular_strategies, solve, solve_near
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.studies.basis.terms import evolution_line, evolving
from shepherd_gui.studies.evolution import wording
from shepherd_gui.studies.evolution.answer_json import answer_json, singular_json
from shepherd_gui.studies.evolution.strategy_mouse import selection, showing
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Sheet
from shepherd_gui.studies.stock.cautions import input_cautions, is_illustrative, supported_digits
from shepherd_gui.studies.stock.present import selection_now


def answer_key(scenario: EvolutionScenario) -> tuple[object, ...]:
    return "answer", scenario.model, scenario.search, scenario.view.selected


def solved(scenario: EvolutionScenario, task: Task, memo: Memo) -> Answer:
    model, search, selected = scenario.model, scenario.search, scenario.view.selected

    def compute() -> Answer:
        if selected is None:
            return solve(Stock.of(model), search, task)
        resident = Resident(selected.strategy, np.array(selected.state), selected.time, 0)
        return solve_near(Stock.of(model), search, resident, task)

    return memo.get(answer_key(scenario), compute, keep=model.classes > 30)


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    """A stock that states no basis is solved on the editor's curve, with a strategy or without."""
    return words_of(evolving(scenario, task, memo) if scenario.basis else scenario, task, memo)


def words_of(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    return with_present(scenario, evolution_words(scenario, task, memo), task, memo)


def with_present(scenario: EvolutionScenario, words: Sheet, task: Task, memo: Memo) -> Sheet:
    """A stock whose strategy is known leads with selection now; any other ends with it."""
    present = selection_now(scenario, task, memo)
    summary = {**words.summary, "selection": present and present.json}
    words = replace(words, summary=summary, basis=evolution_line(scenario, task, memo))
    if present is None:
        return words
    if not leads_with_present(scenario):
        fished = scenario.model.fishing.F > 0 and not is_illustrative(scenario)
        note = present.sentence("In a stock that still has its unfished strategy")
        return replace(words, notes=(*words.notes, note)) if fished else words

    return replace(
        words,
        headline=present.headline(),
        key_names=(*dict(present.facts()), "Evolved strategy w"),
        facts=(*present.facts(), *words.facts),
        notes=(*present.reversal_note(), *present.strength(), words.headline, *words.notes),
    )


def leads_with_present(scenario: EvolutionScenario) -> bool:
    return scenario.stated_strategy is not None and scenario.view.selected is None


def evolution_words(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    stock, result = Stock.of(scenario.model), solved(scenario, task, memo)
    digits = supported_digits(scenario)
    headline = wording.headline(result, stock, scenario.search, digits)
    notes = (*wording.explanation(result, stock), *wording.notes(result))
    if scenario.fitted_abruptness and scenario.model.recruitment == "shepherd":
        notes += (wording.beside_fit(scenario.fitted_abruptness, result),)
    if scenario.view.selected:
        notes += ("Picked from a sweep or a list. “Recentre” goes back.",)
    found = _all_strategies(scenario, result, task, memo) if scenario.view.all_strategies else ()
    names = [
        f"w = {wording.strategy_text(s, digits)}: {s.label}, {wording.attractor_text(s.attractor)}"
        for s in found
    ]
    if scenario.view.all_strategies:
        low, high = scenario.search.range
        listed = "; ".join(names) or "none"
        notes += (f"Singular strategies from {low:g} to {high:g}: {listed}.",)
    summary = {
        **answer_json(result, stock),
        "singular_strategies": [singular_json(singular) for singular in found],
    }
    choices = tuple(
        Edit(showing({"selected": selection(singular.resident)}), name)
        for singular, name in zip(found, names, strict=True)
    )
    actions: tuple[Edit, ...] = ()
    if result.singular and leads_with_present(scenario):
        actions = (Edit(showing({"selected": selection(result.singular.resident)}), "Show w"),)
    facts, cautions = wording.facts(result, stock, digits), input_cautions(scenario, task, memo)
    sheet = Sheet(headline, facts, notes, (), summary, choices, actions)
    return replace(sheet, cautions=cautions, key_names=wording.KEY_NAMES)


def _all_strategies(
    scenario: EvolutionScenario, result: Answer, task: Task, memo: Memo
) -> tuple[Singular, ...]:
    model, search = scenario.model, scenario.search

    def compute() -> tuple[Singular, ...]:
        stock = Stock.of(model)
        known = [result.singular] if result.singular and not result.published else []
        found = singular_strategies(stock, search, task, known=known)
        prober = Prober(stock, task.quiet())
        return tuple(task.map(lambda singular: in_context(prober, singular, search.range), found))

    return memo.get(("all strategies", model, search), compute, keep=True)
