"""The overview of a life table with no assessment: where evolution ends, and what it bears."""

import numpy as np

from shepherd_gui.engine.evolution.results import Answer
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.stock.outline import fishing_figures
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.population import HEAVIEST_FISHING
from shepherd_gui.studies.basis.terms import Terms, evolving, terms_of
from shepherd_gui.studies.evolution.series import recruitment_figure
from shepherd_gui.studies.evolution.strategy_answer import answer_key, evolution_words, solved
from shepherd_gui.studies.evolution.wording import strategy_text
from shepherd_gui.studies.fishery import reference as yield_page
from shepherd_gui.studies.fishery.equilibria import fishing_reach, reference, round_reach
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.overview.digest import PENDING, Digest
from shepherd_gui.studies.overview.pairs import add_fits
from shepherd_gui.studies.overview.selection import add_selection
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import supported_digits
from shepherd_gui.studies.stock.curves import held_strategy
from shepherd_gui.studies.stock.needs import IMPORT_ASSESSMENT

_END = "End of evolution"
_DIES = "the stock dies out"
_REFUGE = (
    "No F collapses this model, as enough animals spawn before they can be caught. In a real "
    "stock, check the selectivity and the share of fishing that comes before spawning."
)
_QUOTED = "Stock numbers", "Lifetime output R0", "ESS", "NIS"  # of the Strategy page's facts
# Why evolution has no end point, as a clause and as a fact.
_WITHOUT_END = {
    "cannot_replace_itself": (_DIES, "extinction"),
    "crashes": (_DIES, "extinction"),
    "no_strategy": ("recruitment has no strategy to evolve", "nothing evolves"),
    "no_selection": ("there is no selection on regulation", "no selection"),
    "lower_bound": ("regulation evolves to be ever gentler", "none: ever gentler"),
    "upper_bound": ("regulation evolves to be ever more abrupt", "none in range"),
    "unbounded": ("the stock's numbers have no bound", "none"),
    "attractor_jump": ("evolution does not settle", "none"),
}


def _ending(result: Answer, digits: int | None) -> tuple[str, str]:
    if (singular := result.singular) is None:
        return _WITHOUT_END.get(str(result.reason), ("evolution's end is undecided", "undecided"))
    w = f"w = {strategy_text(singular, digits)}"
    if singular.convergence_stable == "no":
        return "evolution leads away from its resting point", "away from w"
    if singular.convergence_stable == "undecided":
        return "evolution's end is undecided", f"perhaps {w}"
    if singular.ess != "yes":
        return "evolution leads to a strategy that may not last", w
    return "evolution settles on one response to crowding", w


def _bearing(crash: float | None, digits: int) -> str:
    if crash == 0:
        return "the stock cannot replace itself even unfished"
    if crash is None:
        return "no level of fishing makes the stock collapse"
    return f"the stock cannot replace itself if fished beyond F = {rounded(crash, digits)}"


def _headline(ends: str | None, bears: str | None) -> str:
    if ends == _DIES and bears:
        # Where the stock crashes by overshooting, what it bears at equilibrium would mislead.
        bears = bears.replace("the stock", "it") if "cannot" in bears else None
    clauses = (": " if ends == _DIES else ", and ").join(filter(None, (ends, bears)))
    return f"In this model {clauses or 'nothing can be computed: see the cautions'}."


def _add_fishery(digest: Digest, terms: Terms, task: Task, memo: Memo) -> str:
    """Returns what the stock bears, as a clause."""
    scenario, model = terms.scenario, terms.scenario.model
    sheet, found = yield_page.answer(scenario, task, memo), reference(terms.yielding, task, memo)
    facts, digits = dict(sheet.facts), supported_digits(scenario) or 3
    f_msy, crash = sheet.summary["f_msy"], found.points.f_crash
    # A stock that varies has an F_crash for each curve, so the name says whose this is.
    name = "F_crash" + f", {model.recruitment.title()}" * scenario.varies
    digest.lead("reference", "F_MSY", facts.get("F_MSY", rounded(f_msy, digits)))
    digest.add("reference", [(name, rounded(crash, digits))])
    digest.key_names += [name] * bool(crash)
    digest.add("reference", ((each, facts[each]) for each in ("MSY", "B_MSY") if each in facts))
    digest.notes.append(sheet.headline)
    digest.cautions += sheet.cautions
    digest.summary |= {key: sheet.summary[key] for key in ("f_now", "f_msy", "msy", "b_msy")}
    if crash is None and found.equilibrium.reproduction_number(np.array(HEAVIEST_FISHING)) > 1:
        digest.notes.append(_REFUGE)
    reach = round_reach(
        1.15 * crash if crash else fishing_reach(found) / 1.1, f_msy, model.fishing.F
    )
    for figure in fishing_figures(found.equilibrium, reach, terms.measure, f_msy, crash):
        digest.draw("reference", figure)
    return _bearing(crash, digits)


def _add_evolution(digest: Digest, stock: EvolutionScenario, task: Task, memo: Memo) -> str:
    """Returns where evolution ends, as a clause."""
    result, words = solved(stock, task, memo), evolution_words(stock, task, memo)
    clause, digest.facts[_END] = _ending(result, supported_digits(stock))
    facts = dict(words.facts)
    digest.add("strategy", ((name, facts[name]) for name in _QUOTED if name in facts))
    digest.key_names += [name for name in _QUOTED[:2] if name in facts]
    digest.notes.insert(0, words.headline)
    digest.cautions += words.cautions
    digest.summary["end_of_evolution"] = result.singular and result.singular.strategy
    return clause


def _add_curve(digest: Digest, scenario: EvolutionScenario, task: Task, memo: Memo) -> None:
    if scenario.stock_recruit:
        add_fits(digest, scenario, task, memo)
        return
    model = scenario.model
    u = (held_strategy(scenario, task, memo) or scenario.search.start) * model.has_strategy
    named = {f"u = {u:.3g}" if u else "recruits": u or None}
    digest.draw("strategy", recruitment_figure(model, named))


def life_table_sheet(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    # What is picked on the Strategy page is no input of this one.
    view = scenario.view.model_copy(update={"selected": None, "all_strategies": False})
    scenario, digest = scenario.model_copy(update={"view": view}), Digest()
    stock = evolving(scenario, task, memo)
    digest.lead("strategy", _END, PENDING)
    if stock.stated_strategy:
        add_selection(digest, scenario, task.part(0, 0.1), memo)
    terms = digest.attempt(lambda: terms_of(scenario, task, memo))
    part = task.part(0.1, 0.5)
    bears = digest.attempt(lambda: _add_fishery(digest, terms, part, memo)) if terms else None
    _add_curve(digest, terms.scenario if terms else scenario, task, memo)
    if answer_key(stock) not in memo:
        waiting = "Finding where evolution ends…"
        task.publish(lambda: digest.sheet(waiting, "yield", terms, (IMPORT_ASSESSMENT,)))
    digest.facts[_END] = "not computed"
    ends = digest.attempt(lambda: _add_evolution(digest, stock, task.part(0.5, 1), memo))
    headline = _headline(ends, bears)
    return digest.sheet(headline, "yield", terms, (IMPORT_ASSESSMENT,))
