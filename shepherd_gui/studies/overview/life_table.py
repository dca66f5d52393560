"""The overview of a life table with no assessment: where evolution ends, and what it bears."""

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.results import Answer
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.stock.outline import fishing_figures
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.basis.terms import Terms, evolving, terms_of
from shepherd_gui.studies.evolution.series import recruitment_figure
from shepherd_gui.studies.evolution.strategy_answer import answer_key, evolution_words, solved
from shepherd_gui.studies.evolution.wording import strategy_text
from shepherd_gui.studies.fishery import reference as yield_page
from shepherd_gui.studies.fishery.equilibria import fishing_reach, reference
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.overview.digest import IMPORT, PENDING, Digest
from shepherd_gui.studies.overview.pairs import add_fits
from shepherd_gui.studies.overview.selection import add_selection
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import supported_digits
from shepherd_gui.studies.stock.curves import held_strategy

_END = "End of evolution"
_DIES = "the stock dies out"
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
        return "evolution leads away from its resting point", f"not at {w}"
    if singular.convergence_stable == "undecided":
        return "evolution's end is undecided", f"perhaps {w}"
    if singular.ess != "yes":
        return "evolution leads to a strategy that may not last", w
    return "evolution settles on one way of regulating numbers", w


def _bearing(crash: float | None, digits: int) -> str:
    if crash == 0:
        return "it cannot replace itself even unfished"
    if crash is None:
        return "no level of fishing makes the stock collapse"
    return f"the stock cannot replace itself if fished beyond F = {rounded(crash, digits)}"


def _add_fishery(digest: Digest, terms: Terms, task: Task, memo: Memo) -> str:
    """Returns what the stock bears, as a clause."""
    scenario = terms.scenario
    sheet, found = yield_page.answer(scenario, task, memo), reference(terms.yielding, task, memo)
    facts, digits = dict(sheet.facts), supported_digits(scenario) or 3
    f_msy, crash = sheet.summary["f_msy"], found.points.f_crash
    # A stock that varies has an F_crash for each curve, so the name says whose this is.
    name = "F_crash" + f", {scenario.model.recruitment.title()}" * scenario.varies
    digest.lead("reference", "F_MSY", facts.get("F_MSY", rounded(f_msy, digits)))
    digest.lead("reference", name, rounded(crash, digits))
    digest.add("reference", ((each, facts[each]) for each in ("MSY", "B_MSY") if each in facts))
    digest.notes.append(sheet.headline)
    digest.cautions += sheet.cautions
    digest.summary |= {key: sheet.summary[key] for key in ("f_now", "f_msy", "msy", "b_msy")}
    reach = max(fishing_reach(found), 1.08 * (f_msy or 0))
    for figure in fishing_figures(found.equilibrium, reach, terms.measure, f_msy, crash):
        digest.draw("reference", figure)
    return _bearing(crash, digits)


def _add_evolution(digest: Digest, stock: EvolutionScenario, task: Task, memo: Memo) -> str:
    """Returns where evolution ends, as a clause."""
    result, words = solved(stock, task, memo), evolution_words(stock, task, memo)
    clause, digest.facts[_END] = _ending(result, supported_digits(stock))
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
    stock, digits = evolving(scenario, task, memo), supported_digits(scenario) or 3
    digest.lead("strategy", _END, PENDING)
    if stock.stated_strategy:
        add_selection(digest, scenario, task.part(0, 0.1), memo)
    r0 = [("R0 at F now", rounded(Stock.of(stock.model.calm).reproduction_number, digits))]
    if not stock.stated_strategy:
        digest.lead("data", *r0[0])
    digest.add("data", r0)
    terms = digest.attempt(lambda: terms_of(scenario, task, memo))
    bears = terms and digest.attempt(lambda: _add_fishery(digest, terms, task.part(0.1, 0.5), memo))
    _add_curve(digest, terms.scenario if terms else scenario, task, memo)
    if answer_key(stock) not in memo:
        waiting = "Finding where evolution ends…"
        task.publish(lambda: digest.sheet(waiting, "yield", terms, (IMPORT,)))
    digest.facts[_END] = "not computed"
    ends = digest.attempt(lambda: _add_evolution(digest, stock, task.part(0.5, 1), memo))
    if ends == _DIES and bears:
        bears = bears.replace("the stock", "it")
    clauses = (": " if ends == _DIES else ", and ").join(filter(None, (ends, bears)))
    headline = f"In this model {clauses or 'nothing can be computed: see the cautions'}."
    return digest.sheet(headline, "yield", terms, (IMPORT,))
