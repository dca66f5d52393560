"""The overview of an assessed stock: the standard graphs, its status and the advised catch."""

from dataclasses import dataclass, field

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.fishery.advice import Ahead
from shepherd_gui.figures.stock.history import Lines, standard_graphs
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import History
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.advice import wording as advice
from shepherd_gui.studies.advice.options import obstacle, outlook
from shepherd_gui.studies.basis.cautions import basis_cautions, limit_cautions
from shepherd_gui.studies.basis.runs import points_of, runs_of
from shepherd_gui.studies.basis.stages import rough_first
from shepherd_gui.studies.basis.targets import can_simulate
from shepherd_gui.studies.basis.terms import Terms, terms_of
from shepherd_gui.studies.basis.wording import (
    absence_notes,
    chain_cautions,
    chain_facts,
    chain_json,
)
from shepherd_gui.studies.fishery import reference
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.overview import status
from shepherd_gui.studies.overview.digest import PENDING, Digest
from shepherd_gui.studies.overview.selection import DIRECTION, add_selection
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import lacks_life_table, standing_cautions
from shepherd_gui.studies.stock.needs import IMPORT_ASSESSMENT

_ADVISED, _NO_TABLE = "Advised catch", "needs a life table"


@dataclass
class _Findings:
    """As far as they have been computed."""

    scenario: EvolutionScenario
    history: History
    digest: Digest
    terms: Terms | None = None
    lines: Lines = field(default_factory=Lines)
    ahead: Ahead | None = None
    advised: tuple[str, str] = _ADVISED, "none"

    def add_chain(self, terms: Terms, task: Task, memo: Memo, count: int | None) -> None:
        digest, runs = self.digest, runs_of(terms, task.part(0, 0.3), memo, count)
        points = points_of(runs, task.part(0.3, 1), memo)
        self.lines = self.lines._replace(f_msy=points.f_msy, f_lim=points.limit.value)
        found = digest.attempt(lambda: outlook(terms, points))
        if not (found or obstacle(terms)):
            self.advised = _ADVISED, "not computed"
        if found:
            self.ahead = Ahead(found.year, found.interim, found.advised)
            name, catch = f"{_ADVISED}, {found.year}", found.advised and found.advised.catch
            self.advised = name, terms.amount(catch)
            digest.notes.append(advice.headline(terms, points, found))
        if why := obstacle(terms):
            digest.notes.append(f"There is no advised catch: {why}.")
        if found or why:
            digest.cautions += advice.cautions(terms, found)
        digest.notes += advice.points_sentence(points), *absence_notes(points)
        digest.add("advice", (*advice.facts(terms, found), *chain_facts(terms, points)))
        digest.cautions += chain_cautions(terms, points)
        digest.summary |= chain_json(runs, points)
        digest.summary["advised"] = advice.outlook_json(found)["advised"]

    def add_yield(self, task: Task, memo: Memo, simulated: bool) -> None:
        """Without runs, F_MSY is the Yield page's own."""
        digest = self.digest
        if sheet := digest.attempt(lambda: reference.answer(self.scenario, task, memo)):
            digest.cautions += sheet.cautions
        if sheet and not simulated:
            digest.notes.append(sheet.headline)
            if "F_MSY" in dict(sheet.facts):
                self.lines = self.lines._replace(f_msy=sheet.summary["f_msy"])
                digest.add("reference", [("F_MSY", dict(sheet.facts)["F_MSY"])])
            digest.summary["f_msy"] = self.lines.f_msy

    def sheet(self, judged: bool = True) -> Sheet:
        """Until it is `judged`, only the assessment's own figures are known."""
        history, model, lines, digest = self.history, self.scenario.model, self.lines, self.digest
        fishing = status.latest(history.years, history.mean_fishing(model))
        stock, unit = status.latest(history.years, history.stock), model.units.biomass
        selection, digest.key_names = digest.facts.get(DIRECTION, PENDING), []
        if fishing:
            fact = status.fishing_fact(fishing, lines) if judged else PENDING
            digest.lead("reference", f"F in {fishing.year}", fact)
            digest.add("data", [(f"Assessed F, {fishing.year}", rounded(fishing.value))])
        if stock:
            fact = status.stock_fact(stock, lines, unit) if judged else PENDING
            digest.lead("advice", f"Stock in {stock.year}", fact)
            digest.add("data", [(f"Assessed stock, {stock.year}", rounded(stock.value, 3, unit))])
        digest.lead("advice", *(self.advised if judged else (_ADVISED, PENDING)))
        digest.lead("strategy", DIRECTION, selection)
        digest.summary["status"] = {
            "fishing": fishing and fishing._asdict(),
            "stock": stock and stock._asdict(),
        }
        pages = "advice", "fits" if self.scenario.stock_recruit else "data", "reference", "advice"
        graphs = standard_graphs(history, model, lines, self.ahead)
        for page, graph in zip(pages, graphs, strict=True):
            digest.draw(page, graph)
        suggested = self.scenario.stated_basis.b_lim is None
        headline = status.headline(fishing, stock, lines, unit, suggested)
        actions = (IMPORT_ASSESSMENT,) * lacks_life_table(self.scenario)
        return digest.sheet(
            headline if judged else "Finding the reference points…", "stock", self.terms, actions
        )


def _found(
    scenario: EvolutionScenario, history: History, task: Task, memo: Memo, count: int | None
) -> _Findings:
    """All but selection."""
    digest = Digest(cautions=standing_cautions(scenario))
    found = _Findings(scenario, history, digest)
    terms = found.terms = digest.attempt(lambda: terms_of(scenario, task, memo))
    if terms is None:
        found.advised = _ADVISED, "not computed"
        return found
    found.lines = Lines(b_lim=terms.b_lim, b_pa=terms.b_pa, b_trigger=terms.b_trigger)
    if simulated := can_simulate(terms, task, memo):
        digest.attempt(lambda: found.add_chain(terms, task, memo, count))
    elif lacks_life_table(scenario):
        found.advised = _ADVISED, _NO_TABLE
    else:
        lack = "the present strategy" if scenario.varies else "how recruitment varies"
        digest.notes.append(f"There is no advised catch: that needs to know {lack}.")
    if terms.b_lim:
        digest.add("advice", [("B_lim", terms.limit_text(terms.b_lim))])
    digest.cautions += [*basis_cautions(terms, task, memo), *limit_cautions(terms)]
    if count is None:
        found.add_yield(task, memo, simulated)
    return found


def assessed_sheet(scenario: EvolutionScenario, history: History, task: Task, memo: Memo) -> Sheet:
    # Once the graphs have their lines, an edit should not take them away for a moment.
    if (seen := ("overview", history)) not in memo:
        task.publish(lambda: _Findings(scenario, history, Digest()).sheet(False), urgent=True)

    def sheet(count: int | None) -> Sheet:
        found = _found(scenario, history, task.part(0, 0.9), memo, count)
        if lacks_life_table(scenario):
            found.digest.add("strategy", [(DIRECTION, _NO_TABLE)])
        elif count is None:
            add_selection(found.digest, scenario, task.part(0.9, 1), memo)
        return found.sheet()

    terms = Digest().attempt(lambda: terms_of(scenario, task, memo))
    staged = terms and can_simulate(terms, task, memo)
    whole = rough_first(terms, "overview", sheet, task, memo) if terms and staged else sheet(None)
    memo.get(seen, lambda: True)
    return whole
