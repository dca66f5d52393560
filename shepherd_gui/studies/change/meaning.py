"""What a change would mean for a stock with a life table."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.change import selection
from shepherd_gui.engine.dynamics.cohort import generation_time
from shepherd_gui.engine.fishery.reference import Equilibrium, crash_point
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Table
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import span_text
from shepherd_gui.model.fishery.basis import ALL_CURVES, EDITOR
from shepherd_gui.model.number_text import rounded, signed
from shepherd_gui.model.problems import InputError, KeyPath
from shepherd_gui.studies.basis.runs import points_of, runs_of
from shepherd_gui.studies.basis.terms import evolving, terms_of
from shepherd_gui.studies.change.evidence import Evidence
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.studies.stock.curves import bounded_fits
from shepherd_gui.studies.stock.present import Present, selection_now

_RECENT_PAIRS = 20


def recent_year(evidence: Evidence) -> int:
    """With no step to go by, the best split would only exaggerate the difference."""
    pairs = evidence.pairs
    last = int(pairs.years[-min(_RECENT_PAIRS, pairs.n // 2)])
    return evidence.step.year if evidence.is_hinted else last


def basis_from(scenario: EvolutionScenario, year: int | None) -> Edit:
    changes: dict[KeyPath, object] = {("basis", "from_year"): year}
    if year is not None and scenario.stated_basis.curves == EDITOR:
        changes["basis", "curves"] = ALL_CURVES  # no years play a part in the editor's
    return Edit(changes, "Use all years" if year is None else f"Use the years from {year}")


@dataclass(frozen=True)
class Period:
    name: str
    from_year: int | None
    f_msy: float | None
    f_crash: float | None
    present: Present | None

    @property
    def json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "from_year": self.from_year,
            "f_msy": self.f_msy,
            "f_crash": self.f_crash,
            "selection": self.present and self.present.json,
        }

    @property
    def row(self) -> tuple[str, ...]:
        present, gradient = self.present, "none"
        if present and present.pressure:
            gradient = f"{signed(present.pressure.gradient.value)}, {present.direction}"
        strategy = rounded(present.strategy if present else None)
        return self.name, rounded(self.f_msy), rounded(self.f_crash), strategy, gradient


def _period(name: str, scenario: EvolutionScenario, task: Task, memo: Memo) -> Period:
    runs = runs_of(terms_of(scenario, task, memo), task.part(0, 0.3), memo)
    f_msy = points_of(runs, task.part(0.3, 1), memo, whole=False).f_msy
    stock = evolving(scenario, task, memo)
    present = selection_now(stock, task, memo)
    strategy = present.strategy if present else None
    crash = crash_point(Equilibrium(stock.model.fished_at(0), strategy))
    return Period(name, scenario.stated_basis.from_year, f_msy, crash, present)


def periods(
    scenario: EvolutionScenario, evidence: Evidence, task: Task, memo: Memo
) -> list[Period]:
    """Each as the other pages would give it, with those years as the basis."""
    years, own = evidence.pairs.years, scenario.stated_basis.from_year
    cases = {}
    for year in dict.fromkeys([None, own, recent_year(evidence)]):
        name = "All years" if year is None else span_text(max(year, years[0]), years[-1])
        with suppress(InputError):  # the recent stocks may all be alike
            cases[name] = scenario.changed(basis_from(scenario, year).changes)
    if (level := scenario.model.what_if) is not None:
        basis = f"This basis, without {level.driver}'s what-if"
        cases[basis] = scenario.changed({("change", "level"): None})
    return [
        _period(name, case, task.part(done / len(cases), (done + 1) / len(cases)), memo)
        for done, (name, case) in enumerate(cases.items())
    ]


def periods_table(found: list[Period]) -> Table:
    headings = "Recruitment", "F_MSY", "F_crash", "u", "Selection g"
    return Table("What the years would change", headings, tuple(p.row for p in found), "periods")


@dataclass(frozen=True, eq=False)
class PastSelection:
    """Under the Shepherd curve of all years."""

    evidence: Evidence
    strategy: float
    generation: float
    gradient: Floats

    @property
    def summed(self) -> float:
        split = self.evidence.steps.best["c"].split
        return selection.summed(self.evidence.pairs, self.gradient, split)

    @property
    def needed_cv(self) -> float | None:
        return selection.needed_cv(self.evidence.steps.best["c"], self.summed)

    @property
    def json(self) -> dict[str, Any]:
        step = self.evidence.steps.best["c"]
        return {
            "years": self.evidence.pairs.years.tolist(),
            "gradient": self.gradient.tolist(),
            "strategy": self.strategy,
            "generation_time": self.generation,
            "step_year": step.year,
            "c_before": step.before.c,
            "c_after": step.after.c,
            "summed": self.summed,
            "genetic_cv": self.needed_cv,
        }


def past_selection(
    scenario: EvolutionScenario, evidence: Evidence, task: Task, memo: Memo
) -> PastSelection | None:
    fit = next(fit for fit in bounded_fits(scenario, task, memo) if fit.curve == "shepherd")
    generation = generation_time(scenario.model, scenario.model.fishing.F)
    if not generation:
        return None
    u, capacity = fit.parameters["c"], fit.parameters["K"]
    gradient = selection.along(evidence.pairs.stock, u, capacity, generation)
    return PastSelection(evidence, u, generation, gradient)
